from pathlib import Path

import pytest

from tokid import relations

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture(scope="session")
def jobs():
    return relations.read_documents(EXAMPLES / "relations.jsonl")


@pytest.fixture(scope="session")
def model(jobs):
    return relations.train(jobs)
