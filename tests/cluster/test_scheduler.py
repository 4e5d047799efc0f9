"""`--scheduler`, against a real `dask scheduler` and `dask worker` processes on loopback."""

import gzip
import json
import random
import signal
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

import tokid
from tokid.cli import cli

distributed = pytest.importorskip("distributed")
arrow = pytest.importorskip("pyarrow")
parquet = pytest.importorskip("pyarrow.parquet")

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="stops and kills workers by signal")


def records(count):
    choose = random.Random(count).choice
    for number in range(count):
        firm, place = choose(["Acme", "Bolt & Nut", "Ørsted"]), choose(["Oslo", "São Paulo", "東京"])
        label = "port" if number > 0.9 * count else "place"
        spans = [[2, 2 + len(firm), "firm"], [len(firm) + 12, len(firm) + 12 + len(place), label]]
        yield {"id": number, "text": f"😀 {firm} opens in {place} on day {number}", "spans": spans}


def as_lines(items):
    return "".join(json.dumps(item, ensure_ascii=False) + "\n" for item in items).encode()


def run(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def joined(folder, pattern="*.jsonl"):
    return b"".join(part.read_bytes() for part in sorted(folder.glob(pattern)))


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        note = folder / "scheduler.json"
        self.start("scheduler", "--port", "0", "--scheduler-file", note)
        self.workers = [
            self.start("worker", "--scheduler-file", note, "--no-nanny", "--nthreads", "1") for _ in "ab"
        ]
        self.client = distributed.Client(scheduler_file=str(note), set_as_default=False)
        self.client.wait_for_workers(2, timeout=120)
        self.address = self.client.scheduler.address

    def start(self, *arguments):
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *arguments, *loopback]
        self.processes.append(subprocess.Popen(command, cwd=self.folder, stderr=subprocess.DEVNULL))
        return self.processes[-1]

    def stop(self):
        self.client.close()
        for process in self.processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    yield cluster
    cluster.stop()


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("model")
    (folder / "train.jsonl").write_bytes(as_lines(records(60)))
    tokid.train(tokid.read_corpus(folder / "train.jsonl"), method="counts").save(folder / "firms.tokid")
    return folder / "firms.tokid"


@pytest.fixture
def tag(cluster, model, tmp_path, monkeypatch):
    """Tag into `out` on the cluster, from a folder that is not the workers' own."""
    monkeypatch.chdir(tmp_path)
    on_cluster = ["--scheduler", cluster.address, "--partition-size", "4kB", "-o", "out"]
    return lambda *arguments: run("tag", "-m", model, *on_cluster, *arguments)


@pytest.mark.parametrize("options", [[], ["--lines", "--confidence", "--labels", "firm"]])
def test_the_parts_hold_what_one_machine_writes(tag, model, tmp_path, options):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.jsonl").write_bytes(
        b"\xef\xbb\xbf" + as_lines(records(200)).replace(b"\n", b"\r\n")
    )
    (tmp_path / "in" / "b.jsonl.gz").write_bytes(gzip.compress(as_lines(records(30))))
    (tmp_path / "c.txt").write_bytes("\n\n".join(record["text"] for record in records(300)).encode())
    assert tag("in", "c.txt", *options).exit_code == 0
    assert len(list(tmp_path.glob("out/*.jsonl"))) > 5
    assert b'"firm"' in joined(tmp_path / "out")
    assert joined(tmp_path / "out") == run("tag", "-m", model, "in", "c.txt", *options).stdout_bytes


def test_parquet_gives_the_records_of_json_lines(tag, model, tmp_path):
    rows = [{"id": row["id"], "body": row["text"], "tags": ["a"]} for row in records(400)]
    (tmp_path / "a.jsonl").write_bytes(as_lines(rows))
    rows.insert(350, {"id": -1, "body": None, "tags": []})
    parquet.write_table(arrow.Table.from_pylist(rows), tmp_path / "a.parquet", row_group_size=50)
    result = tag((tmp_path / "a.parquet").as_uri(), "--column", "body")
    assert result.exit_code == 2
    assert 'a.parquet:351: "body" must be a string' in result.stderr
    assert len(list(tmp_path.glob("out/*.jsonl"))) > 1
    assert joined(tmp_path / "out") == run("tag", "-m", model, "a.jsonl", "--column", "body").stdout_bytes


def test_a_rerun_writes_only_what_is_missing_and_still_names_bad_lines(tag, model, tmp_path):
    (tmp_path / "a.jsonl").write_bytes(as_lines(records(150)) + b"not json\n" + as_lines(records(50)))
    first = tag("a.jsonl")
    parts = sorted(tmp_path.glob("out/*.jsonl"))
    stamps = [part.stat().st_mtime_ns for part in parts]
    parts[1].unlink()
    second = tag("a.jsonl")
    for result in (first, second):
        assert (result.exit_code, result.stderr.count("a.jsonl:151: not valid JSON")) == (2, 1)
    assert [n for n, part in enumerate(parts) if part.stat().st_mtime_ns != stamps[n]] == [1]
    assert joined(tmp_path / "out") == run("tag", "-m", model, "a.jsonl").stdout_bytes
    assert "differs in its options" in tag("a.jsonl", "--confidence").stderr


@pytest.mark.parametrize(
    "options",
    [
        "--method counts --lexicon place=places.txt --map port=firm --credit Ourselves",
        "--method counts --smoothing shrinkage",
        "--method paper",
    ],
)
def test_counts_on_the_cluster_are_the_counts_of_one_machine(cluster, tmp_path, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "places.txt").write_text("Tromsø\nNew York\n", encoding="utf-8")
    files = [tmp_path / "a.jsonl", tmp_path / "b.conll"]
    plain = [{"text": f"nothing on day {number}"} for number in range(300)]
    files[0].write_bytes(as_lines([*records(300), *plain]))
    files[1].write_text("Bergen B-place\nwaits O\n")
    train = ["train", *files, *options.split(), "-o"]
    assert run(*train, tmp_path / "one.tokid").exit_code == 0
    result = run(*train, tmp_path / "many.tokid", "--scheduler", cluster.address, "--partition-size", "4kB")
    assert result.exit_code == 0, result.stderr
    assert (tmp_path / "many.tokid").read_bytes() == (tmp_path / "one.tokid").read_bytes()


def test_a_bad_corpus_line_stops_training(cluster, tmp_path):
    (tmp_path / "a.jsonl").write_bytes(as_lines([*records(150), {"text": 5}, *records(50)]))
    on_cluster = ["--scheduler", cluster.address, "--partition-size", "4kB"]
    result = run("train", tmp_path / "a.jsonl", "--method", "counts", "-o", tmp_path / "m.tokid", *on_cluster)
    assert (result.exit_code, (tmp_path / "m.tokid").exists()) == (2, False)
    assert "a.jsonl:151: " in result.stderr


def test_a_worker_killed_half_way_loses_and_doubles_nothing(cluster, model, tmp_path):
    """This leaves the cluster one worker short, so it comes last of those that use it."""
    source, out = tmp_path / "a.jsonl", tmp_path / "out"
    source.write_bytes(as_lines(records(12_000)))
    victim = cluster.workers[0]
    arguments = ["tag", source, "-m", model, "--scheduler", cluster.address, "--partition-size", "20kB"]
    with subprocess.Popen([sys.executable, "-m", "tokid", *arguments, "-o", out]) as command:
        wait_until(lambda: len(list(out.glob("*.jsonl"))) >= 10)
        # Frozen first, to be sure that it dies with work in hand.
        victim.send_signal(signal.SIGSTOP)
        wait_until(lambda: sorted(map(bool, cluster.client.processing().values())) == [False, True])
        assert joined(out).count(b"\n") < 12_000
        victim.kill()
        assert command.wait(120) == 0
    assert joined(out) == run("tag", "-m", model, source).stdout_bytes
    assert not list(out.glob(".*.tmp"))


def test_local_starts_its_own_workers_quietly(model, tmp_path):
    (tmp_path / "a.jsonl").write_bytes(as_lines(records(20)))
    arguments = ["tag", tmp_path / "a.jsonl", "-m", model, "--to", "csv"]
    command = [
        sys.executable,
        "-m",
        "tokid",
        *arguments,
        "--scheduler",
        "local",
        "-j",
        "1",
        "-o",
        tmp_path / "out",
    ]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (result.returncode, result.stdout) == (0, "")
    assert result.stderr == f"tokid: wrote 1 part to {tmp_path / 'out'}\n"
    assert joined(tmp_path / "out", "*.csv") == run(*arguments).stdout_bytes


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a.jsonl"], "needs -o"),
        (["-o", "out"], "cannot read standard input"),
        (["a.jsonl", "-o", "a.jsonl"], "-o names a folder"),
        (["a.jsonl", "-o", "."], "holds input files"),
        (["a.jsonl", "-o", "out", "--summary"], "--summary"),
        (["a.jsonl", "-o", "out", "--labels", "moon"], "no label 'moon'"),
        (["a.jsonl", "-o", "out", "--partition-size", "lots"], "size such as"),
        (["none.jsonl", "-o", "out"], "none.jsonl: No such file"),
        (["nowhere://a.jsonl", "-o", "out"], "nowhere://a.jsonl"),
    ],
)
def test_bad_usage_is_refused_before_any_cluster_starts(model, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr("tokid.cluster.tagging.connect")
    (tmp_path / "a.jsonl").write_bytes(as_lines(records(2)))
    result = run("tag", "-m", model, "--scheduler", "local", *arguments)
    assert result.exit_code == 2
    assert cause in result.stderr
