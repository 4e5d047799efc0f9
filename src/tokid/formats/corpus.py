"""Reading and writing corpora in any format."""

from __future__ import annotations

import importlib
import os
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

from tokid.errors import InputError
from tokid.formats.files import FilePath, create_file, find_files
from tokid.formats.text import open_input, to_utf8

if TYPE_CHECKING:
    from tokid.document import Document

# Each format's module has `read(file)` and, if it can be written to a stream, `write(documents, losses)`.
CORPUS_FORMATS = {
    "jsonl": "jsonl",
    "inline": "inline",
}
WRITABLE_FORMATS = list(CORPUS_FORMATS)


def read_corpus(
    path: FilePath, format: str | None = None, *, tag_column: int | None = None, encoding: str | None = None
) -> list[Document]:
    return list(iter_corpus(path, format, tag_column=tag_column, encoding=encoding))


def iter_corpus(
    path: FilePath,
    format: str | None = None,
    *,
    tag_column: int | None = None,
    encoding: str | None = None,
    on_error: Callable[[InputError], None] | None = None,
) -> Iterator[Document]:
    for name in find_files(path) if os.path.isdir(path) else [path]:
        with open_input(name, encoding) as file:
            chosen = format or ("jsonl" if file.sample().lstrip().startswith("{") else "inline")
            yield from importlib.import_module(f"tokid.formats.{chosen}").read(file)


def write_corpus(documents: Iterable[Document], path: FilePath, format: str | None = None) -> None:
    from tokid.formats.records import Losses

    losses = Losses()
    with create_file(path) as file:
        for piece in importlib.import_module(f"tokid.formats.{format or 'jsonl'}").write(documents, losses):
            file.write(to_utf8(piece))
    losses.warn()
