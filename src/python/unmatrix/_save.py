"""Files, through the program's own writers."""
from __future__ import annotations

import errno
import json
import math
import os
import sys
import warnings
from typing import Any, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _clip, _library, _rules
from ._arrays import as_matrices, settled_vectors
from ._compose import compose
from ._decompose import decompose
from ._described import described, overridden, plain, stored_options, with_shape
from ._hierarchy import world_to_local
from ._options import options
from ._reading import PathLike, option_words, words_of
from ._results import Array, Loaded
from ._slicing import AT_REST, LOST, LOST_PARENTS

Description = dict[str, Any]
# What follows from the parts, and would not hold once they are changed.
POSITIONS = ("world_position", "end_site_position")


def members_of(data: Any) -> Mapping[str, Any]:
    """What stands beside the numbers, by the names of the members of Parts, and never None."""
    if not isinstance(data, Mapping):
        data = vars(data) if isinstance(data, Loaded) else {}
    if "format_version" not in data:
        # numpy.savez pickles the dict, so it is passed over where the archive will not give it.
        skipped = {*_rules.PARTS, *(["fields"] if hasattr(data, "allow_pickle") else [])}
        return {name: data[name] for name in data if name not in skipped and data[name] is not None}
    own = {"status"}
    if "space" in stored_options(data):
        own |= {"names", "parents", "times", "angle_quadrants", *AT_REST, *POSITIONS}
    elif "times" in data and np.asarray(data["times"]).dtype.kind == "f":
        own |= {"times"}
    if "clip_names" in data:
        own |= {"clip", "clip_names"}
    # Carried fields of these names would both have the leading shape.
    if np.shape(data.get("meters", [])) == () and np.shape(data.get("axes", [0] * 3)) == (3,):
        own |= {"meters", "axes"}
    carried = [name for name in data
               if name not in (*own, *_rules.PARTS, "format_version", "options")]
    return {**{name: data[name] for name in own if name in data}, **stored_options(data),
            "fields": {name: data[name] for name in carried}}


def whole_parts(known: dict[str, Any], members: Mapping[str, Any]) -> dict[str, Array]:
    """Every part in one leading shape. One that is absent is that of the identity."""
    form = (known["form"], known["order"], known["degrees"])
    given, leading = _library.part_arrays(known, options(form=form, method=known["method"]))
    conventions = {name: known[name] for name in ("order", "degrees", "method")}
    identity = decompose(np.eye(4, dtype=next(iter(given.values())).dtype), rotation=known["form"],
                         **conventions)
    arrays = {name: np.broadcast_to(given.get(name, identity[name]), leading + item)
              for name, item in _rules.PART_SHAPES[known["form"], known["method"]].items()}
    status = members.get("status")
    if status is None or np.shape(status) != leading:
        matrices = compose({name: known[name] for name in known if name in identity or
                            name in _rules.PARTS})
        status = decompose(matrices, rotation=known["form"], vectors=known["vectors"],
                           **conventions).status
    return {**arrays, "status": np.asarray(status).astype(np.uint8, copy=False)}


def stored_parts(data: Mapping[str, Any], members: Mapping[str, Any],
                 vectors: str) -> tuple[Description, dict[str, Array]]:
    known = overridden(described(data), {"vectors": None if vectors == "auto" else vectors})
    found = {name: plain(members.get(name, default)) for name, default in
             (("mirror", "all"), ("tolerance", 1e-4), ("continuous", False), ("noise", 0))}
    _library.choice("mirror", found["mirror"], _rules.MIRRORS)
    if not found["tolerance"] >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {found['tolerance']}")
    # A part that was left out is stored if it has been added since.
    left_out = [name for name in plain(members.get("left_out", [])) if name not in known]
    for name in left_out:
        _library.choice("left_out", name, _rules.PARTS)
    if "scale_orientation" in left_out and "shear" not in known:
        known["method"] = "polar"
    left_out = [name for name in _rules.PART_SHAPES[known["form"], known["method"]]
                if name in left_out]
    whole = whole_parts(with_shape(known, data), members)
    arrays = {name: array for name, array in whole.items() if name not in left_out}
    leading = arrays["status"].shape
    fields = members.get("fields", {})
    for name, values in fields.items():
        if np.shape(values) != leading:
            raise ValueError(f"the field {name!r} must have the leading shape {leading}, not "
                             f"{np.shape(values)}")
    return {**{name: known[name] for name in ("vectors", "form", "order", "degrees", "method")},
            "mirror": found["mirror"], "continuous": bool(found["continuous"]), "shape": leading,
            "tolerance": min(float(found["tolerance"]), sys.float_info.max),
            "noise": _library.noise_size(found["noise"]), "left_out": left_out,
            "label_names": [str(name) for name in fields],
            "labels": [np.ravel(values).astype(str).tolist() for values in fields.values()]}, arrays


def whole_matrices(data: Any, members: Mapping[str, Any],
                   vectors: str) -> tuple[Description, dict[str, Array]]:
    """4x4 matrices, and the scales that they were made from where these are known."""
    if isinstance(data, Mapping):
        known = described(data)
        side = known.get("vectors", _rules.DEFAULT_VECTORS)
        matrices, scales = compose(data), known.get("scale")
    else:
        given = as_matrices(data, "data", vectors, "auto")
        side, scales = settled_vectors(vectors, (data, given)), members.get("sign_hints")
        matrices = given
        if given.shape[-2:] != (4, 4):
            matrices = np.tile(np.eye(4, dtype=given.dtype), (*given.shape[:-2], 1, 1))
            matrices[..., :given.shape[-2], :given.shape[-1]] = given
    arrays = {"matrices": matrices}
    if scales is not None and np.shape(scales) == (*matrices.shape[:-2], 3):
        arrays["scales"] = _library.numbers(scales, "scale", f"f{8 * matrices.itemsize}")
    return {"vectors": side, "shape": matrices.shape[:-2]}, arrays


def as_parts(rotations: Any, form: str, position: Optional[ArrayLike]) -> dict[str, Any]:
    """Bare rotations, whose last axis may hold all joints of a frame."""
    array = np.asarray(rotations)
    item = _rules.PART_SHAPES[_library.form_of("form", form, None, None)[0], "thomas"]["rotation"]
    size = math.prod(item)
    if array.ndim == 2 and array.shape[1] > size and not array.shape[1] % size:
        array = array.reshape(len(array), -1, *item)
    elif array.ndim > 1 and array.shape[-1] == size:
        array = array.reshape(*array.shape[:-1], *item)
    parts = {"rotation": array, "form": form}
    leading = array.shape[:-len(item)]
    if position is not None and np.shape(position) == (*leading[:-1], 3):
        parts["translation"] = translation = np.zeros((*leading, 3))
        translation[..., 0, :] = position
    elif position is not None and np.shape(position) != (*leading, 3):
        raise ValueError(f"position must have the shape {(*leading[:-1], 3)} for the root, or "
                         f"{(*leading, 3)}, not {np.shape(position)}")
    elif position is not None:
        parts["translation"] = position
    return parts


def lent_skeleton(clip: Any) -> Description:
    """That of a result of `load` or `decompose`, or of a mapping with parents and offsets."""
    members = {name: value for name, value in members_of(clip).items() if name != "space"}
    if "parents" not in members or "offsets" not in members or LOST in members["parents"]:
        raise ValueError("skeleton must be a path, or a clip with its parents and offsets")
    joints = len(members["parents"])
    found = {**_clip.skeleton(members, joints), **_clip.unit_and_axes(members)}
    clips = [str(name) for name in plain(members.get("clip_names", []))]
    first = np.ravel(members.get("clip", 0))[:1].tolist()
    return {**found, "shape": (0, joints), "clip_names": clips, "first_clip": sum(first)}


def describe_clip(members: Mapping[str, Any], description: Description, arrays: dict[str, Array],
                  fps: Optional[float]) -> None:
    """Adds the joints, the clips and the clock."""
    leading = description["shape"]
    if _clip.is_animation(members, len(leading)):
        leading = description["shape"] = _clip.frames_and_joints(members, leading)
        description.update(_clip.skeleton({**members, "frame_time": 1 / fps} if fps else members,
                                          leading[1]))
        if np.shape(members.get("angle_quadrants", [])) == (*leading, 3):
            arrays["quadrants"] = np.asarray(members["angle_quadrants"]).astype(np.int8, copy=False)
    tracks = math.prod(leading[1:])
    if leading and tracks:
        description.update(_clip.clip_runs(members, leading[0], tracks))
        rate = fps if "names" in description or "times" in members else None
        if (times := _clip.frame_times(members, description["runs"], tracks, rate)) is not None:
            arrays["times"] = times


def make_local(description: Description, arrays: dict[str, Array]) -> None:
    """What the writers of clips need of a clip, beyond what stored parts do."""
    if "times" in arrays:
        _clip.check_rising(arrays["times"], description["runs"],
                           math.prod(description["shape"][1:]))
    if description.get("space") == "world" and description["parents"] is not None:
        world = arrays["matrices"].reshape(*description["shape"], 4, 4).astype(np.float64)
        description["space"] = "local"
        arrays["matrices"] = world_to_local(world, description["parents"],
                                            vectors=description["vectors"])
        for name in ("scales", "quadrants"):
            arrays.pop(name, None)


def stand_on_bones(members: Mapping[str, Any], description: Description,
                   arrays: dict[str, Array]) -> None:
    """Gives local rotations that have come without translations those of the pose at rest."""
    offsets = np.asarray(members["offsets"])
    matrices = arrays["matrices"] = np.array(arrays["matrices"]).reshape(
        *description["shape"], 4, 4)
    if offsets.shape[-2:] == (matrices.shape[-3], 3):
        places = matrices[..., 3, :3] if description["vectors"] == "row" else matrices[..., :3, 3]
        places[...] = offsets[members.get("clip", 0)] if offsets.ndim == 3 else offsets


def check_place(path: str) -> None:
    """Raises Python's own error, such as FileNotFoundError, where no file can be made."""
    folder = os.path.dirname(os.path.realpath(path))
    os.stat(os.path.join(folder, ""))
    if os.path.isdir(path):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), path)
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), path)


def write(path: str, description: Description, arrays: dict[str, Array]) -> None:
    packed = [np.require(array, requirements=["C", "A"]) for array in arrays.values()]
    text = json.dumps({**description, "precision": "f32" if packed[0].itemsize == 4 else "f64",
                       "arrays": {name: place for place, name in enumerate(arrays)}})
    check_place(path)
    for note in json.loads(_library.write(os.fsencode(path), text, packed)):
        warnings.warn(note, stacklevel=3)


def save(path: PathLike, data: Union[Mapping[str, Any], Loaded, ArrayLike], *,
         vectors: str = "auto", fps: Optional[float] = None, order: Optional[str] = None,
         shear: str = "keep", noise: Optional[float] = None,
         skeleton: Union[PathLike, Mapping[str, Any], Loaded, None] = None,
         joints: Union[str, Sequence[str], None] = None, form: Optional[str] = None,
         position: Optional[ArrayLike] = None) -> None:
    """Write a file as the program does. It appears whole or not at all.

    path: its extension names the format. ".npz", ".npy" and ".csv" hold parts, the last two also
        matrices, and ".bvh", ".glb" and ".gltf" a clip made of either.
    data: parts as `compose` takes them, the result of `load`, matrices, or with `form` rotations.
    form: the form of bare rotations, by the names that `convert` takes.
    position: the root's place in each frame of such rotations.
    skeleton: an animation file or a loaded clip, or an NPZ with parents and joint positions, whose
        names, bones and frame time the rotations get.
    joints: the only joints to write. The others are folded into their children.
    vectors: converts parts and the result of `load`, and says what an array is.
    fps: frames a second, in place of the clip's own times. Without either it is 30.
    order: the rotation channels of a BVH as it lists them, such as "ZXY". The default is those of
        the BVH that was loaded, or else "ZXY".
    shear: "keep" makes an extra node in glTF, and refuses a BVH. "drop" takes the nearest rotation.
    noise: how far a frame of a clip may miss its matrix rather than jump, as in `decompose`.

    What the program would say about the data is a warning, and what it would refuse a ValueError.
    """
    name = os.fsdecode(path)
    if "\0" in name:
        raise ValueError(f"path must not hold a zero byte, as {name!r} does")
    _library.choice("vectors", vectors, _rules.VECTORS)
    drop_shear = bool(_library.choice("shear", shear, ("keep", "drop")))
    if order is not None:
        _library.choice("order", order, _rules.ORDERS)
    if fps is not None and not 0 < fps < math.inf:
        raise ValueError(f"fps must be above 0, not {fps}")
    noise = None if noise is None else _library.noise_size(noise)
    kind = _rules.ask("clip_format", name)
    if not kind and (skeleton is not None or joints is not None):
        raise ValueError(f"{name}: skeleton and joints are for .bvh, .glb and .gltf; load has them "
                         "too, for other files")
    if form is not None and not isinstance(data, (Mapping, Loaded)):
        data = as_parts(data, form, position)
    elif form is not None or position is not None:
        raise TypeError("form and position describe an array of rotations, and position needs form")
    members = members_of(data)
    stores_parts = isinstance(data, Mapping) and not kind
    has_clock = kind or (stores_parts and {"names", "parents", "times"} & set(members))
    for keyword, idle in (("order", order is not None and kind != "bvh"),
                          ("shear", drop_shear and not kind), ("noise", noise and not kind),
                          ("fps", fps is not None and not has_clock)):
        if idle:
            warnings.warn(f"{name}: {keyword}= changes nothing for this file", stacklevel=2)

    description, arrays = (stored_parts(data, members, vectors)
                           if isinstance(data, Mapping) and stores_parts
                           else whole_matrices(data, members, vectors))
    description.update(runs=[[0, 0, math.prod(description["shape"])]], clip_names=[])
    if kind or stores_parts:
        describe_clip(members, description, arrays, fps)
        description.update(_clip.unit_and_axes(members))
    if kind:
        if skeleton is None and np.any(np.asarray(members.get("parents", -1)) == LOST):
            raise ValueError(f"{name}: {LOST_PARENTS}")
        lent = isinstance(skeleton, (Mapping, Loaded))
        noise = (members.get("noise") or None) if noise is None else noise
        words = words_of(shear=shear, fps=fps and float(fps), order=order, noise=noise)
        words += option_words("bake", {"skeleton": None if lent else skeleton, "joints": joints})
        description.update(still=_clip.is_still(members, description["shape"]),
                           words=[os.fsdecode(word) for word in words])
        if lent:
            description["skeleton"] = lent_skeleton(skeleton)
        make_local(description, arrays)
        if (isinstance(data, Mapping) and "translation" not in described(data) and
                "offsets" in members and "names" in description and skeleton is None):
            stand_on_bones(members, description, arrays)
    write(name, description, arrays)
