"""What the calls return."""
from __future__ import annotations

import enum
from dataclasses import dataclass, field
from typing import Any, Iterator, Optional

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


class Status(enum.IntFlag):
    """The flags in `Parts.status`. They are facts about a matrix, never errors."""

    MIRRORED = 1
    SHEARED = 2
    PERSPECTIVE = 4
    SINGULAR = 8
    GIMBAL_LOCK = 16
    INVALID = 32


@dataclass(eq=False)
class Parts:
    """The parts of some matrices, each with their leading shape in front.

    `parts["scale"]` is `parts.scale`. The polar method gives `scale_orientation` in place of
    `shear`. `vectors`, `form`, `order` and `degrees` say how to read the rotation. The other
    members are those of a file from `load`.
    """

    translation: Array
    scale: Array
    rotation: Array
    perspective: Array
    homogeneous: Array
    status: Array
    shear: Optional[Array] = None
    scale_orientation: Optional[Array] = None
    vectors: str = "column"
    form: str = "quaternion"
    order: str = "xyz"
    degrees: bool = False
    names: Optional[list[str]] = None
    parents: Optional[Array] = None
    times: Optional[Array] = None
    clip: Optional[Array] = None
    clip_names: Optional[list[str]] = None
    meters: Optional[float] = None
    up: Optional[str] = None
    fields: dict[str, Array] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]

    def __contains__(self, name: str) -> bool:
        return vars(self).get(name) is not None

    def __iter__(self) -> Iterator[str]:
        return (name for name in vars(self) if name in self)


@dataclass(eq=False)
class Loaded:
    """The matrices of a file, and what stands beside them. NumPy takes it as its `matrices`.

    An animation is (frames, joints, 4, 4) with `names`, `parents` and `times`. A scene also has
    `meters` for its unit and `up`, and with clips `clip_names` and each frame's index in `clip`.
    `sign_hints` are the file's own scales, or NaN. `fields` are a table's other columns, as text.
    With `vectors_guessed` the data fits both conventions.
    """

    matrices: Array
    vectors: str
    names: Optional[list[str]] = None
    parents: Optional[Array] = None
    times: Optional[Array] = None
    clip: Optional[Array] = None
    clip_names: Optional[list[str]] = None
    sign_hints: Optional[Array] = None
    meters: Optional[float] = None
    up: Optional[str] = None
    fields: dict[str, Array] = field(default_factory=dict)
    vectors_guessed: bool = False

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Array:
        return np.array(self.matrices, dtype) if copy else np.asarray(self.matrices, dtype)
