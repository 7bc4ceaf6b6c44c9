"""The release build, installed and packed."""
from __future__ import annotations

import os
import shutil
import struct
import tarfile

from project import ROOT, ProjectTest

BUILD = os.environ.get("UNMATRIX_BUILD", ROOT / "build/release")


class Installed(ProjectTest):
    def test_the_program_decomposes_a_clip(self) -> None:
        self.assert_decomposes(self.install(BUILD) / "bin/unmatrix")

    def test_the_examples_build_against_it(self) -> None:
        self.assert_usable(self.install(BUILD))

    def test_the_tools_are_a_component_that_names_what_it_lacks(self) -> None:
        prefix = self.install(BUILD)
        self.assert_tools_usable(prefix)
        said = self.run_in_folder("cmake", "-G", "Ninja", "-S", "examples/importer", "-B",
                                  "importer", "-DCMAKE_DISABLE_FIND_PACKAGE_pugixml=ON", code=1)
        self.assertIn("unmatrix::tools needs pugixml.", said)

    def test_the_headers_compile_after_the_macros_of_platforms_and_engines(self) -> None:
        include = self.install(BUILD) / "include"
        macros = ("min(a,b)", "max(a,b)", "near", "far", "small", "ERROR", "IGNORE", "Status",
                  "None", "Success", "Bool", "check(x)", "verify(x)", "interface")
        # The standard headers come first, as they do in a program that has such macros.
        (self.folder / "all.cpp").write_text("\n".join(
            [*(f"#include <{name}>" for name in ("optional", "string", "vector")),
             *(f"#define {macro} @" for macro in macros),
             "#include <unmatrix/tools.h>", "#include <unmatrix/tools.hpp>", ""]))
        self.run_in_folder("c++", "-std=c++17", "-fsyntax-only", "-fno-exceptions", "-I", include,
                           "all.cpp")

    def test_an_asset_is_baked_whenever_it_changes(self) -> None:
        built = self.build("examples/asset_build", "assets",
                           f"-DCMAKE_PREFIX_PATH={self.install(BUILD)}")
        first = (built / "rig.glb").read_bytes()
        self.assertIn("no work to do", self.run_in_folder("cmake", "--build", built))
        door = (built / "door.glb").read_bytes()
        buffer = self.folder / "examples/asset_build/door.bin"
        buffer.write_bytes(buffer.read_bytes()[:-16] + struct.pack("<4f", 0, 1, 0, 0))
        said = self.run_in_folder("cmake", "--build", built)
        self.assertNotEqual((built / "door.glb").read_bytes(), door)
        self.assertNotIn("rig.glb", said)
        clip = self.folder / "examples/clips/rig.dae"
        for old, new, code in (("0.31", "0.5", 0), ("25", "NaN", 1)):
            clip.write_text(clip.read_text().replace(f" {old} ", f" {new} "))
            os.utime(built / "rig.glb", (1, 1))
            said = self.run_in_folder("cmake", "--build", built, code=code)
        self.assertIn("forearm.L  invalid", said)
        self.assertNotEqual((built / "rig.glb").read_bytes(), first)

    def test_the_archives_hold_the_program(self) -> None:
        self.run_in_folder("cpack", "--config", f"{BUILD}/CPackConfig.cmake", "-B", ".")
        with tarfile.open(next(self.folder.glob("*.tar.gz"))) as archive:
            self.assertLessEqual({"bin/unmatrix", "include/unmatrix/unmatrix.h"},
                                 {name.partition("/")[2] for name in archive.getnames()})
        if not shutil.which("dpkg-shlibdeps"):
            self.skipTest("there are no Debian tools to make a .deb")
        deb = next(self.folder.glob("*.deb"))
        self.assertIn("libzip", self.run_in_folder("dpkg-deb", "--field", deb, "Depends"))
        self.run_in_folder("dpkg-deb", "--extract", deb, "root")
        self.assertIn("passes", self.run_in_folder("root/usr/bin/unmatrix", "check",
                                                   "examples/wave.bvh"))
        self.assert_usable(self.folder / "root/usr")
