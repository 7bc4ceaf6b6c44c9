"""A CSV of parts after a spreadsheet or a data frame has saved it again."""
from __future__ import annotations

import csv
import io
from typing import Any

import numpy as np

from harness import ProgramTest
from oracle import sample

Table = list[list[str]]


def saved(table: Table, **dialect: Any) -> str:
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(table)
    return text.getvalue()


class Spreadsheets(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        matrices = sample(4, 3)
        matrices[1, 1] = np.nan
        self.text = self.call("decompose", self.save(matrices), "--rotation=euler",
                              "--order=ZXY").stdout
        self.table = list(csv.reader(self.text.splitlines()))
        self.expected = self.compose(self.write("clean.csv", self.text))

    def test_the_way_it_is_saved_does_not_change_the_result(self) -> None:
        text, table = self.text, self.table
        commas = [[cell.replace(".", ",") for cell in row] for row in table]
        exponents = [[*row[:2], f"{float(row[2]):.17e}", *row[3:]] for row in table[1:]]
        variants: dict[str, str | bytes] = {
            "CRLF with a mark": saved(table).encode("utf-8-sig"), "CR": text.replace("\n", "\r"),
            "Unicode text": saved(table, delimiter="\t").encode("utf-16"),
            "semicolons": "sep=;\n" + saved(commas, delimiter=";"), "quoted commas": saved(commas),
            "all quoted": saved(table, quoting=csv.QUOTE_ALL), "spaces": text.replace(",", " , "),
            "upper": text.upper(), "lower": text.lower(), "title": "My parts,,\n\n" + text,
            "empty rows and columns": text.replace("\n", ",,\n,,,\n"),
            "empty NaN": text.replace("nan", ""), "NA": text.replace("nan", "NA"),
            "moved columns": saved([row[::-1] for row in table]),
            "notes": saved([['a "note",\nwrapped', *row] for row in table]),
            "exponents left as text": saved(
                [[cell if "e" in cell else cell.replace(".", ",") for cell in row]
                 for row in [table[0], *exponents]], delimiter=";"),
            "repeated header": saved(table[:4] + table[:1] + table[4:]),
        }
        for name, content in variants.items():
            with self.subTest(name):
                self.assert_identical(self.compose(self.write("p.csv", content)), self.expected)

    def test_whole_frames_may_be_removed(self) -> None:
        source = self.write("p.csv", saved(self.table[:1] + self.table[7:]))
        self.assert_identical(self.compose(source), self.expected[2:])

    def test_one_track_is_read_as_the_message_advises(self) -> None:
        text = saved(self.table[:1] + self.table[1::3])
        self.refuses("p.csv:3: .*out of place.* _n ", "compose", self.write("p.csv", text))
        self.assert_identical(self.compose(self.write("p.csv", text.replace("_nx3", "_n"))),
                              self.expected[:, 0])

    def test_what_cannot_be_read_safely_is_named(self) -> None:
        def with_cell(value: str) -> str:
            table = [row.copy() for row in self.table]
            table[2][3] = value
            return saved(table)

        for content, message in (
            (with_cell(""), ":3: translation_y is empty"),
            (with_cell("#REF!"), ':3: translation_y is "#REF!"'),
            (with_cell("1,234"), ":3: .*thousands"),
            (self.text.replace("shear_xz", "other"), ":1: the column shear_xz is missing"),
            (self.text.replace("status", "scale_x"), ":1: the column scale_x appears twice"),
            (self.text.replace("_3_rad", "_3_deg"), ":1: .* 2 rotations"),
            (self.text.replace("_column_", "_up_"), ":1: the column name .* is damaged"),
            (saved([*self.table, ["Total", *self.table[1][1:]]]), ':14: the row "Total" is not'),
            (self.text + '"', "never closed"),
            (saved(self.table[:-1]), ":12: the file ends after 11 rows"),
            (saved([*self.table[:2], self.table[2][1:]]), ":3: the row has 20 cells"),
        ):
            with self.subTest(message):
                self.refuses(message, "compose", self.write("p.csv", content))
