"""Runs the program under test, each test in a folder of its own."""
from __future__ import annotations

import contextlib
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any

import numpy as np

from oracle import Array, Parts

ROOT = Path(__file__).resolve().parents[2]
WAVE = ROOT / "examples" / "wave.bvh"
PROGRAM = str(Path(os.environ.get("UNMATRIX_PROGRAM", ROOT / "build/release/bin/unmatrix"))
              .resolve())
FORMATS = ("csv", "npy", "npz")
FIELDS = ("translation", "scale", "shear", "rotation", "perspective", "homogeneous", "status")
FLAGS = {"mirrored": 1, "sheared": 2, "perspective": 4, "singular": 8, "gimbal_lock": 16,
         "invalid": 32}


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="unmatrix-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def call(self, *words: object, code: int = 0,
             **options: Any) -> subprocess.CompletedProcess[str]:
        """Runs the program and checks its exit code. `options` go to subprocess.run."""
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run([PROGRAM, *map(str, words)], cwd=self.folder, encoding="utf-8",
                              stderr=subprocess.PIPE, check=False, **options)
        self.assertEqual(done.returncode, code, f"{words}: {done.stdout}{done.stderr}"[-2000:])
        return done

    def refuses(self, message: str, *words: object, **options: Any) -> None:
        """The call ends with exit 2 and the pattern `message`, prints no data and makes no file."""
        before = self.files()
        done = self.call(*words, code=2, **options)
        self.assertRegex(done.stderr, message)
        self.assertFalse(done.stdout)
        self.assertEqual(self.files(), before)

    def files(self) -> list[str]:
        return sorted(str(path.relative_to(self.folder)) for path in self.folder.rglob("*"))

    def has_nameless_files(self) -> bool:
        with contextlib.suppress(AttributeError, OSError):
            os.close(os.open(self.folder, getattr(os, "O_TMPFILE") | os.O_RDWR))
            return os.path.isdir("/proc/self/fd")
        return False

    def wait_for_draft(self, process: subprocess.Popen[bytes], folder: str = ".") -> None:
        """Returns once the program has begun an output in `folder`, or has ended."""
        place = (self.folder / folder).resolve()
        while process.poll() is None and not list(place.glob(".*.partial")):
            with contextlib.suppress(OSError):
                if any(os.readlink(link).startswith(f"{place}/#")
                       for link in Path(f"/proc/{process.pid}/fd").iterdir()):
                    return
            time.sleep(0.001)

    def backends(self) -> list[str]:
        return self.call("info").stdout.split()

    def write(self, name: str, content: str | bytes) -> str:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name: str) -> bytes:
        return (self.folder / name).read_bytes()

    def save(self, array: Array, name: str = "in.npy") -> str:
        np.save(self.folder / name, array)
        return name

    def load(self, name: str) -> Parts:
        with np.load(self.folder / name, allow_pickle=False) as arrays:
            return dict(arrays)

    def decompose(self, source: object, *options: object) -> Parts:
        self.call("decompose", source, "-o", "parts.npz", *options)
        return self.load("parts.npz")

    def compose(self, source: object, *options: object) -> Array:
        self.call("compose", source, "-o", "matrices.npy", *options)
        matrices: Array = np.load(self.folder / "matrices.npy")
        return matrices

    def compose_rows(self, source: object, *options: object) -> Array:
        """The matrices of stored parts for row vectors, as the oracle has them."""
        return self.compose(source, "--vectors=row", *options)

    def assert_identical(self, actual: Array, expected: Array) -> None:
        self.assertEqual((actual.dtype, actual.shape), (expected.dtype, expected.shape))
        np.testing.assert_array_equal(actual, expected)

    def assert_same_parts(self, actual: Any, expected: Any) -> None:
        for field in FIELDS:
            self.assert_identical(actual[field], expected[field])

    def assert_close(self, actual: Array, expected: Array, epsilons: float = 64) -> None:
        """Within `epsilons` of the largest number of each matrix."""
        self.assertEqual(actual.shape, expected.shape)
        bound = epsilons * np.finfo(expected.dtype).eps * np.abs(expected).max((-1, -2))
        excess = np.abs(actual - expected).max((-1, -2)) - bound
        self.assertTrue(np.all(excess <= 0), f"beyond the bound by {np.max(excess, initial=0)}")
