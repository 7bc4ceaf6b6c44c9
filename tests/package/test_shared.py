"""The shared libraries, installed."""
from __future__ import annotations

import re

from project import ROOT, ProjectTest

BUILD = ROOT / "build/shared"


class Shared(ProjectTest):
    def test_they_export_the_public_api_alone(self) -> None:
        prefix = self.install(BUILD)
        headers = "".join(path.read_text() for path in (ROOT / "include/unmatrix").iterdir())
        for library, mark in (("unmatrix", "UNMATRIX_API"), ("unmatrix-tools", "_TOOLS_API")):
            listing = self.run_in_folder("nm", "-DC", "--defined-only",
                                         next(prefix.rglob(f"lib{library}.so")))
            exported = set(re.findall(r"(?m)^\S+ \S ([^(\n]+)", listing))
            declared = set(re.findall(rf"(?m)^[^#\n]*{mark} [^(]*?(\w+)\(", headers))
            self.assertEqual({re.sub("^unmatrix::(Hierarchy::)?", "", name) for name in exported},
                             declared)

    def test_the_tools_and_the_program_find_the_core_where_the_tree_has_moved(self) -> None:
        prefix = self.install(BUILD)
        for user in (next(prefix.rglob("libunmatrix-tools.so")), prefix / "bin/unmatrix"):
            said = self.run_in_folder("ldd", "-r", user)
            self.assertIn(f"libunmatrix.so.0 => {prefix}/", said)
            self.assertNotIn("undefined symbol", said)
        self.assert_decomposes(prefix / "bin/unmatrix")

    def test_the_examples_run_against_them(self) -> None:
        prefix = self.install(BUILD)
        self.assertEqual(list(prefix.rglob("*.a")), [])
        self.assert_usable(prefix)
        self.assert_tools_usable(prefix)
