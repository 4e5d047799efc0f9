"""A model as the bytes of its file, for keeping it inside something else."""

from __future__ import annotations

from tokid.model import file
from tokid.model.model import Model


def model_to_bytes(model: Model) -> bytes:
    return file.pack(model._contents)


def model_from_bytes(content: bytes, name: str) -> Model:
    """Checked like a file. `name` is what an error calls it."""
    return Model(file.unpack(content, name), name)
