"""Arrays of matrices, as NumPy saves them."""
from __future__ import annotations

import struct
from typing import Any

import numpy as np

from harness import FLAGS, ProgramTest
from oracle import rebuild, sample, transposed


def npy_with_header(text: str, data: bytes = b"") -> bytes:
    return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(text)) + text.encode() + data


def header(shape: str, descr: str = "'<f8'") -> str:
    return f"{{'descr': {descr}, 'fortran_order': False, 'shape': {shape}, }}"


class Shapes(ProgramTest):
    def test_every_matrix_shape_gives_its_matrices_in_either_order(self) -> None:
        rows = sample(5)
        columns = transposed(rows)
        linear = rows.copy()
        linear[:, 3, :3] = 0
        cases = [
            (rows, "auto", rows), (columns, "auto", rows),
            (rows[:, :, :3], "auto", rows), (columns[:, :3], "auto", rows),
            (columns[:, :3, :3], "auto", linear), (rows[:, :3, :3], "row", linear),
            (rows.reshape(5, 16), "auto", rows), (columns.reshape(5, 16), "auto", rows),
            (columns[:, :3].reshape(5, 12), "auto", rows),
            (rows[:, :, :3].reshape(5, 12), "row", rows),
            (rows[0], "auto", rows[0]), (columns[0, :3], "auto", rows[0]),
        ]
        for number, (stored, vectors, expected) in enumerate(cases):
            for array in (np.ascontiguousarray(stored), np.asfortranarray(stored)):
                with self.subTest(case=number, fortran=array.flags.f_contiguous):
                    source = self.save(array)
                    parts = self.decompose(source, "--vectors", vectors)
                    self.assert_close(rebuild(parts), expected)

    def test_fortran_order_equals_c_order_across_blocks_and_windows(self) -> None:
        for shape in ((250_003,), (3, 9001), (1100, 2, 9)):
            with self.subTest(shape=shape):
                matrices = sample(*shape)
                expected = self.decompose(self.save(matrices))
                self.assert_identical(expected["translation"], matrices[..., 3, :3])
                self.assert_same_parts(self.decompose(self.save(np.asfortranarray(matrices))),
                                       expected)

    def test_a_frame_too_large_for_one_block_is_split(self) -> None:
        matrices = np.tile(np.eye(3, dtype=np.int8), (1, 2**20 + 1, 1, 1))
        matrices[0, -1, 0, 0] = -1
        done = self.call("decompose", self.save(matrices), "-o", "out.npy")
        self.assertRegex(done.stderr, r"1048577 matrices \(1 x 1048577\).*: 1 mirrored\n")


class Types(ProgramTest):
    def test_every_number_type_in_both_byte_orders(self) -> None:
        for code in ("f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"):
            matrix = np.diag([2, 3, 4, 1])
            matrix[3, :3] = [5, 127, 7 if code[0] == "u" else -7]
            precision = np.float32 if code in ("f2", "f4") else np.float64
            for byte_order in "<>":
                with self.subTest(type=byte_order + code):
                    parts = self.decompose(self.save(matrix.astype(byte_order + code)))
                    self.assert_identical(parts["translation"], matrix[3, :3].astype(precision))
                    self.assert_identical(parts["scale"], np.array([2, 3, 4], precision))

    def test_every_half_precision_value_is_read_exactly(self) -> None:
        values = np.arange(2**16, dtype=np.uint16).view(np.float16)
        matrices = np.tile(np.eye(4, dtype=np.float16), (len(values), 1, 1))
        matrices[:, 3, 0] = values
        expected = np.where(np.isfinite(values), values, np.float16("nan")).astype(np.float32)
        self.assert_identical(self.decompose(self.save(matrices))["translation"][:, 0], expected)

    def test_precision_converts_the_input(self) -> None:
        single = sample(9, dtype=np.float32)
        for name, source, target in (("f32", sample(9), single),
                                     ("f64", single, single.astype(np.float64))):
            self.assert_same_parts(self.decompose(self.save(source), "--precision", name),
                                   self.decompose(self.save(target)))

    def test_versions_2_and_3_and_a_python_2_header(self) -> None:
        matrices = sample(2)
        write_array: Any = np.lib.format.write_array
        for version in ((2, 0), (3, 0)):
            with open(self.folder / "in.npy", "wb") as file:
                write_array(file, matrices, version)
            self.assert_close(rebuild(self.decompose("in.npy")), matrices)
        old = npy_with_header(header("(2L, 4L, 4L)", "u'<f8'"), matrices.tobytes())
        self.assert_close(rebuild(self.decompose(self.write("old.npy", old))), matrices)


class Vectors(ProgramTest):
    def test_auto_reads_past_identities_and_non_finite_matrices(self) -> None:
        matrices = np.tile(np.eye(4), (3000, 1, 1))
        matrices[0] = np.nan
        matrices[1, 0, 3] = np.inf
        matrices[-1, 3, 0] = 5
        for stored, side in ((matrices, r" \(row in the file\)"), (transposed(matrices), "")):
            done = self.call("decompose", self.save(stored), "-o", "out.npz")
            self.assertRegex(done.stderr, f"^[^\n]* column vectors{side},[^\n]*: 2 invalid\n$")
            self.assertEqual(self.load("out.npz")["translation"][-1].tolist(), [5, 0, 0])

    def test_auto_takes_column_and_says_so_where_both_fit(self) -> None:
        done = self.call("decompose", self.save(np.eye(4)))
        self.assertIn("fits both conventions, so it is read as column vectors", done.stderr)

    def test_auto_asks_where_neither_fits(self) -> None:
        source = self.save(np.stack([np.eye(4), np.eye(4) + 0.25]))
        self.refuses("in.npy: matrix 1 .*--vectors", "decompose", source)
        self.assertTrue(self.decompose(source, "--vectors=row")["status"][1] & FLAGS["perspective"])

    def test_a_convention_that_the_shape_rules_out_is_refused(self) -> None:
        self.refuses("cannot be for row", "decompose", self.save(np.eye(3, 4)), "--vectors=row")


class BadFiles(ProgramTest):
    def test_a_file_cut_anywhere_is_refused(self) -> None:
        whole = self.read(self.save(sample(3)))
        for size in (0, 3, 7, 9, 40, 128, 300, len(whole) - 1):
            with self.subTest(size=size):
                self.refuses("cut.npy: .*(empty|not an NPY|ends at byte|cut short at byte)",
                             "decompose", self.write("cut.npy", whole[:size]), "-o", "out.npz")

    def test_a_header_is_checked_before_it_is_believed(self) -> None:
        for content, message in (
            (npy_with_header(header("(1000000000000, 4, 4)")), "cut short"),
            (npy_with_header(header(f"({2**61}, 4, 4)")), "too large"),
            (npy_with_header(header(f"(0, {2**40}, {2**40}, 4, 4)")), "too large"),
            (npy_with_header(header("(-1, 4, 4)")), "damaged"),
            (npy_with_header(header("(" + "1, " * 70 + "4, 4)")), "limit of 64 axes"),
            (npy_with_header(header("(1,)", "[('a', " * 5000)), "nested"),
            (npy_with_header("{'descr': '<f8'}"), "must give descr, fortran_order and shape"),
            (b"\x93NUMPY\x02\x00\xff\xff\xff\xff{", "beyond the limit"),
            (b"\x93NUMPY\x09\x00\x00\x00", "version 9"),
        ):
            with self.subTest(message=message):
                self.refuses(message, "decompose", self.write("bad.npy", content))

    def test_arrays_of_other_things_are_refused(self) -> None:
        for array, message in (
            (np.array([{}], dtype=object), "pickled"), (np.eye(4, dtype=complex), "<c16"),
            (np.eye(4, dtype=bool), "b1"), (np.zeros((7, 5)), r"\(7, 5\) holds no matrices"),
            (np.array(1.0), "holds no matrices"), (np.zeros(2, [("a", "f4")]), "named fields"),
        ):
            with self.subTest(message=message):
                self.refuses(message, "decompose", self.save(array))

    def test_an_unknown_format_is_refused(self) -> None:
        self.refuses("format is unknown; these are read: NPY, NPZ", "decompose",
                     self.write("in.xyz", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\1"))

    def test_a_second_array_in_the_file_is_mentioned(self) -> None:
        source = self.write("two.npy", self.read(self.save(sample(1))) * 2)
        self.assertIn("256 bytes after the first array", self.call("decompose", source).stderr)
