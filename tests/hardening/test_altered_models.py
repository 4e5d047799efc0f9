"""Models that were altered and given a good checksum again."""

import numpy as np
import pytest

import tokid
from fuzz import samples
from tokid.model import file
from tokid.model.model import model_from_bytes


def altered(model, info=(), arrays=()):
    contents = file.Contents(model._contents.info | dict(info), model._contents.arrays | dict(arrays))
    return model_from_bytes(file.pack(contents), "altered")


def test_counts_of_zero_cannot_be_updated():
    model = tokid.train(samples.DOCUMENTS, "paper")
    zeros = np.zeros_like(model._contents.arrays["vocabulary.counts"])
    with pytest.raises(tokid.ModelError, match="word counts are not valid"):
        tokid.update(altered(model, arrays={"vocabulary.counts": zeros}), samples.DOCUMENTS)


@pytest.fixture(scope="module")
def refined():
    return tokid.train(samples.DOCUMENTS)


@pytest.mark.parametrize("info", [{"lexicons": 7}, {"patterns": None}, {"patterns": [[[], "a"]]}])
def test_evidence_that_is_not_text_is_refused(refined, info):
    with pytest.raises(tokid.ModelError, match="not valid"):
        altered(refined, info)


@pytest.mark.parametrize("info", [{"bias": None}, {"bias": float("nan")}, {"max_size": "a"}])
def test_bad_tuning_cannot_be_updated(refined, info):
    with pytest.raises(tokid.ModelError, match="bias or size limit"):
        tokid.update(altered(refined, info), samples.DOCUMENTS)


def test_a_lexicon_count_in_a_model_without_ppm_is_passed_over():
    model = tokid.train(samples.DOCUMENTS, "counts", smoothing="none")
    columns = np.array(model._contents.arrays["vocabulary.columns"])
    columns[-1] = len(model._states)
    merged = tokid.merge([altered(model, arrays={"vocabulary.columns": columns}), model])
    assert list(merged.tag(samples.DOCUMENTS[1].text)) == samples.DOCUMENTS[1].spans
