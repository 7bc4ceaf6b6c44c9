"""The Python in examples/ and in the manual runs, and prints what it should."""
from __future__ import annotations

import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from common import ROOT


def output_of(*words: object, folder: Path = ROOT / "examples") -> str:
    done = subprocess.run([sys.executable, "-B", *words], cwd=folder, text=True,
                          capture_output=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Examples(unittest.TestCase):
    def test_numpy(self) -> None:
        self.assertRegex(output_of("python/with_numpy.py"), r"(?s)\(12, 5, 3\).*rebuilt: True")

    def test_dask(self) -> None:
        self.assertEqual(output_of("python/with_dask.py"),
                         "it turns by 720 degrees\nwave.bvh (12, 5)\nrig.dae (6, 2)\n")

    def test_the_manual(self) -> None:
        for page in ("README.md", "docs/python.md", "docs/datasets.md"):
            text = (ROOT / page).read_text(encoding="utf-8")
            blocks = re.findall(r"(?s)```python\n(.*?)```\n\n```text\n(.*?)```", text)
            self.assertEqual(len(blocks), max(text.count("```python"), 1))
            for number, (source, shown) in enumerate(blocks, 1):
                with self.subTest(page=page, block=number), tempfile.TemporaryDirectory() as name:
                    folder = shutil.copytree(ROOT / "examples", Path(name, "examples"))
                    self.assertEqual(output_of("-c", source, folder=folder), shown)
