"""load, against the program."""
from __future__ import annotations

import json
import warnings

import numpy as np
from scipy.spatial.transform import Rotation

import unmatrix
from common import NAMES, ROOT
from fbx_files import Curve, fbx
from harness import WAVE, ProgramTest
from oracle import sample, transposed
from test_gltf_input import walker


class Load(ProgramTest):
    def test_every_format_gives_what_the_program_gives(self) -> None:
        np.savez(self.folder / "in.npz", a=sample(2), b=sample(3, 2, dtype=np.float32))
        cases = [(WAVE, {"space": "world", "fps": 11}), (ROOT / "examples/clips/rig.dae", {}),
                 (ROOT / "examples/clips/camera.csv", {"columns": "m*"}),
                 ("in.npz", {"array": "b"}),
                 (self.save(sample(0)), {"vectors": "row"}),
                 (self.write("in.json", json.dumps(sample().tolist())), {"precision": "f32"}),
                 (self.write("in.glb", walker().glb()), {"clip": "all"}), ("in.glb", {"clip": 1}),
                 (self.write("in.fbx", fbx({"name": "a", "Lcl Scaling": [1, 2, 3]})), {})]
        for name, options in cases:
            with self.subTest(name):
                stored = self.decompose(name, "--rotation=euler", "--order=ZXY", "--degrees",
                                        *(f"--{key}={value}" for key, value in options.items()))
                parts = unmatrix.decompose(unmatrix.load(self.folder / name, **options),
                                           rotation="euler", order="ZXY", degrees=True)
                for part in {*NAMES, "names", "parents", "times"} & set(stored):
                    self.assert_identical(np.asarray(parts[part]), stored[part])
                self.assert_identical(unmatrix.compose(stored), self.compose("parts.npz"))

    def test_fbx_is_read_at_its_own_rate_or_at_its_keys(self) -> None:
        keys = {"Lcl Translation": {"X": Curve([0, 24], [0, 1])}}
        path = self.folder / self.write("in.fbx", fbx({"name": "a", "keys": keys}))
        np.testing.assert_allclose(unmatrix.load(path).times, np.arange(25) / 24)
        self.assertEqual(unmatrix.load(path, fps="keys").times.tolist(), [0, 1])
        self.assertRaisesRegex(TypeError, 'a number or "keys"', unmatrix.load, path, fps="30")

    def test_a_range_is_a_pair(self) -> None:
        clip = unmatrix.load(WAVE, fps=10, range=(-0.1, 0.2))
        np.testing.assert_allclose(clip.times, [-0.1, 0, 0.1, 0.2], atol=1e-15)
        whole = unmatrix.load(WAVE)
        self.assert_identical(unmatrix.load(WAVE, range=(whole.times[3], None)).matrices,
                              whole.matrices[3:])
        self.assertRaisesRegex(ValueError, "earlier first", unmatrix.load, WAVE, range=(2, 1))
        self.assertRaisesRegex(TypeError, "a pair", unmatrix.load, WAVE, range="1:2")
        self.assertRaisesRegex(ValueError, "this range=", unmatrix.load, WAVE, range=(50, 60))

    def test_what_stands_beside_the_matrices(self) -> None:
        rig = unmatrix.load(ROOT / "examples/clips/rig.dae")
        self.assertEqual((rig.meters, rig.up, rig.clip_names, np.shape(rig)),
                         (0.01, "Z", ["default"], (6, 2, 4, 4)))
        self.assertEqual(unmatrix.load(ROOT / "examples/clips/camera.csv").fields["time"].tolist(),
                         ["0", "0.5", "1"])

    def test_a_guessed_convention_yields_to_a_shown_one(self) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            still, row, column = (unmatrix.load(self.folder / self.save(each))
                                  for each in (np.eye(4), sample(), sample().T))
        self.assert_identical(unmatrix.interpolate(still, row, 0.5),
                              unmatrix.interpolate(np.eye(4), sample().T, 0.5))
        self.assertRaisesRegex(ValueError, "one array is for row", unmatrix.interpolate, sample(),
                               column, 0)

    def test_every_format_comes_for_column_vectors(self) -> None:
        self.assertEqual(unmatrix.load(WAVE).matrices[0, 0, :3, 3].tolist(), [0, 95, 0])
        for path in (WAVE, ROOT / "examples/clips/rig.dae", ROOT / "examples/hero/reach.fbx",
                     ROOT / "examples/hero/hero.gltf", self.folder / self.save(sample(3000)),
                     self.folder / self.save(sample(3)[..., :3], "short.npy")):
            own, row = unmatrix.load(path), unmatrix.load(path, vectors="row")
            self.assertEqual((own.vectors, row.vectors), ("column", "row"))
            self.assert_identical(own.matrices, transposed(row.matrices))

    def test_vectors_converts_what_was_loaded(self) -> None:
        rig = ROOT / "examples/clips/rig.dae"
        for path, side in ((WAVE, "row"), (rig, "row")):
            own, other = unmatrix.load(path), unmatrix.load(path, vectors=side)
            self.assert_identical(other.matrices, transposed(own.matrices))
            parts = unmatrix.decompose(own, vectors=side, rotation="matrix")
            self.assert_same_parts(parts, unmatrix.decompose(other, rotation="matrix"))
            self.assertEqual(parts.vectors, side)
            self.assert_close(unmatrix.interpolate(own, other, 0.5, vectors=side), other.matrices)
        for matrices in (sample(3), sample(3)[..., :3]):
            parts = unmatrix.decompose(unmatrix.load(self.folder / self.save(matrices)),
                                       vectors="column")
            self.assert_close(unmatrix.compose(parts), transposed(sample(3)))

    def test_vectors_settles_a_guess(self) -> None:
        turn = [[0.0, 1, 0], [-1, 0, 0], [0, 0, 1]]
        with self.assertWarnsRegex(UserWarning, "fits both"):
            guessed = unmatrix.load(self.folder / self.save(np.array(turn)))
        np.testing.assert_allclose(
            unmatrix.decompose(guessed, vectors="row", rotation="euler:degrees").rotation,
            [0, 0, 90], atol=1e-12)

    def test_load_doubts_vectors_that_an_array_speaks_against(self) -> None:
        path = self.folder / self.save(sample(3))
        with self.assertWarnsRegex(UserWarning, "look like those for row vectors"):
            self.assert_identical(unmatrix.load(path, vectors="column").matrices, sample(3))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            unmatrix.load(path, vectors="row")

    def test_poses(self) -> None:
        turns, places = Rotation.random(6, random_state=3), sample(6)[:, 3, :3]
        expected = np.tile(np.eye(4), (6, 1, 1))
        expected[:, :3, :3], expected[:, :3, 3] = turns.as_matrix(), places
        np.savez(self.folder / "in.npz", a=turns.as_euler("ZXY", degrees=True), b=places)
        np.savetxt(self.folder / "in.txt", np.hstack([turns.as_quat()[:, [3, 0, 1, 2]], places]))
        for name, options in (
                ("in.npz", {"form": "euler:ZXY:degrees", "array": "a", "position": "b"}),
                ("in.txt", {"form": "quaternion-wxyz", "columns": "1-4", "position": [5, 6, 7]})):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                found = [unmatrix.load(self.folder / name, vectors=side, **options)
                         for side in ("auto", "column", "row")]
            self.assertEqual([each.vectors for each in found], ["column", "column", "row"])
            for matrices in (found[0].matrices, found[1].matrices, transposed(found[2].matrices)):
                self.assert_close(matrices, expected)
            self.assert_close(unmatrix.compose(unmatrix.decompose(found[0], vectors="row")),
                              transposed(expected))
        self.assertRaisesRegex(ValueError, "form must be", unmatrix.load, WAVE, form="euler:ABC")

    def test_a_stack(self) -> None:
        for number, matrix in zip((1, 2, 10), sample(3)):
            np.savetxt(self.folder / f"{number}.txt", matrix)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            self.assert_identical(unmatrix.load(self.folder, stack=True).matrices,
                                  transposed(sample(3)))
            self.assertEqual(unmatrix.load(self.folder).clip_names, ["1.txt", "10.txt", "2.txt"])
        self.assertRaises(FileNotFoundError, unmatrix.load, self.folder / "absent", stack=True)

    def test_offsets(self) -> None:
        for offsets, height in ((None, 95), ("replace", 95), ("add", 190)):
            self.assertEqual(unmatrix.load(WAVE, offsets=offsets).matrices[0, 0, 1, 3], height)
        self.assertRaisesRegex(ValueError, "'replace', 'add'", unmatrix.load, WAVE, offsets="sum")

    def test_parts_keep_their_clips(self) -> None:
        source = self.folder / self.write("in.glb", walker().glb())
        parts = unmatrix.decompose(unmatrix.load(source, clip="all"))
        self.assertEqual((parts.clip_names, parts.clip[-1], "scale" in parts),
                         (["walk", "grow"], 1, True))

    def test_messages_name_keywords_and_no_flags(self) -> None:
        np.savez(self.folder / "in.npz", a=sample(2), b=sample(3))
        with self.assertRaisesRegex(ValueError, r"one with array=, or all with array='\*'$"):
            unmatrix.load(self.folder / "in.npz")
        with self.assertWarnsRegex(UserWarning, "vectors='row' takes the other"):
            unmatrix.load(self.folder / self.save(np.eye(4)))
        self.decompose(WAVE)
        with self.assertRaisesRegex(ValueError, 'has no joint "Foot" for joints='):
            unmatrix.load(self.folder / "parts.npz", joints="Foot")

    def test_messages_and_faults(self) -> None:
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always")
            unmatrix.load(self.folder / self.write("in.glb", walker().glb()))
        self.assertIn("has 2 clips", str(said[0].message))
        with self.assertRaises(FileNotFoundError):
            unmatrix.load(self.folder / "absent.bvh")
        with self.assertRaisesRegex(ValueError, r"cut.bvh:\d+: "):
            unmatrix.load(self.folder / self.write("cut.bvh", WAVE.read_bytes()[:300]))
        with self.assertRaisesRegex(ValueError, "'local', 'world'"):
            unmatrix.load(WAVE, space="outer")
