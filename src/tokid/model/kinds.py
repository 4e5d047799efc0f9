"""Names for the kinds of feature, as `Kind` in _feature.pxd numbers them: four to a family."""

FAMILIES = (
    "words",
    "counts",
    "ppm",
    "affixes",
    "shapes",
    "lists",
    "pairs",
    "pairs",
    "runs",
    "layout",
    "memory",
    "fields",
)
KINDS = 4 * len(FAMILIES)
# Those that name particular words or affixes, and so can learn the corpus by heart.
LEXICAL_KINDS = (0, 1, 12, 13, 24, 28, 33, 42, 46)
PATTERN_KIND = 22


def family_of(kind: int) -> str:
    return FAMILIES[kind // 4]
