"""The headings under which references are listed."""

from __future__ import annotations

import re

# Matched against a line's letters alone, so that numbering and letter-spacing do not matter.
_LIST_HEADING = re.compile(
    r"""(?:[ivx]{1,4}|[a-h]|chapter|appendix[a-h]?)?(?:selected|select|supplementary|additional|main|key|
        listof)?(?:
    references?(?:list|cited|andnotes|andfurtherreading|andlinks)?|notesandreferences|bibliography|(?:works|
    literature|sources)
    (?:cited|consulted)|citedliterature|literature|sources|furtherreading|publications|
    (?:quellenund)?literatur(?:verzeichnis|angaben|liste)?|quellen(?:verzeichnis)?|bibliogra(?:ph|f)[ií][ea]|
    r[ée]f[ée]rences(?:bibliographiques)?|ouvragescités|refer[eê]ncias(?:bibliogr[áa]ficas)?|obrascitadas|
    literaturacitada|
    riferimenti(?:bibliografici)?|literatuur(?:lijst)?|referenties|referenser|litteratur|literatura|kaynakça|
    (?:список)?(?:использованн\w\w|цитируемой)?(?:литератур[аы]|источник(?:и|ов)(?:илитературы)?)|
    библиографи(?:я|ческийсписок)|(?:пайдаланыл\w{3})?әдебиет(?:тер)?(?:тізімі)?|
    (?:主要)?[参參引]\w?[考用]文[献獻](?:一覧)?|文献|참고문헌)""",
    re.X,
)
_NOT_LETTER = re.compile(r"[\W\d_]+")


def names_a_list(text: str) -> bool:
    if len(text) > 70 or text[0].islower() or text[-1].isdigit() or text[-1] == ",":
        return False
    return _LIST_HEADING.fullmatch(_NOT_LETTER.sub("", text).lower()) is not None
