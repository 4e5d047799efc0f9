"""Raw text to spans beside CRFsuite and spaCy, on text that the tagger has not met. Run it alone.

Every timing of tokid starts from a model with an empty cache, and makes a Python object of each span.
"""

from __future__ import annotations

import hashlib
import pickle
import random
import string
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

import pycrfsuite

import tokid
from benchmarks.common import print_table, raw_texts, read_split, timed
from benchmarks.crfsuite import Crfsuite, features_of, lines_of
from tokid import Document, Span
from tokid._tokenizer import tokenize

ROUNDS = 5
PEER_SHARE = 3  # the peers keep no cache, and read every third document: still a million tokens
# On Linux. getrusage would report the parent's size, which a child inherits.
PEAK_MEMORY = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0], file=sys.stderr)"


def count_tokens(texts: Iterable[str]) -> int:
    return sum(len(tokenize(text)) for text in texts)


def seconds_to_tag(model: tokid.Model, texts: Sequence[str], jobs: int = 1) -> float:
    def once() -> float:
        fresh = pickle.loads(pickle.dumps(model))
        return timed(lambda: sum(len(list(spans)) for spans in fresh.tag_many(texts, jobs)))[1]

    return median(once() for _ in range(ROUNDS))


def peer_rate(tag: Callable[[str], object], texts: Sequence[str]) -> float:
    return count_tokens(texts) / timed(lambda: sum(tag(text) is None for text in texts))[1]


def ready_made_rate(crfsuite: Crfsuite, texts: Sequence[str]) -> float:
    tokens = seconds = 0.0
    for text in texts:
        lines = [pycrfsuite.ItemSequence(features_of(text, line)) for line in lines_of(text)]
        seconds += timed(partial(list, map(crfsuite.tagger.tag, lines)))[1]
        tokens += sum(map(len, lines))
    return tokens / seconds


def spacy_rate(texts: Sequence[str]) -> float:
    import spacy

    nlp = spacy.load("en_core_web_sm", enable=["ner"])
    return (
        count_tokens(texts) / timed(lambda: sum(len(doc.ents) for doc in nlp.pipe(texts, batch_size=16)))[1]
    )


def machine_ceiling() -> float:
    """What a second thread gains on pure arithmetic. Two virtual cores may be one real core."""
    block = bytes(1 << 20)

    def work(_: int) -> None:
        for _ in range(150):
            hashlib.sha512(block)

    def gain() -> float:
        with ThreadPoolExecutor(2) as pool:
            return 2 * timed(partial(work, 0))[1] / timed(lambda: list(pool.map(work, range(2))))[1]

    return median(gain() for _ in range(ROUNDS))


def twenty_classes(documents: Sequence[Document]) -> list[Document]:
    """Each of four classes is cut in five by its spans' first letters."""
    return [
        Document(d.text, [Span(s.start, s.end, f"{s.label}-{ord(d.text[s.start]) % 5}") for s in d.spans])
        for d in documents
    ]


def compare_with_peers(train: list[Document], model: tokid.Model, texts: list[str]) -> None:
    tokens, sample = count_tokens(texts), texts[::PEER_SHARE]
    crfsuite, many = Crfsuite(train), twenty_classes(train)
    baseline = peer_rate(crfsuite.tag, sample)
    one_thread = tokens / seconds_to_tag(model, texts)
    pairs = [
        ("refined, 4 classes", one_thread, "CRFsuite", baseline),
        ("refined, 4 classes", one_thread, "its tagger alone", ready_made_rate(crfsuite, sample)),
        ("refined, 4 classes", one_thread, "spaCy, NER only", spacy_rate(sample)),
        (
            "counts, 4 classes",
            tokens / seconds_to_tag(tokid.train(train, "counts"), texts),
            "CRFsuite",
            baseline,
        ),
        (
            "paper, 4 classes",
            tokens / seconds_to_tag(tokid.train(train, "paper"), texts),
            "CRFsuite",
            baseline,
        ),
        (
            "refined, 20 classes",
            tokens / seconds_to_tag(tokid.train(many), texts),
            "CRFsuite",
            peer_rate(Crfsuite(many, iterations=15).tag, sample),
        ),
        (
            "two threads",
            tokens / seconds_to_tag(model, texts, 2),
            "one",
            tokens / seconds_to_tag(model, texts),
        ),
    ]
    print_table(
        f"Tokens a second: tokid on {tokens:,} tokens, the peers on {count_tokens(sample):,} of them",
        ["tokid", "rate", "beside", "rate", "ratio"],
        [(ours, f"{a:,.0f}", peer, f"{b:,.0f}", f"{a / b:.2f}") for ours, a, peer, b in pairs],
    )
    print(f"\nOn hashing, this machine's second thread gives {machine_ceiling():.2f} times one.")


def run_python(code: str, stdin: str = "") -> tuple[float, float]:
    """The seconds and peak megabytes of a new process."""
    script = f"import sys\ntry:\n    {code}\nfinally:\n    {PEAK_MEMORY}"
    command = [sys.executable, "-c", script]
    done, seconds = timed(
        lambda: subprocess.run(command, input=stdin, text=True, capture_output=True, check=True)
    )
    return seconds, int(done.stderr.split()[-1]) / 1024


def start_up() -> None:
    codes = {"import numpy": "import numpy", "tokid tag": "from tokid.cli import cli; cli(['tag'])"}
    runs = [[run_python(code, "Ann Lee met Acme in Oslo.") for code in codes.values()] for _ in range(15)]
    times = [median(run[i][0] for run in runs) for i in range(2)]
    rows = [
        (name, 1000 * times[i], f"{times[i] / times[0]:.2f}", runs[0][i][1]) for i, name in enumerate(codes)
    ]
    print_table("Start-up, on one sentence", ["command", "ms", "ratio", "peak MB"], rows)


def growth(model: tokid.Model, texts: list[str]) -> None:
    rng = random.Random(0)
    stream = "import random, string, tokid; r = random.Random(0); m = tokid.load({path!r}); " + (
        "sum(map(len, m.tag_many(''.join(r.choices(string.ascii_lowercase + '    ', k=8000)) "
        "for _ in range({n}))))"
    )
    document = "import tokid; t = open({text!r}, encoding='utf-8').read(); tokid.load({path!r}).tag(t)"
    words = ["".join(rng.choices(string.ascii_lowercase + "    ", k=8000)) for _ in range(1000)]
    rows: list[Sequence[object]] = []
    for name, whole in (("real text", texts), ("endless new words", words)):
        ratio = seconds_to_tag(model, whole) / seconds_to_tag(model, whole[::10])
        rows.append((f"time for ten times the input, {name}", f"{ratio:.1f} times"))
    with tempfile.TemporaryDirectory() as folder:
        path, text = str(Path(folder) / "model.tokid"), Path(folder) / "large.txt"
        model.save(path)
        for n in (300, 3000):
            megabytes = run_python(stream.format(path=path, n=n))[1]
            rows.append(
                (f"peak memory, a stream of {n * 8000 / 1e6:.1f} MB of new words", f"{megabytes:.0f} MB")
            )
        text.write_text(("\n\n".join(texts) * 8)[:100_000_000], encoding="utf-8")
        seconds, megabytes = run_python(document.format(path=path, text=str(text)))
        rows.append(("one document of 100 million characters", f"{seconds:.1f} s, {megabytes:.0f} MB"))
    print_table("Growth", ["measure", "result"], rows)


def main() -> None:
    warnings.simplefilter("ignore", tokid.TokidWarning)
    train, texts = read_split("en-wikigold", "train"), raw_texts()
    model = tokid.train(train)
    compare_with_peers(train, model, texts)
    start_up()
    growth(model, texts)


if __name__ == "__main__":
    main()
