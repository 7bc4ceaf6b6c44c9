"""Whole jobs from file to file, against a bare pass of fast_float and against each other."""
import itertools
import json
import math
import os
import random
import re
import shutil
import statistics
import sys
from pathlib import Path
from typing import Callable, Optional, Union

from runs import Run, run, verdict
from samples import write_sample
from tables import figure, table

INPUT_BYTES = 60_000_000
CORES = 16
CAPTURES = 2000
# Half of the captures are shorter than this, and one in 40 is over five times as long.
MEDIAN_FRAMES = 300
TINY_FILES = 20_000
TINY = "0 2 0 0\n-3 0 0 0\n0 0 4 0\n{} 8 9 1\n"
KEPT = "--keep translation,rotation --precision f32"


def pieces_of(source: Path) -> tuple[bytes, bytes, bytes, bytes]:
    """Of a BVH: all up to its count of frames, that count, the rest of the header, the rows."""
    found = re.search(rb"(?is)(.*?Frames:\s*)(\d+)(.*?Frame Time:[^\n]*\n)(.+)",
                      source.read_bytes())
    if not found:
        raise ValueError(f"{source}: not a BVH with frames")
    return found[1], found[2], found[3], found[4]


def repeat_capture(source: Path, target: Path, size: int) -> Path:
    """A BVH with its frames over and over, until it has `size` bytes."""
    head, frames, timing, rows = pieces_of(source)
    repeats = math.ceil(size / len(rows))
    # In pieces, because this process's own peak counts towards the memory of those that it starts.
    with target.open("wb") as out:
        out.write(head + b"%d" % (int(frames) * repeats) + timing)
        out.writelines([rows.rstrip() + b"\n"] * repeats)
    return target


def write_captures(source: Path, folder: Path, whole: Path, count: int) -> int:
    """Cuts captures of many lengths from the rows of a BVH, and writes them all once more as one.
    Returns how many frames that has."""
    head, _, timing, text = pieces_of(source)
    rows = [row + b"\n" for row in text.splitlines() if row.strip()]
    chance = random.Random(3)
    lengths = [math.ceil(chance.lognormvariate(math.log(MEDIAN_FRAMES), 0.8)) for _ in range(count)]
    endless = itertools.cycle(rows)
    folder.mkdir()
    with whole.open("wb") as out:
        out.write(head + b"%d" % sum(lengths) + timing)
        for number, frames in enumerate(lengths):
            own = b"".join(itertools.islice(endless, frames))
            (folder / f"{number}.bvh").write_bytes(head + b"%d" % frames + timing + own)
            out.write(own)
    return sum(lengths)


class Jobs:
    """Each job runs several times, in turn with the others, and its figures are medians."""

    def __init__(self, programs: Path, folder: Path) -> None:
        self.programs, self.output = programs, folder / "output"
        self.commands: dict[str, list[Union[str, Path]]] = {}
        self.runs: dict[str, list[Run]] = {}

    def add(self, name: str, source: Path, kind: str, options: str) -> None:
        to_folder = source.is_dir() and "--merge" not in options
        place = ["--format", kind, "-o", self.output] if to_folder else [
            "-o", self.output / f"parts.{kind}"]
        self.commands[name] = [self.programs / "unmatrix", "decompose", source, *map(str, place),
                               *options.split()]

    def take_turns(self, turns: int) -> None:
        """Runs the jobs that were added since the last call."""
        for _ in range(turns):
            for name, command in self.commands.items():
                # Memory that was just freed is cheaper to fill, above all in a virtual machine,
                # so a job follows itself and not whatever came before it.
                for _ in range(2):
                    self.output.mkdir()
                    done = run(*command)
                    shutil.rmtree(self.output)
                self.runs.setdefault(name, []).append(done)
        self.commands = {}

    def median(self, name: str, measure: Callable[[Run], float]) -> float:
        return statistics.median(map(measure, self.runs[name]))

    def row(self, title: str, above: str, below: str, measure: Callable[[Run], float],
            bound: float, at_least: bool = False) -> list[str]:
        top, bottom = self.median(above, measure), self.median(below, measure)
        met = top >= bound * bottom if at_least else top <= bound * bottom
        return [title, f"{top:.3f}", f"{bottom:.3f}", figure(top / bottom, "×"),
                f"{'≥' if at_least else '≤'} {bound:g}×", verdict(met)]


def long_capture(folder: Path, size: int, capture: Optional[Path]) -> Path:
    return (repeat_capture(capture, folder / "in.bvh", size) if capture
            else write_sample(folder / "in.bvh", size))


def serial_share(programs: Path, bvh: Path, space: str, turns: int) -> str:
    """Stages that are in order run beside each other, so only the longest of them sets a limit.
    Opening and closing run alone."""
    output = bvh.with_name("stages.npz")
    runs = []
    for _ in range(1 + turns):
        runs.append(json.loads(run(programs / "unmatrix_bench_stages", space, bvh, output).said))
        output.unlink()
    ends = statistics.median(each["ends"] for each in runs[1:])
    stages = [(*same[0][:2], statistics.median(seconds for _, _, seconds in same))
              for same in zip(*(each["stages"] for each in runs[1:]))]
    total = ends + sum(seconds for _, _, seconds in stages)

    def prediction(title: str, serial: list[float]) -> str:
        speed = total / (ends + max((total - ends) / CORES, *serial))
        return (f"{title}, the serial share is {(ends + sum(serial)) / total:.1%} and its longest "
                f"stage {max(serial) / total:.1%}, which predicts {speed:.1f}× for {CORES} cores.")

    rows = [[name, "in order" if ordered else "any", figure(1000 * seconds),
             f"{seconds / total:.1%}"]
            for name, ordered, seconds in [*stages, ("open and close", True, ends)]]
    waited = statistics.median(each["in_order"] / each["matrices"] for each in runs[1:])
    serial = {name: seconds for name, ordered, seconds in stages if ordered}
    return (table(f"Stages of BVH to NPZ in {space} space, on two threads",
                  ["", "blocks", "ms", "share"], rows)
            + prediction("In all", list(serial.values())) + "\n"
            + prediction("Without the writes, which a file takes one at a time",
                         [seconds for name, seconds in serial.items() if name != "write"])
            + f"\n{waited:.1%} of the poses were taken apart in order.\n\n")


def measure_merge(programs: Path, folder: Path, quick: bool, capture: Optional[Path]) -> str:
    print("unmatrix: measuring a merge", file=sys.stderr, flush=True)
    count = CAPTURES // (100 if quick else 1)
    captures, whole = folder / "captures", folder / "whole.bvh"
    frames = write_captures(capture or write_sample(folder / "rows.bvh", 1), captures, whole, count)
    os.sync()
    jobs = Jobs(programs, folder)
    cases = (("to NPZ", "", True), ("the same on one thread", "--threads 1", False),
             ("as floats at 30 a second, with world positions",
              f"{KEPT} --fps 30 --world-positions", False))
    for title, options, _ in cases:
        jobs.add(f"many {title}", captures, "npz", f"--merge {options}")
        jobs.add(f"one {title}", whole, "npz", options)
    jobs.take_turns(1 if quick else 5)
    measures: dict[str, Callable[[Run], float]] = {
        "": lambda each: each.seconds,
        ", in processor time": lambda each: each.own_seconds + each.system_seconds}
    rows = [jobs.row(title + how, f"many {title}", f"one {title}", measure, 1.3)
            for title, _, both in cases for how, measure in measures.items() if both or not how]
    megabytes = jobs.median("many to NPZ", lambda each: each.megabytes)
    return (f"{count:,} captures of {frames:,} frames and {whole.stat().st_size / 1e6:.0f} MB are "
            f"cut from {capture.name if capture else 'a random one'}, and merge in "
            f"{megabytes:.0f} MB of memory.\n\n"
            + table("A merge against one file of the same frames",
                    ["", "s", "against, s", "ratio", "target", "result"], rows))


def measure_jobs(programs: Path, folder: Path, quick: bool, capture: Optional[Path]) -> str:
    print("unmatrix: measuring whole jobs", file=sys.stderr, flush=True)
    share = 1000 if quick else 1
    size = INPUT_BYTES // share
    bvh = long_capture(folder, size, capture)
    csv = write_sample(folder / "in.csv", size)
    tiny = folder / "tiny"
    tiny.mkdir()
    for number in range(TINY_FILES // share):
        (tiny / f"{number}.txt").write_text(TINY.format(number), encoding="ascii")
    os.sync()

    jobs = Jobs(programs, folder)
    jobs.commands["yardstick"] = [programs / "unmatrix_bench_yardstick", bvh]
    for threads in (1, 2):
        for kind in ("npz", "csv"):
            jobs.add(f"{kind} {threads}", bvh, kind, f"--space world --threads {threads}")
        jobs.add(f"local {threads}", bvh, "npz", f"--threads {threads}")
        jobs.add(f"table {threads}", csv, "npz", f"--threads {threads}")
    jobs.add("npy 1", bvh, "npy", "--space world --threads 1")
    jobs.add("kept 1", bvh, "npz", f"--space world --threads 1 {KEPT}")
    jobs.take_turns(1 if quick else 7)
    stages = "".join(serial_share(programs, bvh, space, 1 if quick else 7)
                     for space in ("world", "local"))
    for kind in ("npz", "csv"):
        jobs.add(f"tiny {kind}", tiny, kind, "")
    jobs.take_turns(1 if quick else 3)

    def user(each: Run) -> float:
        return each.own_seconds

    def clock(each: Run) -> float:
        return each.seconds

    rows = [
        jobs.row("BVH to NPZ, user time against the yardstick", "npz 1", "yardstick", user, 2.5),
        jobs.row("the same on two threads", "npz 2", "yardstick", user, 2.5),
        jobs.row("the same in local space", "local 1", "yardstick", user, 2.5),
        jobs.row("the same in local space on two threads", "local 2", "yardstick", user, 2.5),
        jobs.row(f"one thread with `{KEPT}`", "kept 1", "yardstick", user, 2.2),
        jobs.row("BVH to CSV, user time against the yardstick", "csv 1", "yardstick", user, 15),
        jobs.row("system time for NPZ against NPY", "npz 1", "npy 1",
                 lambda each: each.system_seconds, 1.3),
        *(jobs.row(f"{title}, one thread against two", f"{name} 1", f"{name} 2", clock, bound, True)
          for title, name, bound in (("BVH to NPZ", "npz", 1.8),
                                     ("the same in local space", "local", 1.8),
                                     ("BVH to CSV", "csv", 1.7), ("CSV to NPZ", "table", 1.7))),
        jobs.row(f"{TINY_FILES // share:,} tiny files to NPZ against CSV", "tiny npz", "tiny csv",
                 clock, 1.5),
    ]
    counted = re.search(r"(\d+) matrices", jobs.runs["npz 1"][0].said)
    assert counted
    return (f"The BVH is {capture.name if capture else 'a random capture'}, repeated to "
            f"{bvh.stat().st_size / 1e6:.0f} MB and {int(counted[1]):,} joint poses.\n\n"
            + table("Whole jobs", ["", "s", "against, s", "ratio", "target", "result"], rows)
            + stages)
