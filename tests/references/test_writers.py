import json
import re
import shutil
import subprocess
from importlib.resources import files

import pytest
import rispy

from tokid import Span, UsageError
from tokid.references.assemble import assemble
from tokid.references.normalisers import genre
from tokid.references.writers import write_records

TITLE = r"Why 40% of R&D_costs {rise, #1 at $5 ~ \ ^ in Жетісу and 東京"
ENTRIES = [
    {
        "author": "O'Hara, P., Jr., van der Berg, Å., et al.",
        "date": "(2012, May 4).",
        "title": TITLE + ".",
        "journal": "Cost & Effect,",
        "volume": "15(2),",
        "pages": "60–79.",
        "doi": "https://doi.org/10.5555/a_b",
    },
    {
        "author": "Council for Soil and Water",
        "date": "(2018)",
        "title": "Drains.",
        "edition": "2nd edn.",
        "location": "Leeds:",
        "publisher": "Fell and Sons.",
        "url": "https://example.org/a%20b?x={1&y=2",
        "note": "(Accessed: 4 May 2022).",
    },
    {"author": "Орлов А. И.", "title": "Сток рек", "genre": "дис. канд. наук.", "date": "2005."},
    {
        "author": "王小明.",
        "title": "乡土[M].",
        "date": "年份不详",
        "pages": "212 p.",
        "note": "arXiv:2101.00123",
    },
    {"author": "Osei KT.", "title": "Salt.", "editor": "In: Fox R, editor.", "container-title": "Minerals."},
]


def record_of(fields):
    spans, start = [], 0
    for label, text in fields.items():
        spans.append(Span(start, start + len(text), label))
        start += len(text) + 1
    return assemble(" ".join(fields.values()), spans)


@pytest.fixture
def records():
    return [record_of(fields) for fields in ENTRIES]


def schema_words(name):
    """The names that the CSL schema allows, from the copy in citeproc-py."""
    folder = files("citeproc") / "data" / "schema" / "schemas" / "styles"
    return set(re.findall(r'"([\w-]+)"', (folder / f"csl-{name}.rnc").read_text(encoding="utf-8")))


def test_csl_uses_only_what_the_schema_allows(records):
    items = json.loads(write_records(records, "csl", source=True))
    assert {key for item in items for key in item} - {"id", "type", "custom"} <= schema_words("variables")
    stated = {
        *genre.CODES.values(),
        *map(genre.kind_of, ["blog", "film", "poster", "tweet", "preprint", "album"]),
    }
    assert {item["type"] for item in items} | stated <= schema_words("types")
    assert items[0]["title"] == TITLE
    assert items[0]["issued"] == {"date-parts": [[2012, 5, 4]]}
    assert items[0]["custom"] == {"source": records[0].source}
    assert "et al." in items[0]["note"]


def test_no_records_are_an_empty_file():
    assert [write_records([], to) for to in ("csl", "bibtex", "ris")] == ["[]\n", "", ""]
    with pytest.raises(UsageError, match="bibtex"):
        write_records([], "xml")


def test_rispy_reads_ris_back(records):
    records[1].fields["note"] = "one\nER  - \nTY  - two"
    article, book, thesis, *_ = entries = rispy.loads(write_records(records, "ris"))
    assert len(entries) == len(records)
    assert (article["type_of_reference"], article["title"]) == ("JOUR", TITLE)
    assert article["authors"] == ["O'Hara, P., Jr.", "van der Berg, Å."]
    assert (article["start_page"], article["end_page"], article["year"]) == ("60", "79", "2012")
    assert article["doi"] == "10.5555/a_b"
    assert (book["authors"], book["publisher"]) == (["Council for Soil and Water"], "Fell and Sons")
    assert (thesis["type_of_reference"], thesis["title"]) == ("THES", "Сток рек")


@pytest.mark.parametrize("to", ["bibtex", "ris"])
def test_chapter_section_and_season_are_not_lost(to):
    fields = {"title": "Moths.", "date": "Spring 2004,", "volume": "chapter 17,", "pages": "sec. B9."}
    written = write_records([record_of(fields)], to)
    assert [fact for fact in ("Spring", "17", "B9") if fact not in written] == []


def keys_of(records):
    return re.findall(r"^@\w+\{(.*),$", write_records(records, "bibtex"), re.M)


def test_keys_are_unique_and_stay_when_entries_are_added(records):
    assert keys_of(records)[:3] == ["ohara2012why", "council2018drains", "orlov2005stok"]
    keys = keys_of(records * 3)
    assert len(set(keys)) == 3 * len(records)
    assert keys[: len(records)] == keys_of(records)
    assert all(re.fullmatch("[a-z0-9-]+", key) for key in keys)


def run(folder, *command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def test_bibtex_and_latex_set_the_special_characters(records, tmp_path):
    pdfium = pytest.importorskip("pypdfium2")
    records[0].fields["title"] = TITLE.partition(" in ")[0]
    (tmp_path / "list.bib").write_text(write_records(records, "bibtex", source=True), encoding="utf-8")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}\textwidth=19cm\begin{document}"
        r"\nocite{ohara2012why,council2018drains,oseisalt}\bibliographystyle{abbrv}\bibliography{list}\end{document}"
    )
    run(tmp_path, "pdflatex", "-interaction=nonstopmode", "paper")
    run(tmp_path, "bibtex", "paper")
    run(tmp_path, "pdflatex", "-interaction=nonstopmode", "paper")
    text = " ".join(pdfium.PdfDocument(tmp_path / "paper.pdf")[0].get_textpage().get_text_range().split())
    assert r"P. O’Hara, Jr., Å. van der Berg, et al. Why 40% of R&D_costs {rise, #1 at $5 ~ \ ^" in text
    assert "Council for Soil and Water. Drains." in text
    assert "K. T. Osei." in text


def test_biber_reads_every_entry(records, tmp_path):
    (tmp_path / "list.bib").write_text(write_records(records, "bibtex", source=True), encoding="utf-8")
    log = run(tmp_path, "biber", "--tool", "--output-format=biblatexml", "--output-file=out.xml", "list.bib")
    converted = " ".join((tmp_path / "out.xml").read_text(encoding="utf-8").split())
    assert "ERROR" not in log
    assert converted.count("<bltx:entry ") == len(records)
    for text in ("Жетісу and 東京", "10.5555/a_b", "王小明", "Fell and Sons"):
        assert text in converted
