"""Rewrites the list of commands in docs/cli.md from their help. Run it where tokid is installed."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from pathlib import Path

import click

from tokid.cli import cli
from tokid.cli.training_options import setting_options

PAGE = Path(__file__).resolve().parents[1] / "docs" / "cli.md"
MARK = "<!-- scripts/cli_page.py writes the rest of this page. -->\n"
_MOST_CHOICES_IN_FLAG = 3


def commands(context: click.Context) -> Iterator[click.Context]:
    group = context.command
    if not isinstance(group, click.Group):
        yield context
        return
    for name in group.list_commands(context):
        yield from commands(click.Context(group.get_command(context, name), context, name))


def rows(context: click.Context) -> list[str]:
    options = [each for each in context.command.params if isinstance(each, click.Option)]
    records = filter(None, (option.get_help_record(context) for option in options))
    return [row(*record) for record in records]


def row(flags: str, help_text: str) -> str:
    meaning, *notes = re.split(r"(?:^| {2})\[", help_text)
    notes = [note for group in notes for note in group.removesuffix("]").split("; ")]
    defaults = [note.removeprefix("default: ") for note in notes if not re.search("[<>]", note)]
    if flags.count("|") > _MOST_CHOICES_IN_FLAG:
        flags, _, choices = flags.removesuffix("]").partition("[")
        flags, meaning = flags + "NAME", f"{meaning} One of `{choices.replace('|', '`, `')}`."
    cells = [f"`{flags}`", meaning.replace("<", "&lt;"), "; ".join(defaults)]
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def table(lines: list[str]) -> str:
    return "\n".join(["| Option | Meaning | Default |", "| --- | --- | --- |", *lines])


def sections() -> Iterator[str]:
    settings = rows(click.Context(click.command()(setting_options(lambda: None))))
    for context in commands(click.Context(cli, info_name="tokid")):
        own, usage = rows(context), " ".join(context.command.collect_usage_pieces(context))
        yield f"## {context.command_path}"
        yield f"```sh\n{context.command_path} {usage}\n```"
        yield inspect.cleandoc(context.command.help or "").replace("\b\n", "")
        if set(settings) <= set(own):
            yield table([line for line in own if line not in settings])
            yield "It also takes the [training settings](#training-settings)."
        else:
            yield table(own)
    yield "## Training settings"
    yield "In Python, each is a keyword of `tokid.train`, with `_` for `-`."
    yield table(settings)


if __name__ == "__main__":
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(introduction + MARK + "\n" + "\n\n".join(sections()) + "\n", encoding="utf-8")
