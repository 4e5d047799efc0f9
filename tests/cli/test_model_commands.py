"""`train`, `inspect`, `explain`, `update` and `merge`."""

import json
from pathlib import Path

import invented
import pytest
from click.testing import CliRunner

import tokid
from tokid.cli import cli

TALKS = "<who>Ann Lee</who> speaks in <room>Hall B</room> .\n<who>Bo</who> speaks today .\n"


def run(*arguments, stdin=None, status=0):
    result = CliRunner().invoke(cli, arguments, input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def summary(model):
    return json.loads(run("inspect", model, "--json").stdout)


def content(path):
    return Path(path).read_bytes()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("talks.txt").write_text(TALKS)
    tokid.write_corpus(invented.corpus(60, seed=1), "first.jsonl")
    tokid.write_corpus(invented.corpus(60, seed=2), "second.jsonl")
    run("train", "talks.txt", "--method", "counts", "-o", "talks.tokid")


@pytest.mark.parametrize("method", ["paper", "counts", "refined"])
def test_train_writes_the_model_of_the_library(method):
    result = run("train", "first.jsonl", "--method", method, "--seed", "3", "-o", "command.tokid")
    tokid.train(tokid.read_corpus("first.jsonl"), method, seed=3).save("library.tokid")
    assert content("command.tokid") == content("library.tokid")
    assert result.stdout == ""
    assert f"a {method} model of firm, person, place" in result.stderr


def test_the_default_model_is_refined_and_tags_new_text():
    run("train", "first.jsonl", "second.jsonl", "-o", "new.tokid")
    model = tokid.load("new.tokid")
    assert model.method == "refined"
    assert invented.f1(model, invented.corpus(50, seed=9)) > 0.9


def test_train_reads_standard_input():
    run("train", "-", "--method", "counts", "-o", "piped.tokid", stdin=TALKS)
    assert content("piped.tokid") == content("talks.tokid")


def test_settings_and_credits_reach_the_model():
    flags = ["--method", "counts", "--ppm-order", "1", "--escape", "c", "--back-off", "--exclusion"]
    run("train", "talks.txt", "-o", "set.tokid", *flags, "--credit", "One", "--credit", "Two")
    shown = summary("set.tokid")
    wanted = {"ppm_order": 1, "escape": "C", "blending": False, "exclusion": True}
    assert wanted.items() <= shown["settings"].items()
    assert shown["credits"] == ["One", "Two"]


def test_map_renames_and_drops_labels():
    renames = ["--map", "who=speaker", "--map", "room=", "--map", "nobody=x"]
    result = run("train", "talks.txt", "--method", "counts", "-o", "mapped.tokid", *renames)
    assert tokid.load("mapped.tokid").labels == ("speaker",)
    assert "nobody" in result.stderr


def test_lexicons_and_patterns_are_kept():
    Path("places.txt").write_text("Oslo\nNew York\n")
    flags = ["--lexicon", "place=places.txt", "--pattern", r"firm=\w+tek", "--pattern", r"firm=\w+co"]
    run("train", "first.jsonl", "-o", "helped.tokid", *flags)
    shown = summary("helped.tokid")
    assert shown["lexicons"] == ["place"]
    assert shown["patterns"] == {"firm": r"(?:\w+tek)|(?:\w+co)"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["train", "absent.txt", "-o", "new.tokid"], "absent.txt"),
        (["train", "talks.txt", "-o", "talks.txt"], "talks.txt"),
        (["train", "talks.txt", "-o", "."], "folder"),
        (["train", "talks.txt", "-o", "absent/new.tokid"], "folder does not exist"),
        (["train", "talks.txt", "broken.jsonl", "-o", "talks.tokid"], "broken.jsonl:2"),
        (["train", "talks.txt", "-o", "new.tokid", "--map", "who=", "--map", "room="], "no labelled span"),
        (["train", "talks.txt", "-o", "new.tokid", "--lexicon", "who"], "--lexicon"),
        (["train", "talks.txt", "-o", "new.tokid", "--pattern", "who=("], "pattern"),
        (["train", "talks.txt", "-o", "new.tokid", "--smoothing", "laplace"], "smoothing"),
        (["inspect", "absent.tokid"], "no such model"),
        (["inspect", "talks.txt"], "talks.txt"),
        (["explain", "text", "-m", "absent.tokid"], "no such model"),
        (["update", "newsletter", "talks.txt"], "shipped model"),
        (["update", "talks.tokid", "broken.jsonl"], "broken.jsonl:2"),
        (["merge", "talks.tokid", "absent.tokid", "-o", "new.tokid"], "no such model"),
        (["merge", "talks.tokid", "talks.tokid", "-o", "talks.tokid"], "talks.tokid"),
    ],
)
def test_bad_input_gets_one_line_and_changes_no_file(arguments, cause):
    Path("broken.jsonl").write_text('{"text": "a", "spans": []}\n{"text": \n')
    before = {path: content(path) for path in Path().iterdir()}
    (line,) = run(*arguments, status=2).stderr.splitlines()
    assert cause in line
    assert {path: content(path) for path in Path().iterdir()} == before


def test_inspect_counts_what_was_seen():
    shown = summary("talks.tokid")
    assert (shown["method"], shown["tokens"], shown["words"]) == ("counts", 11, 9)
    assert {label: seen["tokens"] for label, seen in shown["labels"].items()} == {"room": 2, "who": 3}
    assert sorted(shown["labels"]["who"]["commonest"]) == ["Ann", "Bo", "Lee"]
    assert "who: 3 tokens, 3 words" in run("inspect", "-m", "talks.tokid").stdout


def test_inspect_keeps_escape_codes_from_the_terminal():
    tokid.train(tokid.read_corpus("talks.txt"), "counts", credits=["\x1b]0;title\x07"]).save("odd.tokid")
    shown = CliRunner().invoke(cli, ["inspect", "odd.tokid"], color=True).stdout
    assert "title" in shown
    assert "\x1b]" not in shown and "\x07" not in shown


def test_explain_gives_each_token_its_class():
    text = "Ann Lee speaks in Hall Z ."
    tokens = json.loads(run("explain", text, "-m", "talks.tokid", "--json").stdout)
    assert [text[token["start"] : token["end"]] for token in tokens] == text.split()
    assert [token["label"] for token in tokens] == ["who", "who", None, None, "room", "room", None]
    assert [token["text"] for token in tokens if not token["known"]] == ["Z"]
    for token in tokens:
        assert sum(each["probability"] for each in token["candidates"]) == pytest.approx(1, abs=1e-3)


def test_explain_reads_standard_input_and_marks_the_chosen_class():
    table = run("explain", "-m", "talks.tokid", stdin="Bo speaks today .").stdout
    assert any(line.split()[:4] == ["Bo", "known", "who", "*"] for line in table.splitlines())


def test_explain_warns_that_a_file_name_is_taken_as_text():
    assert "standard input" in run("explain", "talks.tokid", "-m", "talks.tokid").stderr
    assert not run("explain", "Bo speaks " * 100, "-m", "talks.tokid").stderr


def test_update_replaces_the_model_unless_another_is_named():
    Path("times.txt").write_text("<who>Cy</who> speaks at <time>noon</time> .\n")
    run("update", "talks.tokid", "times.txt", "-o", "more.tokid")
    assert tokid.load("talks.tokid").labels == ("room", "who")
    assert tokid.load("more.tokid").labels == ("room", "time", "who")
    run("update", "talks.tokid", "times.txt")
    assert content("talks.tokid") == content("more.tokid")


def test_merge_and_update_equal_training_on_everything():
    for name in ("first", "second"):
        run("train", f"{name}.jsonl", "--method", "counts", "-o", f"{name}.tokid")
    run("train", "first.jsonl", "second.jsonl", "--method", "counts", "-o", "whole.tokid")
    run("merge", "first.tokid", "second.tokid", "-o", "merged.tokid")
    run("update", "first.tokid", "second.jsonl", "-o", "updated.tokid")
    assert content("merged.tokid") == content("updated.tokid") == content("whole.tokid")


def test_merge_names_the_setting_that_differs():
    run("train", "talks.txt", "--method", "counts", "--ppm-order", "1", "-o", "short.tokid")
    assert "ppm_order" in run("merge", "talks.tokid", "short.tokid", "-o", "new.tokid", status=2).stderr
