"""No command passes a document's terminal controls on."""

import re

import pytest
from click.testing import CliRunner

import tokid
from fuzz import samples
from tokid.cli import cli

CODES = "\x1b]0;title\x07\x9b2J"


@pytest.mark.parametrize(
    "command",
    [
        "explain -m own.tokid",
        "inspect own.tokid --json",
        "evaluate a.jsonl -m own.tokid",
        "evaluate a.jsonl -m own.tokid --json",
        "tag a.jsonl -m own.tokid --summary --to text",
        "tag a.jsonl -m own.tokid --nbest 2 --to text",
        "train a.jsonl --method counts -o new.tokid",
        *(f"refs --lines --source --to {format}" for format in ("csl", "bibtex", "ris")),
        *(f"convert a.jsonl --to {format}" for format in ("conll", "anystyle", "parscit", "doccano")),
    ],
)
def test_escape_codes_stay_off_the_terminal(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    documents = [samples.document(f"See {CODES} ", (f"Li{CODES}", f"name{CODES}"), ".")] * 2
    tokid.write_corpus(documents, "a.jsonl")
    tokid.train(documents, "counts").save("own.tokid")
    result = CliRunner().invoke(cli, command.split(), f"Roe, J. (2001). On {CODES} tides. Sea, 3, 1-9.")
    assert result.exit_code == 0 and result.output
    assert not re.search("[\x1b\x07\x9b]", result.output)
