"""Compare unmatrix with GLM, Imath, cglm and Eigen. Writes a table, a chart and the JSON."""
import argparse
import json
import sys
import tempfile
from pathlib import Path

from baking import measure_baking
from chart import chart
from files import measure_files
from passes import measure
from results import Results
from tables import changes, report


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--build", type=Path, default=Path(), help=argparse.SUPPRESS)
    parser.add_argument("--earlier-library", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--input", type=Path, metavar="FILE",
                        help="time the matrices of a file that unmatrix reads, or with --files "
                             "the whole jobs on this BVH")
    parser.add_argument("--vectors", choices=("auto", "row", "column"), default="auto",
                        help="the convention of that file, as for unmatrix decompose")
    parser.add_argument("--compare", type=Path, metavar="OLD.json",
                        help="also show what has moved since an earlier run")
    parser.add_argument("--output", type=Path, metavar="FOLDER",
                        help="where the results go (default: build/release/results)")
    parser.add_argument("--full", action="store_true",
                        help="time every back end and peer at every size, which takes much longer")
    parser.add_argument("--files", nargs="?", const="all", choices=("all", "jobs", "merge"),
                        help="time the program on files instead; all of that takes 14 GB of disk")
    parser.add_argument("--bake", nargs="*", type=Path, metavar="CLIP",
                        help="time bake instead, on these files or on a made-up character")
    parser.add_argument("--earlier", type=Path, metavar="PROGRAM",
                        help="with --bake, compare with this build of version 0.2.0")
    parser.add_argument("--python", action="store_true",
                        help="time the Python package against SciPy instead")
    parser.add_argument("--quick", action="store_true",
                        help="run each case just once: a check that it runs, not a measurement")
    return parser.parse_args()


def write_whole(path: Path, text: str) -> None:
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)


def main() -> int:
    chosen = arguments()
    folder = chosen.output or chosen.build / "results"
    try:
        old = Results.load(chosen.compare) if chosen.compare else None
        folder.mkdir(parents=True, exist_ok=True)
        if chosen.bake is not None:
            with tempfile.TemporaryDirectory(dir=folder) as scratch:
                print(measure_baking(chosen.build / "bin", Path(scratch), chosen.quick, chosen.bake,
                                     chosen.earlier).rstrip())
            return 0
        if chosen.files:
            text = measure_files(chosen.build / "bin", folder, chosen.quick, chosen.input,
                                 chosen.files)
            write_whole(folder / "files.md", text)
            print(text.rstrip())
            return 0
        command = [str(chosen.build / "bin" / "unmatrix_bench")]
        if chosen.earlier_library:
            command.append(f"--earlier={chosen.earlier_library}")
        if chosen.input:
            command += [f"--input={chosen.input}", f"--vectors={chosen.vectors}"]
        document = measure(command, bool(chosen.input), chosen.full, chosen.quick)
        results = Results(document)
        text = report(results) + (changes(old, results) if old else "")
        if chosen.quick:
            text = "A quick run: its times are not measurements.\n\n" + text
        write_whole(folder / "results.json", json.dumps(document, indent=1))
        write_whole(folder / "results.md", text)
        write_whole(folder / "results.svg", chart(results))
    except (ValueError, OSError) as error:
        print(f"unmatrix: {error}", file=sys.stderr)
        return 2
    print(text.rstrip())
    print(f"unmatrix: wrote results.md, results.svg and results.json to {folder}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
