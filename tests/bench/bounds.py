"""Measures the lower bounds and the choice among candidate points, with the core's cover_bench.

    /usr/bin/python3 tests/bench/bounds.py FOLDER [gaps] [square] [soundness] [cost] [candidates]

FOLDER holds regions/ with reference.csv, and shapes/ with records.csv. The exit status is 1 if a bound
exceeds a radius that has been reached.
"""
import argparse
import csv
import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable, Optional

from osgeo import ogr

EFFORTS = ("quick", "normal", "thorough")
BRITAIN = "ne10_great_britain.geojson"
# The records are printed to ten decimals, and the references to the metre.
RECORD_ROUNDING = 1e-10
REFERENCE_ROUNDING = 0.5


class Bench:
    def __init__(self, folder: Path, program: Path, threads: int) -> None:
        self.folder, self.program, self.threads = folder, program, threads
        self.references = self.table("regions/reference.csv")
        self.records = self.table("shapes/records.csv")
        self.checked = self.faults = 0

    def table(self, name: str) -> list[dict[str, str]]:
        with open(self.folder / name, encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def cover(self, path: Path, **values: object) -> dict[str, float]:
        words = [f"{name}={value}" for name, value in dict(values, threads=self.threads).items()]
        found: dict[str, float] = json.loads(subprocess.check_output([self.program, path, *words]))
        found["gap"] = 100 * (1 - found["bound"] / found["radius"])
        return found

    def check(self, case: str, found: dict[str, float], reached: float) -> None:
        self.checked += 1
        # A bound is capped by the radius, so one that equals it may be too high.
        if found["bound"] > reached or found["bound"] >= found["radius"]:
            self.faults += 1
            print(f"FAULT {case}: {found}, and {reached} has been reached", flush=True)

    def region(self, name: str, count: int, placement: int, **values: object) -> dict[str, float]:
        found = self.cover(self.folder / "regions" / name, count=count, placement=placement, **values)
        for row in self.references:
            if (row["region"], int(row["n"])) == (name, count):
                reached = float(row["anywhere_m" if placement else "inside_m"])
                self.check(f"{name} with {count}", found, reached + REFERENCE_ROUNDING)
        return found

    def shape(self, row: dict[str, str], **values: object) -> dict[str, float]:
        path = self.folder / "shapes" / f"{row['shape']}.geojson"
        found = self.cover(path, count=row["n"], plane=1, placement=1, **values)
        self.check(f"{row['shape']} with {row['n']}", found, float(row["best_known"]) + RECORD_ROUNDING)
        return found


def measure_gaps(bench: Bench) -> None:
    """The gap in percent over the regions, with sites anywhere: least, median and greatest."""
    names = sorted({row["region"] for row in bench.references})
    for effort, label in enumerate(EFFORTS):
        for count in (5, 10, 20, 100):
            gaps = [bench.region(name, count, 1, effort=effort)["gap"] for name in names]
            print(f"  {label}, {count} sites: {min(gaps):.3f} {statistics.median(gaps):.3f} {max(gaps):.3f}",
                  flush=True)


def measure_square(bench: Bench) -> None:
    """The gap in percent on the square with 1 to 5 sites."""
    rows = [row for row in bench.records if row["shape"] == "square" and int(row["n"]) <= 5]
    for effort, label in enumerate(EFFORTS):
        print(f"  {label}:", *(f"{bench.shape(row, effort=effort)['gap']:.3f}" for row in rows), flush=True)


def measure_soundness(bench: Bench) -> None:
    """Every record and reference. Lebedev's covers are poor, which leaves a false bound room to show."""
    for row in bench.records:
        bench.shape(row, method=1)
    for row in bench.references:
        for placement in (0, 1):
            bench.region(row["region"], int(row["n"]), placement, method=1)


def measure_cost(bench: Bench) -> None:
    """What the bound adds on Great Britain, in percent: on the clock, and in processor time."""
    for effort, label in enumerate(EFFORTS):
        for count in (5, 20, 100, 1000)[:4 - effort // 2]:
            repeats = (9, 3, 1)[effort] if count < 100 else 1
            pairs = [[bench.region(BRITAIN, count, 0, effort=effort, bound=bound) for bound in (0, 1)]
                     for _ in range(repeats)]
            added = (statistics.median(100 * (proved[time] / plain[time] - 1) for plain, proved in pairs)
                     for time in ("seconds", "cpu"))
            print(f"  {label}, {count} sites:", *(f"{share:.0f}" for share in added),
                  f"(gap {pairs[0][1]['gap']:.1f})", flush=True)


def random_points(path: Path, count: int) -> list[list[float]]:
    dataset = ogr.Open(str(path))
    land = ogr.Geometry(ogr.wkbMultiPolygon)
    for feature in dataset.GetLayer(0):
        land = land.Union(feature.GetGeometryRef())
    west, east, south, north = land.GetEnvelope()
    prepared, numbers = land.CreatePreparedGeometry(), random.Random(1)
    points: list[list[float]] = []
    while len(points) < count:
        x, y = numbers.uniform(west, east), numbers.uniform(south, north)
        if prepared.Intersects(ogr.CreateGeometryFromWkt(f"POINT({x} {y})")):
            points.append([x, y])
    return points


def measure_candidates(bench: Bench) -> None:
    """20 sites on Great Britain, from random points of it."""
    path = bench.folder / "regions" / BRITAIN
    points = random_points(path, 5000)
    with tempfile.TemporaryDirectory() as scratch:
        allowed = Path(scratch) / "candidates.geojson"
        for count in (100, 300, 1000, 5000):
            allowed.write_text(json.dumps({"type": "MultiPoint", "coordinates": points[:count]}))
            found = bench.cover(path, count=20, allowed=allowed)
            print(f"  {count} candidates: {found['radius']:.0f} m, gap {found['gap']:.5f}%, "
                  f"{found['seconds']:.2f} s, {found['cpu']:.2f} s of processor time", flush=True)


MEASURES: dict[str, Callable[[Bench], None]] = {
    "gaps": measure_gaps, "square": measure_square, "soundness": measure_soundness, "cost": measure_cost,
    "candidates": measure_candidates}


def main() -> Optional[str]:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("measures", nargs="*", metavar="measure", help="all of them by default")
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parents[2] / "build")
    parser.add_argument("--threads", type=int, default=2)
    arguments = parser.parse_args()
    if unknown := set(arguments.measures) - set(MEASURES):
        parser.error(f"no measure is called {unknown.pop()}; choose from {', '.join(MEASURES)}")
    bench = Bench(arguments.folder, arguments.build / "tests" / "bench" / "cover_bench", arguments.threads)
    for name in arguments.measures or MEASURES:
        print(f"{name}: {MEASURES[name].__doc__}", flush=True)
        MEASURES[name](bench)
    print(f"{bench.checked} bounds were checked against known radii, and {bench.faults} were too high.")
    return "A bound is false." if bench.faults else None


if __name__ == "__main__":
    sys.exit(main())
