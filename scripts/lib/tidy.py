#!/usr/bin/env python3
"""Runs clang-tidy on the files on standard input, which end with zero bytes: tidy.py BUILD JOBS.

Much of its time goes into parsing headers, so it reads them as seldom as it can:

- A file is skipped if it has passed before with the same text, headers, flags and checks.
  Delete BUILD/tidy to forget that.
- Files with the same flags are checked joined into one. Their text is copied and not included,
  because some checks look only at the main file.
- Those that do not compile when joined, as when two have a private name in common, are split off.
- If a joined file has a finding, the members that it touches are checked alone, and that decides.
"""
import hashlib
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import time
from bisect import bisect_left
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

# From this version on, it passes over what is in the headers of other libraries.
TIDY = "clang-tidy-22"
CHECKS = Path(__file__).resolve().parents[2] / ".clang-tidy"
# More would leave cores idle, and make one finding cost many files checked alone.
MOST_JOINED = 60
# readability-duplicate-include forgets the includes before a macro, so each member starts afresh.
SEAM = "#define UNMATRIX_NEXT_FILE\n#undef UNMATRIX_NEXT_FILE\n"


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    #: This file exists once the source has passed as it is now.
    receipt: Path
    #: Its own file and those that it includes.
    texts: frozenset[str]


def run(*words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(word) for word in words], capture_output=True, text=True,
                          errors="replace", check=False)


@cache
def target_of(compiler: str) -> str:
    """The flag with which Clang stands in for a compiler, which may be for another processor."""
    return f"--target={run(compiler, '-dumpmachine').stdout.strip()}"


@cache
def openmp_flag() -> str:
    """Debian installs omp.h for one Clang at a time, so that of the default one is borrowed."""
    return f"-idirafter{run('clang++', '-print-resource-dir').stdout.strip()}/include"


def flags_in(build: Path) -> dict[Path, tuple[str, ...]]:
    """CMake writes each command as COMPILER FLAG... -o OBJECT -c SOURCE."""
    found = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        found[Path(entry["file"]).resolve()] = (target_of(words[0]), openmp_flag(),
                                                *words[1:words.index("-o")])
    return found


@cache
def digest_of(name: str) -> str:
    return hashlib.sha256(Path(name).read_bytes()).hexdigest()


def texts_of(flags: dict[Path, tuple[str, ...]], folder: Path) -> dict[Path, frozenset[str]]:
    """Each file and those that it includes. One that cannot be preprocessed is left out."""
    commands = folder / "commands.json"
    compiler = shutil.which("clang++")
    commands.write_text(json.dumps([
        {"directory": str(folder), "file": str(path), "arguments": [compiler, *own, str(path)]}
        for path, own in flags.items()]))
    rules = run(TIDY.replace("tidy", "scan-deps"), f"--compilation-database={commands}")
    lists = [shlex.split(rule)[1:] for rule in rules.stdout.replace("\\\n", " ").splitlines()]
    return {Path(names[0]): frozenset(names) for names in lists}


class Linter:
    def __init__(self, build: Path) -> None:
        self.started = time.time()
        self.build = build
        self.folder = build / "tidy"
        self.folder.mkdir(exist_ok=True)
        self.flags = flags_in(build)
        self.texts = texts_of(self.flags, self.folder)
        self.settings = (run(TIDY, "--version").stdout + CHECKS.read_text()
                         + Path(__file__).read_text())

    def describe(self, path: Path) -> Source:
        """The receipt is named after all that the verdict depends on, even the comments."""
        flags, texts = self.flags.get(path, ()), self.texts.get(path, frozenset())
        contents = [(name, digest_of(name)) for name in sorted(texts)]
        digest = hashlib.sha256(repr((self.settings, path, flags, contents)).encode())
        return Source(path, flags, self.folder / f"{digest.hexdigest()}.passed", texts)

    def is_unedited(self, source: Source) -> bool:
        return all(Path(name).exists() and Path(name).stat().st_mtime < self.started
                   for name in source.texts)

    def join(self, group: list[Source]) -> tuple[Path, list[str]]:
        """A file with the text of them all, and the flags to compile it with."""
        joined = self.folder / f"{group[0].receipt.stem}.cpp"
        joined.write_bytes(b"".join(f'{SEAM}#line 1 "{source.path}"\n'.encode()
                                    + source.path.read_bytes() for source in group))
        folders = sorted({f"-iquote{source.path.parent}" for source in group})
        return joined, [*group[0].flags, *folders]

    def suspects(self, group: list[Source]) -> list[Source]:
        """The members that the findings in their joined file touch."""
        if len(group) == 1:
            return group
        joined, flags = self.join(group)
        result = run(TIDY, "--quiet", f"--config-file={CHECKS}", joined, "--", *flags,
                     "-ferror-limit=0")
        lines = joined.read_bytes().split(b"\n")
        joined.unlink()
        if result.returncode == 0:
            return []
        starts = [lines.index(f'#line 1 "{source.path}"'.encode()) for source in group]

        def members_at(pattern: str) -> list[Source]:
            places = re.findall(rf"^{re.escape(str(joined))}:(\d+):{pattern}", result.stdout, re.M)
            touched = {bisect_left(starts, int(line)) - 1 for line in places}
            return [group[index] for index in sorted(touched)]

        if "[clang-diagnostic-error]" in result.stdout:
            clashing = members_at(r".*\[clang-diagnostic-error\]")
            if len(clashing) in (0, len(group)):
                clashing = group[len(group) // 2:]
            others = [source for source in group if source not in clashing]
            return self.suspects(others) + self.suspects(clashing)
        # A finding in a header may be anyone's, unless the analyzer shows its way there.
        errors = re.findall(r"^(.*?):\d+:\d+: error: .*\[(.*)\]$", result.stdout, re.M)
        if any(path != str(joined) and "clang-analyzer" not in check for path, check in errors):
            return group
        return members_at("") or group

    def passes_alone(self, source: Source) -> bool:
        result = run(TIDY, "--quiet", f"--extra-arg={openmp_flag()}", "-p", self.build, source.path)
        if result.returncode != 0:
            print(result.stdout + result.stderr, flush=True)
        return result.returncode == 0

    def check(self, group: list[Source]) -> bool:
        alone = self.suspects(group)
        passed = [source for source in group if source not in alone or self.passes_alone(source)]
        for source in passed:
            # clang-tidy guesses the flags of a file that the build leaves out, so its headers are
            # unknown here. A file that was edited meanwhile may not be the one that passed.
            if source.texts and self.is_unedited(source):
                source.receipt.touch()
        return passed == group


def compiled_alike(sources: list[Source]) -> list[list[Source]]:
    alike: dict[object, list[Source]] = defaultdict(list)
    for source in sources:
        alike[source.flags or source.path].append(source)
    groups: list[list[Source]] = []
    for members in alike.values():
        size = math.ceil(len(members) / math.ceil(len(members) / MOST_JOINED))
        groups += [members[first:first + size] for first in range(0, len(members), size)]
    return groups


def main() -> int:
    linter, jobs = Linter(Path(sys.argv[1]).resolve()), int(sys.argv[2])
    paths = sorted((Path(name).resolve() for name in sys.stdin.read().split("\0") if name), key=str)
    if not paths:
        print("unmatrix: no file was given to clang-tidy", file=sys.stderr)
        return 1
    due = [source for source in map(linter.describe, paths) if not source.receipt.exists()]
    # The largest go first, so that no core is left with one of them at the end.
    groups = sorted(compiled_alike(due), key=len, reverse=True)
    with ThreadPoolExecutor(jobs) as pool:
        passed = list(pool.map(linter.check, groups))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
