"""What the analysis hands on is frozen, so that nothing that was cached from it goes stale."""

import dataclasses

import pytest

from amdhpc._analysis.analysis import Analysis
from amdhpc._analysis.fitting.fit import Answer
from amdhpc._analysis.fitting.likelihood.solution import Solution
from amdhpc._analysis.fitting.model.keys import Key
from amdhpc._analysis.scene import Scene
from amdhpc._analysis.trajectory import Trajectory


@pytest.mark.parametrize("kind", [Analysis, Answer, Key, Scene, Solution, Trajectory])
def test_a_record_of_arrays_is_frozen_and_equals_only_itself(kind):
    names = [field.name for field in dataclasses.fields(kind)]
    first, second = (kind(**dict.fromkeys(names)) for _ in range(2))
    assert [first, second].index(second) == 1  # comparing arrays would raise an error
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(first, names[0], 1)
