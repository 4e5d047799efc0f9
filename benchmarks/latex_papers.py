"""Papers typeset with LaTeX, with the true text of each entry of their bibliographies."""

from __future__ import annotations

import hashlib
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

import pypdfium2

CACHE = Path(__file__).resolve().parents[1] / ".cache" / "latex-papers"
ARTICLE = r"\documentclass[COLUMNS]{article}"
NATBIB = ARTICLE + r"\usepackage{natbib}"
HEADS = r"\pagestyle{myheadings}\markboth{K. Marsh and T. Oduya}{Journal of Trial Papers 12 (2024)}"


class Style(NamedTuple):
    name: str
    preamble: str


STYLES = [
    Style("plain", ARTICLE),
    Style("alpha", ARTICLE + HEADS),
    Style("apalike", r"\documentclass[COLUMNS,twoside]{article}\usepackage{natbib}\bibsep=0pt" + HEADS),
    Style("plainnat", NATBIB + r"\usepackage[T1]{fontenc}\usepackage{lmodern}"),
    Style("chicago", NATBIB + r"\usepackage{times}\bibhang=0pt"),
    Style("apacite", r"\documentclass[COLUMNS,twoside]{article}\usepackage{apacite}" + HEADS),
    Style("vancouver", ARTICLE + r"\usepackage{times}\makeatletter\def\@biblabel#1{#1.}\makeatother"),
    Style(
        "IEEEtran", r"\documentclass[journal,COLUMNS]{IEEEtran}\markboth{Trial Transactions, Vol. 3}{Marsh}"
    ),
    Style("elsarticle-harv", r"\documentclass[3p,authoryear,COLUMNS]{elsarticle}"),
    Style("apsrev4-2", r"\documentclass[aps,prl,COLUMNS]{revtex4-2}"),
    Style("ACM-Reference-Format", ARTICLE + r"\usepackage[numbers]{natbib}\def\bibfont{\footnotesize}"),
    Style("amsplain", r"\documentclass[COLUMNS]{amsart}"),
]
FIGURE = (
    r"\begin{figure}[t]\centering\fbox{\parbox[c][3cm]{4cm}{10 20 30 Time (s)}}\caption{TEXT}\end{figure}"
)
# So wide that no entry wraps, and tall enough for all.
ONE_LINE_EACH = r"""\pdfpagewidth=190in\pdfpageheight=100in\hsize=180in\linewidth=\hsize\columnwidth=\hsize
\textwidth=\hsize\vsize=90in\textheight=\vsize\pagestyle{empty}\thispagestyle{empty}"""


def run(folder: Path, *command: str) -> None:
    subprocess.run(
        command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, timeout=300, check=False
    )


def latex(folder: Path, name: str) -> None:
    run(folder, "pdflatex", "-interaction=batchmode", "-no-shell-escape", name)


def typeset(
    style: Style, columns: int, bibtex: str, prose: Sequence[str], rng: Random
) -> tuple[Path, list[str]]:
    """The paper's PDF, and its entries as LaTeX sets them when no line is broken."""
    body = "\n\n".join(rng.sample(prose, rng.randint(8, 16)))
    figure = FIGURE.replace("TEXT", rng.choice(prose)[:120].rpartition(" ")[0] + ".")
    appendix = r"\appendix\section{Further results}" + "\n\n".join(rng.sample(prose, 3))
    preamble = style.preamble + r"\usepackage{url}\begin{document}"
    paper = (
        preamble.replace("COLUMNS", "twocolumn" if columns == 2 else "onecolumn")
        + r"\title{A Trial Paper}\author{K. Marsh}\maketitle"
        + rf"\section{{Introduction}}{body}{figure}{figure}"
        + rf"\nocite{{*}}\bibliographystyle{{{style.name}}}\bibliography{{entries}}"
        + rng.choice(("", appendix))
        + r"\end{document}"
    )
    truth = preamble.replace("COLUMNS", "onecolumn") + ONE_LINE_EACH + r"\input{paper.bbl}\end{document}"
    folder = (
        CACHE / f"{style.name}-{columns}-{hashlib.sha256((paper + truth + bibtex).encode()).hexdigest()[:10]}"
    )
    if not (folder / "truth.pdf").exists():
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in (("entries.bib", bibtex), ("paper.tex", paper), ("truth.tex", truth)):
            (folder / name).write_text(text, encoding="utf-8")
        latex(folder, "paper")
        run(folder, "bibtex", "paper")
        for name in ("paper", "paper", "truth", "truth"):
            latex(folder, name)
    if not (folder / "truth.pdf").exists():
        raise SystemExit(f"LaTeX could not typeset the style {style.name}: see the logs in {folder}")
    return folder / "paper.pdf", unbroken_entries(folder / "truth.pdf")


def unbroken_entries(path: Path) -> list[str]:
    lines: list[str] = []
    for page in pypdfium2.PdfDocument(path):
        text = page.get_textpage()
        for line in re.finditer(r"[^\r\n]+", text.get_text_range()):
            # PDFium sees a line break wherever the baseline shifts; an entry begins at the margin.
            if lines and 250 < text.get_charbox(line.start())[0] < 4000:
                lines[-1] += " " + line[0]
            else:
                lines.append(line[0])
    return [line for line in lines if len(line) > 20 and "Trial" not in line]
