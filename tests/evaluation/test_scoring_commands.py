import base64
import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from click.testing import CliRunner

import tokid
from tokid import Document, Span
from tokid.cli import cli
from tokid.evaluation.comparison import bootstrap_f1, central_interval
from tokid.evaluation.flows import corpus_flows, model_flows
from tokid.evaluation.folds import documents_in, make_folds

NAMES = ["Ann Lee", "Bo Ek", "Cy Vries", "Di Moss", "Ed Poe", "Flo Ray"]
PLACES = ["Oslo", "New York", "Rome", "Lima"]
SVG_TEXT = "{http://www.w3.org/2000/svg}text"


def document(name, place, labels=("name", "place")):
    text = f"{name} went to {place} today."
    start = text.index(place)
    spans = [Span(0, len(name), labels[0]), Span(start, start + len(place), labels[1])]
    return Document(text, spans, extra={"who": name})


CORPUS = [document(name, place) for name in NAMES for place in PLACES]


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tokid.write_corpus(CORPUS, "c.jsonl")
    tokid.train(CORPUS, "counts").save("m.tokid")

    def invoke(words, *more, status=0):
        result = CliRunner().invoke(cli, [*words.split(), *more], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


def texts_in(svg):
    return {element.text for element in ElementTree.fromstring(svg).iter(SVG_TEXT)}


def test_evaluate_splits_spans_by_known_words():
    model = tokid.train(CORPUS, "counts")
    result = tokid.evaluate(model, iter([document("Ann Zed", "Rome"), Document("Bo Ek went to")]), jobs=2)
    assert (result.unknown.gold, result.unknown.correct) == (1, 1)
    assert (result.known.gold, result.known.found, result.known.correct) == (1, 2, 1)
    with pytest.raises(tokid.UsageError, match="read_corpus"):
        tokid.evaluate(model, "c.jsonl")


def test_the_table_and_the_json_agree(run):
    tokid.write_corpus([CORPUS[0], Document(CORPUS[1].text, CORPUS[1].spans[:1])], "t.jsonl")
    scores = json.loads(run("evaluate t.jsonl -m m.tokid --json --beta 2").stdout)
    assert [scores[key] for key in ("precision", "recall", "f1", "f_beta", "error_rate")] == pytest.approx(
        [3 / 4, 1, 6 / 7, 15 / 16, 1 / 3]
    )
    assert scores["labels"]["place"]["precision"] == 0.5
    last = run("evaluate t.jsonl -m m.tokid").stdout.splitlines()[-1]
    assert last.split() == ["overall", "75.0", "100.0", "85.7", "33.3", "3", "4", "3"]


def test_a_corpus_with_other_labels(run):
    tokid.write_corpus([document("Ann Lee", "Oslo", ("PER", "LOC"))], "t.jsonl")
    assert "the model lacks LOC, PER" in run("evaluate t.jsonl -m m.tokid").stderr
    scores = json.loads(run("evaluate t.jsonl -m m.tokid --map PER=name --labels name --json").stdout)
    assert (scores["f1"], list(scores["labels"])) == (1, ["name"])


def test_gold_spans_that_no_model_can_find_are_named(run):
    spans = [Span(0, 7, "name"), Span(4, 7, "place"), Span(16, 18, "place")]
    tokid.write_corpus([CORPUS[1], Document(CORPUS[0].text, spans)], "t.jsonl")
    warnings = run("evaluate t.jsonl -m m.tokid").stderr
    assert "overlap another count as missed (1): t.jsonl:2: place 'Lee'" in warnings
    assert "cut a token count as missed (1): t.jsonl:2: place 'Os'" in warnings


def test_folds_test_each_document_once_and_keep_groups_whole():
    corpus = [*CORPUS, Document(CORPUS[0].text.replace(" ", "  "), extra={"who": NAMES[1]})]
    folds = make_folds(corpus, 3, key="who")
    assert sorted(d.text for fold in folds for d in documents_in(fold.test)) == sorted(d.text for d in corpus)
    for fold in folds:
        trained, tested = ({d.extra["who"] for d in documents_in(part)} for part in fold)
        assert trained.isdisjoint(tested)
        assert len(trained | tested) == len(NAMES)
        assert (NAMES[0] in tested) == (NAMES[1] in tested)  # the repeated text joins them


def test_cross_validation_never_trains_on_the_test_part(run):
    scores = json.loads(run("evaluate c.jsonl --folds 3 --group-by who --method counts --json").stdout)
    assert (scores["documents"], scores["unknown"]["gold"], scores["known"]["gold"]) == (24, 24, 24)


def test_the_bootstrap_interval_is_the_binomial_one():
    tallies = np.ones((1, 400, 3), np.int64)
    tallies[0, :100, 2] = 0
    margin = 1.96 * (0.75 * 0.25 / 400) ** 0.5
    assert central_interval(bootstrap_f1(tallies)[0]) == pytest.approx(
        (0.75 - margin, 0.75 + margin), abs=0.006
    )


def test_compare_runs_the_methods_and_agrees_with_evaluate(run):
    trials = json.loads(run("compare c.jsonl --folds 2 --group-by who --json").stdout)
    assert [trial["name"] for trial in trials] == ["--method paper", "--method counts", "--method refined"]
    alone = json.loads(run("evaluate c.jsonl --folds 2 --group-by who --method paper --json").stdout)
    assert (trials[0]["f1"], trials[0]["found"]) == (alone["f1"], alone["found"])
    for trial in trials:
        assert trial["interval"][0] <= trial["f1"] <= trial["interval"][1]
        assert min(trial["training_seconds"], trial["tokens_per_second"], trial["model_bytes"]) > 0


def test_sweeps_multiply_and_are_drawn(run, tmp_path):
    sweeps = "--sweep ppm-order=1-2 --sweep escape=A,D --sweep blending=off"
    trials = json.loads(run(f"compare c.jsonl --folds 2 --method counts {sweeps} --plot s.svg --json").stdout)
    assert [trial["name"] for trial in trials] == [
        f"--ppm-order {order} --escape {escape} --back-off" for order in "12" for escape in "AD"
    ]
    assert trials[0]["model_bytes"] < trials[2]["model_bytes"]
    assert {"--ppm-order", "--escape A --back-off"} <= texts_in((tmp_path / "s.svg").read_bytes())


def test_a_learning_curve_with_baum_welch(run, tmp_path):
    (tmp_path / "raw.txt").write_text("Gus Orr went to Bonn today.")
    words = "compare c.jsonl --folds 3 --method counts --learning-curve --plot l.png --try"
    rows = run(words, "--unlabelled raw.txt").stdout.splitlines()[2::2]
    assert [row.split()[2] for row in rows] == ["1", "2", "4", "8", "16"]
    assert (tmp_path / "l.png").read_bytes().startswith(b"\x89PNG")


def test_the_state_diagram_has_the_transition_probabilities(run, tmp_path):
    flows = model_flows(tokid.load("m.tokid"))
    assert (
        flows.counts.tolist()
        == corpus_flows(CORPUS).counts.tolist()
        == [[48, 0, 24], [24, 24, 0], [24, 0, 6]]
    )
    run("evaluate c.jsonl -m m.tokid --plot states s.svg")
    expected = {"plain text", "name", "place", "0.667", "0.333", "0.500", "0.800", "0.200"}
    assert expected <= texts_in((tmp_path / "s.svg").read_bytes())


def test_the_report_stands_alone_and_keeps_text_as_text(run, tmp_path):
    label = "<b>$x^$&日本\x01"
    tokid.write_corpus([Document("Ann Lee went to <script>Oslo</script>", [Span(0, 3, label)])], "t.jsonl")
    run("evaluate t.jsonl -m m.tokid --report r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "<script" not in page
    assert "<mark>Ann<small>&lt;b&gt;$x^$&amp;日本␁</small></mark> Lee went to &lt;script&gt;" in page
    assert "t.jsonl:1" in page
    sources = re.findall(r'(?:src|href)="([^"]*)"', page)
    pictures = [base64.b64decode(source.removeprefix("data:image/svg+xml;base64,")) for source in sources]
    assert len(pictures) == 3
    assert "<b>$x^$&日本␁" in texts_in(pictures[1])


def test_without_matplotlib_the_report_has_the_rest(run, tmp_path, monkeypatch):
    monkeypatch.setattr("tokid.cli.evaluate.can_draw", lambda: False)
    assert "'plot' extra" in run("evaluate c.jsonl -m m.tokid --report r.html").stderr
    assert "F1 <b>100.0</b>" in (tmp_path / "r.html").read_text("utf-8")


def test_a_corpus_without_spans_can_be_drawn(run):
    tokid.write_corpus([Document("to")], "t.jsonl")
    assert "no labelled span" in run("evaluate t.jsonl -m m.tokid --report r.html").stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("evaluate c.jsonl -m m.tokid --report c.jsonl", "also an input"),
        ("evaluate c.jsonl -m m.tokid --report m.tokid", "also an input"),
        ("evaluate c.jsonl -m m.tokid --plot bars b.jpg", "must end in .svg or .png"),
        ("evaluate c.jsonl -m m.tokid --report no/r.html", "folder does not exist"),
        ("evaluate c.jsonl -m m.tokid --labels nmae", "no label 'nmae'"),
        ("evaluate c.jsonl -m m.tokid --folds 2", "trains its own models"),
        ("evaluate c.jsonl -m m.tokid --method paper", "--method applies only with --folds"),
        ("evaluate c.jsonl --folds 25", "the corpus has 24"),
        ("evaluate c.jsonl --folds 2 --group-by id", "c.jsonl:1: there is no field 'id'"),
        ("compare c.jsonl --sweep order=1,2", "the names are"),
        ("compare c.jsonl --sweep ppm-order=9", "not in the range"),
        ("compare c.jsonl --sweep ppm=maybe", "on and off"),
        ("compare c.jsonl --try=--nope", "No such option"),
        ("compare c.jsonl --sweep smoothing=laplace", "only for the method counts"),
    ],
)
def test_bad_usage_gets_one_line(run, words, message):
    result = run(words, status=2)
    assert message in result.stderr
    assert (result.stderr.count("\n"), result.stdout) == (1, "")
