from typing import Any

from numpy.typing import NDArray

class CharacterTrie:
    def __init__(self, words: list[str], order: int, marks: bool, folded_backwards: bool = False) -> None: ...
    def fit(
        self,
        weights: NDArray[Any],
        escape: str,
        blend: bool,
        exclusion: bool,
        update_exclusion: bool,
        min_count: float = 0,
    ) -> dict[str, NDArray[Any]]: ...
