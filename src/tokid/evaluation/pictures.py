"""Which picture shows what: the three of an evaluation, and the one that suits a comparison."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from tokid.evaluation import plots
from tokid.evaluation.diagram import state_diagram
from tokid.evaluation.flows import corpus_flows, model_flows
from tokid.evaluation.metrics import Outcome, summarise
from tokid.evaluation.mistakes import confusion

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tokid import Model
    from tokid.evaluation.comparison import Trial

DESCRIPTIONS = {
    "bars": "Recall, precision and error rate for each label",
    "confusion": "Confusion matrix of gold labels and the model's",
    "states": "State diagram with transition probabilities",
}


class Sweep(NamedTuple):
    """The setting along the x axis, and for each trial's name its line and its value of that setting."""

    setting: str
    places: Mapping[str, tuple[str, str]]


def evaluation_picture(kind: str, outcomes: Sequence[Outcome], model: Model | None) -> Figure:
    """Cross-validation has no one model, so its state diagram is counted in the corpus."""
    if kind == "bars":
        return plots.score_bars(summarise(outcomes))
    if kind == "confusion":
        return plots.confusion_matrix(confusion(outcomes))
    return state_diagram(model_flows(model) if model else corpus_flows([o.document for o in outcomes]))


def comparison_picture(trials: Sequence[Trial], sweep: Sweep | None) -> Figure:
    """A learning curve if sizes differ; else curves over a swept number; else a ranking."""
    lines: dict[str, list[plots.Point]] = {}
    if len({trial.share for trial in trials}) > 1:
        for trial in trials:
            lines.setdefault(trial.name, []).append(_point(trial.training_documents, trial))
        return plots.curves(lines, "Training documents", logarithmic=True)
    if sweep is None:
        return plots.ranking([_point(t.name, t) for t in sorted(trials, key=lambda trial: -trial.score.f1)])
    for trial in trials:
        line, value = sweep.places[trial.name]
        lines.setdefault(line, []).append(_point(float(value), trial))
    xs = [float(value) for _, value in sweep.places.values()]
    ordered = {line: sorted(points) for line, points in lines.items()}
    return plots.curves(ordered, sweep.setting, logarithmic=0 < 30 * min(xs) < max(xs))


def _point(x: float | str, trial: Trial) -> plots.Point:
    return plots.Point(x, trial.score.f1, *trial.interval)
