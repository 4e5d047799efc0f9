import random

import pytest

import tokid
from tokid import Document, Span
from tokid.evaluation.metrics import judge, score_spans, summarise
from tokid.evaluation.mistakes import confusion, mistakes_in

TEXT = "Ann Lee met Bo at Acme Labs in Oslo today"
GOLD = [Span(0, 7, "name"), Span(12, 14, "name"), Span(18, 27, "org"), Span(31, 35, "place")]
FOUND = [
    Span(0, 7, "name"),
    Span(18, 22, "org"),
    Span(31, 35, "org"),
    Span(36, 41, "date"),
    Span(8, 11, "org"),
]


def test_the_papers_measures_on_a_worked_example():
    result = score_spans([Document(TEXT, GOLD)], [FOUND], beta=2)
    assert (result.gold, result.found, result.correct) == (4, 5, 1)
    assert (result.precision, result.recall, result.error_rate) == (1 / 5, 1 / 4, 4 / 4)
    assert result.f1 == pytest.approx(2 / 9)
    assert result.f_beta == pytest.approx(5 * 0.2 * 0.25 / (4 * 0.2 + 0.25))
    assert list(result.labels) == ["date", "name", "org", "place"]
    assert (result.labels["name"].precision, result.labels["name"].recall) == (1, 0.5)
    assert result.labels["org"].error_rate == 3


def test_agrees_with_seqeval():
    peer = pytest.importorskip("seqeval.metrics")
    rng = random.Random(0)

    def tagged(length):
        tags, spans = [], []
        while len(tags) < length:
            label, size = rng.choice("OOAB"), min(rng.randint(1, 2), length - len(tags))
            if label != "O":
                spans.append(Span(2 * len(tags), 2 * (len(tags) + size) - 1, label))
            tags += ["O"] * size if label == "O" else [f"B-{label}"] + [f"I-{label}"] * (size - 1)
        return tags, spans

    lengths = [rng.randint(1, 9) for _ in range(200)]
    (gold_tags, gold), (found_tags, found) = (zip(*map(tagged, lengths), strict=True) for _ in range(2))
    ours = score_spans([Document("x " * n, spans) for n, spans in zip(lengths, gold, strict=True)], found)
    theirs = peer.classification_report(list(gold_tags), list(found_tags), output_dict=True)
    assert ours.correct > 20
    assert ours.macro_f1 == pytest.approx(theirs["macro avg"]["f1-score"])
    for name, score in {"micro avg": ours, **ours.labels}.items():
        assert [score.precision, score.recall, score.f1, score.gold] == pytest.approx(
            list(theirs[name].values())
        )


def test_a_label_that_was_not_looked_for_is_not_an_error():
    result = score_spans([Document(TEXT, GOLD[:2], labels=frozenset({"name"}))], [FOUND])
    assert (result.gold, result.found, result.correct) == (2, 1, 1)


def test_repeated_spans_count_once_and_spaces_at_the_edge_do_not_count():
    result = score_spans([Document(TEXT, [Span(11, 15, "name"), Span(12, 14, "name")])], [GOLD[1:2]])
    assert (result.gold, result.f1) == (1, 1)


def test_known_and_unknown_spans_add_up():
    result = summarise([judge(Document(TEXT, GOLD), FOUND, lambda text: text[0] == "A")])
    assert (result.known.gold, result.known.found, result.known.correct) == (2, 2, 1)
    assert (result.unknown.gold, result.unknown.found, result.unknown.correct) == (2, 3, 0)


def test_no_spans_at_all_gives_zeros():
    assert set(score_spans([Document(TEXT)], [[]]).known.to_dict().values()) == {0}


def test_bad_input_is_named():
    with pytest.raises(tokid.InputError, match=r"c\.jsonl:3: the span 0-9 lies outside"):
        score_spans([Document("ab", [Span(0, 9, "x")], source="c.jsonl", line=3)], [[]])
    with pytest.raises(tokid.UsageError, match="beta"):
        score_spans([], [], beta=float("nan"))


def test_mistakes_and_confusion():
    outcome = judge(Document(TEXT, GOLD), FOUND)
    kinds = [mistake.kind for mistake in mistakes_in(outcome)]
    assert kinds == ["spurious", "missed", "wrong boundaries", "wrong label", "spurious"]
    assert confusion([outcome]) == {
        ("name", "name"): 1,
        ("name", None): 1,
        ("org", None): 1,
        ("place", "org"): 1,
        (None, "org"): 2,
        (None, "date"): 1,
    }
