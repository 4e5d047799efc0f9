"""The common forms of name list, read in one pass. This is for speed: `split_names` gives the same names."""

from tokid.references.normalisers import name_words

cdef enum:
    MAX_WORDS = 200

cdef enum Kind:
    END, COMMA, AND, INITIALS, LETTERS, WORD, CAPITALS, PARTICLE, OTHER

ctypedef struct Word:
    Kind kind
    Py_ssize_t start, end

cdef frozenset PARTICLES = name_words.PARTICLES
cdef frozenset GIVEN_NAMES = name_words.GIVEN_NAMES
cdef frozenset CONJUNCTIONS = frozenset(["and", "&", "et", "und"])
cdef frozenset NOT_NAMES = name_words.ORGANISATION_WORDS.union(
    "ed eds hrsg editor editors edited trans translated director dans in en em by".split(),
    "ders dies idem ibid id jr sr jnr snr coauthors".split(),
)
cdef tuple ORGANISATION_ENDINGS = name_words.ORGANISATION_ENDINGS


cdef Kind kind_of(str text, Py_ssize_t start, Py_ssize_t end):
    cdef Py_ssize_t at, capitals = 0, small = 0, stops = 0
    cdef Py_UCS4 letter
    cdef str word
    for at in range(start, end):
        letter = text[at]
        if letter.isupper():
            capitals += 1
        elif letter.islower():
            small += 1
        elif letter == "." and at > start and text[at - 1].isupper():
            stops += 1
        elif letter == "&" and end == start + 1:
            return AND
        elif at == start or at == end - 1 or letter not in "-'’":
            return OTHER
    if stops:
        return INITIALS if stops == capitals and not small and text[end - 1] == "." else OTHER
    if not small and capitals < 4:
        word = text[start:end]
        return OTHER if word in ("II", "III", "IV", "IN") else LETTERS
    word = text[start:end]
    if not text[start].isupper():
        return AND if word in CONJUNCTIONS else PARTICLE if word in PARTICLES else OTHER
    if word.lower() in NOT_NAMES or (end - start > 8 and word.endswith(ORGANISATION_ENDINGS)):
        return OTHER
    return WORD if small else CAPITALS


cdef bint scan(str text, Word* words):
    """Fill in the words, less the closing punctuation, and say whether each is of a known kind."""
    cdef Py_ssize_t at = 0, start, count = 0, length = len(text)
    cdef Py_UCS4 letter
    while length and text[length - 1] in " ,:;":
        length -= 1
    # A full stop after two letters ends the list, unless they are an initial such as Th.
    if length > 3 and text[length - 1] == "." and text[length - 2].isalpha() and text[length - 3].isalpha():
        length -= text[length - 2].isupper() or text[length - 4] != " "
    while at < length:
        letter = text[at]
        start = at
        at += 1
        if letter == " ":
            continue
        if count == MAX_WORDS:
            return False
        if letter in ",;":
            words[count] = Word(COMMA if letter == "," else AND, start, at)
        else:
            while at < length and text[at] not in " ,;":
                at += 1
            words[count] = Word(kind_of(text, start, at), start, at)
            if words[count].kind == OTHER:
                return False
        count += 1
    for at in range(count, count + 4):
        words[at] = Word(END, length, length)
    return count > 1


cdef inline Py_ssize_t skip(Word* words, Py_ssize_t at, Kind kind) noexcept:
    while words[at].kind == kind:
        at += 1
    return at


cdef inline str between(str text, Word* words, Py_ssize_t first, Py_ssize_t end):
    return text[words[first].start : words[end - 1].end]


cdef inline bint is_family(Word* word) noexcept:
    return word.kind == WORD or word.kind == CAPITALS


def usual_names(str text not None):
    """The names, or None if any has another form than these.

    van Dam, J. P. | van Dam JP | J. P. van Dam | Jan P. Dam | Dam, Jan P. | DUPONT Marie
    """
    cdef Word words[MAX_WORDS + 4]
    cdef Py_ssize_t at = 0, particle, family, family_end, given, given_end
    cdef bint undotted = False
    cdef list names = []
    cdef dict name
    cdef str given_names
    if not scan(text, words):
        return None
    while words[at].kind != END:
        given = at
        given_end = particle = skip(words, at, INITIALS)
        family = skip(words, particle, PARTICLE)
        if not is_family(&words[family]):
            return None
        at = family_end = family + 1
        if given_end == given:
            if is_family(&words[at]) and words[at + 1].kind == LETTERS:
                at = family_end = at + 1
            elif is_family(&words[at]) and words[at + 1].kind == COMMA and words[at + 2].kind == INITIALS:
                at = family_end = at + 1
            given = at + (words[at].kind == COMMA)
            given_end = skip(words, given, INITIALS)
            if words[at].kind == LETTERS:
                given_end = at + 1
                undotted = True
            elif given > at and words[given].kind == WORD:
                given_end = skip(words, given + 1 + (not names and words[given + 1].kind == WORD), INITIALS)
            elif given == at and words[family].kind == CAPITALS and words[at].kind == WORD:
                given_end = skip(words, given, WORD)
            elif given == at and words[given_end].kind == WORD and words[family].kind == WORD:
                # García Márquez, Gabriel José begins like this too.
                if family > particle or (
                    not names
                    and words[given_end + 1].kind == COMMA
                    and between(text, words, family, family_end) not in GIVEN_NAMES
                ):
                    return None
                given = family
                particle = family = given_end
                family_end = family + 1
            if given_end == given:
                return None
            at = max(given_end, family_end)
        if words[at].kind > AND:
            return None
        given_names = between(text, words, given, given_end)
        # After Vancouver initials, a last full stop closes the list.
        if given == family_end and words[given].start == len(text) - 2 and (undotted or not names):
            given_names = given_names.rstrip(".") if given_names.isascii() else given_names
        name = {"family": between(text, words, family, family_end), "given": given_names}
        if family > particle:
            name["non-dropping-particle"] = between(text, words, particle, family)
        names.append(name)
        while words[at].kind == COMMA or words[at].kind == AND:
            at += 1
    return names
