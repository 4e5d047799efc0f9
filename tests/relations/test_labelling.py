import pytest

from tokid import Document, InputError, Span, TokidWarning, relations
from tokid.relations.examples import label_corpus
from tokid.relations.stems import stemmer


def label(texts, table, fields=None):
    documents = [
        each if isinstance(each, Document) else Document(each, extra={"id": n})
        for n, each in enumerate(texts)
    ]
    return label_corpus(documents, table, fields, stemmer("porter"))


def test_matching_ignores_case_inflection_and_hyphens():
    corpus = label(["Ubc6 is in cell-walls. Ubc6 is small."], [{"protein": "UBC6", "place": "Cell wall"}])
    (example,) = corpus.examples
    assert example.related == [[(0, 1, 0), (3, 6, 1)], []]
    assert example.tuples == {("Ubc6", "cell-walls")}


def test_longest_name_wins_and_words_are_whole():
    table = [
        {"who": who, "where": where} for who, where in (("Ann Lee", "Oslo"), ("Lee", "Oslo"), ("Bo", "US"))
    ]
    corpus = label(["Ann Lee is in Oslo. Bo told us. Bob is in the US."], table)
    assert [known.values for known in corpus.unmatched] == [("Lee", "Oslo"), ("Bo", "US")]


def test_an_id_ties_a_tuple_to_its_document():
    corpus = label(["Ann is in Oslo."] * 2, [{"id": "1", "who": "Ann", "where": "Oslo"}])
    assert [example.tuples for example in corpus.examples] == [set(), {("Ann", "Oslo")}]


def test_spans_alone_are_paired_in_order():
    spans = [Span(0, 3, "a"), Span(10, 14, "b"), Span(19, 23, "b")]
    corpus = label([Document("Ann is in Oslo and Rome.", spans)], None)
    assert corpus.examples[0].tuples == {("Ann", "Oslo"), ("Ann", "Rome")}


def test_unmatched_tuples_are_reported():
    left, table = [], [{"who": "Ann", "where": "Oslo"}, {"who": "Bo", "where": "Rome"}]
    with pytest.warns(TokidWarning, match="1 tuple matched no sentence: 'Bo', 'Rome'"):
        model = relations.train([Document("Ann is in Oslo.")], table, unmatched=left)
    assert left == table[1:]
    assert [each.fields for each in model.extract("Ann is in Oslo.")] == table[:1]


@pytest.mark.parametrize(
    "data",
    [
        b"who,where\nZo\xc3\xab,Oslo\n",
        b"```csv\nwho,where\nZo\xc3\xab,Oslo\n```\n",
        b'\xef\xbb\xbfsep=;\r\nwho; where;\r\n\r\n"Zo\xc3\xab";Oslo;\r\n',
        "Staff list\t\nwho\twhere\nZoë\tOslo\n".encode("utf-16"),
        b'{"who": "Zo\\u00eb", "where": "Oslo"}\n',
    ],
)
def test_tables_as_people_save_them(tmp_path, data):
    (tmp_path / "table").write_bytes(data)
    assert relations.read_tuples(tmp_path / "table") == [{"who": "Zoë", "where": "Oslo"}]


@pytest.mark.parametrize(
    ("table", "fields", "message"),
    [
        ("", None, "t.csv: the table is empty"),
        ("who,where\n", None, "t.csv: the table is empty"),
        ("who,where\nAnn,Oslo\nBo,\n", None, "t.csv:3: the tuple .* has no 'where'"),
        ("who,where\nAnn,Oslo\n", ["who", "town"], "no column 'town'; the columns are 'who', 'where'"),
        ("who,where,note\nAnn,Oslo,checked\n", None, "unknown column 'note'"),
        ("who,who\nAnn,Oslo\n", None, "the column 'who' twice"),
        ("who,where\nAnn,Oslo\nBo,Rome\nCy,Oslo,x\n", None, "t.csv:4: the row has 3 cells"),
        ("id,who,where\nx,Ann,Oslo\n", None, "holds the ids of the documents"),
        ('{"a": "Ann", "b": ["Oslo"]}', None, "'b' must be text"),
        ('{"a": "A", "b": "B"}\n' * 2 + '{"a": "A", "c": "B"}', None, "t.csv:3: unknown field 'c'"),
    ],
)
def test_bad_tables(tmp_path, table, fields, message):
    (tmp_path / "t.csv").write_text(table)
    with pytest.raises(InputError, match=message):
        label(["Ann is in Oslo."], relations.read_tuples(tmp_path / "t.csv"), fields)
