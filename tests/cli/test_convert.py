import gzip
import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from tokid.cli import cli

CONLL = "Zoë\tB-PER\nleft\tO\n\n"
RECORD = {"text": "Zoë left", "spans": [{"start": 0, "end": 3, "label": "PER"}]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.conll").write_bytes(CONLL.encode())
    return tmp_path


def run(*arguments, **options):
    return CliRunner().invoke(cli, arguments, catch_exceptions=False, **options)


def test_from_a_file_or_a_pipe():
    for result in (
        run("convert", "a.conll"),
        run("convert", "--to", "jsonl", input=gzip.compress(CONLL.encode())),
    ):
        assert (result.exit_code, json.loads(result.stdout), result.stderr) == (0, RECORD, "")


def test_the_output_name_chooses_the_format(folder):
    assert run("convert", "a.conll", "-o", "b.txt.gz").exit_code == 0
    assert gzip.decompress((folder / "b.txt.gz").read_bytes()).decode() == "<PER>Zoë</PER> left\n"


def test_brat_needs_a_folder():
    assert run("convert", "a.conll", "--to", "brat").exit_code == 2
    assert run("convert", "a.conll", "--to", "brat", "-o", "out").exit_code == 0
    assert run("convert", "out", "--to", "conll").stdout == CONLL


def test_a_bad_file_is_named_and_the_rest_go_on():
    result = run("convert", "gone\x1b[2J.conll", "a.conll")
    assert (result.exit_code, json.loads(result.stdout)) == (2, RECORD)
    assert result.stderr == "tokid: gone␛[2J.conll: No such file or directory\n"


def test_an_error_leaves_the_earlier_output(folder):
    (folder / "out.jsonl").write_text("earlier")
    assert run("convert", "a.conll", "gone", "-o", "out.jsonl").exit_code == 2
    assert (folder / "out.jsonl").read_text() == "earlier"


@pytest.mark.parametrize("source", ["a.conll", "."])
def test_the_output_never_destroys_an_input(folder, source):
    os.link("a.conll", "same.conll")
    result = run("convert", source, "-o", "same.conll")
    assert (result.exit_code, "also an input" in result.stderr) == (2, True)
    assert (folder / "same.conll").read_bytes() == CONLL.encode()


def test_losses_are_one_line_each():
    spans = [[0, 8, "A"], [0, 3, "B"], [4, 8, "C"]]
    result = run("convert", "--to", "inline", input=json.dumps({"text": "Zoë left", "spans": spans}))
    assert (result.exit_code, result.stdout) == (0, "<A>Zoë left</A>\n")
    assert result.stderr == (
        "tokid: warning: <stdin>:1: left out a span that overlaps another: B 'Zoë' (and 1 more like it)\n"
    )


def test_a_closed_pipe_is_quiet_in_any_locale(folder):
    (folder / "big.jsonl").write_text((json.dumps(RECORD) + "\n") * 5000)
    environment = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [sys.executable, "-m", "tokid", "convert", "big.jsonl"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment
    ) as process:
        assert json.loads(process.stdout.readline()) == RECORD
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_one_line():
    with open("/dev/full", "wb") as full:
        command = [sys.executable, "-m", "tokid", "convert", "a.conll"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (2, "tokid: No space left on device\n")


def test_an_interrupt_is_quiet(monkeypatch, folder):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("tokid.cli.convert.write_corpus_stream", interrupt)
    result = run("convert", "a.conll", "-o", "out.jsonl")
    assert (result.exit_code, result.output, os.listdir(folder)) == (130, "", ["a.conll"])


def test_version_and_completion():
    assert run("--version").stdout.startswith("tokid 1.")
    words = {"_TOKID_COMPLETE": "bash_complete", "COMP_WORDS": "tokid convert --to doc", "COMP_CWORD": "3"}
    assert run(env=words, prog_name="tokid").stdout.split() == ["plain,doccano", "plain,docbin"]
