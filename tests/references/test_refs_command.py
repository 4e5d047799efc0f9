import html
import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from references.sample_lists import ENTRIES
from reportlab.pdfgen.canvas import Canvas

import tokid
from tokid.cli import cli

EXAMPLE = Path(__file__).parents[2] / "examples" / "references.txt"


def refs(*arguments, stdin=None):
    return CliRunner().invoke(cli, ["refs", *map(str, arguments)], input=stdin)


def test_the_example_list():
    result = refs(EXAMPLE)
    article, book, chapter, trial, page = items = json.loads(result.stdout)
    assert result.exit_code == 0
    assert items == tokid.parse_references(EXAMPLE.read_text(encoding="utf-8"))
    assert [item["type"] for item in items] == [
        "article-journal",
        "book",
        "chapter",
        "article-journal",
        "webpage",
    ]
    assert article["DOI"] == "10.5555/jos.2018.0412"
    assert chapter["author"] == book["author"] == [{"family": "Brennicke", "given": "Hanna"}]
    assert trial["title"] == "Hand hygiene among night-shift staff: a randomised trial"
    assert page["URL"] == "https://www.example.org/reports/sonar.html"


def test_lines_source_and_confidence():
    items = json.loads(refs("--lines", "--source", "--confidence", stdin="\n\n".join(ENTRIES)).stdout)
    assert [item["custom"]["source"] for item in items] == ENTRIES
    assert all(0 < item["custom"]["confidence"] <= 1 for item in items)


def test_the_output_name_chooses_the_format(tmp_path):
    refs(EXAMPLE, "-o", tmp_path / "list.bib")
    assert (tmp_path / "list.bib").read_text(encoding="utf-8").startswith("@article{aldermoor2018frost,")
    assert refs(EXAMPLE, "--to", "ris").stdout.startswith("TY  - JOUR")


def test_a_doubtful_entry_is_listed_with_its_line():
    result = refs("--lines", stdin="\n———. 1994. Lamps of the Harbor. Baltimore: Tern Press.")
    assert "<stdin>:2: check entry 1" in result.stderr
    assert "author" not in json.loads(result.stdout)[0]


def test_a_bad_file_is_named_and_the_others_are_converted(tmp_path):
    result = refs(tmp_path / "missing.txt", EXAMPLE, EXAMPLE)
    assert (result.exit_code, "missing.txt" in result.stderr) == (2, True)
    assert len({item["id"] for item in json.loads(result.stdout)}) == 10


@pytest.mark.parametrize(("cause", "password"), [("scanned", None), ("encrypted", "secret")])
def test_a_pdf_without_readable_text_says_why(tmp_path, cause, password):
    canvas = Canvas(str(tmp_path / "paper.pdf"), encrypt=password)
    canvas.showPage()
    canvas.save()
    result = refs(tmp_path / "paper.pdf", EXAMPLE)
    assert (result.exit_code, len(json.loads(result.stdout))) == (2, 5)
    assert cause in result.stderr.partition("paper.pdf: ")[2].splitlines()[0]


@pytest.mark.parametrize("name", ["paper.HTML", "paper"])
def test_a_web_page(tmp_path, name):
    items = "".join(f"<li><span>{html.escape(entry)}</span>" for entry in ENTRIES)
    page = f"<!DOCTYPE html><title>A paper</title><h2>References</h2><ol>{items}</ol>"
    (tmp_path / name).write_text(page, encoding="utf-8")
    found = json.loads(refs(tmp_path / name, "--source").stdout)
    assert [item["custom"]["source"] for item in found] == ENTRIES


def test_a_folder(tmp_path):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_bytes(EXAMPLE.read_bytes())
    assert refs(tmp_path).stdout == refs(EXAMPLE, EXAMPLE).stdout


@pytest.mark.parametrize(("to", "name"), [("bibtex", "BibTeX"), ("ris", "RIS"), ("csl", "JSON")])
def test_references_that_are_parsed_already_are_refused(to, name):
    result = refs(stdin="% Exported\n\n" + refs(EXAMPLE, "--to", to).stdout)
    assert (result.exit_code, f"this is {name} already" in result.stderr) == (2, True)


def test_finding_nothing_is_success():
    result = refs(stdin="")
    assert (result.exit_code, result.stdout) == (0, "[]\n")
    assert "no references found" in result.stderr


def test_a_model_for_another_job_is_refused():
    result = refs(EXAMPLE, "-m", "newsletter")
    assert (result.exit_code, "'title'" in result.stderr) == (2, True)


@pytest.mark.parametrize("text", ["", " \n", None, b"Osei K. Salt."])
def test_parse_reference_needs_a_text(text):
    with pytest.raises(tokid.InputError):
        tokid.parse_reference(text)
