"""A folder is one input for load and world_positions, and a list of files for Dask."""
from __future__ import annotations

import warnings

import dask
import numpy as np

import common  # noqa: F401
import unmatrix
import unmatrix.dask
from captures import capture, motion, positions
from harness import WAVE, ProgramTest
from oracle import sample, transposed


class Folders(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.data = self.folder / "data"
        (self.data / "b").mkdir(parents=True)
        self.names = [f"b/{number:02}.bvh" for number in range(40)]
        self.values = [motion(3 + 600 * (number == 5), number) for number in range(40)]
        for number, name in enumerate(self.names):
            self.write(f"data/{name}", capture(self.values[number], size=1 + number % 3))

    def test_load_gives_what_the_program_merges(self) -> None:
        for options, words in (({}, ()), ({"fps": 25, "space": "world", "length_scale": 2},
                                          ("--fps=25", "--space=world", "--length-scale=2"))):
            loaded = unmatrix.load(self.data, **options)
            merged = self.decompose("data", "--merge", *words)
            self.assertEqual(loaded.clip_names, self.names)
            self.assert_identical(loaded.clip, merged["clip"])
            self.assert_identical(loaded.times, merged["times"])
            self.assert_identical(loaded.matrices, np.concatenate(
                [unmatrix.load(self.data / name, **options).matrices for name in self.names]))
            self.assert_same_parts(unmatrix.decompose(loaded), merged)

    def test_files_that_do_not_fit_or_are_broken_are_named(self) -> None:
        self.write("data/wave.bvh", WAVE.read_bytes())
        with self.assertRaisesRegex(ValueError, "40 files have 4 joints.*5 joints.*wave.bvh"):
            unmatrix.load(self.data)
        self.write("data/wave.bvh", capture(motion(3, 0), declared=9) + "1 2\n")
        with self.assertRaisesRegex(ValueError, "1 file cannot be read.*wave.bvh.*frame 3"):
            unmatrix.load(self.data)

    def test_the_same_note_is_one_warning(self) -> None:
        for name, values in zip(self.names, self.values):
            self.write(f"data/{name}", capture(values, declared=len(values) + 1))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            unmatrix.load(self.data)
        self.assertEqual([each.filename for each in caught], [__file__])
        self.assertIn("39 other files", str(caught[0].message))

    def test_arrays_become_clips_of_one_side(self) -> None:
        (self.folder / "arrays").mkdir()
        self.save(transposed(sample(2)), "arrays/a.npy")
        self.save(sample(3), "arrays/b.npy")
        loaded = unmatrix.load(self.folder / "arrays")
        self.assertEqual((loaded.vectors, loaded.clip.tolist()), ("column", [0, 0, 1, 1, 1]))
        self.assert_identical(loaded.matrices, transposed(np.concatenate([sample(2), sample(3)])))

    def test_world_positions_are_those_of_the_program(self) -> None:
        joints, sites = unmatrix.world_positions(self.data, precision="f32")
        merged = self.decompose("data", "--merge", "--world-positions", "--precision=f32")
        self.assert_identical(joints, merged["world_position"])
        self.assert_identical(sites, merged["end_site_position"])
        for found, expected in zip(unmatrix.world_positions(self.data / self.names[5]),
                                   positions(self.values[5], size=3)):
            np.testing.assert_allclose(found, expected, atol=1e-9)
        with self.assertRaisesRegex(TypeError, "unexpected keyword argument 'rate'"):
            unmatrix.world_positions(self.data, rate=30)

    def test_dask_has_a_task_for_each_file_that_holds_matrices(self) -> None:
        merged = self.decompose("data", "--merge")
        self.write("data/parts.npz", self.read("parts.npz"))
        self.write("data/README.txt", "Our walks.\n")
        with self.assertWarnsRegex(UserWarning, "README.txt: holds no matrices"):
            tasks = unmatrix.dask.decompose_files(self.data)
        found = dask.compute(*tasks)
        self.assertEqual([parts.clip_names for parts in found], [[name] for name in self.names])
        self.assert_identical(np.concatenate([parts.rotation for parts in found]),
                              merged["rotation"])
