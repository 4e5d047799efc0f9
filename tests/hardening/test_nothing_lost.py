"""Outputs that would destroy an input, full disks, and Ctrl-C in compiled loops."""

import signal
import subprocess
import sys

import pytest
from click.testing import CliRunner

import tokid
from fuzz import samples
from tokid.cli import cli

resource = pytest.importorskip("resource", reason="needs Unix")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text("Li sings")
    (tmp_path / "a.ann").write_text("T1\tname 0 2\tLi\n")
    (tmp_path / "symbols.toml").write_text(samples.SYMBOLS, "utf-8")
    tokid.train([samples.REFERENCE], "counts").save("own.tokid")
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    "command",
    [
        "convert a.ann -o a.txt",
        "train a.txt -o a.ann",
        "train a.ann --method counts --symbols symbols.toml -o symbols.toml",
        "refs a.txt -m own.tokid -o own.tokid",
    ],
)
def test_an_indirect_input_is_not_overwritten(folder, command):
    before = contents(folder)
    result = CliRunner().invoke(cli, command.split())
    assert (result.exit_code, contents(folder)) == (2, before)
    assert "this is also an input" in result.stderr


@pytest.mark.parametrize(
    "command",
    ["update own.tokid a.ann", "tag a.txt -m own.tokid --to html -o symbols.toml"],
)
def test_a_full_disk_leaves_every_file_as_it_was(folder, command):
    before = contents(folder)
    result = subprocess.run(
        [sys.executable, "-B", "-m", "tokid", *command.split()],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert (result.returncode, contents(folder)) == (2, before)
    assert result.stderr.endswith(": File too large\n") and "Traceback" not in result.stderr


def test_the_tagging_loop_heeds_signals_and_the_model_still_works():
    document = samples.document(*(part for n in range(30) for part in ((f"w{n}", f"l{n}"), " and ")))
    model = tokid.train([document], "counts")
    expected, text, heeded = list(model.tag(document.text)), "and " * 5_000_000, []

    # Signals that wait are merged, so a loop that never looks heeds only one, when it has ended.
    def interrupt_the_third_time(*_):
        heeded.append(True)
        if len(heeded) == 3:
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGVTALRM, interrupt_the_third_time)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            model.tag(text)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert list(model.tag(document.text)) == expected
