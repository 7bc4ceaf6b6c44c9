"""Whole folders of mixed formats."""
from __future__ import annotations

import json
import os
import pty
import signal
import subprocess

import numpy as np

from captures import capture, motion
from harness import PROGRAM, WAVE, ProgramTest
from oracle import sample
from scenes import Gltf


class Datasets(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        for folder in ("data/a/deep", "data/b", "data/.git"):
            (self.folder / folder).mkdir(parents=True)
        self.inputs = ["a/deep/walk.bvh", "a/walk.BVH", "b/walk.gltf", "b/walk.json", "b/walk.npy"]
        for name in self.inputs[:2] + [".git/x.bvh"]:
            self.write(f"data/{name}", WAVE.read_bytes())
        self.write("data/b/walk.gltf", Gltf({}).text())
        self.write("data/b/walk.json", json.dumps(sample(2).tolist()))
        self.save(sample(3), "data/b/walk.npy")
        self.write("data/README.txt", "Version 2 of our walks.\n")
        self.write("data/photo.png", "?")

    def outputs(self, folder: str = "out") -> list[str]:
        return sorted(str(path.relative_to(self.folder / folder))
                      for path in (self.folder / folder).rglob("*") if path.is_file())

    def test_the_tree_is_mirrored_whatever_the_thread_count(self) -> None:
        os.symlink("..", self.folder / "data/b/loop")
        said = [self.call("decompose", "data", "-o", folder, "--format=npz", "--threads", threads)
                .stderr for folder, threads in (("out", 4), ("serial", 1))]
        self.assertEqual(said[0], said[1])
        self.assertRegex(said[0], r"(?s)other kinds: 1 \.png.*README.txt: holds no matrices")
        self.assertEqual(self.outputs(), [f"{name}.npz" for name in self.inputs])
        for name in self.inputs:
            self.call("decompose", f"data/{name}", "-o", "alone.npz")
            self.assertEqual(self.read(f"out/{name}.npz"), self.read("alone.npz"))

    def test_bad_files_stop_no_other_and_are_listed_last(self) -> None:
        self.write("data/a/cut.bvh", WAVE.read_bytes()[:300])
        self.write("data/a/cut.txt", "0.12 0.5")
        os.symlink("nowhere", self.folder / "data/a/gone.npy")
        for words in (("decompose", "data", "-o", "out"), ("check", "data")):
            self.assertRegex(self.call(*words, code=2).stderr,
                             r"3 of 9 inputs failed:\n.*cut.bvh:.*\n.*cut.txt.*\n.*gone.npy.*\n\Z")
        self.assertEqual(self.outputs(), [f"{name}.csv" for name in self.inputs])

    def test_check_fails_on_any_file(self) -> None:
        self.assertIn("3 of 5 files pass", self.call("check", "data", code=1).stderr)
        self.call("check", "data/a")

    def test_nothing_to_read_is_an_error(self) -> None:
        (self.folder / "empty").mkdir()
        self.refuses("holds no file of a format", "check", "empty")
        self.write("empty/notes.txt", "nothing yet")
        self.refuses("nothing was checked", "check", "empty")
        self.refuses("need a folder", "decompose", "data")

    def test_names_that_differ_only_in_case_get_different_outputs(self) -> None:
        self.write("data/a/Walk.bvh", WAVE.read_bytes())
        self.call("decompose", "data/a", "data/b", "-o", "out")
        self.assertEqual(len({name.lower() for name in self.outputs()}), 6)
        self.assertIn("b/walk.npy.csv", self.outputs())

    def test_outputs_inside_the_folder_are_not_read_back(self) -> None:
        for folder in ("data/out", "data"):
            self.call("decompose", "data", "-o", folder)
            before = self.files()
            self.call("decompose", "data", "-o", folder)
            self.assertEqual(self.files(), before)

    def test_an_interrupted_run_leaves_whole_files_and_resumes(self) -> None:
        many = np.tile(sample(100, dtype=np.float32), (1000, 1, 1))
        for name in ("y", "z"):
            self.save(many, f"data/{name}.npy")
        self.call("decompose", "data", "-o", "whole")
        for number in (signal.SIGINT, signal.SIGKILL):
            out = f"out{number}"
            with subprocess.Popen([PROGRAM, "decompose", "data", "-o", out], cwd=self.folder,
                                  stderr=subprocess.DEVNULL,
                                  preexec_fn=lambda: signal.signal(signal.SIGINT,
                                                                   signal.SIG_DFL)) as run:
                self.wait_for_draft(run, out)
                run.send_signal(number)
            self.assertEqual(run.returncode, -number)
            left = [name for name in self.outputs(out)
                    if number == signal.SIGINT or self.has_nameless_files()
                    or ".partial" not in name]
            self.assertLess(set(left), set(self.outputs("whole")))
            nodes = [(self.folder / out / name).stat().st_ino for name in left]
            said = self.call("decompose", "data", "-o", out, "--skip-existing").stderr
            self.assertIn(f"skipped {len(left)} of 8", said)
            self.assertEqual([(self.folder / out / name).stat().st_ino for name in left], nodes)
            for name in self.outputs("whole"):
                self.assertTrue(self.read(f"{out}/{name}") == self.read(f"whole/{name}"), name)

    def test_a_terminal_gets_a_progress_bar(self) -> None:
        self.assertNotIn("\r", self.call("check", "data/a").stderr)
        ours, theirs = pty.openpty()
        subprocess.run([PROGRAM, "check", "data/a"], cwd=self.folder, stderr=theirs, check=True)
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal:
            while b"2 of 2 files pass" not in shown:
                shown += terminal.read(4096)
        self.assertRegex(shown.decode(), r"\r\[#+\.+\] 1/2 files")


class Reports(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "data").mkdir()
        for number in range(20):
            self.write(f"data/{number:02}.bvh", capture(motion(41 + 40 * number, number)))

    def test_a_run_without_problems_says_one_line(self) -> None:
        for words, summary in ((("decompose",), "wrote 20 files with 33680 matrices"),
                               (("convert", "--to=6d-rows"), "wrote 20 files with 33680 matrices"),
                               (("bake", "--format=bvh"), "baked 20 files of 80 nodes")):
            self.assertRegex(self.call(*words, "data", "-o", "out").stderr,
                             rf"\Aunmatrix: data: {summary}.*\n\Z")

    def test_a_note_is_said_once_and_damage_for_each_file(self) -> None:
        for number in range(20):
            values = motion(5 + number, number)
            values[2, 0] = np.nan if number in (11, 17) else 0
            self.write(f"data/{number:02}.bvh",
                       capture(values, declared=50 if number == 9 else 6 + number))
        for words in (("-o", "out"), ("--merge", "-o", "set.npz")):
            said = self.call("decompose", "data", *words).stderr.splitlines()
            self.assertRegex(said[0], r"00.bvh: the header declares 6 frames.* \(likewise in 16 "
                             r"other files: data/01.bvh, data/02.bvh, data/03.bvh and 13 more\)$")
            self.assertRegex(said[1], "data/09.bvh: the header declares 50 frames")
            self.assertEqual([line for line in said[:-1] if "invalid" in line],
                             [f"unmatrix: data/{number}.bvh: 1 invalid" for number in (11, 17)])
            self.assertRegex(said[-1], ": 2 invalid$")
            self.assertEqual(len(said), 7)

    def test_info_gives_the_rates_skeletons_and_durations(self) -> None:
        self.write("data/tall.bvh", capture(motion(61, 0), size=2, frame_time=0.0083333))
        self.write("data/wave.bvh", WAVE.read_bytes())
        self.write("data/cut.bvh", "HIERARCHY\nROOT")
        done = self.call("info", "data", code=2)
        self.assertEqual([" ".join(line.split()) for line in done.stdout.splitlines()], [
            "files: 22 BVH", "holds: 22 clips of 8493 frames", "duration: 3 min 32 s",
            "shortest: 0.5 s, tall.bvh", "median: 9 s, 08.bvh", "longest: 20 s, 19.bvh",
            "frame rate: 40 a second, in 20 files",
            "frame rate: 120 a second, in 1 file: data/tall.bvh",
            "frame rate: 8 a second, in 1 file: data/wave.bvh",
            "skeleton: 4 joints, with 2 poses at rest, in 21 files",
            'skeleton: 5 joints, where joint 0 is "Hips", not "hips", in 1 file: data/wave.bvh'])
        self.assertRegex(done.stderr, r"1 of 23 inputs failed:\n.*cut.bvh")

    def test_info_finds_the_rate_of_a_scene_that_declares_none(self) -> None:
        self.write("data/00.bvh", capture(np.arange(20.0)[:, None] * np.eye(15)[0]))
        self.call("bake", "data/00.bvh", "-o", "scenes/")
        self.assertIn("frame rate: 40 a second, in 1 file", self.call("info", "scenes").stdout)
