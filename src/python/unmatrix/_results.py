"""What the calls return."""
from __future__ import annotations

import enum
from dataclasses import dataclass, field, replace
from typing import Any, Iterator, Mapping, Optional, Union

import numpy as np
from numpy.typing import NDArray

from ._slicing import AT_REST, sliced

Array = NDArray[Any]
# None only where the caller asked for that, so a type checker demands no test for it.
UnlessLeftOut = Union[Array, Any]

# The members that go from a Loaded to its Parts and back.
FROM_THE_FILE = ("names", "parents", "times", "clip", "clip_names", "meters", "up", "fields",
                 "space", "axes", "bvh_header", *AT_REST, "angle_quadrants")


class Status(enum.IntFlag):
    """The flags in `Parts.status`. They are facts about a matrix, never errors."""

    MIRRORED = 1
    SHEARED = 2
    PERSPECTIVE = 4
    SINGULAR = 8
    GIMBAL_LOCK = 16
    INVALID = 32


@dataclass(eq=False)
class Parts(Mapping[str, Any]):
    """The parts of some matrices, each with their leading shape in front.

    The polar method gives `scale_orientation` in place of `shear`. `vectors`, `form`, `order` and
    `degrees` say how to read the rotation, and `continuous`, `mirror`, `tolerance` and `noise` how
    the parts were found. `noise` is None unless some was allowed. `left_out` is None unless `keep`
    left some parts out. It then names them, and they are None. The other members are those of a
    file from `load`.

    It is a mapping of the members that are not None: `parts["scale"]` is `parts.scale`. Any other
    index, as in `parts[10:20]` or `parts[:, [0, 3]]`, goes over the leading axes and gives `Parts`.
    Two are equal only if they are the same object.
    """

    translation: UnlessLeftOut
    scale: UnlessLeftOut
    rotation: UnlessLeftOut
    perspective: UnlessLeftOut
    homogeneous: UnlessLeftOut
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
    space: Optional[str] = None
    axes: Optional[tuple[str, str, str]] = None
    bvh_header: Optional[str] = field(default=None, repr=False)
    continuous: bool = False
    mirror: str = "all"
    tolerance: float = 1e-4
    noise: Optional[float] = None
    left_out: Optional[tuple[str, ...]] = None
    offsets: Optional[Array] = field(default=None, repr=False)
    rest_axes: Optional[Array] = field(default=None, repr=False)
    channels: Optional[Array] = field(default=None, repr=False)
    end_sites: Optional[Array] = field(default=None, repr=False)
    end_site_parents: Optional[Array] = field(default=None, repr=False)
    positions_add: Optional[Array] = field(default=None, repr=False)
    bones: Optional[Array] = field(default=None, repr=False)
    frame_time: Optional[Array] = field(default=None, repr=False)
    angle_quadrants: Optional[Array] = field(default=None, repr=False)
    converted_by: Optional[Array] = field(default=None, repr=False)

    def __getitem__(self, key: Any) -> Any:
        return vars(self)[key] if isinstance(key, str) else replace(self, **sliced(vars(self), key))

    def __contains__(self, name: object) -> bool:
        return vars(self).get(name) is not None if isinstance(name, str) else False

    def __iter__(self) -> Iterator[str]:
        return (name for name in vars(self) if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def get(self, key: str, default: Any = None) -> Any:
        return self[key] if key in self else default

    def _repr_html_(self) -> Optional[str]:
        from ._notebook import frame_of  # It needs this module first.
        return frame_of(self)

    # A Mapping would compare the arrays, which gives no one answer, and would have no hash.
    __eq__ = object.__eq__
    __hash__ = object.__hash__


@dataclass(eq=False)
class Loaded:
    """The matrices of a file, and what stands beside them. NumPy takes it as its `matrices`.

    An animation is (frames, joints, 4, 4) with `names`, `parents` and `times`. A scene also has
    `meters` for its unit and `up`, and with clips `clip_names` and each frame's index in `clip`.
    `sign_hints` are the file's own scales, or NaN. `fields` are a table's other columns, as text.
    With `vectors_guessed` the data fits both conventions. `noise` is the file's own rounding.

    `space` is "local" or "world" for joints. `axes` are a scene's axes that point right, up and to
    the viewer. `offsets` and the members after it are the skeleton at rest, as an NPZ of parts
    holds it. `bvh_header` is the same as the text of a BVH, which `save` follows if it is there.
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
    space: Optional[str] = None
    axes: Optional[tuple[str, str, str]] = None
    bvh_header: Optional[str] = field(default=None, repr=False)
    noise: Optional[float] = None
    offsets: Optional[Array] = field(default=None, repr=False)
    rest_axes: Optional[Array] = field(default=None, repr=False)
    channels: Optional[Array] = field(default=None, repr=False)
    end_sites: Optional[Array] = field(default=None, repr=False)
    end_site_parents: Optional[Array] = field(default=None, repr=False)
    positions_add: Optional[Array] = field(default=None, repr=False)
    bones: Optional[Array] = field(default=None, repr=False)
    frame_time: Optional[Array] = field(default=None, repr=False)
    angle_quadrants: Optional[Array] = field(default=None, repr=False)
    converted_by: Optional[Array] = field(default=None, repr=False)

    def _repr_html_(self) -> Optional[str]:
        from ._notebook import frame_of  # It needs this module first.
        return frame_of(self)

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Array:
        return np.array(self.matrices, dtype) if copy else np.asarray(self.matrices, dtype)
