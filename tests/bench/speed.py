"""How long runs take, how they use threads, and how soon they stop."""
import json
import math
import random
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from osgeo import gdal

from harness import EFFORTS, Bench

# The count and the effort of each timed run on Great Britain.
SIZES = ((20, 1), (100, 1), (1000, 1), (1000, 0), (10_000, 0))
MOST_SITES = 100_000
# One in degrees, and one in a projected CRS.
CROWDED_REGIONS = ("ne10_great_britain.geojson", "nybb.shp")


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


def crowds(bench: Bench) -> None:
    """How long after TIME_LIMIT a qgis_process run ends that writes only 100,000 sites, less start-up."""
    for name in CROWDED_REGIONS:
        for limit in (1, 10, 30):
            if not bench.wants(case := f"{Path(name).stem}, TIME_LIMIT={limit}"):
                continue
            idle = bench.idle_run()
            bench.output.unlink(missing_ok=True)
            run = bench.process("placefacilities", INPUT=bench.region(name), COUNT=MOST_SITES,
                                TIME_LIMIT=limit, THREADS=bench.threads, OUTPUT=bench.output)
            if bench.expect(bool(run.results), case, run.log):
                print(f"  {case}: {run.seconds - idle - limit:.1f} s later, {run.results['RADIUS']:.1f} m")


def watched(bench: Bench, name: str, *cancel_at: float) -> Any:
    bench.output.unlink(missing_ok=True)
    values = {"INPUT": str(bench.region(name)), "COUNT": MOST_SITES, "TIME_LIMIT": 1,
              "THREADS": bench.threads, "REPORT": str(bench.scratch / "report.html"),
              **dict.fromkeys(("OUTPUT", "BUFFERS", "ZONES"), str(bench.output))}
    command = [sys.executable, str(Path(__file__).with_name("watched_run.py")), json.dumps(values)]
    return json.loads(subprocess.check_output(command + list(map(str, cancel_at)), env=bench.environment))


def drawing(bench: Bench) -> None:
    """100,000 sites with buffers, zones and a report: the bar's longest pause, and delays in cancelling."""
    for name in filter(bench.wants, CROWDED_REGIONS):
        whole = watched(bench, name)
        if not bench.expect(whole["finished"], name, "the run failed"):
            continue
        steps = whole["steps"]
        pause, start = max((after - before, before) for before, after in zip([0] + steps, steps))
        moments = [share * whole["seconds"] for share in (0.25, 0.4, 0.55, 0.7, 0.85, 0.95)]
        runs = [(moment, watched(bench, name, moment)) for moment in moments]
        delays = [f"{run['seconds'] - moment:.2f}" for moment, run in runs if run["seconds"] > moment]
        print(f"  {Path(name).stem}: {whole['seconds']:.1f} s; longest pause {pause:.1f} s, "
              f"from {start:.1f} s; cancelled within {', '.join(delays)} s")
