"""save, against the program."""
from __future__ import annotations

import dataclasses
import itertools
import json
import warnings

import numpy as np

import unmatrix
from common import ROOT
from harness import FORMATS, WAVE, ProgramTest
from oracle import sample, transposed
from scenes import Gltf
from test_gltf_input import walker

RIG = ROOT / "examples/clips/rig.dae"
# Its joints differ in their channels, and the root lists its rotation first.
ODD = """HIERARCHY
ROOT a { OFFSET 1 2 3 CHANNELS 6 Yrotation Xrotation Zrotation Xposition Yposition Zposition
  JOINT b { OFFSET 0 4 0 CHANNELS 3 Xrotation Yrotation Zrotation End Site { OFFSET 0 0 7 } }
  JOINT c { OFFSET 5 0 0 CHANNELS 1 Zrotation End Site { OFFSET 0.5 0 0 } } }
MOTION
Frames: 3
Frame Time: 0.04
100 20 30 1 2 3 10 20 30 40
170 25 35 2 3 4 15 25 35 150
240 30 40 3 4 5 20 30 40 260
"""


class SaveTest(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        quiet = warnings.catch_warnings()
        quiet.__enter__()
        self.addCleanup(quiet.__exit__, None, None, None)
        warnings.simplefilter("ignore", UserWarning)

    def saved(self, name: str, data: object, **options: object) -> bytes:
        unmatrix.save(self.folder / name, data, **options)
        return self.read(name)

    def from_program(self, name: str, *words: object) -> bytes:
        self.call(*words, "-o", name)
        return self.read(name)


class StoredParts(SaveTest):
    def test_the_bytes_are_the_programs(self) -> None:
        cases = [(WAVE, {"space": "world"}, {"rotation": "euler:ZXY:degrees"}),
                 (RIG, {}, {"rotation": "6d-rows", "method": "polar", "mirror": "x"}),
                 (ROOT / "examples/clips/camera.csv", {}, {"rotation": "quaternion-wxyz"}),
                 (self.write("in.glb", walker().glb()), {"clip": "all"}, {"tolerance": 0.5}),
                 (self.save(sample(7000, 3, dtype=np.float32)), {}, {"rotation": "matrix"}),
                 (self.save(sample(), "one.npy"), {}, {}),
                 (self.save(sample(0), "none.npy"), {}, {})]
        for (source, reading, options), kind in itertools.product(cases, FORMATS):
            with self.subTest(source=source, kind=kind):
                flags = [f"--{key}={value}" for key, value in {**reading, **options}.items()]
                parts = unmatrix.decompose(unmatrix.load(self.folder / source, **reading),
                                           **options)
                expected = self.from_program(f"theirs.{kind}", "decompose", source, *flags)
                self.assertEqual(self.saved(f"ours.{kind}", parts), expected)
                if kind == "npz":
                    self.assertEqual(self.saved("again.npz", self.load("theirs.npz")), expected)

    def test_compose_reads_later_versions(self) -> None:
        for form, version in (("quaternion-wxyz", 2), ("6d-columns", 2), ("6d-rows", 2),
                              ("6d-interleaved", 3)):
            stored = self.decompose(self.save(sample(5)), "--rotation", form)
            self.assertEqual(stored["format_version"], version)
            self.assert_close(unmatrix.compose(stored), transposed(sample(5)))
        with self.assertRaisesRegex(ValueError, "version 4.*up to 3"):
            unmatrix.compose({**stored, "format_version": 4})

    def test_a_carried_field_is_no_convention(self) -> None:
        parts = unmatrix.decompose(sample(2), rotation="euler")
        parts.fields = {"degrees": np.array([1, 2])}
        self.saved("out.npz", parts)
        self.assert_close(unmatrix.compose(self.load("out.npz")), sample(2))

    def test_slices_and_other_conventions(self) -> None:
        clip = unmatrix.load(WAVE)
        parts = unmatrix.decompose(clip, rotation="matrix")
        for key, kept in ((np.s_[3:, 1:], np.s_[3:, 1:]), (np.s_[:, 2], np.s_[:, 2:3]),
                          (4, np.s_[4:5])):
            self.saved("out.npz", parts[key], vectors="row")
            self.assert_close(self.compose("out.npz"), transposed(clip.matrices[kept]))
            self.assert_identical(self.load("out.npz")["times"], clip.times[np.index_exp[kept][0]])

    def test_absent_parts_are_the_identitys(self) -> None:
        self.saved("out.csv", {"scale": [[1, 2, 3], [-1, 1, 1]], "form": "6d-rows"})
        self.assert_identical(self.compose("out.csv"),
                              np.array([np.diag([1.0, 2, 3, 1]), np.diag([-1, 1, 1, 1])]))
        self.saved("out.npz", {"scale": [[1, 2, 3], [-1, 1, 1]]})
        self.assertEqual(self.load("out.npz")["status"].tolist(), [0, 1])


class Matrices(SaveTest):
    def test_the_bytes_are_the_programs(self) -> None:
        matrices = unmatrix.compose(self.decompose(self.save(sample(6000, 3, dtype=np.float32))))
        for kind in ("npy", "csv"):
            self.assertEqual(self.saved(f"ours.{kind}", np.asfortranarray(matrices)),
                             self.from_program(f"theirs.{kind}", "compose", "parts.npz"))

    def test_other_shapes_and_a_clip(self) -> None:
        clip = unmatrix.load(WAVE)
        for data, options, expected in ((sample(3)[..., :3], {}, sample(3)),
                                        (clip, {"vectors": "row"}, transposed(clip.matrices))):
            self.saved("out.npy", data, **options)
            self.assert_identical(np.load(self.folder / "out.npy"), expected)


class Clips(SaveTest):
    def test_a_bvh_keeps_its_header_through_6d_features(self) -> None:
        for source in (WAVE, self.folder / self.write("in.bvh", ODD)):
            parts = unmatrix.decompose(unmatrix.load(source, vectors="column"))
            features = 3 * unmatrix.convert(parts.rotation, "quaternion", "6d-columns")
            changed = dataclasses.replace(parts, rotation=features, form="6d-columns")
            before, after = (text.decode().split() for text in
                             (source.read_bytes(), self.saved("out.bvh", changed)))
            self.assertEqual(len(after), len(before))
            for old, new in zip(before, after):
                if old[-1].isdigit():
                    self.assertAlmostEqual(float(new), float(old), 9)
                else:
                    self.assertEqual(new, old)

    def test_a_change_arrives(self) -> None:
        warnings.simplefilter("error", UserWarning)
        parts = unmatrix.decompose(unmatrix.load(WAVE), rotation="euler:ZXY:degrees")[4:]
        parts.times = parts.times - parts.times[0]
        parts.rotation[:, 4] = [1, 2, 3]
        rows = np.loadtxt(self.saved("out.bvh", parts).decode().splitlines()[-8:])
        expected = np.loadtxt(WAVE.read_text().splitlines()[-8:])
        expected[:, -3:] = [1, 2, 3]
        np.testing.assert_allclose(rows, expected, rtol=0, atol=1e-9)
        self.assertIn(b"Frames: 8\n", self.read("out.bvh"))

    def test_world_space_an_order_and_a_rate(self) -> None:
        text = self.saved("out.bvh", unmatrix.load(WAVE, space="world"), order="XYZ", fps=50)
        self.assertEqual(text.count(b"Xrotation Yrotation Zrotation"), 5)
        found = unmatrix.load(self.folder / "out.bvh")
        np.testing.assert_allclose(found.matrices, unmatrix.load(WAVE).matrices, rtol=0, atol=1e-9)
        self.assertAlmostEqual(found.times[1], 0.02, 12)

    def test_gltf_plays_as_the_programs_does(self) -> None:
        sources = (WAVE, RIG, self.write("in.glb", walker().glb()), self.save(sample(4, 2)))
        for source, name, shear in itertools.product(sources, ("a.glb", "a.gltf"),
                                                     ("keep", "drop")):
            with self.subTest(source=source, name=name, shear=shear):
                self.call("bake", source, "-o", name, "--shear", shear, "--fps=keys")
                expected = unmatrix.load(self.folder / name, clip="all")
                clip = unmatrix.load(self.folder / source, clip="all")
                self.saved(name, clip, shear=shear)
                found = unmatrix.load(self.folder / name, clip="all")
                for member in ("names", "parents", "times", "clip"):
                    np.testing.assert_array_equal(vars(found)[member], vars(expected)[member])
                self.assertEqual(found.clip_names, clip.clip_names or ["a"])
                np.testing.assert_allclose(found.matrices, expected.matrices, rtol=0, atol=1e-6)

    def test_a_scene_without_animation_keeps_its_pose(self) -> None:
        nodes = [{"name": "a", "translation": [1, 2, 3], "children": [1]},
                 {"name": "b", "scale": [2, 2, 2]}]
        clip = unmatrix.load(self.folder / self.write("in.gltf", Gltf(*nodes).text()))
        saved = json.loads(self.saved("out.gltf", clip))
        self.assertEqual((saved["nodes"], "animations" in saved), (nodes, False))

    def test_uneven_times_say_how_to_even_them(self) -> None:
        source = self.folder / self.write("in.glb", walker().glb())
        with self.assertRaisesRegex(ValueError, "uneven.*load.*fps=30"):
            self.saved("out.bvh", unmatrix.load(source))
        self.assertIn(b"Frames: 61", self.saved("out.bvh", unmatrix.load(source, fps=30)))

    def test_one_clip_of_several(self) -> None:
        source = self.folder / self.write("in.glb", walker().glb())
        parts = unmatrix.decompose(unmatrix.load(source, clip="all"))
        self.assertRaisesRegex(ValueError, "one clip, not 2", self.saved, "out.bvh", parts)
        self.saved("out.glb", parts[parts.clip == 1])
        found = unmatrix.load(self.folder / "out.glb")
        self.assertEqual(found.clip_names, ["grow"])
        self.assert_close(found.matrices, unmatrix.load(source, clip="grow").matrices)

    def test_a_changed_up_axis_ends_up_as_y(self) -> None:
        for up, tip in (("Z", [0, 0, 1]), ("-X", [-1, 0, 0])):
            pose = unmatrix.compose(translation=[[tip]] * 2)
            self.saved("out.glb", unmatrix.Loaded(pose, "column", ["tip"], up=up))
            found = unmatrix.load(self.folder / "out.glb", space="world", vectors="column")
            world = found.matrices[0, found.names.index("tip")]
            np.testing.assert_allclose([*world[:3, 3], np.linalg.det(world)], [0, 1, 0, 1],
                                       atol=1e-6)


class Refusals(SaveTest):
    def test_the_file_that_was_there_stays(self) -> None:
        clip = unmatrix.load(WAVE)
        parts = unmatrix.decompose(clip)
        broken = clip.matrices.copy()
        broken[9, 3] = np.nan
        for name, message, data in (
                ("a.bvh", "Forearm.*frame 9", dataclasses.replace(clip, matrices=broken)),
                ("a.glb", "Forearm.*frame 9", dataclasses.replace(clip, matrices=broken)),
                ("a.glb", "12 values for 4 frames", dataclasses.replace(clip, matrices=broken[:4])),
                ("a.glb", "must not fall", parts[::-1]),
                ("a.glb", "no matrices", parts[:0]),
                ("a.glb", "cycle", dataclasses.replace(clip, parents=[1, 0, 1, 2, 3])),
                ("a.csv", "list of 5", dataclasses.replace(parts, names=["a"])),
                ("a.csv", "field 'x'", dataclasses.replace(parts, fields={"x": np.ones(2)})),
                ("a.npz", "matrices are written as .csv or .npy", clip),
                ("a.fbx", "end the name with", parts)):
            with self.subTest(message):
                self.write(name, "before")
                files = self.files()
                self.assertRaisesRegex(ValueError, message, self.saved, name, data)
                self.assertEqual((self.read(name), self.files()), (b"before", files))

    def test_a_place_without_room(self) -> None:
        self.assertRaises(FileNotFoundError, self.saved, "absent/a.npy", sample())
        (self.folder / "a.npy").mkdir()
        self.assertRaises(IsADirectoryError, self.saved, "a.npy", sample())

    def test_what_is_lost_or_idle_is_a_warning(self) -> None:
        parts = unmatrix.decompose(unmatrix.load(ROOT / "examples/clips/camera.csv"))
        self.assertWarnsRegex(UserWarning, 'no place for "time"', self.saved, "a.npy", parts)
        self.assertWarnsRegex(UserWarning, "order= changes nothing", self.saved, "a.csv", parts,
                              order="ZXY")
