"""decompose --keep, and what reads its files."""
from __future__ import annotations

import itertools
from pathlib import Path

import numpy as np
from numpy.lib.recfunctions import repack_fields

from harness import FIELDS, FORMATS, WAVE, ProgramTest
from oracle import Array, play_bvh, sample, turn

STORED = Path(__file__).parent / "stored"
PARTS = FIELDS[:-1]
POSE = "--keep=translation,rotation"


def identities(count: int) -> Array:
    return np.tile(np.eye(4), (count, 1, 1))


def awkward() -> Array:
    """Sheared and mirrored, with a perspective, a factor, a zero scale and an invalid matrix."""
    matrices = sample(6, 5)
    matrices[1, 1, :, 3] = [0.1, 0.2, 0.3, 2]
    matrices[2, 2, 1] = 0
    matrices[3, 3, 0, 0] = np.nan
    return matrices


class Writing(ProgramTest):
    def test_each_format_holds_the_kept_parts_and_the_status(self) -> None:
        source = self.save(awkward())
        options = ("--rotation=euler", "--continuous")
        whole = self.decompose(source, *options)
        for kept in (("translation", "rotation"), ("shear", "homogeneous"), ("perspective",), ()):
            fields = (*kept, "status")
            for extension in FORMATS:
                self.call("decompose", source, "-o", f"p.{extension}", *options,
                          "--keep", ",".join(reversed(fields)))
            arrays, records = self.load("p.npz"), np.load(self.folder / "p.npy")
            self.assertEqual(tuple(arrays), (*fields, "format_version", "options"))
            self.assertEqual((arrays["format_version"], records.dtype.names), (2, fields))
            for field in fields:
                self.assert_identical(arrays[field], whole[field])
                self.assert_identical(records[field], whole[field])
            table = np.loadtxt(self.folder / "p.csv", delimiter=",", skiprows=1)
            self.assert_identical(table[:, 2:-1], np.hstack(
                [whole[field].reshape(30, -1).astype(float) for field in fields]))

    def test_keeping_all_is_version_1(self) -> None:
        for extension in FORMATS:
            self.call("decompose", WAVE, "-o", f"a.{extension}")
            self.call("decompose", WAVE, "-o", f"b.{extension}", "--keep", ",".join(PARTS))
            self.assertEqual(self.read(f"a.{extension}"), self.read(f"b.{extension}"))

    def test_names(self) -> None:
        twice = self.call("decompose", "--keep=rotation, rotation", "--keep", "translation", WAVE)
        self.assertEqual(twice.stdout, self.call("decompose", WAVE, POSE).stdout)
        for name in ("shear", "scale_orientation"):
            parts = self.decompose(WAVE, "--keep", name, "--method=polar")
            self.assertEqual(list(parts)[:2], ["scale_orientation", "status"])
        for words, message in (("rotation,size", '"size"; the parts are translation, scale, shear'),
                               ("rotation,", '""'), ("", '""'),
                               ("scale_orientation", '"scale_orientation" without the polar')):
            self.refuses(f"--keep cannot be {message}", "decompose", WAVE, "--keep", words,
                         "-o", "out/")


class Losses(ProgramTest):
    def lost(self, matrices: Array, *options: str) -> str:
        said = self.call("decompose", self.save(matrices), "-o", "p.npy", "--vectors=row",
                         *options).stderr
        return said.partition("; left out, though not the identity's: ")[2].strip()

    def test_rounding_is_no_loss(self) -> None:
        world = play_bvh(WAVE).world
        for dtype, method in itertools.product((np.float32, np.float64), ("thomas", "polar")):
            self.assertEqual(self.lost(world.astype(dtype), POSE, "--method", method), "")

    def test_each_part_is_counted_across_blocks(self) -> None:
        matrices = identities(40_001)
        matrices[[0, 20_000, 40_000], 1, 1] = [1.25, 1.5, 1 + 1e-9]
        matrices[5, 2, 0] = 1e-6
        matrices[30_000, 0, 3] = -0.125
        matrices[7] *= 3
        matrices[8:10, 3, 2] = [1e-30, -7]
        matrices[11, :3, :3] = turn(np.array([0.6, 0, 0.8]), np.radians(np.array(30)))
        matrices[12] = np.nan
        for form in ("quaternion", "euler:ZXY:degrees", "matrix", "6d-rows"):
            self.assertEqual(
                self.lost(matrices, "--keep=status", "--rotation", form),
                "translation in 2 matrices by up to 7, scale in 3 matrices by up to 0.5, "
                "shear in 1 matrix by up to 1e-06, rotation in 1 matrix by up to 30 degrees, "
                "perspective in 1 matrix by up to 0.125, homogeneous in 1 matrix by up to 2")

    def test_a_scale_orientation_counts_by_what_it_changes(self) -> None:
        axes = turn(np.array([0.0, 0, 1]), np.radians(np.array(30)))
        matrices = identities(3)
        matrices[1, :3, :3] = axes.T @ np.diag([4, 2, 1]) @ axes
        matrices[2, :3, :3] = axes.T @ np.diag([1 + 2e-14, 1, 1]) @ axes
        # The largest change is off the diagonal: (4 - 2) sin 30 cos 30, of 4.
        self.assertEqual(self.lost(matrices, "--method=polar", "--keep=scale"),
                         "scale_orientation in 1 matrix by up to 0.217 of the largest scale")


class Reading(ProgramTest):
    def test_compose_takes_the_identity_for_the_rest(self) -> None:
        source = self.save(awkward().astype(np.float32))
        for method, kept in (("thomas", ("translation", "rotation")), ("polar", ("scale", "shear")),
                             ("polar", ("scale",)), ("thomas", ("status",))):
            options = ("--method", method, "--rotation=axis-angle")
            self.decompose(source, *options)
            expected = self.compose("parts.npz", "--drop",
                                    ",".join(part for part in PARTS if part not in kept))
            for name in (f"p.{extension}" for extension in FORMATS):
                self.call("decompose", source, "-o", name, *options, "--keep", ",".join(kept))
                np.testing.assert_array_equal(self.compose(name), expected)
                self.assertRegex(self.call("info", name).stdout,
                                 rf"30 matrices \(6 x 5\)\nmethod: +{method}\nkeeps: +{kept[0]}")

    def test_stored_files_still_open_and_keep_their_names(self) -> None:
        expected = play_bvh(STORED / "turn.bvh").local
        expected[:, 1, :3, :3] /= np.array([[1, 2, 3], [-1, 2, 3]])[..., None]
        for extension in FORMATS:
            self.assert_close(self.compose(STORED / f"v2_keep.{extension}"), expected)
            scales = np.diagonal(self.compose(STORED / f"v2_keep_polar.{extension}"), 0, 2, 3)
            np.testing.assert_allclose(scales[:, 1], [[1, 2, 3, 1], [-1, 2, 3, 1]])
        for stem, options in (("v2_keep", [POSE]),
                              ("v2_keep_polar", ["--keep=scale,shear", "--method=polar"])):
            for extension in FORMATS:
                self.call("decompose", STORED / "turn.bvh", "-o", f"new.{extension}", *options,
                          "--vectors=row")
            self.assertEqual(self.read("new.csv").splitlines()[0],
                             (STORED / f"{stem}.csv").read_bytes().splitlines()[0])
            self.assertEqual(np.load(self.folder / "new.npy").dtype,
                             np.load(STORED / f"{stem}.npy").dtype)
            new, old = self.load("new.npz"), self.load(str(STORED / f"{stem}.npz"))
            self.assertEqual(([name for name in new if name in old or name in FIELDS],
                              new["options"]), (list(old), old["options"]))

    def test_a_file_that_has_lost_a_part_is_refused(self) -> None:
        parts = self.load(str(STORED / "v2_keep.npz"))
        np.savez(self.folder / "old.npz", **{**parts, "format_version": np.array(1)})
        self.refuses("is missing", "compose", "old.npz")
        del parts["translation"]
        np.savez(self.folder / "bad.npz", **parts)
        self.refuses("the array translation is missing", "compose", "bad.npz")
        records = repack_fields(np.load(STORED / "v2_keep.npy")[["rotation", "status"]])
        self.refuses("the field translation is missing", "compose", self.save(records))
        old = (STORED / "v2_keep.npy").read_bytes().replace(b"version=2", b"version=1")
        self.refuses("the field scale is missing", "compose", self.write("old.npy", old))
        text = (STORED / "v2_keep.csv").read_text()
        for before, after, message in ((",translation_", ",t_", "translation_x is missing"),
                                       (",rotation_", ",r_", "columns for 0 rotations"),
                                       ("keep_translation", "keep_size", "is damaged"),
                                       ("_v2_", "_v1_", "is damaged")):
            self.refuses(message, "compose", self.write("bad.csv", text.replace(before, after)))

    def test_a_part_that_is_added_is_read(self) -> None:
        parts = self.decompose(self.save(identities(2)), POSE)
        del parts["status"]
        np.savez(self.folder / "more.npz", scale=np.full((2, 3), 5.0), **parts)
        self.assert_identical(self.compose("more.npz"), identities(2) * [5, 5, 5, 1])

    def test_verify_judges_the_kept_parts(self) -> None:
        source = self.save(awkward())
        for method, kept in itertools.product(
                ("thomas", "polar"), ("translation,rotation", "scale,rotation", "scale,shear")):
            parts = self.decompose(source, "--method", method, "--keep", kept, "--continuous",
                                   "--mirror=y")
            self.call("verify", source, "--parts=parts.npz")
            for name in set(parts) & set(PARTS):
                wrong = parts[name].copy()
                wrong[0, 0, 0] += 1e-9
                if name == "rotation":
                    wrong /= np.linalg.norm(wrong, axis=-1, keepdims=True)
                np.savez(self.folder / "bad.npz", **{**parts, name: wrong})
                self.call("verify", source, "--parts=bad.npz", code=1)
        for extension in FORMATS:
            self.call("verify", STORED / "turn.bvh", "--parts", STORED / f"v2_keep.{extension}")
