"""Covers regions in many projected CRSs, and measures them on each CRS's own ellipsoid."""
import importlib.util
import math
import multiprocessing
import random
import warnings
from dataclasses import dataclass
from functools import cache, partial
from typing import Any, Optional

import pyproj
from pyproj.crs.crs import GeographicCRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.transformer import TransformerGroup

import shapes
from harness import Bench

CRS_COUNT = 260
# Datums with many shifts, and so with seams.
PATCHY = ("NAD27 ", "ED50 ", "Beijing 1954 ", "Pulkovo 1942 ", "AGD66 ", "SAD69 ", "PSAD56 ", "Arc 1950 ")
PATCHY_COUNT = 60
MOST_ERROR = 1e-4
MOST_MISASSIGNED = 1e-3
WGS84 = pyproj.CRS(4326)


@dataclass
class Case:
    code: str
    centre: shapes.Spot
    width: float  # in the CRS's units
    on_seam: bool


def own_degrees(crs: Any) -> Any:
    in_degrees = crs.geodetic_crs.axis_info[0].unit_name == "degree"
    return crs.geodetic_crs if in_degrees else GeographicCRS(datum=crs.datum)


def seam_of(crs: Any, numbers: random.Random) -> Optional[shapes.Spot]:
    """A place where PROJ changes from one datum shift to another."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        areas = [way.area_of_use for way in TransformerGroup(crs, WGS84).transformers if way.area_of_use]
    there = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True).transform
    onto = pyproj.Transformer.from_crs(WGS84, crs, always_xy=True).transform
    west, south, east, north = crs.area_of_use.bounds

    def step(start: shapes.Spot, end: shapes.Spot) -> float:
        return float(pyproj.Geod(ellps="WGS84").inv(*there(*start), *there(*end))[2])

    for _ in range(10 * (len(areas) > 1)):
        a, b = (onto(numbers.uniform(west, east), numbers.uniform(south, north)) for _ in range(2))
        line = [(a[0] + (b[0] - a[0]) * k / 400, a[1] + (b[1] - a[1]) * k / 400) for k in range(401)]
        steps = [step(start, end) for start, end in zip(line, line[1:])]
        for k in range(1, 399):
            if abs(2 * steps[k] - steps[k - 1] - steps[k + 1]) > 2 and abs(steps[k - 1] - steps[k + 1]) < 0.5:
                low, high = line[k], line[k + 1]
                scale = steps[k - 1] / math.dist(low, high)
                for _ in range(20):
                    middle = (low[0] + high[0]) / 2, (low[1] + high[1]) / 2
                    jumps = abs(step(low, middle) - scale * math.dist(low, middle)) > 0.4
                    low, high = (low, middle) if jumps else (middle, high)
                return low
    return None


def case_of(code: str) -> Optional[Case]:
    numbers = random.Random(code)
    crs: Any = pyproj.CRS(code)
    west, south, east, north = crs.area_of_use.bounds
    lon = west + (east - west) % 360 * numbers.uniform(0.1, 0.9)
    lat = south + (north - south) * numbers.uniform(0.1, 0.9)
    try:
        centre = pyproj.Transformer.from_crs(WGS84, crs, always_xy=True).transform(lon, lat)
    except pyproj.exceptions.ProjError:
        return None  # PROJ lacks a few of the methods
    if not math.isfinite(centre[0]) or crs.ellipsoid.inverse_flattening == 0:
        return None
    seam = seam_of(crs, numbers) if west < east else None
    metres = 20 * 1e4 ** numbers.random()
    return Case(code, seam or centre, metres / crs.axis_info[0].unit_conversion_factor, seam is not None)


def checker(bench: Bench, crs: Optional[pyproj.CRS] = None) -> Any:
    """With a CRS, it takes that CRS's own datum for WGS 84."""
    spec = importlib.util.spec_from_file_location("check_cover", bench.folder / "tools" / "check_cover.py")
    assert spec and spec.loader
    module: Any = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.mover = cache(module.mover)  # PROJ takes long to list an old datum's shifts
    if crs:
        mover, degrees = module.mover, own_degrees(crs)

        def own_mover(source: pyproj.CRS, target: pyproj.CRS) -> Any:
            if source == WGS84 and "Stereographic" in str(target.coordinate_operation) and target != crs:
                return mover(source, target)  # the chart in which it finds neighbours
            return mover(*(degrees if end == WGS84 else end for end in (source, target)))

        module.GEOD, module.mover = crs.get_geod(), own_mover
    return module.measure


def try_crs(bench: Bench, code: str) -> Optional[dict[str, Any]]:
    case = case_of(code)
    if case is None:
        return None
    numbers, stem = random.Random(code), code.replace(":", "_")
    land = shapes.blob(numbers, case.centre, case.width)
    region = shapes.save(bench.scratch / f"{stem}.gpkg", code, [land])
    spots = shapes.spots_in(numbers, land, numbers.randint(3, 20))
    sites = shapes.save(bench.scratch / f"{stem}_sites.gpkg", code, list(map(shapes.point, spots)))
    output = bench.scratch / f"{stem}_cover.gpkg"
    figures: dict[str, Any] = {"code": code, "seam": case.on_seam, "runs": []}
    questions: dict[str, dict[str, object]] = {"placefacilities": {"COUNT": numbers.randint(1, 8)},
                                               "assesssites": {"EXISTING": sites}}
    measure_own, measure_plain = checker(bench, pyproj.CRS(code)), checker(bench)
    for algorithm, question in questions.items():
        run = bench.process(algorithm, INPUT=region, OUTPUT=output, ZONES=output, THREADS=1, **question)
        if not run.results:
            return figures | {"failure": run.log}
        layers = str(region), f"{output}|layername=sites", None, False, f"{output}|layername=zones"
        own, plain = measure_own(*layers), measure_plain(*layers)
        figures["runs"].append({"error": run.results["RADIUS"] / own["radius"] - 1,
                                "bound": run.results["LOWER_BOUND"] / own["radius"] - 1,
                                "outside": own["outside"], "misassigned": own["misassigned"],
                                "plain error": run.results["RADIUS"] / plain["radius"] - 1,
                                "plain misassigned": plain["misassigned"]})
    return figures


def grids(bench: Bench) -> None:
    """Placed and random sites in 20 m to 200 km of EPSG's projected CRSs, on a datum seam if there is one."""
    known = query_crs_info("EPSG", PJType.PROJECTED_CRS)
    numbers = random.Random(1)
    chosen = (numbers.sample(known, CRS_COUNT)
              + numbers.sample([info for info in known if info.name.startswith(PATCHY)], PATCHY_COUNT))
    codes = sorted({f"EPSG:{info.code}" for info in chosen})
    assert bench.environment  # made once, before the processes part
    with multiprocessing.get_context("spawn").Pool(bench.threads) as pool:
        cases = list(filter(None, pool.map(partial(try_crs, bench), codes, 4)))
    for case in cases:
        bench.expect("failure" not in case, case["code"], case.get("failure", ""))
        for run in case["runs"]:
            bench.expect(abs(run["error"]) <= MOST_ERROR and run["bound"] <= 1e-7 and not run["outside"]
                         and run["misassigned"] <= MOST_MISASSIGNED, case["code"], str(run))
    print(f"  {len(cases)} CRSs, {sum(case['seam'] for case in cases)} of them across a seam")
    for name in ("error", "bound", "outside", "misassigned", "plain error", "plain misassigned"):
        for seam in (False, True):
            values = [run[name] for case in cases if case["seam"] == seam for run in case["runs"]]
            if values:
                print(f"  {name}{' on a seam' * seam}: {min(values):.1e} to {max(values):.1e}")
    below = {case["code"] for case in cases for run in case["runs"]
             if run["plain error"] < -1e-6 and not case["seam"]}
    print(f"  off the seams, over 1e-6 below the checker's WGS 84 figure: {' '.join(sorted(below))}")
