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


def family_of(kind: int) -> str:
    return FAMILIES[kind // 4]
