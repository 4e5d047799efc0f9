"""The paper's state diagram: a circle for each class, and arrows with transition probabilities."""

from __future__ import annotations

import cmath
import math
import textwrap
from typing import TYPE_CHECKING

import numpy as np

from tokid.evaluation.flows import Flows
from tokid.evaluation.plots import COLOURS, canvas, caption

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_RADIUS = 0.55
_MARGIN = 1.5
_INCHES = 0.7  # for each unit of the picture
_MOST_CLASSES = 24
_LEAST_SHARE = 0.1
_INK = "#44546a"

# Points in the picture are complex numbers.
Curve = np.ndarray[tuple[int, ...], np.dtype[np.complex128]]


def state_diagram(flows: Flows) -> Figure:
    counts = flows.counts
    probabilities = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1e-300)
    places = _places(flows)
    centres = np.array([0j, *places.values()])
    xlim, ylim = ((axis.min() - _MARGIN, axis.max() + _MARGIN) for axis in (centres.real, centres.imag))
    width, height = (_INCHES * (high - low) for low, high in (xlim, ylim))
    with canvas(max(width, 4.5), height + 0.5) as (figure, axes):
        arrows = [pair for pair in _main_arrows(flows) if set(pair) <= set(places)]
        curves = {(i, j): _arc(places[i], places[j], list(places.values())) for i, j in arrows}
        taken = list(places.values())
        for (i, j), curve in curves.items():
            crossing = [point for pair, other in curves.items() if pair != (i, j) for point in other]
            taken.append(_clearest(curve, taken, crossing))
            _draw_arrow(axes, curve, probabilities[i, j], taken[-1])
        for n, place in places.items():
            _draw_class(axes, flows.names[n], place, plain=n == 0)
            if probabilities[n, n] >= 0.0005:
                loop = _loop(place, place / abs(place) if place else 1j)
                _draw_arrow(axes, loop, probabilities[n, n], loop[len(loop) // 2])
        axes.set(xlim=xlim, ylim=ylim, aspect="equal")
        axes.set_axis_off()
        axes.set_title(f"Transition probabilities {flows.origin}\n(rare moves are left out)", fontsize=11)
    return figure


def _places(flows: Flows) -> dict[int, complex]:
    """Plain text in the middle, and around it the classes, each after the one that most often leads to it."""
    traffic = flows.counts.sum(axis=0) + flows.counts.sum(axis=1)
    waiting = [int(n) for n in np.argsort(-traffic, kind="stable") if n and traffic[n] > 0][:_MOST_CLASSES]
    ring = waiting[:1]
    while waiting := [n for n in waiting if n not in ring]:
        ring.append(max(waiting, key=lambda n: flows.counts[ring[-1], n]))
    radius = max(3.2, 0.42 * len(ring))
    middle = {0: 0j} if traffic[0] > 1e-3 * traffic.sum() else {}
    # The top of the ring stays free for plain text's loop.
    step = math.tau / max(len(ring) + len(middle), 1)
    return middle | {n: cmath.rect(radius, math.pi / 2 - step * k) for k, n in enumerate(ring, len(middle))}


def _main_arrows(flows: Flows) -> list[tuple[int, int]]:
    """The moves that are a fair share of their source's departures, and each class's chief way in."""
    moves = flows.counts * (1 - np.eye(len(flows.names)))
    common = moves >= _LEAST_SHARE * moves.sum(axis=1, keepdims=True)
    chief = moves == moves.max(axis=0)
    return [(int(i), int(j)) for i, j in np.argwhere((common | chief) & (moves > 0))]


def _arc(source: complex, target: complex, classes: list[complex]) -> Curve:
    """Bent to one side, so that opposite arrows part, and far enough to miss other classes."""
    t = np.linspace(0, 1, 120)
    others = np.array([place for place in classes if place not in (source, target)])
    for bend in (0.09, 0.18, 0.27, -0.18, 0.36):
        control = (source + target) / 2 + 1j * bend * (target - source)
        curve: Curve = (1 - t) ** 2 * source + 2 * t * (1 - t) * control + t**2 * target
        if abs(curve[:, None] - others).min(initial=np.inf) > 1.3 * _RADIUS:
            break
    return curve[(abs(curve - source) > _RADIUS) & (abs(curve - target) > _RADIUS)]


def _loop(place: complex, direction: complex) -> Curve:
    circle: Curve = place + direction * (_RADIUS + 0.2 - 0.34 * np.exp(1j * np.linspace(0, math.tau, 80)))
    return circle[abs(circle - place) > _RADIUS]


def _clearest(curve: Curve, taken: list[complex], crossing: list[complex]) -> complex:
    """The place for an arrow's number that is furthest from other numbers and arrows."""
    choices = curve[len(curve) // 5 : -len(curve) // 4]
    from_numbers = abs(choices[:, None] - np.array(taken)).min(axis=1, initial=0.8)
    from_arrows = abs(choices[:, None] - np.array(crossing)).min(axis=1, initial=0.35)
    return complex(choices[np.argmax(from_numbers + 2 * from_arrows)])


def _draw_arrow(axes: Axes, curve: Curve, probability: float, number_at: complex) -> None:
    axes.plot(curve.real[:-2], curve.imag[:-2], color=_INK, linewidth=0.7 + 1.3 * probability)
    tip, tail = curve[-1], curve[np.flatnonzero(abs(curve - curve[-1]) > 0.2)[-1]]
    back = 0.2 * (tail - tip) / abs(tail - tip)
    head = tip + back * np.array([0, 1 + 0.35j, 1 - 0.35j])
    axes.fill(head.real, head.imag, color=_INK, linewidth=0)
    number = f"{probability:.3f}" if probability >= 0.0005 else "<0.001"
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
    axes.text(number_at.real, number_at.imag, number, ha="center", va="center", fontsize=8, bbox=backing)


def _draw_class(axes: Axes, name: str, place: complex, *, plain: bool) -> None:
    rim = place + _RADIUS * np.exp(1j * np.linspace(0, math.tau, 80))
    axes.fill(rim.real, rim.imag, facecolor="#eee" if plain else "#dcecf7", edgecolor=COLOURS[0], zorder=3)
    lines = textwrap.wrap(caption(name), 12)
    size = 9 if max(map(len, lines), default=0) <= 9 else 7.5
    axes.text(place.real, place.imag, "\n".join(lines), ha="center", va="center", fontsize=size, zorder=4)
