"""Finding and splitting a list in text."""

import itertools

import pytest
from references.sample_lists import ENTRIES, PROSE, wrap

from tokid import TokidWarning
from tokid.references.entries import find_references
from tokid.references.lists.text_lines import text_lines


def found_in(text):
    return [reference.text for reference in find_references(text_lines(text), lambda word: False)]


def numbered(form, start=1):
    return [form.format(number) + entry for number, entry in enumerate(ENTRIES, start)]


HANGING = "\n".join(wrap(entry, rest="    ") for entry in ENTRIES)
LAYOUTS = {
    "brackets": lambda width: "\n".join(wrap(entry, width) for entry in numbered("[{}] ")),
    "numbers": lambda width: "\n".join(wrap(entry, width) for entry in numbered("{}. ", 9)),
    "bare numbers": lambda width: "\n".join(wrap(entry, width) for entry in numbered("{} ")),
    "numbers on their own lines": lambda width: "\n".join(f"{n}.\n{e}" for n, e in enumerate(ENTRIES, 1)),
    "all numbered one": lambda width: "\n".join(wrap(entry, width, "1. ", "   ") for entry in ENTRIES),
    "labels": lambda width: "\n".join(wrap(entry, width) for entry in numbered("[AB9{}] ")),
    "bullets": lambda width: "\n".join(wrap(entry, width, "- ", "  ") for entry in ENTRIES),
    "hanging": lambda width: "\n".join(wrap(entry, width, rest="\t") for entry in ENTRIES),
    "first line indented": lambda width: "\n".join(wrap(entry, width, first="   ") for entry in ENTRIES),
    "blank lines": lambda width: "\n\n".join(wrap(entry, width) for entry in ENTRIES),
    "double spaced": lambda width: "\n".join(wrap(e, width, rest="  ") for e in ENTRIES).replace(
        "\n", "\n\n"
    ),
    "flush": lambda width: "\n".join(wrap(entry, width) for entry in ENTRIES),
    "one to a line": lambda width: "\r\n".join(ENTRIES),
    "run together": lambda width: " ".join(ENTRIES),
    "run together in brackets": lambda width: wrap(" ".join(numbered("[{}] ")), width),
    "run together with numbers": lambda width: " ".join(numbered("{}. ")),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    for width in range(44, 100, 9):
        assert found_in(LAYOUTS[layout](width)) == ENTRIES, width


@pytest.mark.parametrize(
    "heading",
    [
        "References",
        "7. REFERENCES",
        "## Works Cited",
        "**Bibliography**",
        "Literaturverzeichnis",
        "参考文献",
        "",
    ],
)
@pytest.mark.parametrize("ending", ["", "Appendix A", "# Tables", "Acknowledgements"])
def test_the_list_is_found_in_a_paper(heading, ending):
    contents = "Contents\n\nIntroduction\nReferences\n\nIntroduction"
    parts = [contents, wrap(PROSE), wrap(PROSE), heading, HANGING, ending, wrap(PROSE)]
    assert found_in("\n\n".join(parts)) == ENTRIES


@pytest.mark.parametrize("word", ["Appendix", "Notes", "References", "Index"])
@pytest.mark.parametrize("indent", ["", "    "])
def test_a_title_word_at_the_start_of_a_line_is_no_heading(word, indent):
    for tail in (
        f"{word}\n{indent}on the flora of Kent. London: Harrow.",
        f"{word} and queries. London: Harrow.",
    ):
        entry = f"Bell, A. (1990).\n{indent}{tail}"
        rest = [wrap(entry, rest=indent) for entry in ENTRIES]
        text = "\n".join(["References", *rest[:2], entry, *rest[2:]])
        assert found_in(text) == [*ENTRIES[:2], " ".join(entry.split()), *ENTRIES[2:]]


def test_subheadings_and_several_lists():
    text = "\n\n".join(["# References", "## Books", *ENTRIES[:3], "## Articles", *ENTRIES[3:]])
    assert found_in(text) == ENTRIES
    text = "\n\n".join([PROSE, "References", *ENTRIES[:3], "# Chapter 2", PROSE, "References", *ENTRIES[3:]])
    assert found_in(text) == ENTRIES


@pytest.mark.parametrize("cut", range(1, 5))
@pytest.mark.parametrize(
    "furniture",
    [
        "\n{n}\n\fJournal of Orchards\n",
        "\n{n}\n\nJournal of Orchards\n",
        "Page {n} of 20",
        "ORCHARD FROST {n}",
    ],
)
def test_running_heads_and_page_numbers_are_dropped(cut, furniture):
    lines = HANGING.splitlines()
    parts = [
        *lines[:cut],
        furniture.format(n=11),
        *lines[cut : cut + 6],
        furniture.format(n=12),
        *lines[cut + 6 :],
    ]
    assert found_in("\n".join(parts)) == ENTRIES


def test_a_biography_ends_the_list():
    biography = "K. Marsh (M’05) received the B.S. degree from Leeds University, U.K., in 1999."
    assert found_in("\n\n".join(["References", *numbered("[{}] "), biography])) == ENTRIES


@pytest.mark.parametrize("between", ["\n", "\n\n"])
@pytest.mark.parametrize("at", [0, 3])
def test_a_stray_marker_does_not_make_the_list_numbered(between, at):
    assert found_in(between.join([*ENTRIES[:at], f"[14] {ENTRIES[at]}", *ENTRIES[at + 1 :]])) == ENTRIES


def test_chinese_lines_break_anywhere():
    entries = [
        "岑望舒,蒲云帆.放牧对根系的影响[J].草地生态研究,2020,28(4):112-119.",
        "阚明远.明代漕运[M].南京:江左出版社,2009.",
    ]
    text = "参考文献：\n" + "\n".join(wrap(f"[{n}]{entry}", 21) for n, entry in enumerate(entries, 1))
    assert found_in(text) == entries


def test_two_columns_of_text():
    lines = "\n".join(wrap(entry, 40, rest="  ") for entry in ENTRIES).splitlines()
    rows = itertools.zip_longest(lines[:11], lines[11:], fillvalue="")
    assert found_in("\n".join(f"{left:46}{right}" for left, right in rows)) == ENTRIES


def test_a_manuscripts_line_numbers_are_dropped():
    lines = ["References", *HANGING.splitlines()]
    assert found_in("\n".join(f"{number}  {line}" for number, line in enumerate(lines, 340))) == ENTRIES


def test_a_wrapped_line_that_begins_with_a_number_is_no_entry():
    text = "1. Osei K. Salt. Ward Hyg.\n2016. p. 4.\n2. Wu X. Sleep. Vol.\n3. Oslo: Fjord; 2001.\n"
    text += "3. Bell A. Tides of the north. Leeds: Fell; 1999."
    assert [entry[:4] for entry in found_in(text)] == ["Osei", "Wu X", "Bell"]


def test_the_document_shows_how_a_broken_word_is_spelled():
    text = "[1] K. Osei, Ice-\nfree ports and cortico-\nbasal loops, 2016.\n[2] X. Wu, Cortico-basal, 2001."
    assert found_in(text)[0] == "K. Osei, Ice-free ports and cortico-basal loops, 2016."


@pytest.mark.parametrize("text", ["", " \n\n", "References", wrap(PROSE), f"{PROSE}\n\n{PROSE}"])
def test_a_text_with_no_list_has_no_entries(text):
    assert found_in(text) == []


def test_what_is_skipped_within_a_list_is_reported():
    with pytest.warns(TokidWarning, match="line 1: skipped.*My reading"):
        assert found_in("\n\n".join(["My reading", *ENTRIES])) == ENTRIES
