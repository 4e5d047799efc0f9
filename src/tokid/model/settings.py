"""How a model was asked to be trained. A model file keeps these, and `update` trains by them again."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

from tokid.errors import UsageError

METHODS = ("paper", "counts", "refined")
ESCAPES = ("A", "B", "C", "D")
TOPOLOGIES = ("single", "start-rest", "bies")
HIGHEST_ORDER = 8

_METHOD_DEFAULTS: dict[str, dict[str, Any]] = {
    "paper": {
        "ppm_order": 2,
        "blending": False,
        "update_exclusion": False,
        "topology": "single",
        "context_states": False,
        "final_states": False,
    },
    "counts": {},
    "refined": {"ppm_order": 3, "context_states": False},
}
_FIXED_WHEN_REFINED = ("topology", "context_states", "final_states", "by_character")


@dataclass(frozen=True)
class Settings:
    method: str = "counts"
    ppm: bool = True
    ppm_order: int = 4
    escape: str = "D"
    blending: bool = True  # else back-off
    exclusion: bool = False  # matters only to back-off
    update_exclusion: bool = True
    topology: str = "bies"
    context_states: bool = True
    final_states: bool = True
    by_character: bool = False

    def __post_init__(self) -> None:
        for field in fields(self):
            if field.default is not None and type(getattr(self, field.name)) is not type(field.default):
                raise UsageError(f"{field.name} must be of type {type(field.default).__name__}")
        for name, choices in (("method", METHODS), ("escape", ESCAPES), ("topology", TOPOLOGIES)):
            if getattr(self, name) not in choices:
                raise UsageError(f"{name} must be one of {', '.join(choices)}, not {getattr(self, name)!r}")
        if not 0 <= self.ppm_order <= HIGHEST_ORDER:
            raise UsageError(f"ppm_order must be from 0 to {HIGHEST_ORDER}, not {self.ppm_order}")
        if self.method == "refined":
            for name in _FIXED_WHEN_REFINED:
                if getattr(self, name) != _METHOD_DEFAULTS["refined"].get(name, getattr(Settings, name)):
                    raise UsageError(f"{name} can be set only for the methods paper and counts")

    @classmethod
    def choose(cls, method: str, **chosen: Any) -> Settings:
        """A method's settings, with those changed that are given and not None."""
        if unknown := sorted(chosen.keys() - {field.name for field in fields(cls)}):
            raise UsageError(f"there is no training setting {unknown[0]!r}")
        given = {name: value for name, value in chosen.items() if value is not None}
        return cls(method, **{**_METHOD_DEFAULTS.get(method, {}), **given})

    @property
    def word_marks(self) -> bool:
        """Whether PPM sees where a word starts and ends."""
        return self.method != "paper"

    @property
    def by_line(self) -> bool:
        """Whether each line is a sequence of its own, as a sentence is in the paper."""
        return self.method == "paper"
