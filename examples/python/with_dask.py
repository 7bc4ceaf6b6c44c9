"""An array and a list of files, decomposed by a cluster of local processes."""
from pathlib import Path

import dask
import dask.array
import numpy as np
from distributed import Client

import unmatrix.dask


def main() -> None:
    examples = Path(__file__).parents[1]
    angles = np.linspace(0, 720, 100_000)[:, None] * [0, 0, 1]
    spin = unmatrix.compose(rotation=angles, form="euler", degrees=True)
    with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None):
        parts = unmatrix.dask.decompose(dask.array.from_array(spin, chunks=(10_000, 4, 4)),
                                        rotation="euler", degrees=True, continuous=True)
        print(f"it turns by {parts.rotation[-1, 2].compute():.0f} degrees")
        files = [examples / "wave.bvh", examples / "clips/rig.dae"]
        for path, found in zip(files, dask.compute(*unmatrix.dask.decompose_files(files))):
            print(path.name, found.status.shape)


if __name__ == "__main__":
    main()
