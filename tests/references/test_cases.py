"""Whole references through the shipped model. Each stands for a kind of fault; none was trained on."""

import json
from pathlib import Path

import pytest

import tokid

LINES = Path(__file__).with_name("cases.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [json.loads(line) for line in LINES]

pytestmark = pytest.mark.filterwarnings("ignore:.*entry before")


@pytest.mark.parametrize("case", CASES, ids=[case["kind"] for case in CASES])
def test_case(case):
    item = tokid.parse_reference(case["text"])
    # A date may be more precise than expected.
    item["issued"] = {"date-parts": [item["issued"]["date-parts"][0][:1]]}
    assert {key: item.get(key) for key in case["expect"]} == case["expect"]


@pytest.mark.parametrize("between", ["\n", "\n\n"])
def test_the_cases_as_one_list(between):
    items = tokid.parse_references(between.join(case["text"] for case in CASES))
    assert [item.get("page") for item in items] == [case["expect"].get("page") for case in CASES]


def test_no_title_is_invented():
    item = tokid.parse_reference(
        "A. Verhulst, K. N. Ogawara, and P. Linde, J. Cryst. Phys. A 41, 118302 (2011)."
    )
    assert "title" not in item
    assert (item["container-title"], item["page"]) == ("J. Cryst. Phys. A", "118302")


def test_a_dash_alone_is_no_author_and_is_reported():
    with pytest.warns(tokid.TokidWarning, match="entry before"):
        item = tokid.parse_reference(
            "———. 2002. Ferrymen and Their Families. Philadelphia: Schuylkill House."
        )
    assert "author" not in item


@pytest.mark.filterwarnings("ignore::tokid.TokidWarning")
@pytest.mark.parametrize("text", ["???", "2001", "Hello", "https://example.org", "et al."])
def test_anything_gives_an_item_with_an_id_and_a_type(text):
    item = tokid.parse_reference(text)
    assert item["id"]
    assert item["type"]
