"""Builds other people's projects against unmatrix, outside the checkout."""
from __future__ import annotations

import csv
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ENGINE_SAYS = "x 99999, z scale 4, w 0.707, the same both ways\n"
BLOCKS_SAYS = "x 300 301 0 0\nw 0.707 0.707 1 1\nz scale 4 4 1 1\n"
C_SAYS = "x 8, turned 90, y scale 3, flat\n"
WITHOUT_FILE_LIBRARIES = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
                          for name in ("fmt", "meshoptimizer", "pugixml", "ZLIB")]
IMPORTER_SAYS = "arm.L: mirror\nforearm.L: shear\nimported 1.25 s\n"
OFFLINE = ("--no-build-isolation", "--no-deps", "--no-index")


def copy_checkout(copy: Path) -> Path:
    """The files as they are now, without those that git ignores."""
    names = subprocess.check_output(["git", "-C", ROOT, "ls-files", "-co", "--exclude-standard"],
                                    text=True)
    for name in filter(lambda each: (ROOT / each).exists(), names.splitlines()):
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    return copy


class ProjectTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="unmatrix-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        shutil.copytree(ROOT / "examples", self.folder / "examples")

    def run_in_folder(self, *words: object, code: int = 0, **environment: object) -> str:
        done = subprocess.run(list(map(str, words)), cwd=self.folder, text=True, check=False,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              env={**os.environ, **{k: str(v) for k, v in environment.items()}})
        self.assertEqual(done.returncode, code, f"{words}:\n{done.stdout[-4000:]}")
        return done.stdout

    def build(self, source: object, name: str, *options: object) -> Path:
        self.run_in_folder("cmake", "-G", "Ninja", "-S", source, "-B", name, *options)
        self.run_in_folder("cmake", "--build", name, "--parallel", os.cpu_count())
        return self.folder / name

    def install(self, build: Path) -> Path:
        """Into a folder that is then moved, so that no path in it can be absolute."""
        self.run_in_folder("cmake", "--install", build, "--prefix", "first")
        return (self.folder / "first").rename(self.folder / "moved")

    def assert_decomposes(self, program: Path) -> None:
        """The main job. The clip has 12 frames of 5 joints, and starts with its arm turned."""
        self.run_in_folder(program, "decompose", "examples/wave.bvh", "-o", "wave.csv",
                           "--rotation", "euler:ZXY:degrees")
        rows = list(csv.DictReader((self.folder / "wave.csv").read_text().splitlines()))
        self.assertEqual((len(rows), rows[2]["name"]), (60, "Arm"))
        angles = [float(value) for name, value in rows[2].items() if name.startswith("rotation")]
        self.assertEqual([round(angle, 6) for angle in angles[::2]], [20, -15])

    def assert_usable(self, prefix: Path) -> None:
        """From C++ and from C, through CMake and through pkg-config."""
        found = f"-DCMAKE_PREFIX_PATH={prefix}"
        # The core needs none of the libraries that the tools do.
        engine = self.build("examples/engine", "engine", found, *WITHOUT_FILE_LIBRARIES)
        self.assertEqual(self.run_in_folder(engine / "engine"), ENGINE_SAYS)
        self.assertEqual(self.run_in_folder(engine / "blocks"), BLOCKS_SAYS)
        self.assertEqual(self.run_in_folder(self.build("examples/c", "c", found) / "from_c"),
                         C_SAYS)
        self.assertEqual(self.run_through_pkg_config(prefix, "unmatrix", "examples/c/main.c"),
                         C_SAYS)

    def run_through_pkg_config(self, prefix: Path, package: str, source: str, *words: str) -> str:
        folder = next(prefix.rglob(f"{package}.pc")).parent
        flags = self.run_in_folder("pkg-config", "--cflags", "--libs", package,
                                   PKG_CONFIG_PATH=folder).split()
        self.run_in_folder("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", source,
                           *flags)
        return self.run_in_folder("./a.out", *words, LD_LIBRARY_PATH=folder.parent)

    def assert_imports(self, built: Path) -> None:
        """For a build of examples/importer."""
        for name in ("importer", "importer_in_c"):
            said = self.run_in_folder(built / name, "examples/clips/rig.dae", f"{name}.glb")
            self.assertEqual(re.sub("(?m)^warning: .*\n", "", said), IMPORTER_SAYS)
            self.assertRegex(self.run_in_folder(built / name, "none.fbx", "none.glb", code=1),
                             "^error: none.fbx: ")

    def assert_tools_usable(self, prefix: Path) -> None:
        self.assert_imports(self.build("examples/importer", "importer",
                                       f"-DCMAKE_PREFIX_PATH={prefix}"))
        self.assertIn(IMPORTER_SAYS,
                      self.run_through_pkg_config(prefix, "unmatrix-tools",
                                                  "examples/importer/main.c",
                                                  "examples/clips/rig.dae", "rig.glb"))

    def repository(self) -> str:
        """The URL of a repository with the files of the checkout as they are now."""
        copy = copy_checkout(self.folder / "repository")
        for words in (("init", "-b", "main"), ("add", "."), ("commit", "-m", "All")):
            self.run_in_folder("git", "-C", copy, "-c", "user.name=Test", "-c",
                               "user.email=test@example.com", *words)
        return copy.as_uri()
