"""Builds the Python package: its module and the program with CMake, and its type stubs."""
import ast
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.install_scripts import install_scripts

ROOT = Path(__file__).resolve().parent
BUNDLE = "-DUNMATRIX_BUNDLE_DEPENDENCIES"
NEEDS = ("unmatrix: the build needs CMake, a C++17 compiler and Python's headers. Its libraries "
         "are downloaded, or else must be installed; see docs/python.md")
NOT_BUNDLED = ("unmatrix: the libraries could not be bundled, so the installed ones are used. "
               "This wheel will need them wherever it runs.")
WITH_STUBS = ("__init__", "_compose", "_convert", "_decompose", "_files", "_hierarchy", "_outcomes",
              "_results", "_save", "_tools", "dask")


def stub_of(source: str) -> str:
    """The module with each function cut down to its signature and docstring."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            node.body = node.body[:1] if ast.get_docstring(node) else ast.parse("...").body
    return ast.unparse(tree) + "\n"


def macos_architectures() -> list[str]:
    return re.findall(r"-arch (\S+)", os.environ.get("ARCHFLAGS", "")) or [platform.machine()]


def options_of_the_user() -> list[str]:
    text = os.environ.get("CMAKE_ARGS", "")
    return shlex.split(text.replace("\\", "/") if sys.platform == "win32" else text)


def options_of_the_system() -> list[str]:
    if sys.platform == "darwin":
        return ["-DCMAKE_OSX_ARCHITECTURES=" + ";".join(macos_architectures())]
    if not sysconfig.get_platform().startswith("win"):
        return []
    # Python brings no C++ runtime along on Windows, so that is linked in.
    options = ["-DCMAKE_MSVC_RUNTIME_LIBRARY=MultiThreaded", "-DCMAKE_POLICY_DEFAULT_CMP0091=NEW"]
    if "CMAKE_GENERATOR" in os.environ or any(word[:2] == "-G" for word in options_of_the_user()):
        return options
    processors = {"win32": "Win32", "win-amd64": "x64", "win-arm64": "ARM64"}
    return [*options, "-A", processors[sysconfig.get_platform()]]


def cmake(*words: object) -> bool:
    try:
        return subprocess.run(["cmake", *map(str, words)], check=False).returncode == 0
    except OSError:
        return False


def configure(folder: Path) -> None:
    """With the libraries linked in. Offline, the installed ones will do, unless the user chose."""
    # The program's blocks are too small for OpenMP, and the module has threads of its own.
    words = ["-S", ROOT, "-B", folder, f"-DPython3_EXECUTABLE={Path(sys.executable).as_posix()}",
             "-DUNMATRIX_BUILD_PYTHON=ON", "-DUNMATRIX_BUILD_TOOLS=OFF", "-DUNMATRIX_INSTALL=OFF",
             "-DUNMATRIX_OPENMP=OFF", "-DUNMATRIX_PRECOMPILE=ON", *options_of_the_system()]
    own = options_of_the_user()
    if cmake(*words, f"{BUNDLE}=ON", *own):
        return
    if any(re.match(f"{BUNDLE}[:=]", word) for word in own):
        raise SystemExit(NEEDS)
    shutil.rmtree(folder, ignore_errors=True)
    if not cmake(*words, f"{BUNDLE}=OFF", *own):
        raise SystemExit(NEEDS)
    print(NOT_BUNDLED, file=sys.stderr)


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        return os.path.join(*name.split(".")) + (".pyd" if sys.platform == "win32" else ".so")

    def staged(self, name: str = "") -> Path:
        """A folder of the component `wheel` in src/python/CMakeLists.txt."""
        return Path(self.build_temp, "staged", name).resolve()

    def build_extension(self, extension: Any) -> None:
        folder = Path(self.build_temp).resolve()
        configure(folder)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or os.cpu_count() or 1
        shutil.rmtree(self.staged(), ignore_errors=True)
        if not (cmake("--build", folder, "--config", "Release", "--parallel", jobs)
                and cmake("--install", folder, "--config", "Release", "--component", "wheel",
                          "--strip", "--prefix", self.staged())):
            raise SystemExit("unmatrix: the build failed, for the reason given above")
        package = Path(self.get_ext_fullpath(extension.name)).parent
        shutil.copytree(self.staged("package"), package, dirs_exist_ok=True)
        for module in WITH_STUBS:
            source = (ROOT / f"src/python/unmatrix/{module}.py").read_text(encoding="utf-8")
            (package / f"{module}.pyi").write_text(stub_of(source), encoding="utf-8")


class InstallProgram(install_scripts):  # type: ignore[misc]
    """The command is the program itself, so no interpreter delays it or takes its signals."""

    def run(self) -> None:
        super().run()
        scripts = self.get_finalized_command("build_ext").staged("scripts")
        if scripts.exists():
            self.outfiles += self.copy_tree(str(scripts), self.install_dir)


if sys.platform == "darwin":
    # Python's own tag may promise two processors, or a system too old for std::filesystem.
    OLDEST = os.environ.setdefault("MACOSX_DEPLOYMENT_TARGET", "11.0")
    os.environ.setdefault("_PYTHON_HOST_PLATFORM", f"macosx-{OLDEST}-{macos_architectures()[0]}")

# The module keeps to the stable ABI, so one wheel serves every later Python that has the GIL.
TAG = {} if sysconfig.get_config_var("Py_GIL_DISABLED") else {"py_limited_api": "cp39"}

setup(version=re.findall(r"unmatrix VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      setup_requires=[] if shutil.which("cmake") else ["cmake>=3.21"],
      ext_modules=[Extension("unmatrix._library", [])],
      cmdclass={"build_ext": BuildWithCMake, "install_scripts": InstallProgram},
      options={"bdist_wheel": TAG})
