from typing import Any

from numpy.typing import NDArray

NEW_PASSAGE: int

def read_tokens(
    texts: list[str], by_character: bool = False
) -> tuple[list[str], NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any], NDArray[Any]]: ...
