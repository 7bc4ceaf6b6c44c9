"""The Python in examples/ and in the manual runs, and prints what it should."""
from __future__ import annotations

import re
import subprocess
import sys
import unittest

from common import ROOT


def output_of(*words: object) -> str:
    done = subprocess.run([sys.executable, "-B", *words], cwd=ROOT / "examples", text=True,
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
        for page in ("README.md", "docs/python.md"):
            text = (ROOT / page).read_text(encoding="utf-8")
            blocks = re.findall(r"(?s)```python\n(.*?)```\n\n```text\n(.*?)```", text)
            self.assertEqual(len(blocks), max(text.count("```python"), 1))
            for source, shown in blocks:
                self.assertEqual(output_of("-c", source), shown)
