"""Seeded corpora in an invented language, where each class has its own spelling and its own cues."""

import random

from tokid import Document, Span

SYLLABLES = ["ba", "ke", "lo", "mi", "ru", "sha", "te", "vo", "zu", "ne", "dra", "pi"]
ENDINGS = {"person": ["son", "ova", "ez"], "place": ["burg", "ford", "polis"], "firm": ["tek", "ware", "co"]}
CUES = {"person": ["met", "thanked"], "place": ["in", "near"], "firm": ["joined", "bought"]}
FILLER = ["the", "a", "report", "said", "today", "we", "then", "and", "was", "late", "again", "news"]


def name(rng, label, ending=True):
    stem = "".join(rng.choices(SYLLABLES, k=rng.randint(2, 3)))
    return (stem + rng.choice(ENDINGS[label]) * ending).capitalize()


def compose(parts):
    """A document from strings and (text, label) pairs, joined as they are."""
    text, spans = "", []
    for part in parts:
        if isinstance(part, tuple):
            spans.append(Span(len(text), len(text) + len(part[0]), part[1], part[0]))
            part = part[0]
        text += part
    return Document(text, spans)


def corpus(size, seed=0, labels=tuple(ENDINGS), cues=True):
    rng = random.Random(seed)
    documents = []
    for _ in range(size):
        parts = [rng.choice(FILLER).capitalize()]
        for label in rng.choices(labels, k=rng.randint(1, 3)):
            words = [*rng.choices(FILLER, k=rng.randint(1, 4)), *[rng.choice(CUES[label])] * cues]
            found = " ".join(name(rng, label) for _ in range(rng.choice([1, 1, 2, 3])))
            parts += [" " + " ".join(words) + " ", (found, label)]
        documents.append(compose([*parts, f" {rng.choice(FILLER)}."]))
    return documents


def only(documents, *labels):
    return [Document(d.text, [span for span in d.spans if span.label in labels]) for d in documents]


def f1(model, documents, *labels):
    correct = total = 0
    for document in documents:
        gold, found = (
            {span for span in spans if not labels or span.label in labels}
            for spans in (document.spans, model.tag(document.text))
        )
        correct, total = correct + len(gold & found), total + len(gold) + len(found)
    return 2 * correct / total
