"""The zip that CPack makes stands alone."""
from __future__ import annotations

import os
import re
import subprocess
import zipfile

from harness import WAVE, ProgramTest

WINDOWS_OWN = {"advapi32.dll", "kernel32.dll", "msvcrt.dll"}


class Zip(ProgramTest):
    def output_of(self, *words: object) -> str:
        return subprocess.run([str(word) for word in words], cwd=self.folder, check=True,
                              stdout=subprocess.PIPE, encoding="utf-8").stdout

    def test_the_program_needs_no_other_dll_and_runs_from_it(self) -> None:
        self.output_of("cpack", "--config", f"{os.environ['UNMATRIX_BUILD']}/CPackConfig.cmake")
        (archive,) = self.folder.glob("unmatrix-*-win64.zip")
        with zipfile.ZipFile(archive) as members:
            members.extractall(self.folder / "Programme ä")
        top = self.folder / "Programme ä" / archive.stem
        for name in ("include/unmatrix/tools.h", "lib/libunmatrix.a", "lib/libunmatrix-tools.a",
                     "share/doc/unmatrix/LICENSE", "share/doc/unmatrix/RUNTIME-NOTICES.txt",
                     "share/doc/unmatrix/THIRD-PARTY-NOTICES.txt"):
            self.assertTrue((top / name).is_file(), name)
        program = top / "bin/unmatrix.exe"
        headers = self.output_of(os.environ["UNMATRIX_OBJDUMP"], "-p", program)
        self.assertEqual(set(re.findall(r"dll name: (\S+)", headers.lower())), WINDOWS_OWN)
        self.assertEqual(self.output_of("wine", program, "decompose", WAVE),
                         self.call("decompose", WAVE).stdout)
