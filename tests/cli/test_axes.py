"""--axes and --length-scale, against products of matrices in NumPy."""
from __future__ import annotations

import itertools

import numpy as np

from harness import WAVE, ProgramTest
from oracle import Array, play_bvh, rotation_matrix, sample, transposed
from scenes import Gltf, about_z, collada, pose, words

ALL_AXES = [",".join(sign + letter for sign, letter in zip(signs, letters))
            for letters in itertools.permutations("xyz")
            for signs in itertools.product(("", "-"), repeat=3)]
# One that turns, one that mirrors, and one that is not its own inverse and mirrors.
SOME_AXES = ("x,z,-y", "-x,y,z", "y,-z,x")


def change(axes: str, factor: float = 1) -> Array:
    """A point times this is the new point."""
    matrix = np.diag([0, 0, 0, 1.0])
    for new, old in enumerate(axes.split(",")):
        matrix["xyz".index(old[-1]), new] = -factor if old[0] == "-" else factor
    return matrix


def changed(matrices: Array, axes: str, factor: float = 1) -> Array:
    """For row vectors. It is exact if the factor is a power of two."""
    result: Array = change(axes, 1 / factor).T @ matrices @ change(axes, factor)
    return result.astype(matrices.dtype)


def scene(matrix: Array, unit: float, up: str) -> str:
    return collada(f'<node id="a"><matrix>{words(matrix.T)}</matrix></node>',
                   asset=f'<unit meter="{unit}"/><up_axis>{up}_UP</up_axis>')


class AxesTest(ProgramTest):
    def assert_same_output(self, command: str, source: object, options: list[object],
                           expected: Array, *common: object) -> None:
        """The options do what it does to give the command the `expected` matrices."""
        self.assertEqual(self.call(command, source, *options, *common).stdout,
                         self.call(command, self.save(expected, "expected.npy"), *common).stdout)


class Matrices(AxesTest):
    def test_all_48_choices_of_axes_are_exact(self) -> None:
        matrices = sample(6)
        self.save(matrices)
        for axes in ALL_AXES:
            self.assert_same_output("decompose", "in.npy", ["--axes", axes],
                                    changed(matrices, axes), "--vectors", "row")

    def test_every_layout_and_precision_scales_translation_and_perspective(self) -> None:
        for dtype, (rows, columns), vectors in itertools.product(
                (np.float32, np.float64), ((4, 4), (4, 3), (3, 3)), ("row", "column")):
            matrices = sample(5, dtype=dtype)
            matrices[:, :3, 3] = [0.25, -0.5, 0.125]
            given, expected = (each[:, :rows, :columns]
                               for each in (matrices, changed(matrices, "y,-z,x", 8)))
            if vectors == "column":
                given, expected = transposed(given), transposed(expected)
            self.assert_same_output("decompose", self.save(given),
                                    ["--axes", "y,-z,x", "--length-scale", 8], expected,
                                    "--vectors", vectors)

    def test_a_length_is_rounded_once_in_the_precision_asked_for(self) -> None:
        matrix = pose((1.1, 2.3, 1e38)).astype(np.float32)
        exact = matrix[3, :3].astype(float) * 0.3
        for precision, dtype in (("f32", np.float32), ("f64", np.float64)):
            parts = self.decompose(self.save(matrix), "--length-scale", 0.3,
                                   "--precision", precision)
            self.assert_identical(parts["translation"], exact.astype(dtype))

    def test_no_zero_becomes_negative(self) -> None:
        parts = self.decompose(self.save(pose((0, 1, 0))), "--axes", "-x,y,-z")
        for name in ("translation", "shear", "rotation", "perspective"):
            self.assertFalse(np.signbit(parts[name]).any(), name)

    def test_an_infinite_translation_leaves_the_rotation_alone(self) -> None:
        matrix = pose((np.inf, np.nan, 0), about_z(90))
        self.call("convert", self.save(matrix), "--vectors", "row", "--axes", "z,x,y",
                  "--to", "axis-angle:degrees", "-o", "out.npy")
        np.testing.assert_allclose(np.load(self.folder / "out.npy"), [90, 0, 0], atol=1e-12)

    def test_interpolate_converts_both_ends(self) -> None:
        ends = sample(8).reshape(2, 4, 4, 4)
        self.save(changed(ends[1], "x,z,-y", 2), "new.npy")
        self.assertEqual(
            self.call("interpolate", self.save(ends[0]), self.save(ends[1], "old.npy"), "--at", 0.3,
                      "--axes", "x,z,-y", "--length-scale", 2).stdout,
            self.call("interpolate", self.save(changed(ends[0], "x,z,-y", 2)), "new.npy",
                      "--at", 0.3).stdout)

    def test_a_stack_is_converted_once(self) -> None:
        (self.folder / "frames").mkdir()
        matrices = sample(3)
        for index, matrix in enumerate(matrices):
            self.save(matrix, f"frames/{index}.npy")
        self.decompose("frames", "--stack", "--axes", "y,-z,x", "--length-scale", 4)
        self.assert_close(self.compose_rows("parts.npz"), changed(matrices, "y,-z,x", 4))

    def test_wrong_values_are_refused(self) -> None:
        for axes in ("x,y", "x,y,y", "x,-x,z", "x,y,w", "x,y,z,", "--x,y,z", "xy,y,z", "maya"):
            self.refuses("--axes cannot be .*x,z,-y", "decompose", WAVE, f"--axes={axes}")
        for factor in (0, -1, "nan", "inf"):
            self.refuses("--length-scale cannot be", "decompose", WAVE, f"--length-scale={factor}")
        self.refuses("a.dae: the new unit of length is too large or too small", "decompose",
                     self.write("a.dae", scene(pose(), 1e300, "Y")), "--length-scale", 1e-300)


class Rotations(AxesTest):
    def test_convert_changes_each_form_without_losing_its_meaning(self) -> None:
        numbers = np.random.default_rng(1).normal(size=(7, 6))
        forms = {"quaternion": 4, "quaternion-wxyz": 4, "axis-angle": 3, "euler:ZXY": 3,
                 "euler:xzx": 3, "6d-columns": 6, "6d-rows": 6, "6d-interleaved": 6}
        for (form, size), axes in itertools.product(forms.items(), SOME_AXES):
            self.save(numbers[:, :size])
            results = []
            for options in ((), ("--axes", axes)):
                self.call("convert", "in.npy", "--from", form, "--to", "quaternion",
                          "-o", "out.npy", *options)
                results.append(rotation_matrix(np.load(self.folder / "out.npy"), "quaternion", ""))
            turn = change(axes)[:3, :3]
            np.testing.assert_allclose(results[1], turn.T @ results[0] @ turn, atol=1e-13,
                                       err_msg=f"{form} {axes}")


class Animations(AxesTest):
    def test_every_joint_is_converted_in_both_spaces(self) -> None:
        for space, axes in itertools.product(("local", "world"), SOME_AXES):
            before = self.decompose(WAVE, "--space", space)
            matrices = self.compose_rows("parts.npz")
            after = self.decompose(WAVE, "--space", space, "--axes", axes, "--length-scale", 0.3)
            self.assert_identical(after["names"], before["names"])
            self.assert_close(self.compose_rows("parts.npz"), changed(matrices, axes, 0.3))

    def test_the_signs_of_the_scales_go_with_their_axes(self) -> None:
        self.write("a.gltf", Gltf({"scale": [-2, 3, -4]}).text())
        parts = self.decompose("a.gltf", "--axes", "y,-z,x")
        self.assertEqual(parts["scale"].tolist(), [[[3, -4, -2]]])
        self.assertEqual(parts["rotation"].tolist(), [[[0, 0, 0, 1]]])

    def test_a_joint_that_begins_hidden_looks_ahead_in_the_new_axes(self) -> None:
        # So many frames that the first visible one is in a later block, which a replay reads.
        gltf = Gltf({"rotation": about_z(90)})
        gltf.animate(0, "scale", [0, 1], [[0] * 3, [1] * 3], "STEP")
        parts = self.decompose(self.write("a.gltf", gltf.text()), "--fps", 40000, "--axes", "z,x,y")
        np.testing.assert_allclose(parts["rotation"][0, 0], [0.5 ** 0.5, 0, 0, 0.5 ** 0.5],
                                   atol=1e-7)

    def test_a_bvh_keeps_its_names_and_end_sites(self) -> None:
        self.call("bake", WAVE, "--axes", "y,-z,x", "--length-scale", 2, "-o", "out.bvh")
        old, new = WAVE.read_text(), self.read("out.bvh").decode()
        np.testing.assert_allclose(play_bvh(self.folder / "out.bvh").local,
                                   changed(play_bvh(WAVE).local, "y,-z,x", 2), atol=1e-9)
        old_offsets, new_offsets = (
            np.array([line.split()[1:] for line in text.splitlines() if "OFFSET" in line], float)
            for text in (old, new))
        np.testing.assert_array_equal(new_offsets, old_offsets @ change("y,-z,x", 2)[:3, :3])
        self.assertIn("Xposition Yposition Zposition", new)

    def test_a_gltf_is_baked_anew_unless_nothing_changes(self) -> None:
        gltf = Gltf({"name": "a"}).animate(0, "translation", [0, 1], [[1, 2, 3], [4, 5, 6]])
        self.write("a.gltf", gltf.text())
        self.call("bake", "a.gltf", "-o", "same.glb")
        self.call("bake", "a.gltf", "--axes", "gltf", "--length-scale", 1, "-o", "out.glb")
        self.assertEqual(self.read("out.glb"), self.read("same.glb"))
        self.call("bake", "a.gltf", "--axes", "unreal", "-o", "out.glb")
        self.assertEqual(self.decompose("out.glb")["translation"][:, 0].tolist(),
                         [[100, 300, 200], [400, 600, 500]])

    def test_the_unknown_unit_of_a_bvh_is_named_with_its_size_in_gltf(self) -> None:
        self.write("a.bvh", "HIERARCHY\nROOT a\n{\nOFFSET 0 900 0\nCHANNELS 1 Xrotation\nJOINT b\n"
                   "{\nOFFSET 0 -90 5\nCHANNELS 1 Xrotation\nEnd Site\n{\nOFFSET 0 -85 0\n}\n}\n}\n"
                   "MOTION\nFrames: 1\nFrame Time: 0.1\n0 0\n")
        self.assertIn("its unit is unknown, so a player takes its lengths for metres and the "
                      "skeleton for 175 m", self.call("bake", "a.bvh", "-o", "a.glb").stderr)
        for options in (("-o", "b.bvh"), ("-o", "a.glb", "--length-scale", 0.01)):
            self.assertNotIn("unknown", self.call("bake", "a.bvh", *options).stderr)


class Engines(AxesTest):
    def test_a_point_lands_where_each_engine_has_it(self) -> None:
        # 1 m to the right, 2 m up and 3 m to the viewer.
        sources = (scene(pose((1, 2, 3)), 1, "Y"), scene(pose((100, -300, 200)), 0.01, "Z"),
                   scene(pose((4, -2, 6)), 0.5, "X"))
        engines = {"gltf": (1, 2, 3), "unity": (-1, 2, 3), "unreal": (100, 300, 200),
                   "blender": (1, -3, 2)}
        for source, (engine, point) in itertools.product(sources, engines.items()):
            parts = self.decompose(self.write("a.dae", source), "--axes", engine)
            self.assertEqual(tuple(parts["translation"][0, 0]), point)

    def test_a_length_scale_comes_on_top_of_a_declared_unit(self) -> None:
        parts = self.decompose(self.write("a.dae", scene(pose((1, 2, 3)), 1, "Y")),
                               "--axes", "unreal", "--length-scale", 2)
        self.assertEqual(parts["translation"].tolist(), [[[200, 600, 400]]])
        self.assertEqual(parts["meters"], 0.005)

    def test_a_bvh_needs_its_unit_and_is_told_what_is_assumed(self) -> None:
        self.refuses("wave.bvh: declares no unit, so --axes unreal needs --length-scale: how many "
                     "centimeters .*--axes x,z,y changes only",
                     "decompose", WAVE, "--axes", "unreal")
        done = self.call("decompose", WAVE, "--axes", "unreal", "--length-scale", 2.54)
        self.assertEqual(done.stderr.count("taken to be right-handed with Y up"), 1)
        self.assertIn("unit 0.01 m, Z up", done.stderr)
        self.assertEqual(done.stdout, self.call("decompose", WAVE, "--axes", "x,z,y",
                                                "--length-scale", 2.54).stdout)

    def test_bare_matrices_are_refused(self) -> None:
        self.refuses("in.npy: declares no axes and no unit.* is --axes x,-z,y", "decompose",
                     self.save(sample(2)), "--axes", "blender", "--length-scale", 1)

    def test_the_files_of_a_stack_must_agree(self) -> None:
        (self.folder / "frames").mkdir()
        for index in range(2):
            self.write(f"frames/{index}.dae", scene(pose((2, 4, 6)), 0.5, "Z"))
        parts = self.decompose("frames", "--stack", "--axes", "gltf")
        self.assertEqual(parts["translation"].tolist(), [[1, 3, -2]] * 2)
        self.write("frames/2.dae", scene(pose((2, 4, 6)), 1, "Z"))
        self.refuses("2.dae: has another unit or other axes than frames/0.dae", "decompose",
                     "frames", "--stack", "--axes", "gltf", "-o", "out.npz")


class Record(AxesTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("a.dae", scene(pose((1, 2, 3), about_z(30)), 0.01, "Z"))

    def test_an_npz_and_info_describe_the_converted_data(self) -> None:
        for options, meters, axes, words_for_them in (
                ((), 0.01, ["X", "Z", "-Y"], "Z, with X to the right\n"),
                (("--axes=x,z,-y", "--length-scale=0.01"), 1, ["X", "Y", "Z"],
                 "Y, with X to the right\n"),
                (("--axes=y,-z,x",), 0.01, ["Z", "-Y", "-X"],
                 "-Y, with Z to the right, left-handed"),
                (("--axes=unreal",), 0.01, ["X", "Z", "Y"], "Z, with X to the right, left-handed")):
            parts = self.decompose("a.dae", *options)
            self.assertEqual((parts["meters"], parts["axes"].tolist()), (meters, axes))
            self.assertEqual(parts["format_version"], 1)
            for source in (("parts.npz",), ("a.dae", *options)):
                self.assertIn(f"unit:       {meters} m\nup axis:    {words_for_them}",
                              self.call("info", *source).stdout)
            self.assertIn(f"unit {meters} m, {axes[1]} up",
                          self.call("compose", "parts.npz").stderr)

    def test_nothing_is_recorded_where_nothing_is_known(self) -> None:
        self.assertFalse({"meters", "axes"} & set(self.decompose(WAVE, "--axes", "x,z,-y")))

    def test_fields_called_meters_and_axes_are_no_unit(self) -> None:
        header = ",".join(f"m{row}{column}" for row in range(4) for column in range(4))
        rows = [f"2,{axis},{words(pose((1, 2, 3))).replace(' ', ',')}" for axis in "XYZ"]
        parts = self.decompose(self.write("a.csv", "\n".join([f"meters,axes,{header}", *rows])))
        self.assertEqual(parts["axes"].tolist(), ["X", "Y", "Z"])
        self.assertNotIn("unit", self.call("info", "parts.npz").stdout)

    def test_a_users_own_arrays_of_these_names_are_passed_over(self) -> None:
        parts = self.decompose("a.dae")
        for name, value in (("meters", -1.0), ("meters", None), ("meters", "yes"),
                            ("axes", ["X", "X", "Z"]), ("axes", [0, 1, 2])):
            np.savez(self.folder / "own.npz", **{**parts, name: np.array(value)})
            self.assertNotIn("unit", self.call("compose", "own.npz").stderr)

    def test_verify_needs_the_conversion_that_the_parts_were_made_with(self) -> None:
        self.decompose("a.dae", "--axes", "unity")
        self.call("verify", "a.dae", "--parts", "parts.npz", "--axes", "unity")
        self.refuses("parts.npz: .* give the --axes and --length-scale", "verify", "a.dae",
                     "--parts", "parts.npz")
