"""The Python package against SciPy, on 100,000 float32 matrices."""
import statistics
import sys
import time
from typing import Any, Callable

import numpy as np
import scipy
from scipy.spatial.transform import Rotation

import unmatrix

COUNT = 100_000
TURN_SECONDS = 0.03


def nanoseconds(calls: list[Callable[[], Any]], turns: int) -> list[tuple[float, float]]:
    """The median for each matrix, over whole turns and over the first call of each."""
    times: list[list[list[float]]] = [[] for _ in calls]
    for _ in range(turns):
        for call, taken in zip(calls, times):
            turn: list[float] = []
            while sum(turn) < TURN_SECONDS:
                start = time.perf_counter()
                call()
                turn.append(time.perf_counter() - start)
            taken.append([seconds / COUNT * 1e9 for seconds in turn])
    return [(statistics.median(map(statistics.fmean, taken)),
             statistics.median(turn[0] for turn in taken)) for taken in times]


def main() -> None:
    matrices = unmatrix.compose(rotation=Rotation.random(COUNT, 1).as_quat().astype(np.float32),
                                translation=[1, 2, 3])
    turns = np.ascontiguousarray(matrices[:, :3, :3])
    print(f"| SciPy {scipy.__version__} | its ns | our ns | speed | target | result "
          "| one thread | first call |\n|---|" + "---:|" * 7)
    for form, method, arguments, target in (("quaternion", "as_quat", (), 5),
                                            ("euler", "as_euler", ("xyz",), 100)):
        (theirs, their_first), (ours, our_first), (alone, _) = nanoseconds(
            [lambda: getattr(Rotation.from_matrix(turns), method)(*arguments),
             lambda: unmatrix.decompose(matrices, rotation=form),
             lambda: unmatrix.decompose(matrices, rotation=form, threads=1)],
            1 if "--quick" in sys.argv else 21)
        print(f"| `{method}` | {theirs:.0f} | {ours:.1f} | {theirs / ours:.1f}× | ≥ {target}× "
              f"| {'met' if theirs >= target * ours else 'missed'} | {theirs / alone:.1f}× "
              f"| {their_first / our_first:.1f}× |")


if __name__ == "__main__":
    main()
