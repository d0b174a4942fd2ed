"""How long runs take, how they use threads, and how soon they stop."""
import math
import random
import statistics
from pathlib import Path

from osgeo import gdal

from harness import EFFORTS, Bench

# The count and the effort of each timed run on Great Britain.
SIZES = ((20, 1), (100, 1), (1000, 1), (1000, 0), (10_000, 0))


def detailed_coast(bench: Bench) -> Path:
    """An island about 600 km across with 2^20 vertices, rough at every scale."""
    numbers, heights, roughness = random.Random(1), [0.0] * 4, 0.25
    while len(heights) < 2 ** 20:
        pairs = zip(heights, heights[1:] + heights[:1])
        heights = [height for a, b in pairs for height in (a, (a + b) / 2 + numbers.gauss(0, roughness))]
        roughness *= 0.55
    turn = 2 * math.pi / len(heights)
    ring = [[round(4 * math.exp(height) * math.cos(k * turn), 9),
             round(50 + 2.5 * math.exp(height) * math.sin(k * turn), 9)] for k, height in enumerate(heights)]
    path = bench.scratch / "coast.gpkg"
    gdal.SetConfigOption("OGR_GEOJSON_MAX_OBJ_SIZE", "0")
    gdal.VectorTranslate(str(path), str(bench.write("coast", "Polygon", [ring + ring[:1]])))
    return path


def race(bench: Bench) -> None:
    """How soon the best method reaches the final radius of Lebedev's iteration, on Great Britain."""
    for count in (100, 1000):
        lebedev = bench.cover(bench.britain, count=count, method=1, bound=0)
        best = bench.cover(bench.britain, count=count, target=lebedev["radius"], limit=lebedev["seconds"],
                           bound=0)
        if bench.expect(best["reached"] > 0, f"{count} sites", "not reached in the same time"):
            print(f"  {count} sites: {lebedev['radius']:.0f} m in {lebedev['seconds']:.2f} s, reached in "
                  f"{best['reached']:.3f} s; ratio {best['reached'] / lebedev['seconds']:.3f}")


def runs(bench: Bench) -> None:
    """Whole qgis_process runs that write sites and buffers."""
    cases = [(bench.britain, count, effort) for count, effort in SIZES] + [(detailed_coast(bench), 20, 1)]
    for path, count, effort in cases:
        case = f"{path.stem}, {count} sites, {EFFORTS[effort]}"
        run = bench.place(path, COUNT=count, EFFORT=effort)
        if bench.expect(bool(run.results), case, run.log):
            print(f"  {case}: {run.seconds:.1f} s, {run.megabytes:.0f} MB, {run.results['RADIUS']:.0f} m")


def threads(bench: Bench) -> None:
    """How many times faster two threads are than one, on Great Britain."""
    for count, repeats in ((20, 5), (100, 3), (1000, 1)):
        pairs = [[bench.cover(bench.britain, count=count, threads=k) for k in (1, 2)] for _ in range(repeats)]
        answers = {(cover["radius"], cover["bound"]) for pair in pairs for cover in pair}
        bench.expect(len(answers) == 1, f"{count} sites", f"the answers differ: {answers}")
        speedup = statistics.median(one["seconds"] / two["seconds"] for one, two in pairs)
        print(f"  {count} sites: {speedup:.2f}")


def stopping(bench: Bench) -> None:
    """The longest delay after cancelling and after the time limit, over moments all through a run."""
    cases = [(bench.britain, count, effort) for count, effort in SIZES] + [(detailed_coast(bench), 20, 1)]
    for path, count, effort in cases:
        whole = bench.cover(path, count=count, effort=effort)["seconds"]
        moments = [share * whole for share in (0.002, 0.02, 0.1, 0.3, 0.9)]
        delays = (max(bench.cover(path, count=count, effort=effort, **{way: moment})["seconds"] - moment
                      for moment in moments) for way in ("cancel", "limit"))
        print(f"  {path.stem}, {count} sites, {EFFORTS[effort]}:", *(f"{delay:.2f} s" for delay in delays))
