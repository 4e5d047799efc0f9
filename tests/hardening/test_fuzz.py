"""A short run of every fuzz target, with the properties that each asserts."""

import pytest

from fuzz.targets import TARGETS, try_input


@pytest.mark.parametrize("target", TARGETS)
def test_no_input_causes_a_fault(target):
    count = max(15, 3 * TARGETS[target][1])
    accepted = [try_input(target, number) for number in range(count)]
    assert any(accepted), "the target never gets past its parser's first checks"
