"""Takes parts as callers hold them: a `Parts`, a mapping of their own, or a program's NPZ."""
from __future__ import annotations

import dataclasses
from typing import Any, Mapping, Optional

import numpy as np

from . import _library, _rules
from ._arrays import in_a_row
from ._results import Parts

MEMBERS = tuple(member.name for member in dataclasses.fields(Parts))
CONVENTIONS = ("vectors", "form", "order", "degrees")
DESCRIBING = (*_rules.PARTS, *CONVENTIONS)


def plain(value: Any) -> Any:
    """Text, a number or a list of them, from the array that an NPZ or HDF5 file made of it."""
    if type(value) in (str, bool):
        return value
    array = np.asarray(value)
    flat = [item.decode() if isinstance(item, bytes) else item for item in array.ravel().tolist()]
    return flat if array.ndim else flat[0]


def stored_options(parts: Mapping[str, Any]) -> dict[str, Any]:
    """What an NPZ of the program says of its numbers."""
    version = int(plain(parts["format_version"]))
    if version > _rules.FORMAT_VERSION:
        raise ValueError(f"the parts have format version {version}, and this unmatrix reads up to "
                         f"{_rules.FORMAT_VERSION}")
    return dict(_rules.ask("stored_options", str(plain(parts.get("options", "")))))


def described(parts: Optional[Mapping[str, Any]]) -> dict[str, Any]:
    """The arrays and conventions of `parts`, by the names of the members of Parts."""
    if parts is None:
        return {}
    if isinstance(parts, Parts):
        if hasattr(parts.status, "dask"):
            raise TypeError("the parts are lazy; call their compute() first")
        members = vars(parts)
        return {name: plain(members[name]) if name in CONVENTIONS else members[name]
                for name in DESCRIBING if members[name] is not None}
    if not isinstance(parts, Mapping):
        raise TypeError("parts must be the result of decompose, or a mapping such as numpy.load "
                        f"gives for an NPZ, not {type(parts).__name__}")
    known = {name: parts[name] for name in _rules.PARTS if name in parts}
    if "format_version" in parts:
        known.update(stored_options(parts))
    else:
        if unknown := set(parts) - set(MEMBERS):
            raise ValueError(f"parts has the unknown keys {sorted(unknown)}; expected "
                             f"{_rules.PARTS}")
        known.update({name: plain(parts[name]) for name in CONVENTIONS if name in parts})
    return {name: value for name, value in known.items() if value is not None}


def with_shape(known: dict[str, Any], parts: Optional[Mapping[str, Any]]) -> dict[str, Any]:
    """Where `keep` left only the status, adds one part of the identity in its shape."""
    if known.keys().isdisjoint(_rules.PARTS) and parts is not None and "status" in parts:
        return {**known, "homogeneous": np.ones(np.shape(parts["status"]))}
    return known


def overridden(earlier: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """What `described` gave, with the keywords that are not None, and every convention settled."""
    given = {name: value for name, value in given.items() if value is not None}
    known: dict[str, Any] = {"vectors": _rules.DEFAULT_VECTORS, "form": "quaternion", **earlier,
                             **given}
    _library.choice("vectors", known["vectors"], _rules.SIDES)
    # A form such as "euler:ZXY" starts afresh, so it takes no unit from the parts that it replaces.
    beside = given if ":" in str(known["form"]) else known
    known["form"], known["order"], known["degrees"] = _library.form_of(
        "form", known["form"], beside.get("order"), beside.get("degrees"))
    if (earlier.get("form") == "matrix" and "rotation" in earlier and "rotation" not in given
            and known["vectors"] != earlier.get("vectors", known["vectors"])):
        known["rotation"] = np.swapaxes(np.asanyarray(known["rotation"]), -1, -2)
    if "rotation" in known:
        known["rotation"] = in_a_row(known["rotation"], known["form"])
    if "shear" in known and "scale_orientation" in known:
        raise ValueError("give shear or scale_orientation, not both")
    known["method"] = "polar" if "scale_orientation" in known else "thomas"
    return known
