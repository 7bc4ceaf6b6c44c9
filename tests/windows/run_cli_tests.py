"""Runs the tests of a module in tests/cli that apply to Wine: run_cli_tests.py MODULE"""
from __future__ import annotations

import sys
import unittest
from typing import Any, Iterator

# What each needs that a program under Wine lacks. test_system.py has their counterparts.
LEFT_OUT = {
    "test_check_in_builds": {
        "test_any_other_name_is_refused_before_an_output_is_written": "the names of POSIX",
        "test_make_and_ninja_watch_every_name_that_is_accepted": "the names of POSIX",
        "test_they_watch_a_folder_of_any_ending": "the names of POSIX",
    },
    "test_datasets": {
        "test_a_terminal_gets_a_progress_bar": "a terminal that is not redrawn",
        "test_an_interrupted_run_leaves_whole_files_and_resumes": "signals",
        "test_bad_files_stop_no_other_and_are_listed_last": "links, which Wine hides",
    },
    "test_encodings": {"test_a_path_that_is_not_utf_8_is_spelled_out": "the names of POSIX"},
    "test_large_outputs": {
        "test_an_absurd_count_takes_no_room_and_a_full_disk_leaves_nothing":
            "a limit on the size of files",
        "test_a_pipe_gets_the_same_archive": "a start with a missing TMPDIR",
    },
    "test_merge": {
        "test_a_full_disk_is_no_fault_of_an_input": "a limit on the size of files",
        "test_few_files_are_open_at_once": "a limit on open files",
    },
    "test_outputs": {
        "test_a_kill_leaves_the_earlier_output_and_no_other_file": "files that close with it",
        "test_running_out_of_room_leaves_nothing": "a limit on the size of files",
        "test_a_replaced_file_keeps_its_link_and_permissions": "links, which Wine hides",
        "test_a_signal_leaves_nothing": "signals",
    },
    "test_protected_files": {
        "test_a_change_before_the_output_is_complete_keeps_the_earlier_one": "a FIFO as an input",
    },
}


def cases_in(suite: Any) -> Iterator[unittest.TestCase]:
    for each in suite:
        yield from cases_in(each) if isinstance(each, unittest.TestSuite) else [each]


def main(module: str) -> int:
    left_out = LEFT_OUT.get(module, {})
    cases = list(cases_in(unittest.defaultTestLoader.loadTestsFromName(module)))
    names = [case.id().rpartition(".")[2] for case in cases]
    if unknown := set(left_out) - set(names):
        print(f"{module} has no {', '.join(unknown)}")
        return 1
    chosen = unittest.TestSuite(case for case, name in zip(cases, names) if name not in left_out)
    return 0 if unittest.TextTestRunner(verbosity=2).run(chosen).wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
