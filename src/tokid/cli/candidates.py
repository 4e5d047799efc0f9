"""The settings that `tokid compare` tries, from its --try and --sweep options."""

from __future__ import annotations

import itertools
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import click
from click.core import ParameterSource

from tokid.cli.training_options import setting_options
from tokid.errors import UsageError
from tokid.evaluation.pictures import Sweep

_RANGE = re.compile(r"(\d{1,3})(?:-|\.\.)(\d{1,3})")
_NUMBER = re.compile(r"(?:\d+(?:\.\d*)?|\.\d+)(?:e-?\d+)?")


@click.command(add_help_option=False)
@click.option("--unlabelled", multiple=True)
@setting_options
def _flags(**_: Any) -> None:
    """Never run: it reads `tokid train`'s flags from a string."""


class _Step(NamedTuple):
    value: str
    flags: list[str]


def candidates(
    base: Mapping[str, Any], tries: Sequence[str], sweeps: Sequence[str]
) -> tuple[dict[str, dict[str, Any]], Sweep | None]:
    """Each try with each combination of swept values, by name; and the first sweep over numbers, if any."""
    steps = dict(map(_read_sweep, sweeps))
    if len(steps) < len(sweeps):
        raise UsageError("--sweep names a setting twice; list all its values in one")
    axis = next((name for name, row in steps.items() if all(_NUMBER.fullmatch(s.value) for s in row)), None)
    found, places = {}, {}
    combinations = itertools.product(*steps.values())
    for flags, combination in itertools.product(map(_split, tries or [""]), combinations):
        chosen = dict(zip(steps, combination, strict=True))
        words = [*flags, *(flag for step in chosen.values() for flag in step.flags)]
        name = shlex.join(words) or f"--method {base['method']}"
        found[name] = {**base, **_parse(words)}
        if axis:
            others = (flag for setting, step in chosen.items() if setting != axis for flag in step.flags)
            places[name] = shlex.join([*flags, *others]), chosen[axis].value
    return found, Sweep(f"--{axis}", places) if axis else None


def _split(flags: str) -> list[str]:
    lexer = shlex.shlex(flags, posix=True)
    lexer.whitespace_split, lexer.commenters, lexer.escape = True, "", ""  # a backslash is part of a path
    try:
        return list(lexer)
    except ValueError as error:
        raise UsageError(f"--try {flags}: {error}") from None


def _parse(words: list[str]) -> dict[str, Any]:
    try:
        context = _flags.make_context("--try", list(words))
    except click.UsageError as error:
        raise UsageError(f"{shlex.join(words)}: {error.format_message()}") from None
    return {
        name: value
        for name, value in context.params.items()
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE
    }


def _read_sweep(sweep: str) -> tuple[str, list[_Step]]:
    name, _, listed = sweep.partition("=")
    name = name.lstrip("-").replace("_", "-")
    options = {option.opts[0][2:]: option for option in _flags.params if isinstance(option, click.Option)}
    if name not in options or not listed:
        raise UsageError(f"--sweep takes NAME=A,B,... and not {sweep!r}; the names are {', '.join(options)}")
    values: list[str] = []
    for value in map(str.strip, listed.split(",")):
        ends = _RANGE.fullmatch(value)
        values += (
            map(str, range(min(map(int, ends.groups())), max(map(int, ends.groups())) + 1))
            if ends
            else [value]
        )
    option = options[name]
    if not option.is_flag:
        return name, [_Step(value, [f"--{name}", value]) for value in values]
    if not set(values) <= {"on", "off"}:
        raise UsageError(f"--sweep {name} takes on and off")
    return name, [_Step(value, option.opts if value == "on" else option.secondary_opts) for value in values]
