"""Indexes parts over their leading axes, together with what stands beside them."""
from __future__ import annotations

from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

# The status has no axes of its own, so it comes first, and refuses an index that is too long.
NUMBERS = ("status", "translation", "scale", "shear", "scale_orientation", "rotation",
           "perspective", "homogeneous", "angle_quadrants")
# The skeleton at rest, with the number of axes that follow the one of the joints.
OF_A_JOINT = {"offsets": 1, "rest_axes": 2, "channels": 0, "bones": 0}
AT_REST = (*OF_A_JOINT, "end_sites", "end_site_parents", "positions_add", "frame_time",
           "converted_by")
BY_JOINT = ("names", "parents", "bvh_header", *AT_REST)
# The parent of a joint whose numbers are relative to one that a slice has left out.
LOST = -2
LOST_PARENTS = ("the slice has lost an ancestor of its joints, which moves them; joints= of load "
                "or save keeps some joints and folds the others into them")


def one_for_each_axis(index: tuple[Any, ...], axes: int) -> Optional[list[Any]]:
    """What an index with an ellipsis takes of each axis. None if it adds or mixes axes."""
    if (sum(map(np.ndim, index)) > 1
            or any(each is None or isinstance(each, (bool, np.bool_)) for each in index)):
        return None
    gap = [each is ... for each in index].index(True)
    return [*index[:gap], *[slice(None)] * (axes + 1 - len(index)), *index[gap + 1:]]


def kept_parents(parents: NDArray[Any], kept: NDArray[Any], space: Optional[str]) -> NDArray[Any]:
    """Numbered among the `kept` joints. In world space the nearest ancestor will do."""
    places = {-1: -1, **{int(joint): place for place, joint in enumerate(kept)}}

    def place_of(parent: int) -> int:
        for _ in parents:
            if space != "world" or parent in places or parent < 0:
                break
            parent = int(parents[parent])
        return places.get(parent, LOST)

    return np.array([place_of(int(parents[joint])) for joint in kept], np.int32)


def of_joints(members: dict[str, Any], joints: int, index: Any) -> dict[str, Any]:
    kept = np.atleast_1d(np.arange(joints)[index])
    if np.array_equal(kept, np.arange(joints)):
        return {}
    found: dict[str, Any] = {"bvh_header": None}
    if members["names"] is not None:
        found["names"] = [members["names"][joint] for joint in kept]
    for name, after in OF_A_JOINT.items():
        if members[name] is not None:
            found[name] = np.take(members[name], kept, axis=-1 - after)
    if members["end_site_parents"] is not None:
        places = np.full(joints + 1, -1, np.int32)
        places[kept] = np.arange(len(kept))
        owners = places[members["end_site_parents"]]
        stays = (owners >= 0).any(axis=tuple(range(owners.ndim - 1)))
        found.update(end_site_parents=owners[..., stays],
                     end_sites=members["end_sites"][..., stays, :])
    if members["parents"] is not None:
        found["parents"] = kept_parents(members["parents"], kept, members["space"])
        if (found["parents"] != kept_parents(members["parents"], kept, "local")).any():
            # The offsets are from parents that the joints no longer have.
            found.update(dict.fromkeys(set(AT_REST) - {"bones", "frame_time", "converted_by"}))
    return found


def as_fields(members: dict[str, Any], leading: tuple[int, ...]) -> dict[str, NDArray[Any]]:
    """The time, clip and name of each matrix."""
    found = {}
    for name, values in (("time", members["times"]), ("clip", members["clip"])):
        if values is not None:
            found[name] = np.broadcast_to(np.transpose(values), leading[::-1]).T
    if "clip" in found and members["clip_names"] is not None:
        found["clip"] = np.asarray(np.array(members["clip_names"])[found["clip"]])
    if members["names"] is not None:
        found["name"] = np.broadcast_to(np.squeeze(members["names"]), leading)
    return found


def sliced(members: dict[str, Any], key: Any) -> dict[str, Any]:
    """Those members of a Parts that `key` changes.

    Frames are the first axis while `times` has an axis, and joints are the last of the others.
    """
    index = key if isinstance(key, tuple) else (key,)
    # With an ellipsis, NumPy gives an array even where no axis is left.
    index = index if any(each is ... for each in index) else (*index, ...)
    leading = np.shape(members["status"])

    def taken(values: Any) -> Any:
        array = values if hasattr(values, "ndim") else np.asarray(values)
        return array[(*index, *[slice(None)] * (array.ndim - len(leading)))]

    if np.shape(members["angle_quadrants"])[:-1] != leading:
        members = {**members, "angle_quadrants": None}
    found = {name: None if members[name] is None else taken(members[name]) for name in NUMBERS}
    fields = members["fields"]
    by_axis = one_for_each_axis(index, len(leading))
    if by_axis is None:
        fields = {**as_fields(members, leading), **fields}
        found.update(dict.fromkeys((*BY_JOINT, "times", "clip", "clip_names")))
    else:
        by_frame = [name for name in ("times", "clip") if np.ndim(members[name]) == 1]
        found.update({name: np.asarray(members[name])[by_axis[0], ...] for name in by_frame})
        if by_frame and isinstance(by_axis[0], slice) and members["frame_time"] is not None:
            found["frame_time"] = members["frame_time"] * abs(by_axis[0].step or 1)
        if len(leading) > bool(by_frame) and any(members[name] is not None for name in BY_JOINT):
            found.update(of_joints(members, leading[-1], by_axis[-1]))
    return {**found, "fields": {name: taken(values) for name, values in fields.items()}}
