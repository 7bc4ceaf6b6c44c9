"""The names and the rules that the package shares with the program. rules.cpp gives them."""
from __future__ import annotations

import json
from typing import Any

from . import _library


def ask(question: str, subject: str = "") -> Any:
    return json.loads(_library.ask(question, subject))


TABLES = ask("tables")
VERSION: str = TABLES["version"]
ORDERS, MIRRORS, SIDES, SPACES = (tuple(TABLES[name])
                                  for name in ("order", "mirror", "vectors", "space"))
VECTORS = ("auto", *SIDES)
DEFAULT_VECTORS: str = TABLES["default_vectors"]
DEFAULT_FPS: float = TABLES["default_fps"]
ROUNDING_ITEMS: int = TABLES["rounding_items"]
FORMAT_VERSION: int = TABLES["format_version"]

# By the last axes of an array and a convention that fits them: the rows and the columns.
LAYOUTS: dict[tuple[int, ...], dict[str, list[int]]] = {
    tuple(axes): sides for axes, sides in TABLES["layouts"] if sides}

# The shape of each numeric part of one matrix, by the form and the method.
PART_SHAPES: dict[tuple[str, str], dict[str, tuple[int, ...]]] = {
    (form, method): {name: tuple(shape) for name, shape in parts.items()}
    for form, methods in TABLES["parts"].items() for method, parts in methods.items()}
PARTS = ("translation", "scale", "shear", "scale_orientation", "rotation", "perspective",
         "homogeneous")
