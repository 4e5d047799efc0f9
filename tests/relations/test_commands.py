import csv
import json

import pytest
from click.testing import CliRunner

from tokid.cli import cli


@pytest.fixture
def run(tmp_path, monkeypatch, model):
    monkeypatch.chdir(tmp_path)
    model.save("jobs.tokid")
    return lambda *words, stdin=None: CliRunner().invoke(cli, ["relations", *map(str, words)], input=stdin)


def test_train_from_a_folder_and_a_table(run, tmp_path, jobs):
    (tmp_path / "texts").mkdir()
    rows = [["ID", "person", "employer", "city"], ["news-1", "Nobody", "None Ltd", "Nowhere"]]
    for document in jobs[:10]:
        (tmp_path / "texts" / f"{document.extra['id']}.txt").write_text(document.text)
        rows += [[document.extra["id"], *each.values()] for each in document.extra["tuples"]]
    (tmp_path / "t.csv").write_text("\n".join(map(",".join, rows)))
    result = run("train", "texts", "--tuples", "t.csv", "-o", "m", "--unmatched", "left.csv")
    assert result.exit_code == 0 and "1 tuple matched no sentence: t.csv:2:" in result.stderr
    assert list(csv.reader((tmp_path / "left.csv").read_text().splitlines()))[1:] == [rows[1]]
    # Ten documents are too few for steady confidences, so the threshold is left out of this.
    found = run("extract", "-m", "m", "--min-confidence", 0, stdin=jobs[0].text).stdout.splitlines()
    assert (
        max(map(json.loads, found), key=lambda row: row["confidence"])["fields"] == jobs[0].extra["tuples"][0]
    )


def test_extract_goes_on_after_a_bad_record(run, tmp_path, jobs):
    (tmp_path / "a.jsonl").write_text('{"id": 1}\n' + json.dumps({"id": "=1+1", "text": jobs[1].text}))
    result = run("extract", "a.jsonl", "-m", "jobs.tokid", "-o", "out.csv")
    assert result.exit_code == 2 and "a.jsonl:1" in result.stderr
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert (row["id"], row["city"]) == ("'=1+1", "Leeds")
    assert jobs[1].text[int(row["city_start"]) : int(row["city_end"])] == "Leeds"


def test_evaluate_the_example(run, tmp_path, examples):
    result = run("evaluate", examples / "relations.jsonl", "--json", "--plot", "curves.svg")
    scores = json.loads(result.stdout)
    assert scores["gold"] == 34 and scores["f1"] > 0.7 and scores["curve"][-1]["recall"] >= scores["recall"]
    assert "Precision (%)" in (tmp_path / "curves.svg").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("train a.jsonl -o m", "no tuples to learn from"),
        ("train a.jsonl -o a.jsonl", "also an input"),
        ("train b.jsonl -o m", 'b.jsonl:1: "tuples" must be a list of objects'),
        ("extract a.jsonl -m a.jsonl", "not a tokid model"),
        ("extract a.jsonl -m jobs.tokid --min-confidence 2", "from 0 to 1"),
        ("evaluate a.jsonl -m jobs.tokid --folds 3", "--folds is for cross-validation"),
    ],
)
def test_mistakes_get_one_line(run, tmp_path, words, message):
    (tmp_path / "a.jsonl").write_text('{"text": "Ann is here.", "tuples": []}')
    (tmp_path / "b.jsonl").write_text('{"text": "Ann is here.", "tuples": [["Ann"]]}')
    result = run(*words.split())
    assert result.exit_code == 2 and message in result.stderr and result.stderr.count("\n") == 1
