"""Relations of any number of fields, learned from known tuples and found in text. `__all__` is public."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tokid.relations.evaluation import Evaluation as Evaluation
    from tokid.relations.evaluation import cross_validate as cross_validate
    from tokid.relations.evaluation import evaluate as evaluate
    from tokid.relations.model import Extraction as Extraction
    from tokid.relations.model import RelationModel as RelationModel
    from tokid.relations.model import load as load
    from tokid.relations.reading import read_documents as read_documents
    from tokid.relations.training import train as train
    from tokid.relations.tuples import read_tuples as read_tuples

# Names are imported on first use, so that extraction never pays for training.
_HOMES = {
    "Evaluation": "evaluation",
    "Extraction": "model",
    "RelationModel": "model",
    "cross_validate": "evaluation",
    "evaluate": "evaluation",
    "load": "model",
    "read_documents": "reading",
    "read_tuples": "tuples",
    "train": "training",
}

__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return sorted(_HOMES)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
