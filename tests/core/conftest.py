import invented
import pytest

import tokid


@pytest.fixture(scope="session")
def models():
    corpus = invented.corpus(200)
    return {method: tokid.train(corpus, method) for method in ("paper", "counts", "refined")}


@pytest.fixture(params=["paper", "counts", "refined"])
def model(request, models):
    return models[request.param]
