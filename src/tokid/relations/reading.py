"""Reading the documents of a relation: all that `tokid tag` reads, span records, and CoNLL-U."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Iterator

from tokid.document import Document
from tokid.errors import InputError, TokidWarning, locate
from tokid.formats import jsonl
from tokid.formats.documents import DOCUMENT_FORMATS, OnError, detect_document_format, file_batches
from tokid.formats.files import FilePath, find_files
from tokid.formats.text import InputFile, open_input
from tokid.relations.syntax import read_conllu

FORMATS = (*DOCUMENT_FORMATS, "conllu")
_UNREADABLE = "this is not text, CoNLL-U, HTML, mail, DOCX, PDF, CSV or JSON Lines"
_FIRST_CONLLU_ROW = re.compile(r"\s*(?:#[^\n]*\n)*1(?:-\d+)?(?:\t[^\t\n]+){9}\r?$", re.M)


def read_documents(
    path: FilePath,
    format: str | None = None,
    *,
    lines: bool = False,
    column: str | None = None,
    encoding: str | None = None,
) -> list[Document]:
    """The documents of a file or folder, with any spans, `id` and `tuples` that their records have."""
    return list(stream_documents(path, format, lines=lines, column=column, encoding=encoding, spans=True))


def stream_documents(
    path: FilePath,
    format: str | None = None,
    *,
    lines: bool = False,
    column: str | None = None,
    encoding: str | None = None,
    spans: bool = False,
    on_error: OnError | None = None,
) -> Iterator[Document]:
    """With `on_error`, a bad file or record goes there and the rest are still read."""
    is_folder = os.path.isdir(path)
    names = list(find_files(path)) if is_folder else [os.fspath(path)]
    if not names:
        warnings.warn(locate("the folder is empty", os.fspath(path)), TokidWarning, stacklevel=2)
    for name in names:
        try:
            with open_input(name, encoding) as file:
                chosen = format or _detect(file, lines, column)
                if chosen == "conllu":
                    yield from read_conllu(file)
                elif chosen == "jsonl" and spans and column is None:
                    yield from jsonl.read(file)
                elif chosen is not None:
                    for batch in file_batches(file, chosen, lines=lines, column=column, on_error=on_error):
                        yield from batch.documents()
                elif is_folder:
                    warnings.warn(locate(f"skipped: {_UNREADABLE}", name), TokidWarning, stacklevel=2)
                else:
                    raise InputError(_UNREADABLE, file.name)
        except InputError as error:
            if on_error is None:
                raise
            on_error(error)


def _detect(file: InputFile, lines: bool, column: str | None) -> str | None:
    found = detect_document_format(file, lines=lines, column=column)
    if file.suffix == ".conllu" or (found == "text" and not lines and _FIRST_CONLLU_ROW.match(file.sample())):
        return "conllu"
    return found
