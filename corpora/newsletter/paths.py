"""Where the recipe reads and writes."""

from pathlib import Path

RECIPE = Path(__file__).resolve().parent
REPOSITORY = RECIPE.parents[1]
SHARED_CORPORA = REPOSITORY.parent / "shared" / "corpora"
CACHE = REPOSITORY / ".cache" / "newsletter"
MODEL = REPOSITORY / "src" / "tokid" / "models" / "newsletter.tokid"
