"""Check that each folder of the source includes only those below it, and that no type has a twin.

Usage: check_layers.py SOURCE_FOLDER
"""
from __future__ import annotations

import re
import sys
from pathlib import Path

# What lies directly under each layer. A layer may include itself and all that these lead to.
# Every folder of io/formats is a layer of its own, so that no format includes another.
UNDER: dict[str, list[str]] = {
    "engine/common": [],
    "engine/reference": ["engine/common"],
    "engine/kernels/simd": ["engine/common"],
    "engine/kernels/math": ["engine/kernels/simd"],
    "engine/kernels/memory": ["engine/kernels/simd"],
    "engine/kernels/stages": ["engine/kernels/math", "engine/kernels/memory"],
    "engine/kernels/pipeline": ["engine/kernels/stages"],
    "engine/kernels": ["engine/kernels/pipeline"],
    "engine/kernels/isa": ["engine/kernels"],
    "engine/calls": ["engine/common"],
    "engine/c": [],
    "io/base": [],
    "io/stream": ["io/base"],
    "io/scene": ["io/stream"],
    "io/detect": ["io/scene"],
    "io/formats/*": ["io/detect"],
    "io/clip": ["io/detect"],
    "io": ["io/formats/*", "io/clip"],
    "tools": ["io"],
    "tools/check": ["tools"],
    "tools/check/reports": ["tools/check"],
    "tools/bake": ["tools"],
    "tools/verify": ["tools"],
    "tools/options": ["tools/check", "tools/bake"],
    "cli": ["tools/check/reports", "tools/options", "tools/verify"],
    "cli/commands": ["cli"],
    "tools/api": ["tools/options"],
    "python": ["tools/api", "tools/check/reports", "tools/verify"],
}
# Folders that only sort the files of the layer that they lie in.
DRAWERS = {"tools/bake/keys", "tools/bake/onto", "tools/bake/gltf", "tools/bake/bvh"}
INCLUDE = re.compile(r'#include "(.*)"')
FLAG = re.compile(r'"[^"]*(--[a-z]{2}| -o\b)')
# Outside the engine, these are for io/base/system_*.cpp alone.
SYSTEM = re.compile(r"#\s*include <(sys/.*|windows\.h|unistd\.h|fcntl\.h|io\.h|dirent\.h|pthread\.h"
                    r"|csignal|signal\.h|filesystem|fstream|iostream)>|\bf(open|puts|write)\("
                    r"|std::filesystem")
# Their last bits differ between C libraries.
INEXACT = re.compile(r"std::(a?sinh?|a?cosh?|a?tan[2h]?|pow|exp2?|log(2|10)?|hypot|cbrt|sqrt)\(")
NAMESPACE = re.compile(r"namespace ([\w:]*) ?\{")
TYPE = re.compile(r"(?:struct|class|enum class) (\w+)(?: final)?(?: :.*)? \{")


def home_of(path: str) -> str:
    folder = path.rpartition("/")[0]
    return home_of(folder) if folder in DRAWERS else folder


def layer_of(folder: str) -> str:
    return "io/formats/*" if folder.startswith("io/formats/") else folder


def lies_under(lower: str, upper: str) -> bool:
    return any(lower == each or lies_under(lower, each) for each in UNDER[upper])


def faults_of(name: str, text: str) -> list[str]:
    folder = home_of(name)
    if layer_of(folder) not in UNDER:
        return [f"{name}: its folder has no place among the layers"]
    faults = []
    for number, line in enumerate(text.splitlines(), 1):
        if include := INCLUDE.match(line):
            other = home_of(include[1])
            if other != folder and not lies_under(layer_of(other), layer_of(folder)):
                faults.append(f"{name}:{number}: {include[1]} does not lie below {folder}")
        elif FLAG.search(line) and not folder.startswith("cli"):
            faults.append(f"{name}:{number}: only cli knows flags; use ReadOptions::spell")
        elif SYSTEM.search(line) and name.startswith(("io/", "tools/", "cli/")) \
                and not name.startswith("io/base/system_"):
            faults.append(f"{name}:{number}: only io/base/system.hpp talks to the system")
        elif INEXACT.search(line) and name.startswith(("io/", "tools/bake/")) \
                and name != "io/base/elementary.hpp":
            faults.append(f"{name}:{number}: differs between systems; use io/base/elementary.hpp")
    return faults


def twins_among(headers: list[Path]) -> list[str]:
    """Two types of one name compile, and the linker then gives both the same functions."""
    homes: dict[tuple[str, str], Path] = {}
    faults = []
    for path in headers:
        namespace = ""
        for line in path.read_text(encoding="utf-8").splitlines():
            if opened := NAMESPACE.match(line):
                namespace = opened[1]
            elif namespace and (defined := TYPE.match(line)):
                if (home := homes.setdefault((namespace, defined[1]), path)) != path:
                    faults.append(f"{path}: {namespace}::{defined[1]} is also a type in {home}")
    return faults


def main() -> int:
    source = Path(sys.argv[1])
    files = sorted(source.rglob("*.[ch]pp"))
    faults = [fault for path in files for fault in faults_of(path.relative_to(source).as_posix(),
                                                             path.read_text(encoding="utf-8"))]
    faults += twins_among([*source.rglob("*.hpp"), *source.parent.glob("include/*/*.hpp")])
    print(*faults, f"{len(files)} files, {len(faults)} faults", sep="\n")
    return 0 if files and not faults else 1


if __name__ == "__main__":
    sys.exit(main())
