"""What tokid raises and warns of."""

from __future__ import annotations

import importlib
from types import ModuleType


class TokidError(Exception):
    """The base of every error that tokid raises on purpose."""


class InputError(TokidError):
    """A file, record or text that cannot be used. The message names the file and line where known."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(locate(cause, source, line))


class ModelError(TokidError):
    """A model that is missing, damaged or unfit for the job."""


class UsageError(TokidError, ValueError):
    """An argument or setting outside what is allowed, or an extra that is not installed."""


class TokidWarning(UserWarning):
    """Input that was used, but not quite as it was written."""


def locate(message: str, source: str | None, line: int | None = None) -> str:
    """Prefix a message with `file:line:`, as far as these are known."""
    if source is None:
        return message if line is None else f"line {line}: {message}"
    return f"{source}: {message}" if line is None else f"{source}:{line}: {message}"


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise UsageError(
            f"this needs {module.partition('.')[0]}, from tokid's '{extra}' extra: "
            f'run pip install ".[{extra}]" in a clone of tokid'
        ) from error
