"""Accuracy and labelling speed of the shipped `references` model, beside CRFsuite."""

from __future__ import annotations

import statistics
import string
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import tokid
from benchmarks.common import CORPORA, f1, print_table, timed
from benchmarks.crfsuite import TOKEN, Crfsuite
from tokid import Document, Span

REFERENCES = CORPORA / "references"
MODEL_FILE = Path(tokid.__file__).parent / "models" / "references.tokid"
TIMING_RUNS = 3
# Neither scheme refines the other, so both are mapped onto what they share.
SHARED_LABEL = {
    "booktitle": "container-title",
    "collection-title": "container-title",
    "tech": "genre",
    "institution": "publisher",
    **dict.fromkeys(("edition", "translator", "url", "doi", "isbn", "medium", "source"), "note"),
    **dict.fromkeys(("director", "producer"), "author"),
}
FIELD_EDGE = string.punctuation + string.whitespace

Tagger = Callable[[str], Iterable[Span]]


def read(name: str) -> list[Document]:
    return tokid.read_corpus(REFERENCES / f"{name}.jsonl")


def in_shared_labels(text: str, spans: Iterable[Span]) -> list[Span]:
    """Map the labels, join neighbours that then agree, and trim punctuation, which Cora places unevenly."""
    joined: list[Span] = []
    for span in spans:
        label = SHARED_LABEL.get(span.label, span.label)
        start = joined.pop().start if joined and joined[-1].label == label else span.start
        joined.append(Span(start, span.end, label))
    return [
        Span(span.end - len(field.lstrip(FIELD_EDGE)), span.start + len(field.rstrip(FIELD_EDGE)), span.label)
        for span in joined
        if span.label != "citation-number" and (field := text[span.start : span.end]).strip(FIELD_EDGE)
    ]


def scores(documents: Sequence[Document], predictions: Sequence[Sequence[Span]]) -> tuple[float, float]:
    """Field F1, and the percentage of references with every field right."""
    right = sum(set(gold.spans) == set(found) for gold, found in zip(documents, predictions, strict=True))
    return f1(documents, predictions), 100 * right / len(documents)


def exact_scores(documents: Sequence[Document], tag: Tagger) -> tuple[float, float]:
    return scores(documents, [list(tag(document.text)) for document in documents])


def mapped_scores(documents: Sequence[Document], tag: Tagger) -> tuple[float, float]:
    gold = [
        Document(document.text, in_shared_labels(document.text, document.spans)) for document in documents
    ]
    return scores(gold, [in_shared_labels(document.text, tag(document.text)) for document in documents])


def label_rows(documents: Sequence[Document], tag: Tagger) -> list[tuple[str, int, float]]:
    predictions = [list(tag(document.text)) for document in documents]
    rows = []
    for label in {span.label for document in documents for span in document.spans}:
        gold = [
            Document(each.text, [span for span in each.spans if span.label == label]) for each in documents
        ]
        found = [[span for span in spans if span.label == label] for spans in predictions]
        rows.append((label, sum(len(each.spans) for each in gold), f1(gold, found)))
    return sorted(rows, key=lambda row: (-row[1], row[0]))


def seconds_to_tag(texts: Sequence[str], tag: Tagger) -> float:
    """Includes making every span as a Python object."""
    return timed(lambda: [list(tag(text)) for text in texts])[1]


def print_speed(texts: Sequence[str], crfsuite: Crfsuite) -> None:
    tokens = sum(len(TOKEN.findall(text)) for text in texts)
    # Loading the model's file anew for each run empties its cache of unknown words.
    ours = statistics.median(seconds_to_tag(texts, tokid.load(MODEL_FILE).tag) for _ in range(TIMING_RUNS))
    theirs = statistics.median(seconds_to_tag(texts, crfsuite.tag) for _ in range(TIMING_RUNS))
    print_table(
        f"Labelling {len(texts):,} distinct references, one call each, from a newly loaded model",
        ["Tagger", "References/s", "Tokens/s", "Times CRFsuite"],
        [
            (name, f"{len(texts) / seconds:,.0f}", f"{tokens / seconds:,.0f}", theirs / seconds)
            for name, seconds in (("tokid", ours), ("CRFsuite", theirs))
        ],
    )


def main() -> None:
    model = tokid.load("references")
    crfsuite = Crfsuite(read("anystyle-core/train"))
    dev, test, cora = read("anystyle-core/dev"), read("anystyle-core/test"), read("cora/test")
    print_table(
        "Reference fields",
        ["Corpus", "Tagger", "References", "Field F1", "Wholly right, %"],
        [
            ("anystyle-core test", "tokid", len(test), *exact_scores(test, model.tag)),
            ("anystyle-core test", "CRFsuite", len(test), *exact_scores(test, crfsuite.tag)),
            ("anystyle-core dev", "tokid", len(dev), *exact_scores(dev, model.tag)),
            ("anystyle-core dev", "CRFsuite", len(dev), *exact_scores(dev, crfsuite.tag)),
            # CRFsuite has no row here: its training split holds much of Cora, which the recipe removes.
            ("Cora test, labels mapped", "tokid", len(cora), *mapped_scores(cora, model.tag)),
        ],
    )
    print_table(
        "tokid on anystyle-core test, by label", ["Label", "Fields", "F1"], label_rows(test, model.tag)
    )
    everything = [
        document for path in sorted(REFERENCES.rglob("*.jsonl")) for document in tokid.read_corpus(path)
    ]
    print_speed(list(dict.fromkeys(document.text for document in everything)), crfsuite)


if __name__ == "__main__":
    main()
