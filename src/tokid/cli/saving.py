"""Writing the model that a command has made."""

from __future__ import annotations

import os
from collections.abc import Iterable

from tokid.cli.common import refuse_to_overwrite, say
from tokid.errors import UsageError
from tokid.model.model import Model


def check_model_path(output: str, inputs: Iterable[str]) -> None:
    """Fail before the work, not after it."""
    refuse_to_overwrite(output, inputs)
    if os.path.isdir(output):
        raise UsageError(f"{output}: this is a folder; give the model a file name")
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise UsageError(f"{output}: its folder does not exist")


def save_model(model: Model, output: str) -> None:
    model.save(output)
    size = os.path.getsize(output) / 1e6
    say(f"wrote {output} ({size:.1f} MB): a {model.method} model of {', '.join(model.labels)}")
