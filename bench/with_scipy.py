"""The Python package against SciPy, on 100,000 float32 rotation matrices."""
import statistics
import sys
import time
from typing import Any, Callable

import numpy as np
import scipy
from scipy.spatial.transform import Rotation

import unmatrix

COUNT = 100_000


def nanoseconds(calls: list[Callable[[], Any]], turns: int) -> list[float]:
    """The median for each matrix, with the calls taking turns."""
    times: list[list[float]] = [[] for _ in calls]
    for _ in range(turns):
        for call, taken in zip(calls, times):
            start = time.perf_counter()
            call()
            taken.append((time.perf_counter() - start) / COUNT * 1e9)
    return [statistics.median(taken) for taken in times]


def main() -> None:
    matrices = unmatrix.compose(rotation=Rotation.random(COUNT, 1).as_quat().astype(np.float32),
                                translation=[1, 2, 3])
    turns = np.ascontiguousarray(matrices[:, :3, :3])
    print(f"| SciPy {scipy.__version__} | its ns | our ns | speed | on one thread | target | |")
    print("|---|---:|---:|---:|---:|---:|---:|")
    for form, method, arguments, target in (("quaternion", "as_quat", (), 5),
                                            ("euler", "as_euler", ("xyz",), 100)):
        theirs, ours, alone = nanoseconds(
            [lambda: getattr(Rotation.from_matrix(turns), method)(*arguments),
             lambda: unmatrix.decompose(matrices, rotation=form),
             lambda: unmatrix.decompose(matrices, rotation=form, threads=1)],
            1 if "--quick" in sys.argv else 31)
        print(f"| `{method}` | {theirs:.0f} | {ours:.1f} | {theirs / ours:.1f}× "
              f"| {theirs / alone:.1f}× | ≥ {target}× "
              f"| {'met' if theirs >= target * ours else 'missed'} |")


if __name__ == "__main__":
    main()
