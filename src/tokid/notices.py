"""Collecting one thread's warnings, which `warnings.catch_warnings` cannot do: it affects every thread."""

from __future__ import annotations

import contextlib
import warnings
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from typing import Any

from tokid.errors import TokidWarning

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class _Diverter:
    def __init__(self, show: Callable[..., None]) -> None:
        self._show = show

    def __call__(self, message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> None:
        collected = _collected.get()
        if collected is not None and issubclass(category, TokidWarning):
            collected.append(str(message))
        else:
            self._show(message, category, *rest, **named)


@contextlib.contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Give the list that this thread's TokidWarnings go to, instead of being shown."""
    if not isinstance(warnings.showwarning, _Diverter):
        warnings.simplefilter("always", TokidWarning)
        warnings.showwarning = _Diverter(warnings.showwarning)
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)
