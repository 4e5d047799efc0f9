"""`tokid merge`."""

from __future__ import annotations

import click

import tokid
from tokid.cli.saving import check_model_path, save_model
from tokid.cli.training_options import model_output_option


@click.command("merge")
@click.argument("models", metavar="MODEL...", nargs=-1, required=True, type=click.Path(readable=False))
@model_output_option
def command(models: tuple[str, ...], output: str) -> None:
    """Add up `counts` or `paper` models, exactly as if trained on all their corpora."""
    check_model_path(output, models)
    save_model(tokid.merge(map(tokid.load, models)), output)
