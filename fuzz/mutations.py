"""Ways to spoil text, bytes and JSON values."""

import copy
import gzip
import unicodedata

# Characters that some part of a text pipeline treats specially.
ODD = [
    *"\0\t\n\r\v\f\x02\x1b\x1c\x7f\x85\x9b\xa0\xad\u0301\u200b\u200d\u2028\u202e\u3000\ufeff\ufffe\uffff",
    *"\ud800\udfff😀🇳\U0010ffff\U000e0041ßİıǅﬁ²½①٣३Ⅷ中あア한ᄀก\u0e33אا«»“”‘’「」（）–—…·",
    *"<>/&;#=\"'\\{}[]()|,.:-_@%$+*~^ 019aAzZ",
    *("\r\n", "\n\n", "  ", "👩‍👩‍👧", "\x1b[2J", "-1", "00", "1e9", "9" * 20, "2147483648", "et al.", "--"),
]
ODD_VALUES = [
    *(None, True, False, 0, 1, -1, 2, 7, 31, 255, 2**16, 2**31, 2**32, -(2**31) - 1, 2**63, 10**40),
    *(0.5, -0.0, 1e-40, 1e308, float("inf"), float("nan")),
    *("", " ", "1", "a", "\0", "\ud800", "(", [], [[]], [None], [0, 0], [1, 2, 3], ["a", "b"], [["a", 1]]),
    *({}, {"a": 1}, [{}]),
]
_ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1251", "shift_jis")


def spoil(rng, sequence, pieces):
    """A few cuts, repeats, swaps and insertions of `pieces`, in a str or bytes."""
    for _ in range(rng.choice((1, 1, 2, 3, 8))):
        start = rng.randint(0, len(sequence))
        end = start + rng.choice((0, 1, 1, 2, 5, 20, 200))
        before, middle, after = sequence[:start], sequence[start:end], sequence[end:]
        how = rng.random()
        if how < 0.5:
            sequence = before + rng.choice(pieces) * rng.choice((1, 1, 1, 1, 2, 3, 40)) + after
        elif how < 0.65:
            sequence = before + after
        elif how < 0.75:
            sequence = before + middle * rng.choice((2, 3, 10)) + after
        elif how < 0.95:
            source = rng.randint(0, len(sequence))
            sequence = before + sequence[source : source + rng.randint(1, 30)] + after
        else:
            sequence = rng.choice((before, after))
    return sequence


def spoil_text(rng, text):
    text = spoil(rng, text, ODD)
    how = rng.random()
    return unicodedata.normalize("NFD", text) if how < 0.03 else text.upper() if how < 0.05 else text


_ODD_BYTES = [bytes([byte]) for byte in range(256)] + [b"\xff" * 4, b"\0" * 4, b"\xff\xff\xff\x7f"]


def spoil_bytes(rng, data):
    """Half the time the length stays, so that the offsets inside a binary format still hold."""
    if not data or rng.random() < 0.5:
        return spoil(rng, data, _ODD_BYTES)
    changed = bytearray(data)
    for _ in range(rng.choice((1, 1, 2, 5))):
        changed[rng.randrange(len(data))] = rng.choice((0, 1, 127, 255, rng.randrange(256)))
    return bytes(changed)


def saved(rng, text):
    """Text as a file: mostly UTF-8, sometimes recoded, compressed or damaged."""
    data = text.encode(rng.choice(_ENCODINGS) if rng.random() < 0.04 else "utf-8", "backslashreplace")
    if rng.random() < 0.01:
        data = gzip.compress(data, 1, mtime=0)
    return spoil_bytes(rng, data) if rng.random() < 0.03 else data


def spoil_value(rng, value):
    """A copy of a JSON value with one part, at any depth, replaced, dropped or nudged."""
    if isinstance(value, dict | list) and value and rng.random() < 0.9:
        value = copy.copy(value)
        key = rng.choice(list(value)) if isinstance(value, dict) else rng.randrange(len(value))
        if rng.random() < 0.1:
            del value[key]
        else:
            value[key] = spoil_value(rng, value[key])
        return value
    if rng.random() < 0.5:
        if isinstance(value, str):
            return spoil_text(rng, value)
        if isinstance(value, bool):
            return not value
        if isinstance(value, int | float):
            return value + rng.choice((-2, -1, 1, 2, 30))
    return rng.choice(ODD_VALUES)
