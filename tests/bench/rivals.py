"""Side by side with QGIS's service areas, and with the textbook integer model."""
import math
import multiprocessing
import random
import shutil
import time
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from osgeo import ogr, osr

from harness import LEAST_SECONDS, Bench
from travel import CHECK_TOLERANCE, Question, answer, sites_of

SITES, CUSTOMERS, CANDIDATES = 10, 1000, 1000
LIMIT_METRES = 3000
REPEATS = 9
# HiGHS looks at its clock seldom while it presolves, so it is ended this long after its limit.
GRACE_SECONDS = 30

Points = list[tuple[float, float]]


def service_areas(bench: Bench, case: str) -> None:
    roads = Question(f"{bench.folder / 'travel' / 'roads' / 'porto_alegre.gpkg'}|layername=roads")
    if not answer(bench, case, roads, COUNT=SITES, EFFORT=0):
        return
    sites = shutil.copy(sites_of(bench), bench.scratch / "existing.gpkg")
    served = bench.scratch / "service_areas.gpkg"
    project = bench.scratch / "empty.qgs"  # QGIS's algorithm does not run without one
    project.write_text('<qgis version="3.22.0"/>')
    if not answer(bench, case, roads, "assesssites", EXISTING=sites, MAX_DISTANCE=LIMIT_METRES):
        return
    ours = {"ROADS": roads.roads, "EXISTING": sites, "MAX_DISTANCE": LIMIT_METRES, "OUTPUT": served}
    entrants: dict[str, tuple[str, dict[str, object]]] = {
        "QGIS": ("native:serviceareafromlayer", {
            "INPUT": roads.roads, "START_POINTS": sites, "STRATEGY": 0, "TRAVEL_COST": LIMIT_METRES,
            "DIRECTION_FIELD": "oneway", "VALUE_FORWARD": "yes", "VALUE_BACKWARD": "-1",
            "OUTPUT_LINES": served, "PROJECT_PATH": project}),
        "figures and sites": ("assesssites", ours),
        "with SERVED": ("assesssites", {**ours, "SERVED": served})}
    # The runs are as short as the start-up's noise, so all take turns and each counts at its best.
    idle, best = math.inf, dict.fromkeys(entrants, math.inf)
    for _ in range(REPEATS):
        idle = min(idle, bench.idle_run())
        for name, (algorithm, values) in entrants.items():
            served.unlink(missing_ok=True)
            run = bench.process(algorithm, None, **values)
            if not bench.expect(bool(run.results), case, run.log):
                return
            best[name] = min(best[name], run.seconds)
    theirs = best.pop("QGIS") - idle
    for name, seconds in best.items():
        seconds = max(seconds - idle, LEAST_SECONDS)
        print(f"  {case}, {name}: {seconds:.2f} s against QGIS's {theirs:.2f} s, "
              f"{theirs / seconds:.1f} times as fast")


def solve_model(customers: Points, candidates: Points, seconds: float, pipe: Connection) -> None:
    """The p-centre model of PySAL's spopt. Sends None when it is built, then its radius and if it is proved.

    Minimise W with sum(y) = p and, for each customer i: sum(z[i]) = 1, z[i][j] <= y[j], d[i] . z[i] <= W.
    """
    import numpy
    from scipy import optimize, sparse, spatial

    costs = spatial.distance.cdist(customers, candidates)
    rows, columns = costs.shape
    of_customer = sparse.kron(sparse.identity(rows), numpy.ones((1, columns)))
    of_site = sparse.kron(numpy.ones((rows, 1)), sparse.identity(columns))
    # The variables are z, y and W.
    matrix = sparse.bmat([[None, numpy.ones((1, columns)), None],
                          [of_customer, None, None],
                          [sparse.identity(costs.size), -of_site, None],
                          [of_customer @ sparse.diags(costs.ravel()), None, -numpy.ones((rows, 1))]], "csc")
    lowest = [SITES] + [1] * rows + [-numpy.inf] * (costs.size + rows)
    highest = [SITES] + [1] * rows + [0] * (costs.size + rows)
    binary = [1] * (costs.size + columns)
    pipe.send(None)
    result = optimize.milp([0] * len(binary) + [1], integrality=binary + [0],
                           bounds=optimize.Bounds(0, binary + [numpy.inf]),
                           constraints=optimize.LinearConstraint(matrix, lowest, highest),
                           options={"time_limit": seconds})
    chosen = None if result.x is None else result.x[costs.size:-1] > 0.5
    pipe.send((None if chosen is None else costs[:, chosen].min(axis=1).max(), result.status == 0))


def run_model(customers: Points, candidates: Points, limit: float) -> tuple[Any, bool, float]:
    """Its radius if it found one, whether that is proved, and the solver's seconds."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    solver = multiprocessing.Process(target=solve_model, args=(customers, candidates, limit, sender))
    solver.start()
    sender.close()
    try:
        receiver.recv()
        start = time.monotonic()
        radius, is_proved = receiver.recv() if receiver.poll(limit + GRACE_SECONDS) else (None, False)
        return radius, is_proved, min(time.monotonic() - start, limit)
    finally:
        solver.kill()
        solver.join()


def write_points(path: Path, points: Points) -> Path:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(3857)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, crs, ogr.wkbPoint)
    layer.StartTransaction()
    for x, y in points:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({x!r} {y!r})"))
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def integer_model(bench: Bench, case: str) -> None:
    numbers = random.Random(1)
    customers, candidates = ([(numbers.uniform(0, 1e4), numbers.uniform(0, 1e4)) for _ in range(count)]
                             for count in (CUSTOMERS, CANDIDATES))
    question = Question(demand=write_points(bench.scratch / "customers.gpkg", customers), planar=True,
                        more={"ALLOWED": write_points(bench.scratch / "candidates.gpkg", candidates)})
    found = answer(bench, case, question, COUNT=SITES)
    if not found:
        return
    print(f"  {case}: {found}")
    try:
        radius, is_proved, seconds = run_model(customers, candidates, bench.rival_seconds)
    except EOFError:
        bench.expect(False, case, "HiGHS ended without an answer, perhaps for want of memory")
        return
    if radius is not None:
        bench.expect(found.bound <= radius * (1 + CHECK_TOLERANCE), case, f"the bound is above {radius}")
    print(f"  HiGHS: {'no layout' if radius is None else f'radius {radius:.4f}'}, "
          f"{'proved' if is_proved else 'stopped'} after {seconds:.0f} s; "
          f"we are {'' if is_proved else 'at least '}{seconds / found.seconds:.0f} times as fast")


def rivals(bench: Bench) -> None:
    """Against QGIS's "Service area (from layer)", and spopt's model in HiGHS. Times are after start-up."""
    for case, race in (("service areas of 10 sites in Porto Alegre", service_areas),
                       ("integer model, 10 of 1000 candidates for 1000 customers", integer_model)):
        if bench.wants(case):
            race(bench, case)
