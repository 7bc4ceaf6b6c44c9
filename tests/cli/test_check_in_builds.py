"""What a build gives check and takes from it: rules, JUnit XML and depfiles."""
from __future__ import annotations

import json
import os
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from checks import CheckTest, arm, spiked, turning
from harness import PROGRAM, ROOT, WAVE

RIG = (ROOT / "examples/clips/rig.dae").read_text()


class Rules(CheckTest):
    def test_ignored_nodes_are_counted_and_a_pattern_that_fits_none_is_told(self) -> None:
        self.write("rig.dae", RIG)
        [file] = self.report("rig.dae", "--ignore=fore*.?")["files"]
        self.assertEqual(([each["node"] for each in file["findings"]], file["ignored"]),
                         (["arm.L"], 1))
        done = self.call("check", "rig.dae", "--ignore=forearm", "--ignore=arm.L", code=1)
        self.assertEqual([line for line in done.stderr.splitlines() if "fits" in line],
                         ['unmatrix: --ignore "forearm" fits no node'])
        self.call("check", "--ignore=arm.L", "--ignore=forearm.L", "rig.dae", "--fail-on=all")

    def test_overrides_follow_the_top_level_and_flags_follow_both(self) -> None:
        (self.folder / "art/props/old").mkdir(parents=True)
        for name in ("hero.dae", "props/cup.dae", "props/old/jug.dae"):
            self.write(f"art/{name}", RIG)
        self.write("art/rules.json", '\ufeff// Ours\r\n' + json.dumps({
            "fail_on": ["shear", "mirror"], "overrides": [
                {"files": "props/*", "ignore": ["arm.*"]},
                {"files": ["props\\old\\"], "tolerance": 0.5}]}))

        def failures(*flags: str) -> list[list[str]]:
            report = self.report("art", "--config=art/rules.json", *flags, code=1)
            return [[each["kind"] for each in file["findings"] if each["fails"]]
                    for file in report["files"]]

        self.assertEqual(failures(), [["mirror", "shear"], ["shear"], []])
        self.assertEqual(failures("--tolerance=1e-4", "--fail-on=shear"), [["shear"]] * 3)
        self.assertEqual(failures("--ignore=forearm.L"), [["mirror"], [], []])
        said = self.call("check", self.folder / "art/props/old", "--config=art/rules.json").stderr
        self.assertIn("passes", said)

    def test_the_example_in_the_manual_is_a_configuration(self) -> None:
        page = (ROOT / "docs/program.md").read_text("utf-8")
        example = page.split("```json")[1].split("```")[0]
        report = self.report(self.write("rig.dae", RIG), "--config", self.write("c.json", example))
        self.assertEqual((report["tolerance"], report["ignore"]), (0.001, ["ik_*", "*Nub"]))

    def test_a_wrong_configuration_is_refused_with_its_place(self) -> None:
        for text, message in (
                ('{\n"tolerance": 1\n"ignore": []}', ":3: not valid JSON"),
                ("[]", ": the top level is a list, but must be an object"),
                ('{"fail-on": []}', ': the top level has the unknown member "fail-on"; .*fail_on'),
                ('{"fail_on": ["pop", "wobble"]}', r': fail_on\[1\] is "wobble", but .* of shear'),
                ('{"tolerance": "1e-3"}', ': tolerance is "1e-3", but must be a number'),
                ('{"tolerance": -1}', ": tolerance is -1"),
                ('{"ignore": "a", "ignore": "b"}', ': an object has the member "ignore" twice'),
                ('{"overrides": [{}]}', r': overrides\[0\] has no member "files"'),
                ('{"overrides": [{"files": "*", "ignore": [3]}]}',
                 r": overrides\[0\].ignore\[0\] is 3, but must be a pattern")):
            self.refuses("c.json" + message, "check", WAVE, "--config", self.write("c.json", text),
                         "--junit=out.xml")
        self.refuses("none.json: cannot open", "check", WAVE, "--config=none.json")

    def test_a_wrong_configuration_is_an_error_in_the_json(self) -> None:
        report = self.report(WAVE, "--config", self.write("c.json", "[]"), code=2)
        self.assertEqual((report["passed"], report["files"]), (False, []))
        self.assertRegex(report["error"], "^c.json: the top level is a list")


class Reports(CheckTest):
    def test_junit_has_a_test_for_each_file(self) -> None:
        name = "<&\x1b\uffff]]>"
        self.write("odd.glb", turning(arm(name), 0, spiked(20, 9)).glb())
        self.call("check", self.write("rig.dae", RIG), "odd.glb", self.write("bad.bvh", "ROOT"),
                  "--junit=out.xml", code=2)
        [suite] = ElementTree.fromstring(self.read("out.xml"))
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")],
                         ["3", "1", "1"])
        self.assertEqual([(case.get("name"), [child.tag for child in case]) for case in suite],
                         [("rig.dae", ["failure", "system-out"]), ("odd.glb", ["system-out"]),
                          ("bad.bvh", ["error"])])
        self.assertRegex(suite[0][0].text or "", r"\Arig.dae  forearm.L  sheared.*\n\Z")
        self.assertIn("<&\\x1b\ufffd]]>  note: pops", suite[1][0].text or "")

    def test_no_report_passes_when_nothing_was_checked(self) -> None:
        (self.folder / "empty").mkdir()
        for message in ("holds no file", "nothing was checked"):
            self.assertIn(message, self.report("empty", "--junit=out.xml", code=2)["error"])
            self.assertEqual(ElementTree.fromstring(self.read("out.xml")).get("errors"), "1")
            self.write("empty/settings.json", '{"volume": "loud"}')

    def test_a_report_replaces_no_input_and_no_other_report(self) -> None:
        self.write("in.gltf", turning(gltf := arm("a"), 0, [0, 1]).text("in.bin"))
        self.write("in.bin", gltf.data)
        for flag in ("--junit", "--html", "--depfile"):
            self.assertIn("would replace", self.report("in.gltf", flag, "in.bin", code=2)["error"])
            self.assertEqual(self.read("in.bin"), gltf.data)
        self.refuses("two outputs", "check", "in.gltf", "--junit=out", "--html=./out")
        self.refuses("nowhere/out.html", "check", "in.gltf", "--html=nowhere/out.html")


class Depfiles(CheckTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "art").mkdir()
        self.gltf = turning(arm("a"), 0, [0, 1])
        self.write("art/in.gltf", self.gltf.text("keys%20%231$.bin"))
        self.buffer = self.write("art/keys #1$.bin", self.gltf.data)

    def rule(self, *words: object, code: int = 0) -> list[str]:
        self.call(*words, "--depfile=out.d", code=code)
        return self.read("out.d").decode().replace(" \\\n  ", "|").splitlines()[0].split("|")

    def test_every_file_that_was_read_is_named(self) -> None:
        inputs = ["art/in.gltf", r"art/keys\ \#1$$.bin"]
        self.assertEqual(self.rule("check", "art/", "--config", self.write("c.json", "{}"),
                                   "--html=a.html", "--junit=a b.xml"),
                         [r"a\ b.xml a.html:", "art", *inputs, "c.json"])
        self.assertEqual(self.rule("bake", "art/in.gltf", "-o", "a.glb"), ["a.glb:", *inputs])
        (self.folder / "poses").mkdir()
        for name in "12":
            self.write(f"poses/{name}.txt", "1 0 0 5\n0 1 0 0\n0 0 1 0\n0 0 0 1\n")
        self.assertEqual(self.rule("check", "poses", "--stack"),
                         ["out.d:", "poses", "poses/1.txt", "poses/2.txt"])

    def test_a_failure_leaves_no_depfile_that_would_pass_for_a_stamp(self) -> None:
        self.call("check", self.write("rig.dae", RIG), "--depfile=out.d", code=1)
        self.assertNotIn("out.d", self.files())
        self.assertEqual(self.rule("check", "rig.dae", "--junit=a.xml", code=1),
                         ["a.xml:", "rig.dae"])

    def assert_checks_again(self, *tool: str) -> None:
        def checks() -> bool:
            done = subprocess.run(tool, cwd=self.folder, capture_output=True, text=True, check=True)
            return "passes" in done.stdout + done.stderr

        for path in self.folder.rglob("*"):
            os.utime(path, (1e9, 1e9))
        self.assertEqual([checks(), checks()], [True, False])
        later = (self.folder / "checked.d").stat().st_mtime + 0.001
        os.utime(self.folder / self.buffer, (later, later))
        self.assertTrue(checks())

    @unittest.skipUnless(shutil.which("make"), "there is no make")
    def test_make_checks_again_when_a_buffer_changes(self) -> None:
        page = (ROOT / "docs/embedding.md").read_text("utf-8")
        example = page.split("```make")[1].split("```")[0]
        self.write("Makefile", example.replace("unmatrix", f"'{PROGRAM}'").replace("clips", "art"))
        self.assert_checks_again("make")

    @unittest.skipUnless(shutil.which("ninja"), "there is no ninja")
    def test_ninja_checks_again_when_a_buffer_changes(self) -> None:
        self.write("build.ninja", f"rule check\n command = '{PROGRAM}' check art --depfile $out\n"
                   " depfile = $out\nbuild checked.d: check\n")
        self.assert_checks_again("ninja")


@unittest.skipUnless(shutil.which("make") and shutil.which("ninja"), "there is no make or no ninja")
class NamesInDepfiles(CheckTest):
    def stale(self) -> list[int]:
        """For Make and for Ninja: 0 if out.glb is fresh, 1 if it is not, and 2 for an error."""
        make, ninja = (subprocess.run(words, cwd=self.folder, capture_output=True, check=False)
                       for words in (["make", "-q"], ["ninja", "-n"]))
        return [make.returncode, 2 if ninja.returncode else int(b"no work" not in ninja.stdout)]

    def assert_watched(self, name: str, *words: str) -> None:
        self.call("bake", "-o", "out.glb", "--depfile=out.d", *words)
        self.write("Makefile", "out.glb:\n\ttouch $@\n-include out.d\n")
        self.write("build.ninja", "rule r\n command = touch $out\n depfile = out.d\n"
                   "build out.glb: r\n")
        subprocess.run(["ninja"], cwd=self.folder, capture_output=True, check=True)
        self.assertEqual(self.stale(), [0, 0], name)
        later = (self.folder / "out.glb").stat().st_mtime + 10
        os.utime(self.folder / name, (later, later))
        self.assertEqual(self.stale(), [1, 1], name)
        os.utime(self.folder / name, (1e9, 1e9))

    def test_make_and_ninja_watch_every_name_that_is_accepted(self) -> None:
        self.call("bake", WAVE, "-o", "hero.glb")
        for name in (*(f"a{c}b.bvh" for c in " !#$%()+,:=@[\\]{}~é"), "a (1).bvh", "a[1].bvh",
                     "a\\ b", "a = b", "a:=b", "=a", "+=a", "!=a", "~", "./~root", "define",
                     "export", "include", ".IGNORE"):
            self.assert_watched(self.write(name, WAVE.read_text()), name)
            self.assert_watched(name, name, "--onto=hero.glb")
            (self.folder / name).unlink()
            self.assertEqual(self.stale(), [2 if "=" in name or "%" in name else 1, 1], name)

    def test_they_watch_a_folder_of_any_ending(self) -> None:
        self.call("bake", WAVE, "-o", "hero.glb")
        for name in ("take (1)", "take ", "take:", "take=1"):
            (self.folder / name).mkdir()
            self.write(f"{name}/a.bvh", WAVE.read_text())
            self.assert_watched(name, name, "--onto=hero.glb")

    def test_any_other_name_is_refused_before_an_output_is_written(self) -> None:
        self.write("b1.bvh", "")
        for name, cause in (*((f"a{c}.bvh", f"has the character [\\{c}]") for c in ";|*?\"'`&<>^"),
                            ("a\t.bvh", "a tab"), ("a\\#.bvh", "a backslash before #"),
                            ("a(b)", "ends with"), ("b[1].bvh", "a pattern of b1.bvh")):
            self.write(name, WAVE.read_text())
            self.refuses(f"cannot name .*{cause}", "bake", WAVE, name, "-o", "out", "--depfile=d")
            self.refuses(f"cannot name .*{cause}", "check", name, "--junit=out", "--depfile=d")
        for name in ("a=b.glb", "a%b.glb", "~a.glb"):
            self.refuses(f"cannot name {name}", "bake", WAVE, "-o", name, "--depfile=d")
        self.refuses("cannot name a=b", "check", WAVE, "--depfile=a=b")

    def test_the_name_of_an_image_is_refused_too(self) -> None:
        gltf = turning(arm("a"), 0, [0, 1])
        gltf.add("images", {"uri": self.write("a;b.png", b"\x89PNG")})
        (self.folder / "out").mkdir()
        self.refuses("cannot name a;b.png", "bake", self.write("a.gltf", gltf.text()), "-o",
                     "out/a.glb", "--depfile=d")
