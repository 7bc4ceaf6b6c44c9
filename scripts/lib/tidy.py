#!/usr/bin/env python3
"""Runs clang-tidy on the files on standard input, which end with zero bytes: tidy.py BUILD JOBS.

Most of its time goes into the headers of other libraries. So files that are compiled alike are
first checked joined into one. If that finds anything, if only a clash of two private names, each of
them is checked alone, and that decides.
"""
import json
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MOST_JOINED = 12
ALTERS_OTHERS = re.compile(r"(?m)^(#define|using namespace) ")
# A name at the top level of an unnamed namespace.
PRIVATE = re.compile(r"(?ms)^namespace \{$(.*?)^\}  // namespace$")
DEFINED = re.compile(r"(?m)^(?:(?:class|struct|using) |(?:[\w:<>,*&]+ )+)(\w+)(?:\(| [={:f]|\{)")


def tidy(*words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["clang-tidy", "--quiet", *map(str, words)], capture_output=True,
                          text=True, check=False)


def groups_of(files: list[Path], build: Path) -> list[tuple[list[str], list[Path]]]:
    """Files of one folder with the same flags, and no private name in common."""
    commands = {Path(entry["file"]): shlex.split(entry["command"])[1:-4]
                for entry in json.loads((build / "compile_commands.json").read_text())}
    alike: dict[tuple[object, ...], list[tuple[set[str], list[Path]]]] = defaultdict(list)
    for path in files:
        names = set(DEFINED.findall("".join(PRIVATE.findall(path.read_text()))))
        alone = path not in commands or ALTERS_OTHERS.search(path.read_text())
        candidates = alike[(path,) if alone else (path.parent, *commands[path])]
        for taken, members in candidates:
            if len(members) < MOST_JOINED and not taken & names:
                taken |= names
                members.append(path)
                break
        else:
            candidates.append((names, [path]))
    found = [(commands.get(members[0], []), members)
             for candidates in alike.values() for _, members in candidates]
    return sorted(found, key=lambda group: -len(group[1]))


def check(flags: list[str], members: list[Path], build: Path) -> bool:
    if len(members) > 1:
        joined = build / f"joined-{members[0].parent.name}-{members[0].name}"
        joined.write_text("".join(path.read_text() for path in members))
        if tidy("--checks=-readability-duplicate-include,-readability-redundant-declaration",
                joined,
                "--", *flags, f"-iquote{members[0].parent}").returncode == 0:
            return True
        print(f"unmatrix: checking {members[0].name} and {len(members) - 1} more one by one")
    results = [tidy("-p", build, path) for path in members]
    for result in results:
        if result.returncode != 0:
            print(result.stdout + result.stderr, flush=True)
    return all(result.returncode == 0 for result in results)


def main() -> int:
    build, jobs = Path(sys.argv[1]).resolve(), int(sys.argv[2])
    files = [Path(name).resolve() for name in sys.stdin.read().split("\0") if name]
    with ThreadPoolExecutor(jobs) as pool:
        passed = list(pool.map(lambda group: check(group[0], group[1], build),
                               groups_of(files, build)))
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
