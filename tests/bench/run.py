"""Runs the benchmarks of docs/benchmarks.md. The exit status is 1 if a cover or a bound is false."""
import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import Optional

import bounds
import grids
import people
import planning
import quality
import reading
import release
import rivals
import rules
import siting
import speed
import sweep
import travel
from baseline import RELEASE
from harness import Bench

WITHOUT_FOLDER = [quality.paper, quality.world, quality.earth]
WITH_FOLDER = [quality.records, quality.thorough, quality.regions, quality.seeds, quality.earth, speed.race,
               speed.runs, speed.threads, speed.stopping]
ON_REQUEST = [planning.fewest, planning.questions, planning.rules, bounds.gaps, bounds.square,
              bounds.soundness, bounds.cost, sweep.inputs, sweep.counts, sweep.files, sweep.provinces,
              grids.grids, siting.clipped, siting.spare, reading.parity, reading.bombs, reading.batches,
              rules.layers, rules.coasts, travel.graphs, travel.points, travel.points_thorough, travel.roads,
              travel.porto, rivals.rivals, people.graph_totals, people.point_totals, people.cities,
              people.means, rivals.models, people.scale, release.release, speed.crowds, speed.drawing]
TABLES = {table.__name__: table for table in WITHOUT_FOLDER + WITH_FOLDER + ON_REQUEST}


def main() -> Optional[str]:
    listing = "\n".join(f"  {name:15} {table.__doc__}" for name, table in TABLES.items())
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__, epilog=f"tables:\n{listing}",
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", help="the reference data; see docs/benchmarks.md")
    parser.add_argument("--only", nargs="+", choices=TABLES, metavar="TABLE", default=[])
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parents[2] / "build")
    parser.add_argument("--baseline", default=RELEASE, metavar="COMMIT|FOLDER|none",
                        help="what release, batches, layers and spare compare with (%(default)s);\n"
                             "a commit is built once, under BUILD/baseline")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--cases", default="", metavar="REGEX",
                        help="only the cases whose names match: in release, batches, crowds, drawing,\n"
                             "and the tables of roads and demand")
    parser.add_argument("--rival-seconds", type=float, default=600, help="when an integer model is stopped")
    arguments = parser.parse_args()
    if arguments.folder and not (arguments.folder / "shapes" / "records.csv").is_file():
        parser.error(f"{arguments.folder} has no shapes/records.csv; see docs/benchmarks.md")
    usual = WITH_FOLDER if arguments.folder else WITHOUT_FOLDER
    tables = [TABLES[name] for name in arguments.only] or usual
    sys.stdout = os.fdopen(sys.stdout.fileno(), "w", buffering=1, closefd=False)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["QGIS_CUSTOM_CONFIG_PATH"] = scratch
        bench = Bench(arguments.folder, arguments.build, Path(scratch), arguments.threads,
                      arguments.baseline, arguments.cases, arguments.rival_seconds)
        for table in tables:
            print(f"{table.__name__}: {table.__doc__}")
            table(bench)
    return f"Faults: {bench.faults}" if bench.faults else None


if __name__ == "__main__":
    sys.exit(main())
