"""The shared corpora, scoring, timing and tables that every benchmark uses."""

from __future__ import annotations

import gzip
import json
import os
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

import tokid
from tokid import Document, Span

T = TypeVar("T")

CORPORA = Path(os.environ.get("TOKID_CORPORA", Path(__file__).resolve().parents[2] / "shared" / "corpora"))


def split_corpora() -> dict[str, Path]:
    """The folder of every corpus that has a train and a test split, by name."""
    folders = [path.parent for path in sorted(CORPORA.glob("*/*/train.jsonl"))]
    if not folders:
        raise SystemExit(f"no corpora in {CORPORA}: set TOKID_CORPORA to their folder")
    return {folder.name: folder for folder in folders if (folder / "test.jsonl").exists()}


def read_split(name: str, split: str) -> list[Document]:
    """One split. A test or dev split loses the documents whose text is in the train split too."""
    folder = split_corpora()[name]
    documents = tokid.read_corpus(folder / f"{split}.jsonl")
    if split == "train":
        return documents
    seen = {document.text for document in read_split(name, "train")}
    return [document for document in documents if document.text not in seen]


def raw_texts() -> list[str]:
    """Every distinct unlabelled document."""
    texts: list[str] = []
    for path in sorted(CORPORA.glob("raw/*.jsonl.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            texts.extend(json.loads(line)["text"] for line in lines)
    return list(dict.fromkeys(texts))


def f1(documents: Iterable[Document], predictions: Iterable[Iterable[Span]]) -> float:
    """Exact-span micro F1, in points."""
    correct = total = 0
    for document, predicted in zip(documents, predictions, strict=True):
        gold, found = set(document.spans), set(predicted)
        correct += len(gold & found)
        total += len(gold) + len(found)
    return 200 * correct / total if total else 0.0


def timed(work: Callable[[], T]) -> tuple[T, float]:
    """The result of some work, and the seconds that it took."""
    started = time.perf_counter()
    result = work()
    return result, time.perf_counter() - started


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table; floats get one decimal."""
    print(f"\n### {title}\n")
    print("| " + " | ".join(header) + " |")
    print("|" + " --- |" * len(header))
    for row in rows:
        cells = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print("| " + " | ".join(cells) + " |", flush=True)
