"""Builds the Python package: its library with CMake, and its type stubs from its source."""
import ast
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
NEEDS = ("unmatrix: the build needs CMake, a C++17 compiler, and the headers of Python, "
         "fast_float, fmt, libdeflate, libzip, meshoptimizer, nlohmann-json, pugixml, utfcpp and "
         "zlib; see docs/python.md")


def stub_of(source: str) -> str:
    """The module with each function cut down to its signature and docstring."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            node.body = node.body[:1] if ast.get_docstring(node) else ast.parse("...").body
    return ast.unparse(tree) + "\n"


class BuildLibrary(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split(".")) + ".so"

    def build_extension(self, extension: Any) -> None:
        folder = Path(self.build_temp).resolve()
        try:
            subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), "-DUNMATRIX_OPENMP=OFF",
                            "-DUNMATRIX_BUILD_PYTHON=ON", "-DUNMATRIX_BUILD_PROGRAM=OFF",
                            f"-DPython3_EXECUTABLE={sys.executable}",
                            *os.environ.get("CMAKE_ARGS", "").split()], check=True)
        except (OSError, subprocess.CalledProcessError):
            raise SystemExit(NEEDS) from None
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        subprocess.run(["cmake", "--build", str(folder), "--parallel", jobs], check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python/unmatrix/_library.so", target)
        for module in ("__init__", "_compose", "_convert", "_decompose", "_files", "_hierarchy",
                       "_outcomes", "_results", "_save", "_tools", "dask"):
            source = (ROOT / f"src/python/unmatrix/{module}.py").read_text(encoding="utf-8")
            target.with_name(f"{module}.pyi").write_text(stub_of(source), encoding="utf-8")


# The module keeps to the stable ABI, so one wheel serves every later Python that has the GIL.
TAG = {} if sysconfig.get_config_var("Py_GIL_DISABLED") else {"py_limited_api": "cp39"}

setup(version=re.findall(r"unmatrix VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("unmatrix._library", [])],
      cmdclass={"build_ext": BuildLibrary}, options={"bdist_wheel": TAG})
