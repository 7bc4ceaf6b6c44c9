"""What is particular to the program on Windows: paths, patterns, pipes, the console and Ctrl-C."""
from __future__ import annotations

import contextlib
import json
import os
import pty
import re
import signal
import subprocess
import time

import numpy as np

from harness import FORMATS, PROGRAM, WAVE, ProgramTest
from oracle import sample
from scenes import Gltf

# No code page has all of these, and the last takes two units of UTF-16.
FOREIGN = "gehen ä 歩く Ж 🕺"
ENDLESS = "HIERARCHY ROOT a { OFFSET 0 0 0 } MOTION Frames: 100000000 Frame Time: 1"
# Unix keeps the lowest byte of STATUS_CONTROL_C_EXIT.
CONTROL_C_EXIT = 0xC000013A & 0xFF


class WindowsTest(ProgramTest):
    def clip(self, name: str) -> str:
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        return self.write(name, WAVE.read_text())

    def on_drive(self, name: str) -> str:
        """Wine shows Unix's root as Z:."""
        return "Z:" + str(self.folder.resolve() / name).replace("/", "\\")

    def passing(self, *inputs: str) -> list[str]:
        report = json.loads(self.call("check", *inputs, "--json").stdout)
        return [each["file"] for each in report["files"]]


class Paths(WindowsTest):
    def test_names_and_arguments_in_any_script(self) -> None:
        source = self.clip(f"{FOREIGN}/{FOREIGN}.bvh")
        done = self.call("decompose", FOREIGN, "-o", f"{FOREIGN}.out", "--format=npz")
        self.assertIn(f"{FOREIGN}: wrote 1 file", done.stderr)
        self.assertEqual(self.passing(FOREIGN), [source])
        self.assertEqual(self.load(f"{FOREIGN}.out/{FOREIGN}.bvh.npz")["status"].shape, (12, 5))
        np.savez(self.folder / "two.npz", **{FOREIGN: sample(3), "other": sample(2)})
        self.assertEqual(self.decompose("two.npz", "--array", FOREIGN)["status"].shape, (3,))
        self.refuses(f"{FOREIGN}.npy: cannot open: No such file", "decompose", f"{FOREIGN}.npy")

    def test_a_path_may_be_longer_than_260_characters(self) -> None:
        deep = "/".join(["a long name " * 8 + "ä"] * 4)
        self.clip(f"in/{deep}/wave.bvh")
        self.call("decompose", "in", "-o", self.on_drive("out"))
        self.assertEqual(self.read(f"out/{deep}/wave.bvh.csv").count(b"\n"), 1 + 12 * 5)

    def test_every_spelling_of_an_input_is_known_for_it(self) -> None:
        source = self.save(sample(2), "in.npy")
        before = self.read(source)
        whole = self.on_drive(source)
        for output in ("IN.NPY", ".\\in.npy", "a\\..\\in.npy", whole, whole[2:], "Z:in.npy",
                       whole.replace("\\", "/"), f"\\\\?\\{whole}", f"\\\\.\\{whole}"):
            self.refuses("would replace this input", "decompose", source, "-o", output)
        self.assertEqual(self.read(source), before)

    def test_a_backslash_separates_and_marks_a_folder(self) -> None:
        self.clip("v1.2/take/wave.bvh")
        self.call("decompose", "v1.2\\take\\wave.bvh", "-o", "new\\deep\\")
        self.call("decompose", "v1.2\\take\\wave.bvh", "-o", "v1.2\\plain")
        self.assertEqual(self.read("new/deep/wave.bvh.csv"), self.read("v1.2/plain"))
        self.assertEqual(self.passing(".\\v1.2\\"), [".\\v1.2\\take\\wave.bvh"])

    def test_a_depfile_has_slashes_and_keeps_the_drive(self) -> None:
        source = self.on_drive(self.clip("my clips/ä.bvh"))
        self.call("bake", source, "-o", "my clips\\out.glb", "--depfile", "out.d")
        name = source.replace("\\", "/").replace(" ", "\\ ")
        self.assertEqual(self.read("out.d").decode(),
                         f"my\\ clips/out.glb: \\\n  {name}\n{name}:\n")
        self.refuses("choose two names", "bake", source, "-o", "Ä.glb", "--depfile", "ä.GLB")

    def test_a_buffer_is_found_beside_its_file_and_nowhere_else(self) -> None:
        scene = Gltf({"name": "a"}).animate(0, "translation", [0, 1], [[0, 0, 0], [1, 2, 3]])
        (self.folder / FOREIGN).mkdir()
        self.write(f"{FOREIGN}/歩.bin", scene.data)
        self.write("outside.bin", scene.data)
        source = f"{FOREIGN}\\a.gltf"
        self.write(f"{FOREIGN}/a.gltf", scene.text("%E6%AD%A9.bin"))
        self.assertEqual(self.decompose(source)["translation"][-1, 0].tolist(), [1, 2, 3])
        for uri, why in (("..\\outside.bin", "outside the file's own folder"),
                         ("NUL", "outside the file's own folder"),
                         ("Z%3Aoutside.bin", "only data URIs and local files"),
                         (f"\\\\?\\{self.on_drive('outside.bin')}".replace(":", "%3A"),
                          "only data URIs and local files")):
            self.write(f"{FOREIGN}/a.gltf", scene.text(uri))
            self.refuses(why, "decompose", source)

    def test_patterns_are_expanded_in_inputs_alone(self) -> None:
        for name in ("a/walk.bvh", "a/Ärger.BVH", "a/walk.bvhx", "b/run.bvh"):
            self.clip(name)
        self.assertEqual(self.passing("?\\*.bvh"), ["a/walk.bvh", "a/Ärger.BVH", "b/run.bvh"])
        self.assertEqual(self.passing("a\\ä*"), ["a/Ärger.BVH"])
        self.refuses(r"\*.fbx: no file fits", "check", "*.fbx")
        self.refuses("2 files fit the pattern, where info takes one", "info", "a/*.bvh")
        self.call("check", "b/*", "--ignore", "*")


class Streams(WindowsTest):
    def test_pipes_carry_every_byte(self) -> None:
        # Text mode would change a line feed and stop at Ctrl-Z.
        matrices = sample(3000)
        matrices[:, 3, 0] = np.frombuffer(b"\r\n\x1a\n\r\x00\xf0\x3f", "<f8")[0]
        source = self.save(matrices)
        for extension in ("csv", "npz"):
            self.call("decompose", source, "-o", f"file.{extension}")
            piped = subprocess.run([PROGRAM, "decompose", "-", "--format", extension], check=True,
                                   input=self.read(source), capture_output=True,
                                   timeout=120).stdout
            self.write(f"piped.{extension}", piped)
        self.assertTrue(self.read("piped.csv") == self.read("file.csv"))
        self.assertNotIn(b"\r", self.read("piped.csv"))
        self.assert_same_parts(self.load("piped.npz"), self.load("file.npz"))
        self.assert_identical(self.load("piped.npz")["translation"], matrices[:, 3, :3])

    def test_nul_takes_an_output_and_is_no_input(self) -> None:
        for words in (("-o", "NUL"), ("-o", "nul", "--format=npz")):
            self.assertIn("60 matrices", self.call("decompose", WAVE, *words).stderr)
        self.assertEqual(self.files(), [])
        self.refuses("NUL: is a device", "decompose", "NUL")

    def test_a_console_shows_any_script(self) -> None:
        ours, theirs = pty.openpty()
        with subprocess.Popen([PROGRAM, "decompose", "äЖ.bvh"], cwd=self.folder, stdin=theirs,
                              stdout=theirs, stderr=theirs, start_new_session=True):
            os.close(theirs)
            shown = b""
            with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
                while b"directory" not in shown and (more := terminal.read(4096)):
                    shown += more
        self.assertIn("äЖ.bvh:", re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", shown.decode()))


class WholeOrAbsent(WindowsTest):
    def stop(self, number: int, output: str) -> int:
        """Sends a signal once there is a draft. Wine turns SIGINT into Ctrl-C."""
        before = self.files()
        with subprocess.Popen([PROGRAM, "decompose", "endless.bvh", "-o", output],
                              cwd=self.folder) as process:
            self.wait_for_draft(process)
            process.send_signal(number)
        # Wine's server closes the files of a process just after it has ended.
        deadline = time.monotonic() + 10
        while self.files() != before and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertEqual(self.files(), before)
        return process.returncode

    def test_neither_ctrl_c_nor_a_kill_leaves_a_draft(self) -> None:
        self.write("endless.bvh", ENDLESS)
        for extension in FORMATS:
            self.assertEqual(self.stop(signal.SIGINT, f"new.{extension}"), CONTROL_C_EXIT)
        output = self.write("out.csv", "earlier")
        self.assertEqual(self.stop(signal.SIGINT, output), CONTROL_C_EXIT)
        self.assertEqual(self.stop(signal.SIGKILL, output), -signal.SIGKILL)
        self.assertEqual(self.read(output), b"earlier")

    def test_an_output_is_replaced_unless_it_is_read_only(self) -> None:
        output = self.write("out.csv", "earlier")
        (self.folder / output).chmod(0o444)
        self.refuses("out.csv: cannot write: Permission denied", "decompose", WAVE, "-o", output)
        self.assertEqual(self.read(output), b"earlier")
        (self.folder / output).chmod(0o600)
        self.call("decompose", WAVE, "-o", output)
        self.assertEqual(self.read(output).decode(), self.call("decompose", WAVE).stdout)
        # Wine makes bits for the group of any list of permissions, but none for others.
        self.assertEqual((self.folder / output).stat().st_mode & 0o007, 0)
        self.assertEqual(self.files(), [output])
