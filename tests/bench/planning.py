"""The planner's questions: fewest sites, many counts, and rules for where sites stand."""
import random
import statistics
from collections import Counter
from pathlib import Path

from osgeo import ogr

import shapes
from harness import Bench


def random_points(path: Path, count: int) -> list[list[float]]:
    dataset = ogr.Open(str(path))
    land = ogr.Geometry(ogr.wkbMultiPolygon)
    for feature in dataset.GetLayer(0):
        land = land.Union(feature.GetGeometryRef())
    return [[x, y] for x, y in shapes.spots_in(random.Random(1), land, count)]


def fewest(bench: Bench) -> None:
    """The count needed for 1.002 times a published radius, less the published count."""
    excesses: Counter[int] = Counter()
    for row in bench.records:
        if row["shape"].startswith(("square", "triangle", "lebedev")):
            distance = 1.002 * float(row["published"])
            found = bench.cover(bench.shape(row), distance=distance, plane=1, placement=1, bound=0)
            bench.expect(found["radius"] <= distance, str(row), f"the radius is {found['radius']}")
            excesses[int(found["count"]) - int(row["n"])] += 1
    print(" ", ", ".join(f"{excess:+d} in {rows} rows" for excess, rows in sorted(excesses.items())))


def questions(bench: Bench) -> None:
    """On Great Britain, against placing the same counts one at a time."""
    for distance in (30_000, 80_000):
        found = bench.cover(bench.britain, distance=distance)
        placed = bench.cover(bench.britain, count=found["count"])
        print(f"  fewest for {distance} m: {found['count']} sites, "
              f"{found['seconds'] / placed['seconds']:.2f} times the time")
    compared = bench.covers(bench.britain, count=1, upto=30)
    alone = [bench.cover(bench.britain, count=count) for count in range(1, 31)]
    radii = [statistics.mean(cover["radius"] for cover in covers) for covers in (compared, alone)]
    print(f"  counts 1 to 30: {compared[-1]['seconds'] / sum(cover['seconds'] for cover in alone):.2f} times "
          f"the time, {radii[0] / radii[1]:.5f} times the mean radius")


def rules(bench: Bench) -> None:
    """20 sites on Great Britain through qgis_process, with ALLOWED."""
    points, numbers = random_points(bench.britain, 50_000), random.Random(2)
    roads = [[[x, y], [x + numbers.uniform(-.02, .02), y + numbers.uniform(-.01, .01)]] for x, y in points]
    cases = {"the region itself": bench.britain,
             "50000 road segments": bench.write("roads", "MultiLineString", roads)}
    for count in (100, 300, 1000, 5000):
        cases[f"{count} candidates"] = bench.write(f"candidates{count}", "MultiPoint", points[:count])
    free = bench.place(bench.britain, COUNT=20).results["RADIUS"]
    for case, allowed in cases.items():
        run = bench.place(bench.britain, COUNT=20, ALLOWED=allowed)
        if bench.expect(bool(run.results), case, run.log):
            radius, bound = run.results["RADIUS"], run.results["LOWER_BOUND"]
            print(f"  {case}: {run.seconds:.1f} s, {radius / free:.4f} times the default's radius, "
                  f"gap {100 * (1 - bound / radius):.2f}%")
