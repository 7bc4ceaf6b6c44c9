"""Builds from the source in the ways that other projects make them. Each takes a minute or more."""
from __future__ import annotations

import json
import re
import sys

from project import ENGINE_SAYS, ROOT, ProjectTest

HOST = """cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES CXX)
add_subdirectory({root} unmatrix)
add_executable(host main.cpp)
target_link_libraries(host PRIVATE unmatrix::unmatrix)
add_executable(bystander EXCLUDE_FROM_ALL other.cpp)
"""
# -ffast-math also links in code that turns flush-to-zero on.
HOSTILE = """#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <unmatrix/unmatrix.hpp>
int main(int count, char**) {
  for (const auto backend : unmatrix::available_backends()) {
    float m[48] = {1e30F, 0, 0, 0, 0, 1e-30F, 0, 0, 0, 0, 0, 0, 1, 2, 3, 1};
    const std::uint32_t nan = 0x7FC00000, denormal = 1;
    std::memcpy(m + 16, &nan, 4);
    std::memcpy(m + 32, &denormal, 4);
    m[37] = m[42] = m[47] = 1;
    unmatrix::PartPlanes<float> parts(3);
    unmatrix::Options options;
    options.backend = backend;
    (void)decompose(unmatrix::Matrices<float>::aos(m, 3), parts.view(), options);
    // These put the host's own copies of the functions within the linker's reach.
    const bool used = std::isnan(count * 1.0) || !std::isfinite(count * 1.0F);
    std::printf("%g %g %d %d %d%s\\n", parts.view().scale(0, 0), parts.view().scale(0, 1),
                int(parts.status(0)), int(parts.status(1)), int(parts.status(2)), used ? "?" : "");
  }
}
"""


class Embedded(ProjectTest):
    def test_fetch_content_under_thread_sanitizer(self) -> None:
        built = self.build("examples/engine", "engine", f"-DUNMATRIX_GIT={self.repository()}",
                           "-DCMAKE_CXX_COMPILER=clang++", "-DCMAKE_CXX_FLAGS=-fsanitize=thread")
        # The sanitizer cannot cope with the wide address randomisation of newer kernels.
        self.assertEqual(self.run_in_folder("setarch", "-R", built / "engine"), ENGINE_SAYS)
        self.assertEqual([path.name for path in built.rglob("*.a")], ["libunmatrix.a"])

    def test_a_subdirectory_of_a_hostile_host(self) -> None:
        (self.folder / "CMakeLists.txt").write_text(HOST.format(root=ROOT))
        (self.folder / "main.cpp").write_text(HOSTILE)
        (self.folder / "other.cpp").write_text("")
        flags = "-ffast-math -fno-exceptions -fno-rtti"
        built = self.build(".", "host", f"-DCMAKE_CXX_FLAGS={flags}", "-DCMAKE_BUILD_TYPE=Debug",
                           "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DUNMATRIX_WERROR=ON")
        self.assertEqual(set(self.run_in_folder(built / "host").splitlines()),
                         {"1e+30 1e-30 8 32 0"})
        commands = {entry["file"].rpartition("/")[2]: entry["command"] for entry
                    in json.loads((built / "compile_commands.json").read_text())}
        for name in ("main.cpp", "other.cpp"):
            self.assertEqual(re.findall(r" (-(?!I|o |c |std=)\S+)", commands[name]),
                             [*flags.split(), "-g"])
        self.run_in_folder("cmake", "--install", built, "--prefix", "nothing")
        self.assertFalse((self.folder / "nothing").exists())

    def test_the_tools_in_a_subdirectory_of_a_host_without_exceptions(self) -> None:
        self.assert_imports(self.build("examples/importer", "importer", f"-DUNMATRIX_SOURCE={ROOT}",
                                       "-DCMAKE_CXX_FLAGS=-fno-exceptions -fno-rtti",
                                       "-DCMAKE_CXX_STANDARD=20", "-DCMAKE_UNITY_BUILD=ON"))

    def test_a_shared_build_exports_the_public_api_alone(self) -> None:
        built = self.build(ROOT, "shared", "-DBUILD_SHARED_LIBS=ON", "-DUNMATRIX_BUILD_PROGRAM=OFF",
                           "-DUNMATRIX_BUILD_TOOLS=ON", "-DCMAKE_BUILD_TYPE=None")
        prefix = self.install(built)
        headers = "".join(path.read_text() for path in (ROOT / "include/unmatrix").iterdir())
        for library, mark in (("unmatrix", "UNMATRIX_API"), ("unmatrix-tools", "_TOOLS_API")):
            listing = self.run_in_folder("nm", "-DC", "--defined-only",
                                         next(prefix.rglob(f"lib{library}.so")))
            exported = set(re.findall(r"(?m)^\S+ \S ([^(\n]+)", listing))
            declared = set(re.findall(rf"(?m)^[^#\n]*{mark} [^(]*?(\w+)\(", headers))
            self.assertEqual({re.sub("^unmatrix::(Hierarchy::)?", "", name) for name in exported},
                             declared)
        self.assert_usable(prefix)
        self.assert_tools_usable(prefix)

    def test_a_wheel_and_pip_from_git(self) -> None:
        url = "git+" + self.repository()
        offline = ("--no-build-isolation", "--no-deps", "--no-index", "--no-cache-dir")
        self.run_in_folder(sys.executable, "-m", "pip", "wheel", *offline, url)
        [wheel] = self.folder.glob("unmatrix-*-cp39-abi3-*.whl")
        for name, source in (("from_wheel", wheel), ("from_git", url)):
            self.run_in_folder(sys.executable, "-m", "venv", "--system-site-packages", name)
            self.run_in_folder(f"{name}/bin/pip", "install", *offline, source)
            for example, said in (("numpy", "rebuilt: True"), ("dask", "720 degrees")):
                self.assertIn(said, self.run_in_folder(f"{name}/bin/python",
                                                       f"examples/python/with_{example}.py"))
        stub = next((self.folder / "from_wheel").rglob("unmatrix/_decompose.pyi"))
        self.assertIn("reproducible: bool", stub.read_text())
        (self.folder / "wrong.py").write_text("import unmatrix\nunmatrix.load('a').frames\n")
        self.assertEqual(self.run_in_folder("mypy", "--python-executable=from_wheel/bin/python",
                                            "--no-error-summary", "wrong.py",
                                            code=1).split("  [")[0],
                         'wrong.py:2: error: "Loaded" has no attribute "frames"')
