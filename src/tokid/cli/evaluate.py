"""`tokid evaluate`: score a model on labelled text."""

from __future__ import annotations

import click

import tokid
from tokid.cli.common import INPUT_PATH, corpus_options, jobs_option, model_option, read_corpora
from tokid.cli.tables import print_json, print_table
from tokid.evaluation.tables import score_table


@click.command("evaluate")
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True, type=INPUT_PATH)
@model_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, with rates from 0 to 1.")
@click.option("--beta", type=float, default=1.0, help="Also give F(β), which weights recall β times.")
@jobs_option
@corpus_options
def command(
    corpora: tuple[str, ...],
    model: str,
    as_json: bool,
    beta: float,
    jobs: int,
    corpus_format: str | None,
    tag_column: int | None,
    encoding: str | None,
) -> None:
    """Score a model on labelled text."""
    corpus = read_corpora(corpora, corpus_format, tag_column, encoding)
    evaluation = tokid.evaluate(tokid.load(model), corpus, beta=beta, jobs=jobs)
    if as_json:
        print_json(evaluation.to_dict())
    else:
        print_table(score_table(evaluation))
