from collections.abc import Callable

from typing_extensions import Buffer

from tokid._ppm import Ppm
from tokid._vocabulary import Vocabulary
from tokid._word_features import WordFeatures

class Scorer:
    states: int

class Generative(Scorer):
    def __init__(
        self,
        vocabulary: Vocabulary,
        offsets: Buffer,
        columns: Buffer,
        own: Buffer,
        rest: Buffer,
        ppm: Ppm | None,
        class_of: Buffer,
        symbol_of: Callable[[str], str] | None = None,
    ) -> None: ...
    def emissions(self, word: str) -> list[float]: ...

class Refined(Scorer):
    def __init__(
        self,
        words: WordFeatures,
        keys: Buffer,
        present: Buffer,
        values: Buffer,
        unit: float,
        records: bool,
        spacing: bool,
    ) -> None: ...
