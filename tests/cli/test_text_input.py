"""Tables as people save them: the same matrices, or a message that names the cause."""
from __future__ import annotations

import csv
from typing import Any

import numpy as np

from harness import ProgramTest
from oracle import Array, rotation_matrix, sample, transposed

POSES = transposed(sample(6)).round(4)
RIGID = POSES.copy()
RIGID[:, :3, :3] = rotation_matrix(sample(6)[:, 0, :3], "axis-angle", "")
NAMES = [f"m{row}{column}" for row in range(4) for column in range(4)]


def table(rows: Any, separator: str = ",", header: Any = ()) -> str:
    rows = np.reshape(rows, (len(rows), -1)).tolist() if isinstance(rows, np.ndarray) else rows
    return "".join(separator.join(map(str, row)) + "\n" for row in [header, *rows] if len(row))


def beside(before: Any, matrices: Array, after: Any = None) -> list[list[Any]]:
    return [[*before(i), *matrix.ravel(), *(after(i) if after else ())]
            for i, matrix in enumerate(matrices)]


def blocks(matrices: Array, between: str = "\n") -> str:
    return between.join(table(matrix, " ") for matrix in matrices)


class TextTest(ProgramTest):
    def assert_reads(self, text: str | bytes, expected: Array = POSES, *options: object) -> Any:
        parts = self.decompose(self.write("in.txt", text), *options)
        self.assert_close(self.compose("parts.npz"), expected)
        return parts

    def assert_refused(self, message: str, text: str, *options: object) -> None:
        self.refuses(message, "decompose", self.write("in.csv", text), *options)


class Forms(TextTest):
    def test_separators_and_decimal_commas(self) -> None:
        for separator in (",", ", ", ";", "\t", " ", "   ", "|", " | ", ":"):
            with self.subTest(separator):
                self.assert_reads(table(POSES, separator))
                self.assert_reads(table(POSES, separator, NAMES).replace("\n", separator + "\n"))
                if "," not in separator:
                    self.assert_reads(table(POSES, separator).replace(".", ","))
        self.assert_reads(table([[f'"{n}"'.replace(".", ",") for n in m.ravel()] for m in POSES]))

    def test_encodings_and_line_ends(self) -> None:
        text = table(POSES, ",", NAMES)
        for saved in (text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.rstrip(),
                      text.replace("\n", "\n\n"), text.encode("utf-8-sig"), text.encode("utf-16"),
                      text.upper(), text.replace("-", "\N{MINUS SIGN}")):
            self.assert_reads(saved)

    def test_titles_and_comments(self) -> None:
        for top in ("Camera poses\n\n", "sep=,\n", "# 1 2 3 4\n// note\n% more\n", "6\n",
                    "Exported 2024 01 15 at 10:30:00\n", "Take 3,,,,,,,,,,,,,,,\n",
                    "licence text\n" * 2000):
            with self.subTest(top[:30]):
                self.assert_reads(top + table(POSES, ",", NAMES))
                self.assert_reads(top + table(POSES).replace("\n", " # remark\n"))
        self.assert_reads(table(POSES[:2], ",", NAMES) + table(POSES[2:], ",", NAMES))

    def test_twelve_and_nine_numbers(self) -> None:
        self.assert_reads(table(POSES[:, :3], " "))
        self.assert_reads(table(transposed(POSES)[..., :3]), transposed(POSES), "--vectors=row")
        turns = POSES.copy()
        turns[:, :3, 3] = 0
        self.assert_reads(table(POSES[:, :3, :3]), turns)
        self.assert_reads(blocks(POSES[:, :3, :3]), turns)

    def test_blocks(self) -> None:
        for text in (blocks(POSES), blocks(POSES, ""), blocks(POSES[:, :3]),
                     blocks(POSES, "-----\n"), blocks(POSES, "").replace("\n", "\n\n"),
                     blocks(POSES).replace("\n", "\n\n", 1)):
            self.assert_reads(text)
        self.assert_reads(blocks(RIGID[:4, :3], ""), RIGID[:4])
        self.assert_reads(blocks(POSES[:1]), POSES[:1])
        self.assert_reads(blocks(POSES[:1, :3]), POSES[:1])
        self.assert_reads(blocks(transposed(POSES)[..., :3]), POSES)

    def test_a_line_above_each_block_is_carried(self) -> None:
        for title in ("Frame {}:", "{0} {0} 1", "{}"):
            titles = [title.format(i + 1) for i in range(6)]
            text = "".join(f"{line}\n{table(m, ' ')}" for line, m in zip(titles, POSES))
            self.assertEqual(list(map(str, self.assert_reads(text)["title"])), titles)
        for count in (1, 6):
            self.assert_reads("".join(f"{i}\t{i}\t37\t\n" + table(POSES[i], "\t")
                                      for i in range(count)), POSES[:count])

    def test_printed_arrays(self) -> None:
        wide = POSES * [1, 1, 1, 1e6]
        wide[:, 3, 3] = 1
        for array, expected in ((POSES, POSES), (POSES.reshape(6, 16), POSES), (wide, wide),
                                (POSES[:, :3], POSES), (POSES[0], POSES[:1])):
            for printed in (str(array), repr(array), repr(array)[:-1] + ", dtype=float32)"):
                with self.subTest(printed):
                    self.assert_reads(printed, expected)
        self.assert_reads("".join(f"{matrix.tolist()}\n" for matrix in POSES))
        self.assert_reads("".join(f"[{table(m, ' ').strip().replace(chr(10), '; ')}]\n"
                                  for m in POSES))
        self.assert_refused("not printed", str(np.tile(POSES, (99, 1, 1))))

    def test_standard_input(self) -> None:
        self.call("decompose", "-", "-o", "parts.npz", input=table(POSES, " "))
        self.assert_close(self.compose("parts.npz"), POSES)

    def test_what_compose_writes(self) -> None:
        self.decompose(self.save(POSES.reshape(3, 2, 4, 4)))
        self.assert_reads(self.call("compose", "parts.npz").stdout)

    def test_a_long_table(self) -> None:
        many = np.tile(POSES, (6000, 1, 1))
        parts = self.assert_reads(table(beside(lambda i: [i], many)), many)
        self.assert_identical(parts["column_1"], np.arange(len(many)))


class Columns(TextTest):
    def test_fields_are_carried(self) -> None:
        rows = beside(lambda i: [1700000000123456789 + i, -i / 4, f'"Arm, {i}"'], POSES,
                      lambda i: [f"00{i}", "=1+1"])
        parts = self.assert_reads(table(rows, ",",
                                        ["stamp", "Time", "name", *NAMES, "id", "scale"]))
        self.assert_identical(parts["stamp"], 1700000000123456789 + np.arange(6))
        self.assert_identical(parts["Time"], -np.arange(6) / 4)
        self.assertEqual((parts["name"][5], parts["id"][5], parts["input_scale"][5]),
                         ("Arm, 5", "005", "=1+1"))
        self.call("decompose", "in.txt", "-o", "out.csv")
        row = list(csv.DictReader(self.read("out.csv").decode().splitlines()))[5]
        self.assertEqual([row[key] for key in ("Time", "name", "input_scale")],
                         ["-1.25", "Arm, 5", "'=1+1"])
        self.assert_close(self.compose("out.csv"), POSES)
        self.assertIn("NPY has no place", self.call("decompose", "in.txt", "-o", "o.npy").stderr)

    def test_fields_without_a_header(self) -> None:
        for matrices, rows in ((POSES, 4), (RIGID, 3), (POSES, 3)):
            for before, after in ((lambda i: [i], None), (lambda i: [], lambda i: [i / 30]),
                                  (lambda i: ["a.png", i], None),
                                  (lambda i: [["Left Arm", "Hip"][i % 2]], None)):
                self.assert_reads(table(beside(before, matrices[:, :rows], after), " "), matrices)

    def test_pandas_and_r(self) -> None:
        self.assert_reads(table(beside(lambda i: [i], POSES), ",", ["", *range(16)]))
        self.assert_reads(table(POSES, " ", list(range(16))))
        self.assert_reads(table(POSES[:, :3], ",", list(range(1, 13))))
        self.assert_reads(table(beside(lambda i: [i // 4], POSES.reshape(24, 4))))
        self.assert_reads(table(beside(lambda i: [f'"{i}"'], POSES), " ",
                                [f'"V{i + 1}"' for i in range(16)]))
        empty = "," * 16 + "\n"
        lost = f"0{empty}{table(beside(lambda i: [i + 1], POSES))}Next take{empty}7{empty}"
        self.assertEqual((self.decompose(self.write("in.csv", lost))["status"] == 32).tolist(),
                         [True] + [False] * 6 + [True])

    def test_names_give_the_order(self) -> None:
        order = np.random.default_rng(1).permutation(16)
        for names in (NAMES, [f"M[{i // 4}][{i % 4}]" for i in range(16)],
                      [f"pose_{i}" for i in range(16)],
                      [f"a_{i // 4 + 1}_{i % 4 + 1}" for i in range(16)]):
            self.assert_reads(table(POSES.reshape(6, 16)[:, order], ";", np.array(names)[order]))
        rows = np.hstack([POSES[:, :3, 3], POSES[:, :3, :3].reshape(6, 9)])
        self.assert_reads(table(rows, ",", "tx ty tz r11 r12 r13 r21 r22 r23 r31 r32 r33".split()))

    def test_a_translation_of_another_name_is_asked_for(self) -> None:
        rows = np.hstack([POSES[:, :3, :3].reshape(6, 9), POSES[:, :3, 3]])
        text = table(rows, ",", "r11 r12 r13 r21 r22 r23 r31 r32 r33 dx dy dz".split())
        self.assertIn("translation is 0", self.call("info", self.write("in.csv", text)).stderr)
        for wanted in ("r*,d*", "1-12"):
            self.assert_reads(text, POSES, "--columns", wanted)

    def test_the_option(self) -> None:
        text = table(np.hstack([POSES[::-1].reshape(6, 16), POSES.reshape(6, 16)]), ",",
                     [f"{stem}_{name[1:]}" for stem in ("view", "M_proj") for name in NAMES])
        self.assert_refused(r"'M_proj_\*' and 'view_\*'; choose one with --columns", text)
        for wanted in ("M_proj_*", "m_PROJ_??", "17-32", "17-", "17-20,21,22-32",
                       ",".join(f"M_proj_{name[1:]}" for name in NAMES)):
            self.assert_reads(text, POSES, "--columns", wanted)
        self.assert_refused("count from 1 to 32", text, "--columns=0-15")
        self.assert_refused("gives 15 columns", text, "--columns=1-15")
        self.assert_refused('no column fits "P_', text, "--columns=P_*")
        self.assert_refused("has no header", table(POSES), "--columns=m*")


class Faults(TextTest):
    def test_a_damaged_row_is_never_passed_over(self) -> None:
        for line in (0, 3, 5):
            for damage, message in ((lambda row: row[:-1], "15"), (lambda row: row[:2], "2"),
                                    (lambda row: [*row, 1], "17"),
                                    (lambda row: ["x", *row[1:]], '"x", not a number'),
                                    (lambda row: [*row[:5], "", *row[6:]], "empty"),
                                    (lambda row: ["1,234.5", *row[1:]], "not a plain number"),
                                    (lambda row: ["(1.5)", *row[1:]], "not a plain number"),
                                    (lambda row: ["null"] * 16, "null")):
                rows = POSES.reshape(6, 16).tolist()
                rows[line] = damage(rows[line])
                with self.subTest(line=line, message=message):
                    self.assert_refused(f"in.csv:{line + 2}: .*{message}", table(rows, ";", NAMES))

    def test_a_doubtful_row_is_mentioned(self) -> None:
        text = table(POSES[:3], ",", NAMES)
        for line, message in (("," * 15 + "\n" + table(POSES[3:]), ":5: .*only empty cells"),
                              ("//" + table(POSES[3:]), ":5: .*starts as a comment"),
                              ("Camera restarted\n", ":5: .*no row of numbers"),
                              (table(POSES[3:])[:-3], ':7: the file ends in "1"')):
            self.assertRegex(self.call("decompose", self.write("in.csv", text + line)).stderr,
                             message)
        named = table([["a.png", *[""] * 16], *beside(lambda i: ["b.png"], POSES)], ",",
                      ["file", *NAMES])
        self.assertEqual(self.decompose(self.write("in.csv", named))["status"][0], 32)

    def test_what_only_looks_like_a_matrix(self) -> None:
        nine = POSES[:, :3, :3].reshape(6, 9)
        for names in ("tx ty tz rx ry rz sx sy sz", "frame time tx ty tz qx qy qz qw"):
            self.assert_refused("parts of a pose", table(nine, " ", names.split()))
        self.assert_refused("is a factor", "   1.0e+03 *\n\n" + blocks(POSES[:1, :3]))
        turns, moves = RIGID[:, :3, :3].reshape(6, 9), RIGID[:, :3, 3]
        for rows, order in (([turns, moves], "1-3,10,4-6,11,7-9,12"),
                            ([moves, turns], "4-6,1,7-9,2,10-12,3")):
            self.assert_refused(f"are a rotation.* --columns {order}", table(np.hstack(rows)))
            self.assert_reads(table(np.hstack(rows)), RIGID, "--columns", order)

    def test_a_block_that_lacks_a_row(self) -> None:
        lines = blocks(POSES).splitlines(True)
        self.assert_refused(":6: the matrix that starts here", "".join(lines[:6] + lines[7:]))
        self.assert_refused(":26: the file ends after 3 of the 4 rows", "".join(lines[:-1]))

    def test_what_is_ambiguous(self) -> None:
        self.assert_refused("whether 4 or 3", blocks(POSES[:4, :3], ""))
        self.assert_refused("rows have 15 numbers", table(POSES.reshape(6, 16)[:, :15]))
        self.assert_refused("rows have 8 numbers", table(POSES.reshape(6, 16)[:, :8]))
        self.assert_refused("m33 is missing", table(POSES.reshape(6, 16)[:, :15], ",", NAMES[:15]))
        self.assert_refused("one decimal mark", table(POSES, ";").replace(".", ",", 20))
        self.assert_refused("header has 17 names", table(POSES, ",", ["time", *NAMES]))
        self.assert_refused("holds no matrices", table([NAMES]))
        self.assert_refused('"Total" is not a matrix',
                            table(beside(lambda i: ["Total" if i == 5 else i], POSES)))
