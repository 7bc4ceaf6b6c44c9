"""What setup.py does where the libraries or CMake are not to be had. Nothing is compiled."""
from __future__ import annotations

import sys

from project import ProjectTest, copy_checkout

# It runs setup.py as far as the call of setup(), and then only configures.
CONFIGURE = """import pathlib, runpy, setuptools
setuptools.setup = lambda **keywords: None
runpy.run_path("checkout/setup.py")["configure"](pathlib.Path("built").resolve())
"""
REQUIRES = """import os, setuptools.build_meta as backend
os.chdir("checkout")
print("requires", backend.get_requires_for_build_wheel())
"""


class Setup(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        copy_checkout(self.folder / "checkout")

    def configure_offline(self, options: str, code: int = 0) -> str:
        return self.run_in_folder(sys.executable, "-c", CONFIGURE, code=code,
                                  UNMATRIX_DEPENDENCY_DIR="",
                                  CMAKE_ARGS=f"-DFETCHCONTENT_FULLY_DISCONNECTED=ON {options}")

    def test_offline_it_takes_the_installed_libraries_and_says_so(self) -> None:
        self.assertIn("This wheel will need them", self.configure_offline("'-DSPACED=a b'"))
        cache = (self.folder / "built/CMakeCache.txt").read_text()
        self.assertIn("UNMATRIX_BUNDLE_DEPENDENCIES:BOOL=OFF", cache)
        self.assertIn("SPACED:UNINITIALIZED=a b\n", cache)

    def test_one_who_insists_on_bundling_gets_an_error_instead(self) -> None:
        said = self.configure_offline("-DUNMATRIX_BUNDLE_DEPENDENCIES=ON", code=1)
        self.assertIn("see docs/python.md", said)

    def test_pip_is_asked_for_cmake_only_where_there_is_none(self) -> None:
        self.assertRegex(self.run_in_folder(sys.executable, "-c", REQUIRES, PATH=""),
                         r"requires \[.*'cmake>=3.21'")
        self.assertNotRegex(self.run_in_folder(sys.executable, "-c", REQUIRES), "requires.*cmake")
