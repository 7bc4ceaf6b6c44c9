"""Makes the source distribution, and from that alone the wheel, as pip does for a user.

Usage: make_wheel.py FOLDER

Both go into the folder. CMAKE_ARGS reaches the build.
"""
from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from project import OFFLINE, copy_checkout

MAKE_SDIST = "import sys, setuptools.build_meta as backend; backend.build_sdist(sys.argv[1])"


def run_python(*words: object, folder: Path) -> None:
    """Shows what it said only if it fails, or if setuptools warns of anything."""
    # Told where pip unpacks, ccache sees the same relative paths as in the checkout.
    done = subprocess.run([sys.executable, *map(str, words)], cwd=folder, text=True, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          env={**os.environ, "TMPDIR": str(folder), "CCACHE_BASEDIR": str(folder)})
    if done.returncode != 0 or "Warning: " in done.stdout:
        sys.exit(done.stdout)


def main() -> None:
    output = Path(sys.argv[1]).resolve()
    shutil.rmtree(output, ignore_errors=True)
    with tempfile.TemporaryDirectory(prefix="unmatrix-test-") as name:
        folder = Path(name).resolve()
        run_python("-c", MAKE_SDIST, output, folder=copy_checkout(folder / "checkout"))
        shutil.rmtree(folder / "checkout")
        [sdist] = output.glob("*.tar.gz")
        run_python("-m", "pip", "wheel", "--verbose", "--no-cache-dir", *OFFLINE, "--wheel-dir",
                   output, sdist, folder=folder)


if __name__ == "__main__":
    main()
