import pickle

import invented
import pytest
from invented import f1, only

import tokid

FIRST = invented.corpus(150, labels=("person", "place"))
SECOND = invented.corpus(60, seed=2)
TEST = invented.corpus(100, seed=1)


@pytest.mark.parametrize("method", ["paper", "counts"])
def test_update_and_merge_equal_training_on_everything(method):
    whole = pickle.dumps(tokid.train(FIRST + SECOND, method))
    first = pickle.loads(pickle.dumps(tokid.train(FIRST, method)))
    assert pickle.dumps(tokid.update(first, SECOND)) == whole
    assert pickle.dumps(tokid.merge([tokid.train(SECOND, method), first])) == whole


@pytest.mark.parametrize("labels", [("firm",), ("firm", "person", "place")])
def test_a_refined_model_learns_a_new_label_and_keeps_the_old(labels):
    first = pickle.loads(pickle.dumps(tokid.train(FIRST)))
    old_test = invented.corpus(200, seed=3, labels=("person", "place"))
    updated = tokid.update(first, only(SECOND, *labels))
    assert updated.labels == ("firm", "person", "place")
    assert f1(updated, TEST, "firm") > 0.9
    assert f1(updated, old_test) > f1(first, old_test) - 0.01


def test_models_that_cannot_be_added_are_refused(models):
    with pytest.raises(tokid.UsageError, match="refined models cannot be merged"):
        tokid.merge([models["refined"]] * 2)
    with pytest.raises(tokid.UsageError, match="differ in method"):
        tokid.merge([models["counts"], models["paper"]])
