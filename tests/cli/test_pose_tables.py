"""Tables of positions and rotations, and numbers that only have the count of a matrix."""
from __future__ import annotations

from typing import Any

import numpy as np

from oracle import Array
from poses import (AXES, CAMERA, MATRICES, MOVES, TIMES, TURNED, VECTORS, WXYZ, XYZW, PoseTest,
                   rows)
from scenes import about

INDEX = np.arange(6)
CELLS = ",".join(f"m{i // 4}{i % 4}" for i in range(16)) + "\n"
NOISE = np.random.default_rng(1).normal(size=(6, 12))
EUROC = ("#timestamp, " + ", ".join(
    f"{stem}_{axis} [{unit}]" for stem, axes, unit in (
        ("p_RS_R", "xyz", "m"), ("q_RS", "wxyz", ""), ("v_RS_R", "xyz", "m s^-1"),
        ("b_w_RS_S", "xyz", "rad s^-1"), ("b_a_RS_S", "xyz", "m s^-2")) for axis in axes) + "\n")
COLMAP = ("# Image list with two lines of data per image:\n"
          "#   IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n"
          "#   POINTS2D[] as (X, Y, POINT3D_ID)\n")


class TableTest(PoseTest):
    def assert_text(self, text: str, expected: Array, *options: object, said: str = "") -> Any:
        with self.subTest(text[:60]):
            return self.assert_reads(self.write("in.txt", text), expected, *options, said=said)

    def assert_refused(self, text: str, message: str, *options: object) -> None:
        with self.subTest(message):
            self.refuses(message, "decompose", self.write("in.txt", text), *options)


class Datasets(TableTest):
    def test_tum(self) -> None:
        text = rows(TIMES, MOVES, XYZW)
        parts = self.assert_text(text, MATRICES, said="in.txt: taken as TUM: .*x, y, z, w in 5-8")
        self.assert_identical(parts["column_1"], TIMES[:, 0])
        self.assert_text("# ground truth\n# timestamp tx ty tz qx qy qz qw\n" + text, MATRICES)
        self.assert_text(text, MATRICES.swapaxes(1, 2), "--vectors=row")
        self.assert_text(text.splitlines()[0], MATRICES[:1])

    def test_a_remark_that_puts_w_first_is_not_overruled(self) -> None:
        for remark in ("# Format: time tx ty tz qw qx qy qz", "# x y z q_w q_x q_y q_z",
                       "time stamp x y z qw qx qy qz", "# time, (x y z), quaternion (w x y z)",
                       "# the quaternion is WXYZ"):
            self.assert_refused(remark + "\n" + rows(TIMES, MOVES, WXYZ), "the text above them")
        self.assert_text("# Format: time x y z qx qy qz qw\n" + rows(TIMES, MOVES, XYZW), MATRICES)

    def test_names_with_a_unit_or_frames_after_the_axis(self) -> None:
        for turn, move in (("q{}", "t{}_m"), ("q{}", "{}_mm"), ("rot_{}", "pos_{}_m"),
                           ("q{}_world_body", "t{}_world_body")):
            names = [*map(turn.format, "wxyz"), *map(move.format, "xyz")]
            self.assert_text(" ".join(names) + "\n" + rows(WXYZ, MOVES), MATRICES)
        self.assert_text("qw qx qy qz north east down\n" + rows(WXYZ, MOVES), TURNED,
                         said="without a position; --position takes one")
        self.assert_text("qw qx qy qz x y z map_scale\n" + rows(WXYZ, MOVES, "2"), MATRICES,
                         "--from=quaternion-wxyz", said='not applied: "map_scale"')

    def test_eight_numbers_that_may_have_w_first_are_refused(self) -> None:
        stamps = 1403636580838555648 + INDEX * 5000000
        self.assert_refused(rows(stamps, MOVES, WXYZ, separator=","), "w comes first")
        self.assert_refused("0 0 0 0 1 0 0 0\n" + rows(TIMES, MOVES, WXYZ), "w comes first")
        self.assert_refused(rows(TIMES, XYZW, MOVES), "columns 2-5 have the unit length")

    def test_euroc_and_kapture(self) -> None:
        parts = self.assert_text(EUROC + rows(INDEX, MOVES, WXYZ, NOISE[:, :9], separator=","),
                                 MATRICES, said=r"the position \(p_RS_R_x")
        self.assert_identical(parts["b_a_RS_S_z [m s^-2]"], NOISE[:, 8])
        self.assert_text("# kapture format: 1.1\n"
                         "# timestamp, device_id, qw, qx, qy, qz, tx, ty, tz\n"
                         + rows(INDEX, "001", WXYZ, MOVES, separator=", "), MATRICES)

    def test_colmap_with_and_without_points(self) -> None:
        for points in ("", "\n", "1.5 2.5 -1\n", "1 2 3 " * 3 + "\n", "1 2 3 " * 40000 + "\n"):
            text = rows(INDEX, WXYZ, MOVES, "1", "my photo.jpg").replace("\n", "\n" + points)
            parts = self.assert_text(COLMAP + text, MATRICES, said="taken as COLMAP")
            self.assertEqual(parts["NAME"][5], "my photo.jpg")

    def test_real_estate_and_mvsnet(self) -> None:
        self.assert_text("https://example.org/a\n" + rows(INDEX, "0.5 0.9 0.5 0.5 0 0",
                                                          MATRICES[:, :3]),
                         MATRICES, said="RealEstate10K")
        blocks = ["\n".join(" ".join(map(str, row)) for row in m) for m in (MATRICES[0], CAMERA)]
        self.assert_text("extrinsic\n{}\n\nintrinsic\n{}\n\n425 2.5 192 900\n".format(*blocks),
                         MATRICES[:1], said="MVSNet")

    def test_other_names(self) -> None:
        for header in ("x,y,z,qx,qy,qz,qw", "PosX,PosY,PosZ,RotX,RotY,RotZ,RotW",
                       "t0,t1,t2,rx,ry,rz,rw", ",".join(
                           f"field.pose.{name}.{axis}" for name, axes in
                           (("position", "xyz"), ("orientation", "xyzw")) for axis in axes)):
            self.assert_text(header + "\n" + rows(MOVES, XYZW, separator=","), MATRICES)
        self.assert_text("w x y z\n" + rows(WXYZ), TURNED, said="without a position")
        parts = self.assert_text("tx ty tz qx qy qz qw sx sy sz\n" + rows(MOVES, XYZW, "1 -2 3"),
                                 MATRICES * [1, -2, 3, 1])
        np.testing.assert_allclose(parts["scale"], [[1, -2, 3]] * 6)

    def test_names_that_leave_a_choice(self) -> None:
        text = "ax ay az bx by bz qx qy qz qw\n" + rows(NOISE[:, :3], MOVES, XYZW)
        self.assert_refused(text, "whether .* are its position; .* --position")
        self.assert_text(text, MATRICES, "--position=b?")
        self.assert_text(text, TURNED, "--position=none")
        self.assert_refused(text.replace("a", "a_pos_", 3).replace("b", "b_pos_", 3), "2 positions")
        two = "aw ax ay az bw bx by bz\n" + rows(WXYZ[::-1], WXYZ)
        self.assert_refused(two, "2 quaternions")
        self.assert_text(two, TURNED, "--from=quaternion", "--columns=b*")


class Options(TableTest):
    def test_every_form(self) -> None:
        angles = NOISE[:, :3] * 50
        euler = np.array([(about(1, y) @ about(0, x) @ about(2, z)).T for z, x, y in angles])
        for form, numbers, turned in (
                ("quaternion", XYZW * 3, TURNED), ("quaternion-wxyz", WXYZ, TURNED),
                ("axis-angle", VECTORS, TURNED), ("matrix", AXES, TURNED),
                ("6d-rows", AXES[:, :2], TURNED),
                ("6d-interleaved", AXES[:, :, :2], TURNED),
                ("6d-columns", AXES.swapaxes(1, 2)[:, :2], TURNED),
                ("euler:ZXY:degrees", angles, euler), ("euler:ZXY", np.radians(angles), euler)):
            self.assert_text(rows(numbers), turned, "--from", form)
            moved = turned.copy()
            moved[:, :3, 3] = MOVES
            self.assert_text(rows(MOVES, numbers), moved, "--from", form, "--position=1-3")
            self.assert_text(rows(INDEX, MOVES, numbers, "a.png"), moved, "--from", form,
                             "--position=2-4", f"--columns=5-{4 + numbers[0].size}")

    def test_wrong_options(self) -> None:
        text = rows(MOVES, XYZW)
        self.assert_refused(text, "7 numbers besides any position", "--from=quaternion")
        self.assert_refused(text, "gives 3 columns", "--from=quaternion", "--columns=1-3")
        self.assert_refused(text, "position needs 3", "--from=quaternion", "--columns=4-7",
                            "--position=2-4")
        self.assert_refused(text, "--from cannot be", "--from=spin")
        self.assert_text(text, TURNED, "--from=quaternion", "--columns=4-7",
                         said="translation is 0")
        self.assert_text("qw qx qy qz tx ty\n" + rows(WXYZ, MOVES[:, :2]), TURNED,
                         said='not applied: "tx" and "ty"')
        self.write("in.txt", "qw qx qy qz\n" + rows(WXYZ))
        self.assertIn("another order", self.call("info", "in.txt", "--from=quaternion",
                                                 "--columns=1-4").stderr)


class Counts(TableTest):
    def test_what_speaks_against_a_bare_count(self) -> None:
        for text, message in (
                (rows(INDEX, WXYZ, MOVES, "1 a.png"), "columns 2-5 have the unit length of a quat"),
                (rows(MOVES, XYZW, NOISE[:, :5]), "columns 4-7 have the unit length"),
                (rows(MOVES, XYZW, NOISE[:, :9]), "columns 4-7 have the unit length"),
                (rows(XYZW), "columns 1-4 have the unit length"),
                (rows(INDEX, NOISE[:, :8]), "the first counts the rows"),
                (rows(INDEX, MOVES), "the first counts the rows"),
                ("x y z\n" + rows(MOVES), 'the header calls some of them "x"'),
                ("ax ay az gx gy gz mx my mz\n" + rows(NOISE[:, :9]), 'calls some of them "ax"'),
                ("x y z roll pitch yaw\n" + rows(MOVES, VECTORS), "parts of a pose"),
                (rows([CAMERA] * 6), "camera intrinsics"),
                ("\n".join(" ".join(map(str, row)) for row in CAMERA), "camera intrinsics"),
                (rows(np.dstack([MATRICES[:, :3], MOVES]), "1.2 9"), "LLFF.*1-4,6-9,11-14")):
            self.assert_refused(text, message)

    def test_a_bare_count_is_read_with_a_note_or_on_the_users_word(self) -> None:
        for numbers, options, said in ((NOISE[:, :9], [], "only their count"),
                                       (np.hstack([INDEX[:, None], NOISE[:, :8]]),
                                        ["--from=matrix"], "")):
            expected = np.tile(np.eye(4), (6, 1, 1))
            expected[:, :3, :3] = numbers.reshape(6, 3, 3)
            self.assert_text(rows(numbers), expected, *options, said=said)

    def test_formats_of_other_fields_are_refused_by_name(self) -> None:
        numbers = rows(MATRICES[:, :3])
        for start, name in (("#Insight Transform File V1.0\n", "ITK"),
                            ("type = 1\nnxforms = 1\n", "FreeSurfer"),
                            ("cam0:\n  T_cam_imu:\n", "Kalibr"), ("#usda 1.0\n", "USD"),
                            ('<?xml version="1.0"?>\n<opencv_storage>\n', "OpenCV"),
                            ("Ogawa\0\0\1", "Alembic")):
            self.assert_refused(start + numbers, f"in.txt: is .*{name}.*, which is not read; ")

    def test_info_lists_what_it_cannot_read(self) -> None:
        self.write("in.txt", "x y z roll pitch yaw\n" + rows(MOVES, VECTORS))
        self.assertRegex(self.call("info", "in.txt", code=2).stdout,
                         r"(?s)format: +text.*rows: +6\n.*column 6: +yaw")


class Rows(TableTest):
    LINES = rows(MATRICES, separator=",").splitlines(True)

    def test_a_lost_row_keeps_its_index(self) -> None:
        for lost in ("-," * 15 + "-", "?," * 15 + "?", "Tracking lost", "NaN"):
            text = "".join([CELLS, *self.LINES[:2], lost + "\n", *self.LINES[2:]])
            status = self.decompose(self.write("in.csv", text))["status"]
            self.assertEqual(np.flatnonzero(status == 32).tolist(), [2])
            self.assertEqual(len(status), 7)
        self.assert_text(CELLS + "-," * 15 + "-\n" + "".join(self.LINES), MATRICES)

    def test_a_second_header_must_not_move_the_columns(self) -> None:
        moved = ",".join(CELLS.strip().split(",")[::-1]) + "\n"
        for second in (moved, "# " + moved):
            self.assert_refused(CELLS + self.LINES[0] + second + self.LINES[1],
                                ':3: a second header has "m33" where the first has "m00"')
        self.assert_text(CELLS + self.LINES[0] + CELLS.upper() + self.LINES[1], MATRICES[:2])

    def test_a_header_of_numbers_and_names_with_brackets(self) -> None:
        self.assert_text(CELLS.replace("m", "") + "".join(self.LINES), MATRICES)
        by_columns = ",".join(f"{i % 3 + 1}{i // 3 + 1}" for i in range(12))
        self.assert_text(by_columns + "\n" + rows(MATRICES[:, :3].swapaxes(1, 2), separator=","),
                         MATRICES)
        self.assert_text("name," + CELLS + rows("bone[3", MATRICES, separator=","), MATRICES)

    def test_what_touches_the_last_number(self) -> None:
        text = "0 -1 0 10{0}\n1 0 0 20{0}\n0 0 1 30{0}\n0 0 0 1\n"
        expected = np.array([[[0.0, -1, 0, 10], [1, 0, 0, 20], [0, 0, 1, 30], [0, 0, 0, 1]]])
        for comment in ("# x", "//x"):
            self.assert_text(text.format(comment), expected)
            self.assert_text(text.replace(" ", ",").format(comment), expected)
        self.assert_refused(text.format("mm"), ':1: "10mm" is not a number')

    def test_a_guess_that_cannot_be_checked_gets_a_note(self) -> None:
        for text, note in (("1\t0\t0\t1,234\t0\t1\t0\t5\t0\t0\t1\t6\n", "if it groups thousands"),
                           ("0 -1 0\n1 0 0\n0 0 1\n\n4 5 6\n", "rotation comes out inverted")):
            self.assertIn(note, self.call("info", self.write("in.txt", text)).stderr)
        self.write("in.txt", "1\t0\t0\t1,234\t0\t1\t0\t0,5\t0\t0\t1\t6\n")
        self.assertNotIn("thousands", self.call("info", "in.txt").stderr)
