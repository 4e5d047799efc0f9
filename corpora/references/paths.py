"""Where the recipe reads and writes."""

import os
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PUBLIC = Path(os.environ.get("TOKID_CORPORA", ROOT.parent / "shared" / "corpora")) / "references"
CACHE = ROOT / ".cache" / "references"
MODEL = ROOT / "src" / "tokid" / "models" / "references.tokid"
