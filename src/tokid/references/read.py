"""The references of a file: text, Markdown, Word or PDF."""

from __future__ import annotations

from tokid.formats import docx
from tokid.formats.pdf import open_pdf
from tokid.formats.text import InputFile
from tokid.references.entries import Reference, find_references, one_to_a_line
from tokid.references.hyphens import Knows
from tokid.references.lists.pdf_lines import pdf_lines
from tokid.references.lists.text_lines import text_lines

_WORD_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_references(file: InputFile, knows: Knows, by_line: bool = False) -> list[Reference]:
    """The format is told from the content. With `by_line` every line is one reference."""
    head = file.head(1024)[:1024]
    if b"%PDF-" in head or file.suffix == ".pdf":
        with open_pdf(file) as document:
            lines = pdf_lines(document, file.name)
        if by_line:
            return [Reference(text) for text, _ in one_to_a_line([line.text for line in lines], knows)]
        return find_references(lines, knows, file.name)
    if head.startswith(_WORD_FILES) or file.suffix == ".docx":
        texts = docx.paragraphs(file)
    else:
        texts = file.read_text().split("\n")
    if by_line:
        return one_to_a_line(texts, knows, file.name)
    return find_references(text_lines("\n".join(texts)), knows, file.name)
