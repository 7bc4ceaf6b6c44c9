"""unmatrix.dask gives the results of one process."""
from __future__ import annotations

import logging
import os
import signal
import tempfile
from pathlib import Path

import dask
import dask.array as da
import numpy as np
from distributed import Client, LocalCluster

import unmatrix.dask
from common import ROOT, PartsTest
from oracle import Array, sample

FILES = [ROOT / "examples/wave.bvh", ROOT / "examples/clips/rig.dae",
         ROOT / "examples/clips/camera.csv"]
OPTIONS = {"rotation": "euler", "degrees": True, "continuous": True}


def spinning() -> Array:
    """Four tracks that turn five times, and start hidden."""
    angles = np.linspace(0, 1800, 400)[:, None, None] * np.linspace([0, 0, 1], [0.1, 0, 0.9], 4)
    return unmatrix.compose(rotation=angles, form="euler", degrees=True, translation=[1, 2, 3],
                            scale=(np.arange(400) > 120)[:, None, None] * np.ones(3), vectors="row")


def die_once(value: object, mark: Path) -> object:
    """Kills the first worker that gets here."""
    try:
        mark.touch(exist_ok=False)
    except FileExistsError:
        return value
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    raise AssertionError


class Lazily(PartsTest):
    def test_nothing_is_computed_until_it_is_asked_for(self) -> None:
        broken = da.from_delayed(dask.delayed(lambda: 1 / 0)(), (9, 4, 4), np.float32)
        parts = unmatrix.dask.decompose(broken, rotation="matrix")
        self.assertEqual((parts.rotation.shape, parts.rotation.dtype), ((9, 3, 3), np.float32))
        self.assertRaises(ZeroDivisionError, parts.compute)
        self.assertRaises(ValueError, unmatrix.dask.decompose, broken, rotation="spin")
        self.assertRaises(ValueError, unmatrix.dask.decompose, broken[:, :2])

    def test_any_chunks(self) -> None:
        for matrices, chunks in ((sample(10, 3), (3, 2, 2, 3)), (sample(), 2),
                                 (sample(9).reshape(9, 16), 5), (sample(9)[..., :3], 2)):
            for options in ({}, {"method": "polar", "continuous": True, "precision": "f32"}):
                self.assert_same(
                    unmatrix.dask.decompose(da.from_array(matrices, chunks), **options).compute(),
                    unmatrix.decompose(matrices, **options))

    def test_time_on_another_axis(self) -> None:
        expected = unmatrix.decompose(spinning(), **OPTIONS)
        array = da.from_array(spinning().swapaxes(0, 1), (2, 50, 4, 4))
        for axis in (1, -1):
            lazy = unmatrix.dask.decompose(array, rotation="euler:xyz:degrees", continuous=True,
                                           axis=axis)
            self.assert_same(lazy[2, 100:].compute(), expected[100:, 2])
        self.assertRaisesRegex(ValueError, "2 leading axes", unmatrix.dask.decompose, array, axis=2)

    def test_chunks_never_differ_in_convention(self) -> None:
        late = np.concatenate([np.tile(np.eye(4), (5, 1, 1)), sample(5)])
        late[:5, :2, :2] = [[0, 1], [-1, 0]]
        late[9, :3, 3] = 1
        self.assert_identical_start(late, 4)
        self.assert_identical_start(late.reshape(5, 2, 4, 4), (5, 1, 4, 4))
        with self.assertRaisesRegex(ValueError, r"matrix \[5\] has .* neither"):
            unmatrix.dask.decompose(da.from_array(late[[*range(5), 9]], 4)).compute()
        self.assertRaises(TypeError, unmatrix.dask.decompose, unmatrix.load(FILES[0]))

    def test_the_convention_takes_a_pass_of_its_own(self) -> None:
        """Otherwise every chunk would wait in memory for the last."""
        reads: list[int] = []

        def read(chunk: int) -> Array:
            reads.append(chunk)
            return sample(4, 2)

        array = da.concatenate([da.from_delayed(dask.delayed(read)(chunk), (4, 2, 4, 4), float)
                                for chunk in range(3)])[::-1] * 2
        for options, passes in (({}, 2), ({"continuous": True}, 2), ({"vectors": "row"}, 1)):
            reads.clear()
            parts = unmatrix.dask.decompose(array, **options).compute(scheduler="synchronous")
            self.assertEqual((parts.vectors, sorted(reads)), ("row", sorted([0, 1, 2] * passes)))
        self.assertEqual(unmatrix.dask.decompose(array.rechunk(3)).vectors.compute(), "row")

    def assert_identical_start(self, matrices: Array, chunks: object) -> None:
        lazy = unmatrix.dask.decompose(da.from_array(matrices, chunks))
        np.testing.assert_array_equal(lazy.rotation[0].compute(),
                                      unmatrix.decompose(matrices).rotation[0])

    def test_a_bad_file_can_be_returned(self) -> None:
        tasks = unmatrix.dask.decompose_files([FILES[0], "absent.bvh"], errors="return")
        self.assertEqual([type(found) for found in dask.compute(*tasks)],
                         [unmatrix.Parts, FileNotFoundError])


class OnACluster(PartsTest):
    def test_a_worker_that_is_killed_halfway_changes_no_result(self) -> None:
        with tempfile.TemporaryDirectory() as name, \
                LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                             dashboard_address=None, local_directory=name,
                             silence_logs=logging.CRITICAL) as cluster, Client(cluster):
            marks = [Path(name, "array"), Path(name, "files")]
            for options in (OPTIONS, {"rotation": "matrix"}):
                array = da.from_array(spinning(), (50, 2, 4, 4))
                fatal = array[200:250].map_blocks(die_once, marks[0], meta=array._meta)
                lazy = unmatrix.dask.decompose(da.concatenate([array[:200], fatal, array[250:]]),
                                               **options)
                self.assert_same(lazy.compute(), unmatrix.decompose(spinning(), **options))
                self.assertTrue(marks[0].exists())
                marks[0].unlink()

            held = da.from_array(spinning(), (50, 2, 4, 4)).persist()
            for options in (OPTIONS, {}):
                self.assert_same(unmatrix.dask.decompose(held, **options).compute(),
                                 unmatrix.decompose(spinning(), **options))

            tasks = unmatrix.dask.decompose_files(FILES * 4, precision="f32", **OPTIONS)
            tasks[6] = dask.delayed(die_once)(tasks[6], marks[1])
            for path, found in zip(FILES * 4, dask.compute(*tasks)):
                self.assert_same(found,
                                 unmatrix.decompose(unmatrix.load(path, precision="f32"),
                                                    **OPTIONS))
            self.assertTrue(marks[1].exists())
