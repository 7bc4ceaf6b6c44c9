"""What decompose writes, as other programs see it, and the way back through compose."""
from __future__ import annotations

import csv
import itertools
from pathlib import Path
from typing import Any

import numpy as np

from harness import FIELDS, FLAGS, FORMATS, WAVE, ProgramTest
from oracle import Array, play_bvh, rebuild, sample, transposed

STORED = Path(__file__).parent / "stored"
# The version that a form needs, where that is not 1.
LATER_FORMS = {"quaternion-wxyz": 2, "6d-columns": 2, "6d-rows": 2, "6d-interleaved": 3}


class Contents(ProgramTest):
    def test_the_three_formats_hold_the_same_bits(self) -> None:
        for dtype in (np.float32, np.float64):
            matrices = sample(40, dtype=dtype)
            matrices[:, :3, :3] *= np.logspace(-30, 30, 40, dtype=dtype)[:, None, None]
            matrices[5, 0, 0] = np.nan
            parts = self.decompose(self.save(matrices))
            self.assertEqual(np.flatnonzero(parts["status"] & FLAGS["invalid"]).tolist(), [5])
            self.call("decompose", "in.npy", "-o", "out.npy")
            records = np.load(self.folder / "out.npy")
            self.assertEqual(records.dtype.names, FIELDS)
            self.assert_same_parts(records, parts)
            self.call("decompose", "in.npy", "-o", "out.csv")
            table: Any = np.genfromtxt(self.folder / "out.csv", delimiter=",", names=True)
            for field in FIELDS:
                columns = [table[name] for name in table.dtype.names if name.startswith(field)]
                self.assert_identical(np.stack(columns, -1).astype(parts[field].dtype),
                                      parts[field].reshape(40, -1))

    def test_each_rotation_form_means_what_it_says(self) -> None:
        matrices = sample(20)
        self.save(matrices)
        for form, order, degrees in (("euler", "xyz", False), ("euler", "ZXY", True),
                                     ("euler", "zxz", True), ("axis-angle", "xyz", True),
                                     ("matrix", "xyz", False)):
            parts = self.decompose("in.npy", "--rotation", form, "--order", order,
                                   "--vectors=row", *["--degrees"] * degrees)
            self.assert_close(rebuild(parts, form, order, np.pi / 180 if degrees else 1), matrices)

    def test_the_later_forms_do_not_depend_on_the_vectors(self) -> None:
        matrices = sample(20)
        for form, source in itertools.product(LATER_FORMS, (matrices, transposed(matrices))):
            parts = self.decompose(self.save(source), "--rotation", form)
            self.assert_close(rebuild(parts, form), matrices)

    def test_a_form_may_carry_its_order_and_unit(self) -> None:
        for short, long in (("euler:ZXY:degrees", "euler --order=ZXY --degrees"),
                            ("euler:ZXY --degrees --order=ZXY", "euler --order=ZXY --degrees"),
                            ("euler:degrees --order=zxz", "euler --order=zxz --degrees"),
                            ("euler:ZXY:radians", "euler --order=ZXY"),
                            ("axis-angle:degrees", "axis-angle --degrees")):
            self.assertEqual(self.call("decompose", WAVE, "--rotation", *short.split()).stdout,
                             self.call("decompose", WAVE, "--rotation", *long.split()).stdout)
        self.refuses("--order xyz disagree", "decompose", WAVE, "--order=xyz",
                     "--rotation=euler:ZXY")
        self.refuses("--degrees disagree", "decompose", WAVE, "--rotation=axis-angle:radians",
                     "--degrees")
        self.refuses("--rotation cannot be", "decompose", WAVE, "--rotation=matrix:degrees")

    def test_an_animation_labels_every_row_across_blocks(self) -> None:
        head, rows = WAVE.read_text().split("0.125\n")
        source = self.write("long.bvh", head + "0.125\n" + rows * 280)
        table = csv.DictReader(self.call("decompose", source).stdout.splitlines())
        self.assertEqual(
            [(int(r["frame"]), float(r["time"]), int(r["joint"]), r["name"]) for r in table],
            [(frame, frame / 8, joint, name) for frame in range(12 * 280)
             for joint, name in enumerate(play_bvh(WAVE).names)])

    def test_the_names_of_version_1_do_not_change(self) -> None:
        options = ("--rotation=euler", "--order=ZXY", "--degrees", "--vectors=column",
                   "--precision=f32", "--no-continuous")
        for extension in FORMATS:
            self.call("decompose", STORED / "turn.bvh", "-o", f"new.{extension}", *options)
        self.assertEqual(self.read("new.csv").splitlines()[0],
                         (STORED / "v1.csv").read_bytes().splitlines()[0])
        self.assertEqual(np.load(self.folder / "new.npy").dtype, np.load(STORED / "v1.npy").dtype)
        new, old = self.load("new.npz"), self.load(str(STORED / "v1.npz"))
        self.assertEqual({name: (new[name].dtype, new[name].shape) for name in old},
                         {name: (array.dtype, array.shape) for name, array in old.items()})
        self.assertEqual(new["format_version"], 1)
        self.assertEqual(new["options"], old["options"])

    def test_the_names_of_later_versions_do_not_change(self) -> None:
        for form, version in LATER_FORMS.items():
            for extension in FORMATS:
                self.call("decompose", STORED / "turn.bvh", "-o", f"new.{extension}",
                          "--rotation", form, "--vectors=row")
            stem = STORED / f"v{version}_{form}"
            header = self.read("new.csv").splitlines()[0]
            self.assertEqual(header, stem.with_suffix(".csv").read_bytes().splitlines()[0])
            self.assertIn(f",unmatrix_v{version}_".encode(), header)
            dtype = np.load(self.folder / "new.npy").dtype
            self.assertEqual(dtype, np.load(stem.with_suffix(".npy")).dtype)
            self.assertIn(f"format_version={version} ", str(dtype))
            new, old = self.load("new.npz"), self.load(f"{stem}.npz")
            self.assertEqual({name: (new[name].dtype, new[name].shape) for name in old},
                             {name: (array.dtype, array.shape) for name, array in old.items()})
            self.assertEqual((new["format_version"], new["options"]), (version, old["options"]))


class RoundTrips(ProgramTest):
    def test_files_of_later_versions_still_open(self) -> None:
        for form, extension in itertools.product(LATER_FORMS, FORMATS):
            path = STORED / f"v{LATER_FORMS[form]}_{form}.{extension}"
            self.assert_close(self.compose(path), play_bvh(STORED / "turn.bvh").local)
            self.assertIn(f"rotation:   {form}\n", self.call("info", path).stdout)

    def test_files_of_version_1_still_open(self) -> None:
        expected = transposed(play_bvh(STORED / "turn.bvh").local).astype(np.float32)
        for extension in FORMATS:
            self.assert_close(self.compose(STORED / f"v1.{extension}"), expected)
            self.assert_close(self.compose(STORED / f"v1_polar.{extension}"),
                              play_bvh(STORED / "turn.bvh").world)

    def test_compose_needs_no_options(self) -> None:
        rows = sample(3, 2)
        rows[1, 1, :, 3] = [0.1, 0.2, 0.3, 2]
        cases: tuple[tuple[Array, list[str]], ...] = (
            (rows, []), (transposed(rows).astype(np.float32), ["--rotation=matrix"]),
            (transposed(rows), ["--rotation=euler", "--order=XYZ"]),
            (rows.astype(np.float32), ["--rotation=euler", "--order=yxy", "--degrees"]),
            (rows, ["--rotation=axis-angle", "--degrees"]), (rows, ["--rotation=axis-angle"]),
            (transposed(rows), ["--rotation=6d-columns"]), (rows, ["--rotation=quaternion-wxyz"]),
            (rows.astype(np.float32), ["--rotation=6d-rows", "--method=polar"]),
            (rows, ["--rotation=matrix"]), (rows, ["--rotation=6d-interleaved"]),
            (rows, ["--rotation=matrix", "--vectors=row"]),
        )
        for extension, (matrices, options) in itertools.product(FORMATS, cases):
            with self.subTest(extension=extension, options=options):
                self.call("decompose", self.save(matrices), "-o", f"p.{extension}", *options)
                again = self.compose(f"p.{extension}")
                self.assertEqual(again.dtype, matrices.dtype)
                expected = rows if "--vectors=row" in options else transposed(rows)
                self.assert_close(again, expected.astype(matrices.dtype))
                self.assert_close(self.compose_rows(f"p.{extension}"), rows.astype(matrices.dtype))
                self.assert_close(self.compose(f"p.{extension}", "--vectors=column"),
                                  transposed(rows).astype(matrices.dtype))

    def test_a_rotation_matrix_is_for_column_vectors_from_every_layout(self) -> None:
        rows = sample(3000)
        expected = self.decompose(self.save(transposed(rows)), "--rotation=matrix")
        for stored in (rows, rows[..., :3]):
            self.assert_same_parts(self.decompose(self.save(stored), "--rotation=matrix"), expected)
            self.call("verify", "in.npy", "--parts", "parts.npz")

    def test_the_leading_shape_comes_back(self) -> None:
        shapes = ((), (1,), (0,), (0, 5), (3, 0), (2, 1, 3), (16384,), (2400, 7))
        for extension, shape in itertools.product(FORMATS, shapes):
            with self.subTest(extension=extension, shape=shape):
                matrices = sample(*shape, dtype=np.float32)
                self.call("decompose", self.save(matrices), "-o", f"p.{extension}")
                self.assert_close(self.compose_rows(f"p.{extension}"), matrices)

    def test_compose_writes_csv_and_reads_a_pipe(self) -> None:
        text = self.call("decompose", self.save(sample(2, 3))).stdout
        lines = self.call("compose", "-", input=text).stdout.splitlines()
        self.assertRegex(lines[0], "^index_0,index_1,m00,m01,.*,m33$")
        table = np.loadtxt(lines[1:], delimiter=",")
        self.assertEqual([tuple(row) for row in table[:, :2]], list(np.ndindex(2, 3)))
        self.assert_identical(table[:, 2:].reshape(2, 3, 4, 4),
                              self.compose(self.write("p.csv", text)))


class SavedAgainByNumPy(ProgramTest):
    def test_an_edited_and_compressed_archive(self) -> None:
        matrices = sample(30, 4)
        parts = self.decompose(self.save(matrices))
        parts["scale"] = np.asfortranarray(parts["scale"] * 2)
        parts["shear"] = parts["shear"].astype(">f8")
        parts["translation"] = np.zeros((30, 4, 3), np.int32)
        np.savez_compressed(self.folder / "edited.npz", **parts)
        self.assert_close(self.compose_rows("edited.npz"), matrices * [[2], [2], [2], [0]]
                          + np.diag([0, 0, 0, 1]))

    def test_sliced_and_transposed_records(self) -> None:
        matrices = sample(5, 4)
        self.call("decompose", self.save(matrices), "-o", "p.npy", "--rotation=euler", "--degrees")
        records = np.load(self.folder / "p.npy")
        self.assert_close(self.compose_rows(self.save(records[1:3, 2])), matrices[1:3, 2])
        self.assert_close(self.compose_rows(self.save(records.T)), matrices.swapaxes(0, 1))

    def test_a_changed_archive_that_cannot_be_right_is_refused(self) -> None:
        parts = self.decompose(self.save(sample(4)))
        for name, value, message in (
            ("format_version", 4, "format version 4.*newer"), ("shear", None, "shear is missing"),
            ("scale", parts["scale"][:3], r"scale.npy: has the shape \(3, 3\)"),
            ("options", "vectors=row rotation=euler", 'do not give "order"'),
            ("options", "vectors=up", '"vectors=up" is unknown'),
            ("scale", np.array([{}], dtype=object), "pickled"),
        ):
            changed = {key: v for key, v in {**parts, name: value}.items() if v is not None}
            np.savez(self.folder / "bad.npz", **changed)
            self.refuses(message, "compose", "bad.npz", "-o", "out.npy")


class BadFiles(ProgramTest):
    def test_a_cut_file_is_refused(self) -> None:
        for extension in FORMATS:
            whole = (STORED / f"v1.{extension}").read_bytes()
            for size in (20, len(whole) // 2, len(whole) - 20):
                name = self.write(f"cut.{extension}", whole[:size])
                self.refuses(name, "compose", name, "-o", "out.npy")

    def test_a_flipped_bit_in_an_archive_is_found(self) -> None:
        parts = self.decompose(self.save(sample(4)))
        data = bytearray(self.read("parts.npz"))
        data[data.index(parts["scale"].tobytes())] ^= 1
        self.refuses("scale.npy: .*CRC", "compose", self.write("bad.npz", bytes(data)))

    def test_a_later_version_is_refused(self) -> None:
        for name, old, new in (("v1.csv", b"unmatrix_v1", b"unmatrix_v4"),
                               ("v1.npy", b"version=1", b"version=4")):
            content = (STORED / name).read_bytes().replace(old, new)
            self.refuses("format version 4", "compose", self.write(name, content))

    def test_matrices_and_parts_are_not_confused(self) -> None:
        self.refuses("not an output of unmatrix decompose", "compose", self.save(sample(2)))
