"""The program on large files: its time against cp and assimp, and its memory."""
import os
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Optional

from character import write_character
from jobs import measure_jobs, measure_merge
from passes import processor
from runs import Run, run, verdict
from samples import write_sample
from tables import figure, table

GB = 10**9
MOST_MB = 256
CHARACTER_FRAMES = 480


class Files:
    def __init__(self, programs: Path, folder: Path, quick: bool) -> None:
        self.programs, self.folder = programs, folder
        self.unit = GB // 1000 if quick else GB
        self.turns = 1 if quick else 7

    def sample(self, name: str, gigabytes: float, letter: str = "f") -> Path:
        print(f"unmatrix: measuring {gigabytes:g} GB of {name}", file=sys.stderr, flush=True)
        for old in self.folder.iterdir():
            old.unlink()
        path = write_sample(self.folder / name, int(gigabytes * self.unit), letter)
        os.sync()
        return path

    def convert(self, command: str, source: Path, output: str, *options: str) -> Run:
        (self.folder / output).unlink(missing_ok=True)
        return run(self.programs / "unmatrix", command, source, "-o", self.folder / output,
                   *options)

    def against_cp(self, title: str, letter: str, *options: str) -> list[str]:
        source, output = self.sample("in.npy", 1, letter), self.folder / "out.npy"
        theirs, ours = [], []
        for _ in range(self.turns):
            output.unlink(missing_ok=True)
            theirs.append(run("cp", source, output).seconds)
            ours.append(self.convert("decompose", source, output.name, *options).seconds)
        mine, base = statistics.median(ours), statistics.median(theirs)
        return [title, figure(mine), figure(base), figure(mine / base, "× the time"),
                *(["", ""] if options else ["≤ 2×", verdict(mine <= 2 * base)])]

    def against_assimp(self, title: str, source: Path, reader: str, target: bool = True,
                       at_rest: int = 0) -> list[str]:
        """`at_rest` counts the poses of nodes without keys, which assimp does not give."""
        turns = [[run(self.programs / "unmatrix_bench_read", each, source).said.split()
                  for each in (reader, "assimp")] for _ in range(self.turns)]
        (_, ours), (_, theirs) = turns[0]
        if int(ours) - at_rest != int(theirs):
            raise ValueError(f"the readers count {ours} and {theirs} poses")
        mine, base = (statistics.median(float(each[0]) for each in side) for side in zip(*turns))
        return [title, f"{mine:.3g}", f"{base:.3g}", figure(base / mine, "× the speed"),
                *(["≥ 3×", verdict(base >= 3 * mine)] if target else ["", ""])]

    def reading(self) -> list[list[str]]:
        rows = [self.against_assimp("reading 0.1 GB of BVH, against assimp",
                                    self.sample("in.bvh", 0.1), "poses")]
        character = write_character(self.folder / "in.fbx", CHARACTER_FRAMES)
        title = f"the keys of a {character.stat().st_size / 1e6:.1f} MB FBX, against assimp"
        return [*rows, self.against_assimp(title, character, "keys", at_rest=CHARACTER_FRAMES),
                self.against_assimp("the same, with every matrix of every frame", character,
                                    "poses", target=False, at_rest=CHARACTER_FRAMES)]

    def streaming(self, kind: str, gigabytes: int, output: str) -> list[list[str]]:
        runs = []
        for size in (gigabytes / 4, gigabytes):
            source = self.sample(f"in.{kind}", size)
            apart = self.convert("decompose", source, f"parts.{output}")
            source.unlink()
            runs.append((apart,
                         self.convert("compose", self.folder / f"parts.{output}", "back.npy")))
        titles = (f"{gigabytes} GB of {kind.upper()} to {output.upper()}",
                  "`compose` of that, to NPY")
        return [[title, figure(large.seconds), figure(large.seconds / small.seconds, "×"),
                 figure(large.own_seconds / small.own_seconds, "×"), figure(large.megabytes),
                 verdict(large.megabytes <= MOST_MB)]
                for title, small, large in zip(titles, *runs)]


def measure_large_files(programs: Path, results: Path, quick: bool) -> str:
    with tempfile.TemporaryDirectory(dir=results) as folder:
        files = Files(programs, Path(folder), quick)
        speed = [files.against_cp("1 GB of float NPY to NPY, against `cp`", "f"),
                 files.against_cp("the same with `--threads 1`", "f", "--threads=1"),
                 files.against_cp("1 GB of double NPY to NPY, against `cp`", "d"),
                 *files.reading()]
        memory = [row for case in (("npy", 4, "npy"), ("npz", 4, "npz"), ("csv", 4, "csv"),
                                   ("bvh", 1, "npy")) for row in files.streaming(*case)]
    return (table("Speed on files", ["", "ours, s", "theirs, s", "ratio", "target", "result"],
                  speed)
            + table("Memory on files", ["", "seconds", "against ¼ the size", "in user time",
                                        "resident MB", f"≤ {MOST_MB}"], memory))


def measure_files(programs: Path, results: Path, quick: bool, capture: Optional[Path],
                  which: str) -> str:
    jobs = ""
    for measure in (measure_merge,) if which == "merge" else (measure_jobs, measure_merge):
        with tempfile.TemporaryDirectory(dir=results) as folder:
            jobs += measure(programs, Path(folder), quick, capture)
    return (("A quick run on files a thousandth the size: not a measurement.\n\n" if quick else "")
            + f"{processor()}, {os.cpu_count()} cores.\n\n" + jobs
            + (measure_large_files(programs, results, quick) if which == "all" else ""))
