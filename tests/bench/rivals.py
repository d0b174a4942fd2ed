"""Side by side with QGIS's service areas, and with the textbook integer models."""
import math
import multiprocessing
import random
import shutil
import time
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, Callable, NamedTuple, Optional, Sequence

from harness import LEAST_SECONDS, Bench
from point_files import WEIGHT, Points, write_points
from targets import Targets
from travel import CHECK_TOLERANCE, Question, answer, sites_of

SITES, CUSTOMERS, CANDIDATES = 10, 1000, 1000
LIMIT_METRES = 3000
REPEATS = 9
# HiGHS looks at its clock seldom while it presolves, so it is ended this long after its limit.
GRACE_SECONDS = 30
# Counts, with limits in a square of 10,000 whose discs could hold 70% to 90% of it.
MEDIANS = (10, 25, 50)
COVERINGS = ((10, 1500), (20, 1200), (50, 700))


class Model(NamedTuple):
    """Minimise `costs`, with each row of `matrix` between its limits. The first variables are the sites."""
    costs: Any
    matrix: Any
    lowest: Sequence[float]
    highest: Sequence[float]
    whole: list[int]  # 1 for each variable that is 0 or 1
    measure: Callable[[Any], float]  # the goal, from each customer's distance to its nearest site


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


def assignment_rows(distances: Any, count: int) -> tuple[list[list[Any]], list[float], list[int]]:
    """For sites y and assignments z: sum(y) = count, and for each i: sum(z[i]) = 1, z[i][j] <= y[j]."""
    import numpy
    from scipy import sparse

    rows, columns = distances.shape
    of_site = sparse.kron(numpy.ones((rows, 1)), sparse.identity(columns))
    blocks = [[numpy.ones((1, columns)), None],
              [None, sparse.kron(sparse.identity(rows), numpy.ones((1, columns)))],
              [-of_site, sparse.identity(distances.size)]]
    return (blocks, [count] + [1] * rows + [-math.inf] * distances.size,
            [count] + [1] * rows + [0] * distances.size)


def centre_model(distances: Any) -> Model:
    """The p-centre model of PySAL's spopt: minimise W, with d[i] . z[i] <= W for each customer i."""
    import numpy
    from scipy import sparse

    blocks, lowest, highest = assignment_rows(distances, SITES)
    rows, binaries = len(distances), distances.shape[1] + distances.size
    trips = [None, blocks[1][1] @ sparse.diags(distances.ravel()), -numpy.ones((rows, 1))]
    return Model([0] * binaries + [1], sparse.bmat([row + [None] for row in blocks] + [trips], "csc"),
                 lowest + [-math.inf] * rows, highest + [0] * rows, [1] * binaries + [0], max)


def median_model(distances: Any, weights: list[int], count: int) -> Model:
    """ReVelle and Swain's p-median model. Whole sites make whole assignments, so HiGHS is spared those."""
    import numpy
    from scipy import sparse

    blocks, lowest, highest = assignment_rows(distances, count)
    sites = distances.shape[1]
    return Model(numpy.append(numpy.zeros(sites), distances * numpy.array(weights)[:, None]),
                 sparse.bmat(blocks, "csc"), lowest, highest, [1] * sites + [0] * distances.size,
                 lambda trips: float(trips @ weights / sum(weights)))


def covering_model(distances: Any, weights: list[int], count: int, limit: float) -> Model:
    """Church and ReVelle's maximal covering model: maximise w . x, with x[i] <= the sites in reach of i."""
    import numpy
    from scipy import sparse

    rows, sites = distances.shape
    in_reach = sparse.csr_matrix(distances <= limit, dtype=float)
    matrix = sparse.bmat([[numpy.ones((1, sites)), None], [-in_reach, sparse.identity(rows)]], "csc")
    return Model([0] * sites + [-weight for weight in weights], matrix, [count] + [-math.inf] * rows,
                 [count] + [0] * rows, [1] * (sites + rows), lambda trips: float((trips <= limit) @ weights))


def solve_model(build: Callable[[Any], Model], customers: Points, candidates: Points, seconds: float,
                pipe: Connection) -> None:
    """Sends None when the model is built, then the goal that its sites reach and whether that is proved."""
    from scipy import optimize, spatial

    distances = spatial.distance.cdist(customers, candidates)
    model = build(distances)
    bounds = optimize.Bounds(0, [1 if is_whole else math.inf for is_whole in model.whole])
    pipe.send(None)
    result = optimize.milp(model.costs, integrality=model.whole, bounds=bounds,
                           constraints=optimize.LinearConstraint(model.matrix, model.lowest, model.highest),
                           options={"time_limit": seconds})
    chosen = None if result.x is None else result.x[:len(candidates)] > 0.5
    goal = None if chosen is None else model.measure(distances[:, chosen].min(axis=1))
    pipe.send((goal, result.status == 0))


def run_model(bench: Bench, case: str, build: Callable[[Any], Model], customers: Points,
              candidates: Points) -> Optional[tuple[Optional[float], bool, float]]:
    """Its goal if it found a layout, whether that is proved, and the solver's seconds."""
    limit = bench.rival_seconds
    receiver, sender = multiprocessing.Pipe(duplex=False)
    solver = multiprocessing.Process(target=solve_model, args=(build, customers, candidates, limit, sender))
    solver.start()
    sender.close()
    try:
        receiver.recv()
        start = time.monotonic()
        goal, is_proved = receiver.recv() if receiver.poll(limit + GRACE_SECONDS) else (None, False)
        return goal, is_proved, min(time.monotonic() - start, limit)
    except EOFError:
        bench.expect(False, case, "HiGHS ended without an answer, perhaps for want of memory")
        return None
    finally:
        solver.kill()
        solver.join()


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
    if not (theirs := run_model(bench, case, centre_model, customers, candidates)):
        return
    radius, is_proved, seconds = theirs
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


def models(bench: Bench) -> None:
    """Against the p-median and maximal covering models in HiGHS, on 1,000 weighted points."""
    numbers = random.Random(1)
    points = [(numbers.uniform(0, 1e4), numbers.uniform(0, 1e4)) for _ in range(CUSTOMERS)]
    weights = [numbers.randint(1, 100) for _ in points]
    path = write_points(bench.scratch / "weighted.gpkg", points, weights)
    study = Question(demand=path, planar=True, weight=WEIGHT, more={"ALLOWED": path})
    table = Targets("ours", "HiGHS's", "its seconds", "times as fast")
    for count, limit in [(count, 0) for count in MEDIANS] + list(COVERINGS):
        algorithm, lead, sign = ("mostserved", 5, -1) if limit else ("leasttravel", 20, 1)
        case = f"{algorithm}, {count} sites" + (f" within {limit}" if limit else "")
        if not bench.wants(case):
            continue
        # Our runs are as short as the start-up's noise, so each has its own, and the middle one counts.
        answers = []
        for _ in range(REPEATS):
            bench.startup = bench.idle_run()
            answers.append(answer(bench, case, replace(study, within=limit or None), algorithm, COUNT=count))
        del bench.startup
        ranked = sorted(filter(None, answers), key=lambda ours: ours.seconds)
        found = ranked[REPEATS // 2] if all(answers) else None
        build = (partial(covering_model, weights=weights, count=count, limit=limit) if limit
                 else partial(median_model, weights=weights, count=count))
        theirs = run_model(bench, case, build, points, points) if found else None
        if not found or not theirs:
            table.got(case, None)
            continue
        goal, is_proved, seconds = theirs
        if goal is not None and found.bound:
            bench.expect(sign * (found.bound / goal - 1) <= CHECK_TOLERANCE, case, f"{goal} beats the bound")
        more = "" if is_proved else "> "
        table.row(case, found, f"{found.value:.4f}", "no layout" if goal is None else f"{goal:.4f}",
                  f"{more}{seconds:.2f}", f"{more}{seconds / found.seconds:.1f}")
        table.judge(case, {f"{algorithm} at least {lead} times as fast": seconds >= lead * found.seconds})
        if goal is not None:
            table.judge(case, {"at most 0.1% worse than its layout": sign * (found.value / goal - 1) <= 1e-3})
    table.conclude()
