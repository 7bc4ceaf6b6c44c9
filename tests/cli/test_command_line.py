"""Calls, messages, and every example in the help and the manual."""
from __future__ import annotations

import re
import shlex
import shutil

import numpy as np

from harness import ROOT, WAVE, ProgramTest
from oracle import sample, transposed

COMMANDS = ("decompose", "compose", "convert", "interpolate", "check", "view", "bake", "verify",
            "info")
MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Calls(ProgramTest):
    def test_version(self) -> None:
        self.assertRegex(self.call("--version").stdout, r"^unmatrix \d+\.\d+\.\d+\n$")

    def test_wrong_calls_are_named(self) -> None:
        self.refuses("name a command")
        self.refuses("explode", "explode")
        self.refuses("INPUT is required", "decompose")
        self.refuses("second", "compose", "first", "second")
        self.refuses("--fast", "decompose", WAVE, "--fast")
        self.refuses("missing.npy: cannot open", "decompose", "missing.npy")
        self.refuses("is a folder", "verify", ".")
        for option, value in (("rotation", "spin"), ("order", "xxy"), ("order", "xYz"),
                              ("vectors", "up"), ("space", "outer"), ("precision", "f16"),
                              ("backend", "gpu"), ("threads", "-1"), ("tolerance", "-1"),
                              ("tolerance", "nan"), ("format", "xls"), ("fps", "0"),
                              ("asset-root", "nowhere")):
            self.refuses(f'--{option} cannot be "{value}"', "decompose", WAVE,
                         f"--{option}={value}")

    def test_an_option_without_effect_is_mentioned(self) -> None:
        source = self.save(sample(1))
        done = self.call("decompose", source, "--order=zxz", "--degrees", "--space=world",
                         "--array=a", "--columns=1-16", "--clip=walk", "--fps=5")
        self.assertCountEqual(re.findall(r"--(\w+) changes nothing", done.stderr),
                              ["order", "degrees", "array", "columns", "clip", "space", "fps"])

    def test_the_summary_names_the_back_end(self) -> None:
        available = self.backends()
        self.assertEqual(available[0], "reference")
        self.assertIn(f"back end {available[-1]}:", self.call("decompose", WAVE).stderr)
        for backend in ("reference", "sse", "avx2", "avx512", "neon", "wasm", "plain"):
            words = ("decompose", WAVE, "--backend", backend)
            if backend in available:
                self.assertIn(f"back end {backend}:", self.call(*words).stderr)
            else:
                self.refuses(f"{backend} cannot run on this processor", *words)

    def test_the_summary_counts_flags_at_the_tolerance(self) -> None:
        matrices = np.tile(np.eye(4), (5, 1, 1))
        matrices[:2, 0, 0], matrices[1, 1, 0], matrices[2, 2, 2], matrices[3] = -1, 0.01, 0, np.nan
        source = self.save(matrices)
        self.assertRegex(self.call("decompose", source).stderr,
                         "5 matrices.*: 2 mirrored, 1 sheared, 1 singular, 1 invalid\n$")
        self.assertNotIn("sheared", self.call("decompose", source, "--tolerance=0.1").stderr)

    def test_info_says_how_a_file_is_read(self) -> None:
        source = self.save(np.asfortranarray(transposed(sample(3, 2)).astype(">f4")))
        self.assertRegex(self.call("info", source).stdout,
                         r"(?s)NPY.*6 matrices \(3 x 2\).*>f4, Fortran.*column vectors.*f32")
        self.call("decompose", source, "-o", "p.csv", "--rotation=euler", "--order=ZYX")
        self.assertRegex(self.call("info", "p.csv").stdout,
                         r"(?s)csv.*6 matrices \(3 x 2\).*euler ZYX, radians.*column vectors.*f32")


class Examples(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copy(WAVE, self.folder)
        for folder in ("captures", "clips", "hero"):
            shutil.copytree(ROOT / "examples" / folder, self.folder / folder)
        self.save(transposed(sample(4)), "poses.npy")
        self.save(transposed(sample(4)[::-1]), "later.npy")

    def test_every_example_in_the_help_runs(self) -> None:
        for command in ("", *COMMANDS):
            text = self.call(*command.split(), "--help").stdout
            examples = text.split("Examples:\n")[1].splitlines()
            self.assertTrue(examples)
            for example in examples:
                self.call(*shlex.split(example)[1:])

    def test_the_manual_has_the_options_of_the_help(self) -> None:
        table = self.call("--options").stdout
        self.assertIn(f"\n\n{table}\n", (ROOT / "docs/program.md").read_text(encoding="utf-8"))
        for command in COMMANDS:
            shown = set(re.findall(r"--[\w-]+", self.call(command, "--help").stdout))
            for option in shown - {"--help"}:
                self.assertRegex(table, f"[`,]{option}[ `]")

    def test_every_link_leads_somewhere(self) -> None:
        for page in {*MANUAL, *ROOT.glob("*.md"), *ROOT.glob("src/**/*.md")}:
            text = re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
                with self.subTest(page=page.name, path=path, anchor=anchor):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        titles = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", title).lower().replace(
                            " ", "-") for title in titles])

    def test_every_example_in_the_manual_gives_what_it_shows(self) -> None:
        for page in MANUAL:
            text = page.read_text(encoding="utf-8")
            calls = re.findall(r"^\$ unmatrix(.*)\n((?:(?!\$ |```).*\n)*)", text, re.MULTILINE)
            self.assertEqual(len(calls), text.count("\n$ "))
            for words, shown in calls:
                with self.subTest(words):
                    done = self.call(*shlex.split(words), code=int("fails with" in shown))
                    # Back ends and rounding errors differ from one processor to the next.
                    varying = r"sse|avx2|avx512|neon|[\d.e-]+ eps"
                    # So may the keys that an error calls for.
                    varying += r"|\d+ keys and an error of \S+|(?<=hero.glb: )\d+ matrices .\d+"
                    printed = re.sub(varying, "*", done.stdout + done.stderr).split("\n")
                    for line in re.sub(varying, "*", shown).splitlines():
                        self.assertIn(line.split(), [actual.split() for actual in printed])
