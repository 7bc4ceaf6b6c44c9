"""Checks what stands beside matrices or parts, and describes it for the writers."""
from __future__ import annotations

import math
from typing import Any, Mapping, Optional

import numpy as np

from . import _rules
from ._arrays import as_parents
from ._described import plain
from ._library import choice
from ._results import Array
from ._slicing import AT_REST, LOST

# By the number that the readers give an axis.
AXES = {1: "X", 2: "Y", 3: "Z", -1: "-X", -2: "-Y", -3: "-Z"}


def is_animation(members: Mapping[str, Any], axes: int) -> bool:
    """Whether so many leading axes are frames and joints. A list of poses may have times too."""
    return "names" in members or "parents" in members or ("times" in members and axes != 1)


def frames_and_joints(members: Mapping[str, Any], leading: tuple[int, ...]) -> tuple[int, int]:
    """The leading shape of an animation, in which an axis that an index took away counts as 1."""
    if len(leading) > 2:
        raise ValueError(f"an animation has the leading shape (frames, joints), not {leading}")
    if len(leading) == 2:
        return leading[0], leading[1]
    count = math.prod(leading)
    return (count, 1) if np.ndim(members.get("times", 0)) else (1, count)


def for_each_frame(members: Mapping[str, Any], name: str, frames: int) -> Array:
    values = np.ravel(members[name])
    if len(values) != frames:
        remedy = "; give fps for new ones" if name == "times" else ""
        raise ValueError(f"{name} has {len(values)} values for {frames} frames{remedy}")
    return values


def clip_runs(members: Mapping[str, Any], frames: int, joints: int) -> dict[str, Any]:
    """The names of the clips, and for each run of frames its clip, first matrix and count."""
    names = [str(name) for name in plain(members.get("clip_names", []))]
    if len(names) < 2 or "clip" not in members or not frames:
        return {"clip_names": names[:1], "runs": [[0, 0, frames * joints]]}
    clip = for_each_frame(members, "clip", frames)
    if clip.dtype.kind not in "iu" or clip.min() < 0 or clip.max() >= len(names):
        raise ValueError(f"clip must hold indices into the {len(names)} clip_names")
    starts = [0, *(np.flatnonzero(np.diff(clip)) + 1).tolist(), frames]
    return {"clip_names": names,
            "runs": [[int(clip[start]), start * joints, (stop - start) * joints]
                     for start, stop in zip(starts, starts[1:])]}


def rest_arrays(members: Mapping[str, Any]) -> dict[str, Any]:
    """The kind, the shape and the items of each. JSON has no NaN, so numbers go as text."""
    arrays = {name: np.asarray(plain(members[name])).reshape(np.shape(members[name]))
              for name in AT_REST if name in members}
    return {name: ["U" if array.dtype.kind == "U" else "f", array.shape,
                   (array if array.dtype.kind == "U" else array.astype(float).astype(str))
                   .ravel().tolist()] for name, array in arrays.items()}


def skeleton(members: Mapping[str, Any], joints: int) -> dict[str, Any]:
    """The description of the joints. Parents that a slice or a file has lost are None."""
    if not joints:
        raise ValueError("an animation needs at least one joint")
    names = plain(members.get("names", [f"joint_{joint}" for joint in range(joints)]))
    if np.shape(names) != (joints,):
        raise ValueError(f"names must be a list of {joints}, one for each joint")
    space = plain(members.get("space", "local"))
    choice("space", space, _rules.SPACES)
    given = members.get("parents", np.full(joints, LOST if "space" in members else -1))
    lost = np.any(np.asarray(given) == LOST)
    return {"names": [str(name) for name in names], "space": space, "rest": rest_arrays(members),
            "parents": None if lost else as_parents(given, (joints,)).tolist(),
            "bvh_header": str(plain(members.get("bvh_header", "")))}


def frame_times(members: Mapping[str, Any], runs: list[list[int]], tracks: int,
                fps: Optional[float]) -> Optional[Array]:
    """None where neither the clip nor the caller has a clock."""
    counts = [count // tracks for _, _, count in runs]
    if fps is not None:
        return np.asarray(np.concatenate([np.arange(count) for count in counts]) / fps)
    if "times" not in members:
        return None
    times = for_each_frame(members, "times", sum(counts)).astype(np.float64)
    if not np.isfinite(times).all():
        raise ValueError("times must be finite")
    return times


def check_rising(times: Array, runs: list[list[int]], joints: int) -> None:
    for _, first, count in runs:
        if (np.diff(times[first // joints:(first + count) // joints]) < 0).any():
            raise ValueError("the times of a clip must not fall; give fps for new ones")


def axis_numbers(members: Mapping[str, Any]) -> list[int]:
    """Right, up and to the viewer. An `up` that differs from `axes` gets right-handed ones."""
    numbers = {name: number for number, name in AXES.items()}
    names = plain(members.get("axes", ["X", "Y", "Z"]))
    if len(names) != 3 or {str(name).lstrip("-") for name in names} != set("XYZ"):
        raise ValueError(f"axes must be three different axes such as ('X', 'Z', '-Y'), not {names}")
    up = plain(members.get("up", names[1]))
    for name in (up, *names):
        choice("an axis", name, list(numbers))
    if up == names[1]:
        return [numbers[name] for name in names]
    right = 2 if abs(numbers[up]) == 1 else 1
    front = np.cross(np.eye(3)[right - 1], np.sign(numbers[up]) * np.eye(3)[abs(numbers[up]) - 1])
    return [right, numbers[up], int(front @ [1, 2, 3])]


def unit_and_axes(members: Mapping[str, Any]) -> dict[str, Any]:
    """Empty where neither is known."""
    if not any(name in members for name in ("meters", "up", "axes")):
        return {}
    meters = float(plain(members.get("meters", 1)))
    if not 0 < meters < math.inf:
        raise ValueError(f"meters must be above 0, not {meters}")
    return {"meters": meters, "axes": axis_numbers(members),
            "declares_axes": "up" in members or "axes" in members}


def is_still(members: Mapping[str, Any], shape: tuple[int, ...]) -> bool:
    """A scene without clips has one frame, which is its pose at rest."""
    return ("meters" in members and "clip_names" not in members and "channels" not in members
            and shape[:1] == (1,))
