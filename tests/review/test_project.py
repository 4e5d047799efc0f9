"""The project file: what it keeps, what it refuses, and that version 1 stays readable."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tokid import Document, InputError, Span, TokidWarning
from tokid.review.project import MAX_DOCUMENT_LENGTH, ConflictError, MissingError, Outcome, Project

FIXTURE = Path(__file__).with_name("version-1.review")
ACME, OSLO = Span(0, 4, "firm"), Span(14, 18, "place")


@pytest.fixture
def project(tmp_path):
    with closing(Project(tmp_path / "news.review")) as project:
        project.start("", ["firm", "place"])
        project.add([Document("Acme opens in Oslo", extra={"id": 7}), Document("Nothing happened")])
        yield project


def test_only_accepted_documents_are_the_corpus(project):
    project.save(1, 0, "open", [ACME])
    assert project.corpus() == []
    project.save(1, 1, "accepted", [OSLO, ACME])
    project.save(2, 0, "skipped", None)
    assert project.corpus() == [Document("Acme opens in Oslo", [ACME, OSLO], extra={"id": 7})]
    assert project.counts() == {"open": 0, "accepted": 1, "skipped": 1}


def test_no_spans_differs_from_spans_not_yet_set(project):
    project.save(2, 0, "open", [])
    assert (project.review(1).spans, project.review(2).spans) == (None, [])


def test_a_stale_revision_is_refused_even_from_another_connection(project):
    with closing(Project(project.path)) as other:
        other.save(1, 0, "open", [OSLO])
    with pytest.raises(ConflictError):
        project.save(1, 0, "open", [ACME])
    with pytest.raises(ConflictError):
        project.remove(1, 0)
    assert project.review(1).spans == [OSLO]


@pytest.mark.parametrize(
    ("state", "spans", "cause"),
    [
        ("open", [Span(14, 19, "place")], "not within"),
        ("open", [ACME, Span(3, 10, "place")], "overlaps"),
        ("open", [Span(0, 4, "person")], "no label 'person'"),
        ("accepted", None, "needs its list of spans"),
        ("done", [], "state must be"),
    ],
)
def test_a_bad_edit_changes_nothing(project, state, spans, cause):
    with pytest.raises(InputError, match=cause):
        project.save(1, 0, state, spans)
    assert (project.review(1).revision, project.review(1).spans) == (0, None)


def test_the_edition_moves_only_when_training_would_see_a_change(project):
    editions = [project.edition]
    for revision, state in enumerate(["open", "accepted", "accepted", "open", "skipped"]):
        project.save(1, revision, state, [ACME])
        editions.append(project.edition)
    assert [edition - editions[0] for edition in editions] == [0, 0, 1, 2, 3, 3]


def test_outcomes_judge_the_suggestion_made_before_the_first_correction(project):
    project.save(1, 0, "open", [ACME], suggested=[ACME, Span(5, 10, "place"), Span(14, 18, "firm")])
    project.save(1, 1, "accepted", [ACME, OSLO], suggested=[ACME, OSLO])
    project.save(2, 0, "accepted", [], suggested=None)
    assert project.outcomes() == [Outcome(1, suggested=3, right=1, final=2)]


def test_a_document_accepted_before_a_label_existed_is_silent_about_it(project):
    project.save(1, 0, "accepted", [ACME])
    project.add_labels(["date"])
    project.save(2, 0, "accepted", [])
    assert [document.labels for document in project.corpus()] == [{"firm", "place"}, None]


def test_the_queue_puts_the_least_confident_first_and_the_unscored_last(project):
    project.add([Document("Straße 5"), Document("100% sure")])
    project.rank(1, {2: 0.9, 3: 0.2, 4: 0.5})
    assert [item["id"] for item in project.queue("open")] == [3, 4, 2, 1]
    assert project.unranked(1, 10) == [(1, "Acme opens in Oslo")]
    assert [item["id"] for item in project.queue("open", "STRASSE")] == [3]
    assert [item["id"] for item in project.queue("open", "%")] == [4]


def test_repeated_and_blank_texts_are_not_added(project):
    assert project.add([Document("Acme opens in Oslo"), Document(" \n"), Document("New")]) == (1, 1)


def test_a_file_goes_in_whole_or_not_at_all(project):
    huge = Document("x" * (MAX_DOCUMENT_LENGTH + 1), source="big.jsonl", line=2)
    with pytest.raises(InputError, match=r"big\.jsonl:2: .*by paragraphs"):
        project.add([Document("Fine"), huge])
    assert project.counts()["open"] == 2


def test_a_labelled_corpus_can_be_accepted_but_plain_text_cannot(project):
    project.add([Document("Plain")], accept_labelled=True)
    project.add([Document("In May", [Span(3, 6, "date")]), Document("None here")], accept_labelled=True)
    assert project.corpus() == [Document("In May", [Span(3, 6, "date")]), Document("None here", [])]
    assert project.labels == ["firm", "place", "date"]


def test_overlapping_spans_are_reported(project):
    nested = Document("Bank of Oslo", [Span(8, 12, "place"), Span(0, 12, "firm")], source="a.jsonl", line=3)
    with pytest.warns(TokidWarning, match=r"a\.jsonl:3: .*overlap"):
        project.add([nested])
    assert project.review(3).spans == [Span(0, 12, "firm")]


def test_odd_characters_keep_their_offsets(project):
    project.add([Document("\0😀\ud83d\r\nOslo", [Span(5, 9, "place")])])
    review = project.review(3)
    assert (review.text, review.spans[0].text) == ("\0😀\ufffd\r\nOslo", "Oslo")


def test_the_id_of_a_removed_document_is_never_reused(project):
    project.remove(2, 0)
    project.add([Document("Later")])
    with pytest.raises(MissingError):
        project.save(2, 0, "open", [])


def test_other_files_are_refused_and_left_alone(tmp_path):
    (tmp_path / "corpus.jsonl").write_text('{"text": "Acme"}\n' * 20)
    (tmp_path / "short.txt").write_text("x")
    with closing(sqlite3.connect(tmp_path / "shop.db")) as database:
        database.execute("CREATE TABLE orders (id)")
    for path in list(tmp_path.iterdir()):
        before = path.read_bytes()
        with pytest.raises(InputError, match="not a tokid review project"):
            Project(path)
        assert path.read_bytes() == before


def test_a_newer_format_is_refused(project):
    with closing(sqlite3.connect(project.path)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match=r"format version 2.*reads version 1"):
        Project(project.path)


def test_version_1_can_be_read_and_edited(tmp_path):
    path = tmp_path / FIXTURE.name
    path.write_bytes(FIXTURE.read_bytes())
    with closing(Project(path)) as project:
        assert (project.origin, project.labels) == ("", ["firm", "place", "date"])
        assert project.counts() == {"open": 2, "accepted": 1, "skipped": 1}
        assert project.corpus() == [
            Document("Acme opens in Oslo", [ACME, OSLO], extra={"id": 7}, labels=frozenset({"firm", "place"}))
        ]
        assert project.outcomes() == [Outcome(1, suggested=1, right=1, final=2)]
        assert [span.text for span in project.review(2).spans] == ["القاهرة"]
        assert project.save(2, 1, "accepted", []) == 2
