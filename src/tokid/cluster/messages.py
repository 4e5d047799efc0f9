"""Workers' errors and warnings, passed on with the line numbers of the whole file."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from distributed import Client

from tokid.cluster.partitions import Partition, count_lines
from tokid.errors import InputError, TokidWarning


class Messages(NamedTuple):
    """What came up in one partition. Its lines are counted from the partition's start."""

    errors: list[str]
    warnings: list[str]


def with_line_counts(
    client: Client, partitions: Sequence[Partition], wanted: Collection[int]
) -> list[Partition]:
    """Set `lines_before` on the wanted partitions. This reads their files a second time."""
    needed: list[int] = []
    counting = False
    for position in reversed(range(len(partitions))):
        if counting:
            needed.append(position)
        partition = partitions[position]
        follows_another = partition.is_lines and bool(partition.extent and partition.extent.start)
        counting = follows_another and (counting or position in wanted)
    counts = client.gather(client.map(count_lines, [partitions[position] for position in needed], pure=False))
    counted = list(partitions)
    for position, count in sorted(zip(needed, counts, strict=True)):
        before = counted[position].lines_before + count
        counted[position + 1] = replace(counted[position + 1], lines_before=before)
    return counted


def pass_on(
    client: Client,
    partitions: Sequence[Partition],
    messages: dict[int, Messages],
    on_error: Callable[[InputError], None],
) -> None:
    wanted = {position for position, found in messages.items() if found.errors or found.warnings}
    partitions = with_line_counts(client, partitions, wanted)
    for position in sorted(wanted):
        for message in messages[position].warnings:
            warnings.warn(_renumbered(message, partitions[position]), TokidWarning, stacklevel=2)
        for message in messages[position].errors:
            on_error(InputError(_renumbered(message, partitions[position])))


def _renumbered(message: str, partition: Partition) -> str:
    place = re.compile(f"^({re.escape(partition.source.name)}):([0-9]+):")
    return place.sub(lambda match: f"{match[1]}:{int(match[2]) + partition.lines_before}:", message)
