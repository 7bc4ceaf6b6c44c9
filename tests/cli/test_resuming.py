"""--skip-existing leaves only the outputs that the run would write again."""
from __future__ import annotations

import os
import shutil

from captures import capture, motion
from harness import FORMATS, ROOT, ProgramTest


class Resuming(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "data").mkdir()
        for seed, name in enumerate("ab"):
            self.write(f"data/{name}.bvh", capture(motion(9, seed)))

    def writes(self, output: str, *words: object) -> bool:
        path = self.folder / output
        before = path.stat().st_ino if path.exists() else None
        self.call("decompose", *words, "-o", output, "--skip-existing")
        return path.stat().st_ino != before

    def make_newer(self, name: str, than: str) -> None:
        """By making the output and everything else older."""
        then = (self.folder / than).stat().st_mtime - 100
        for path in self.folder.rglob("*"):
            os.utime(path, (then, then + 10 * (path == self.folder / name)))

    def test_other_options_make_another_output(self) -> None:
        for kind in FORMATS:
            for words in ("", "--fps 30", "--fps 20", "--range 0:0.1", "--range 0:0.15", "",
                          "--space world", "--axes x,z,-y", "--axes x,-z,y", "--length-scale 2", "",
                          "--offsets add", "", "--precision f32", "", "--rotation euler",
                          "--rotation euler:zyx", "", "--no-continuous", "", "--mirror x", "",
                          "--mirror all", "", "--tolerance 0.1", "", "--noise 1e-3", "",
                          "--method polar", "", "--keep scale", "", "--world-positions", "",
                          "--reproducible", "--vectors row", "--vectors column"):
                with self.subTest(kind=kind, words=words):
                    self.assertTrue(self.writes(f"p.{kind}", "data/a.bvh", *words.split()))
                    self.assertFalse(self.writes(f"p.{kind}", "data/a.bvh", *words.split()))

    def test_the_order_and_spelling_of_options_and_the_threads_do_not_count(self) -> None:
        for kind in FORMATS:
            self.call("decompose", "data/a.bvh", "--fps=30", "--offsets=add", "-o", f"p.{kind}")
            self.assertFalse(self.writes(f"p.{kind}", self.folder / "data/a.bvh", "--offsets=add",
                                         "--threads=1", "--space=local", "--fps=30.0"))

    def test_an_input_that_is_newer_is_done_again(self) -> None:
        self.call("decompose", "data", "-o", "out")
        self.write("data/b.bvh", capture(motion(3, 7)))
        self.make_newer("data/b.bvh", "out/b.bvh.csv")
        self.assertRegex(self.call("decompose", "data", "-o", "out", "--skip-existing").stderr,
                         r"\A.*wrote 1 file with 12 matrices.*skipped 1 of 2 inputs.*\n\Z")
        self.assertEqual(self.read("out/b.bvh.csv").count(b"\n"), 13)

    def test_so_is_one_that_names_a_newer_file(self) -> None:
        for name in ("door.gltf", "door.bin"):
            shutil.copy(ROOT / "examples/asset_build" / name, self.folder)
        for words in ((), ("--merge",)):
            self.assertTrue(self.writes("p.npz", "door.gltf", *words))
            self.assertFalse(self.writes("p.npz", "door.gltf", *words))
            self.make_newer("door.bin", "p.npz")
            self.assertTrue(self.writes("p.npz", "door.gltf", *words))

    def test_an_output_whose_options_are_unknown_is_made_again(self) -> None:
        for kind in FORMATS:
            self.call("decompose", "data/a.bvh", "--fps=30", "-o", f"p.{kind}")
            copy = self.write(f"copy.{kind}", self.read(f"p.{kind}"))
            self.assertTrue(self.writes(copy, "data/a.bvh", "--fps=20"))

    def test_what_is_no_output_of_decompose_is_replaced(self) -> None:
        for kind in FORMATS:
            for content in ("", "something else"):
                self.assertTrue(self.writes(self.write(f"p.{kind}", content), "data/a.bvh"))

    def test_a_merge_is_done_again_when_a_file_changes_or_goes(self) -> None:
        for kind in FORMATS:
            output = f"data/set.{kind}"
            self.write("data/c.bvh", capture(motion(4, 0)))
            self.assertTrue(self.writes(output, "data", "--merge"))
            self.assertFalse(self.writes(output, "data", "--merge"))
            self.make_newer("data/b.bvh", output)
            self.assertTrue(self.writes(output, "data", "--merge"))
            os.remove(self.folder / "data/c.bvh")
            self.assertTrue(self.writes(output, "data", "--merge"))
