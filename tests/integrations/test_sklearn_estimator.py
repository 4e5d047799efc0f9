"""`tokid.sklearn.Tagger`."""

import pickle
import random

import pytest

import tokid
from tokid import UsageError

pytest.importorskip("sklearn")

from seqeval.metrics import f1_score
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV

from tokid.sklearn import Tagger
from tokid.sklearn.scheme import Scheme

TOKENS = ["Ann", "Marie", "O'Neil", "left", "Oslo", "U.S.", "today"]
RUNS = [(0, 3, "PER"), (4, 5, "LOC"), (5, 6, "LOC")]
SPELLINGS = {
    "IOB2": "B-PER I-PER I-PER O B-LOC B-LOC O",
    "IOB1": "I-PER I-PER I-PER O I-LOC B-LOC O",
    "BIOES": "B-PER I-PER E-PER O S-LOC S-LOC O",
    "BILOU": "B-PER I-PER L-PER O U-LOC U-LOC O",
    "BMES": "B-PER M-PER E-PER O S-LOC S-LOC O",
}


def corpus(count, seed):
    choose = random.Random(seed).choice
    X, y = [], []
    for _ in range(count):
        name = choose([["Ann", "Berg"], ["Tom"], ["Li", "Wei"], ["Jordan"]])
        place = choose([["Oslo"], ["New", "York"], ["Jordan"]])
        X.append([*name, choose(["left", "saw", "likes"]), *place, "."])
        y.append([*["B-PER", "I-PER"][: len(name)], "O", *["B-LOC", "I-LOC"][: len(place)], "O"])
    return X, y


@pytest.fixture(scope="module")
def tagger():
    return Tagger().fit(*corpus(60, 0))


@pytest.mark.parametrize("name", SPELLINGS)
def test_each_scheme_comes_back_as_it_went_in(name):
    tags = SPELLINGS[name].split()
    assert Scheme([tags]).runs(tags) == RUNS
    tagger = Tagger("counts").fit([TOKENS] * 20, [tags] * 20)
    assert tagger.predict([TOKENS, []]) == [tags, []]
    assert [max(row, key=row.get) for row in tagger.predict_marginals_single(TOKENS)] == tags


def test_the_papers_method_has_marginals_too():
    tokens, tags = ["Ann", "Berg", "left", "Oslo"], ["B-PER", "E-PER", "O", "S-LOC"]
    tagger = Tagger("paper").fit([tokens] * 5, [tags] * 5)
    assert [max(row, key=row.get) for row in tagger.predict_marginals_single(tokens)] == tags


def test_parts_of_speech_tag_every_token():
    tokens, tags = ["big", "red", "dogs", "don't", "bark"], ["ADJ", "ADJ", "NOUN", "AUX", "VERB"]
    tagger = Tagger("counts").fit([tokens] * 20, [tags] * 20)
    assert tagger.predict_single(tokens) == tags
    strange = tagger.predict_single(["?!", "", "東京", " "])
    assert len(strange) == 4
    assert set(strange) <= set(tags)
    assert tagger.score([tokens], [["ADJ", "ADJ", "NOUN", "AUX", "NOUN"]]) == pytest.approx(0.8)


def test_marginals_are_the_sums_over_all_readings(tagger):
    tokens = ["Zed", "Jordan", "York"]
    expected = [dict.fromkeys(tagger.classes_, 0.0) for _ in tokens]
    for reading in tagger.model_.nbest(" ".join(tokens), 1000):
        for row, start in zip(expected, (0, 4, 11), strict=True):
            span = next((span for span in reading.spans if span.start <= start < span.end), None)
            row["O" if span is None else f"{'B' if span.start == start else 'I'}-{span.label}"] += (
                reading.probability
            )
    assert tagger.predict_marginals([tokens])[0] == [pytest.approx(row, abs=1e-4) for row in expected]


def test_the_score_is_seqevals_f1(tagger):
    X, y = corpus(30, 1)
    assert tagger.score(X, y) > 0.95
    y[0], y[1] = ["O"] * len(y[0]), ["I-LOC"] * len(y[1])
    assert tagger.score(X, y) == pytest.approx(f1_score(y, tagger.predict(X)))


def test_grid_search_and_pickling():
    X, y = corpus(60, 2)
    search = GridSearchCV(Tagger(), {"method": ["counts", "refined"]}, cv=2, error_score="raise").fit(X, y)
    assert search.best_score_ > 0.9
    best = pickle.loads(pickle.dumps(search.best_estimator_))
    assert best.model_.method == search.best_params_["method"]
    assert best.predict([["Tom", "saw", "New", "York", "."]]) == [["B-PER", "O", "B-LOC", "I-LOC", "O"]]


@pytest.mark.parametrize(
    ("X", "y", "cause"),
    [
        ([[{"word": "Ann"}]], [["B-PER"]], "not a text or features"),
        (["Ann left"], [["B-PER", "O"]], "not a text or features"),
        ([["Ann"]], [], "X has 1 sentences, but y has 0"),
        ([["Ann", "left"]], [["B-PER"]], r"X\[0\] has 2 tokens"),
        ([["Ann"]], [[1]], "tags as strings"),
    ],
)
def test_bad_data_gets_its_cause(X, y, cause):
    with pytest.raises(UsageError, match=cause):
        Tagger().fit(X, y)


def test_predicting_needs_a_fit():
    with pytest.raises(NotFittedError):
        tokid.sklearn.Tagger().predict([["Ann"]])
