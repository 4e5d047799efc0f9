"""The `refined` method: weights over the generative scores and other features, trained discriminatively."""

from __future__ import annotations

import json
import random
from array import array
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tokid.document import Document
from tokid.errors import UsageError
from tokid.model import assembly
from tokid.model.file import Contents
from tokid.model.kinds import KINDS, family_of
from tokid.model.settings import Settings
from tokid.model.states import States
from tokid.training import counting, preparation
from tokid.training._features import FeatureStore
from tokid.training.calibration import calibrate
from tokid.training.counting import Counts
from tokid.training.descent import Descent, Progress
from tokid.training.examples import Examples
from tokid.training.partial import fill_unknown
from tokid.training.spelling import SpellingModels
from tokid.training.weights import Weights, rows_of

_HELD_OUT_FOLD = preparation.FOLDS - 1
_DEV = -1
_MOST_TRAINED_WEIGHTS = 48_000_000
_USUAL_CALIBRATION = (0.7, 0.0)
_HEADER_BYTES = 3000


@dataclass
class Refinement:
    """`base` has what is fixed before training: the metadata, lexicons and word classes. When `earlier`
    names the states of a trained model, `base` is that model, and its weights are trained further.

    `given` are counts from outside the corpus. `without` names families of features to leave out.
    """

    settings: Settings
    states: States
    base: Contents
    given: Sequence[Counts]
    seed: int
    progress: Progress
    earlier: States | None = None
    without: Collection[str] = ()

    def run(
        self, corpus: Sequence[Document], dev: Sequence[Document], filled: Sequence[Document] | None = None
    ) -> Contents:
        rng = random.Random(self.seed)
        documents = list(preparation.split_long(corpus))
        if not self.base.info["records"]:
            documents = preparation.join_sentences(documents, rng)
        folds = preparation.assign_folds(documents)
        counted = Examples(fill_unknown(documents, self.settings), self.settings, self.states)
        counts = counting.add([counting.count(counted), *self.given], self.states)
        fold_of_token = np.repeat(folds, np.diff(counted.firsts))

        copies = list(preparation.recased(documents, rng))
        examples = Examples([*documents, *(copy for _, copy in copies), *dev], self.settings, self.states)
        folds += [folds[original] for original, _ in copies] + [_DEV] * len(dev)

        spelling = SpellingModels(counts.words, self.settings)
        known = np.asarray(self.base.arrays["features.keys"] if self.earlier else (), np.uint32)
        store = FeatureStore(self.base.info["records"], known)
        spacing = preparation.spacing_is_real(examples.documents)
        find_matches = assembly.make_matcher(self.base) or (lambda text: array("q"))
        for done, fold in enumerate(sorted(set(folds)), 1):
            others = counts.without(counting.count(counted, fold_of_token == fold))
            contents = self._word_model(others, spelling)
            vocabulary = assembly.make_vocabulary(contents.arrays, self.states)
            store.use(assembly.make_word_features(contents, vocabulary, self.settings, self.states))
            for number in np.flatnonzero(np.equal(folds, fold)).tolist():
                text, gold = examples.documents[number].text, examples.gold[examples.tokens_of(number)]
                store.add(text, gold, number, spacing[number], find_matches(text))
            self.progress("Scoring held-out folds", done, len(set(folds)))

        weights = Weights.blank(self._choose_features(store, len(known)), self.states)
        if self.earlier:
            weights.resume(self.base, self.earlier, self.states)
        descent = Descent(store, weights, self.states, self._unknown_states(examples.documents), self.seed)
        fold_of_piece = np.array(folds)[store.piece_table()[0]]
        held_out = fold_of_piece == (_DEV if dev else preparation.FOLDS - 1)
        if held_out.all():
            held_out[:] = False
        found = descent.run(np.flatnonzero(~held_out), np.flatnonzero(held_out), not dev, self.progress)
        info, arrays = self._word_model(counts, spelling)
        info = {**info, "spacing": any(spacing) or info.get("spacing", False)}
        return self._freeze(Contents(info, arrays), descent.averaged, found)

    def _word_model(self, counts: Counts, spelling: SpellingModels) -> Contents:
        types = np.count_nonzero(counts.by_class(), axis=0) + 0.5
        arrays = {
            **self.base.arrays,
            **counts.arrays(),
            **spelling.fit(counts, _ppm_min_count(len(counts.words))),
            "class_priors": np.log(types / types.sum()).astype(np.float32),
        }
        return Contents(self.base.info, arrays)

    def _choose_features(self, store: FeatureStore, known: int) -> NDArray[np.uint32]:
        """Rare features far from any span teach little; in a large corpus, more of the rare ones must go."""
        keys, kinds, uses = store.survey()
        worth = uses[:, 0] + 2 * uses[:, 1]
        wanted = np.array([family_of(kind) not in self.without for kind in range(KINDS)])
        kept = (worth > 1) & wanted[kinds]
        order = np.argsort(-worth, kind="stable")
        kept[order[np.cumsum((rows_of(keys) * kept)[order]) * len(self.states) > _MOST_TRAINED_WEIGHTS]] = (
            False
        )
        kept[: max(known, 1)] = True
        store.settle(kept.view(np.uint8))
        return keys[kept]

    def _unknown_states(self, documents: Sequence[Document]) -> NDArray[np.uint8]:
        rows = {
            labels: [labels is not None and s.in_span and s.label not in labels for s in self.states.all]
            for labels in {document.labels for document in documents}
        }
        return np.array([rows[document.labels] for document in documents], np.uint8)

    def _freeze(self, contents: Contents, weights: Weights, found: NDArray[Any]) -> Contents:
        info, arrays = contents
        room = None
        if info.get("max_size") is not None:
            fixed = sum(values.nbytes for name, values in arrays.items() if not name.startswith("features."))
            fixed += 5 * (len(self.states) + 1) ** 2 + 2 * len(json.dumps(info)) + _HEADER_BYTES
            room = info["max_size"] - fixed
            if room <= 0 and not self.earlier:
                raise UsageError(f"the words and PPM alone take {fixed} bytes, which is over max_size")
        frozen, unit = weights.freeze(self.states, None if self.earlier else room)
        calibration = calibrate(found, tuple(info["calibration"]) if self.earlier else _USUAL_CALIBRATION)
        return Contents({**info, "unit": unit, "calibration": calibration}, {**arrays, **frozen})


def _ppm_min_count(words: int) -> int:
    """In a large vocabulary the rarest strings are most of PPM's size, and little of its worth."""
    return words // 15_000 + 1
