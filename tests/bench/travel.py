"""Sites by road and for demand points, through qgis_process, against published and reference figures."""
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, Optional

from osgeo import ogr

from harness import Bench, Row

CHECK_TOLERANCE = 1e-4  # the share by which a figure may differ from the checker's
PUBLISHED_ROUNDING = 0.01  # of the point sets' radii, some of which are cut off rather than rounded
REFERENCE_ROUNDING = 1e-4
PROOF_ROUNDING = 1e-6  # a smaller gap is the margin that a proved bound keeps for rounding
# The made-up network is copies of Porto, each joined to its neighbours by several main roads.
COPIES_ACROSS, COPIES_UP, LINKS_PER_SIDE = 5, 2, 8
# Our outputs, and the checker's names for them.
CHECKED = {"RADIUS": "radius", "MEAN": "mean", "SERVED_WEIGHT": "served"}
# The outputs of an algorithm's goal and its bound, where these are not of the radius.
GOALS = {"leasttravel": ("MEAN", "LOWER_BOUND"), "mostserved": ("SERVED_WEIGHT", "UPPER_BOUND")}


@dataclass
class Question:
    """One study, as the plugin and the checker are told of it."""
    roads: Optional[object] = None
    demand: Optional[object] = None
    planar: bool = False
    fastest: bool = False
    cost_field: Optional[str] = None
    weight: Optional[str] = None
    within: Optional[float] = None
    raster: Optional[Path] = None  # the plugin's demand, of which the checker gets the cells as `demand`
    more: dict[str, object] = field(default_factory=dict)

    def parameters(self) -> dict[str, object]:
        given = {"ROADS": self.roads, "MEASURE": int(self.planar), "STRATEGY": int(self.fastest),
                 "COST_FIELD": self.cost_field, "MAX_TIME" if self.fastest else "MAX_DISTANCE": self.within}
        if self.raster:
            given["DEMAND_RASTER"] = self.raster
        else:
            given |= {"DEMAND": self.demand, "WEIGHT_FIELD": self.weight}
        return {name: value for name, value in given.items() if value} | self.more

    def options(self) -> list[str]:
        values = {"--roads": self.roads, "--demand": self.demand, "--cost": self.cost_field,
                  "--weight": self.weight, "--within": self.within}
        flags = {"--planar": self.planar, "--fastest": self.fastest}
        return ([f"{name}={value}" for name, value in values.items() if value]
                + [name for name, is_set in flags.items() if is_set])


@dataclass
class Answer:
    goal: str  # the checker's name for `value`
    value: float
    bound: float  # 0 when there is none
    seconds: float  # after start-up
    megabytes: float

    @property
    def gap(self) -> float:
        """The share of the greater of the value and the bound by which the other is less."""
        return 1 - min(self.bound, self.value) / max(self.bound, self.value)

    def __str__(self) -> str:
        return f"{self.goal} {self.value:.4f}, gap {self.gap:.2%}, {self.seconds:.2f} s"


def sites_of(bench: Bench) -> Path:
    return bench.scratch / "sites.gpkg"


def answer(bench: Bench, case: str, question: Question, algorithm: str = "placefacilities",
           layers: tuple[str, ...] = (), **values: object) -> Optional[Answer]:
    """Writes the sites and the other layers, and has the figures confirmed. Any failure is a fault."""
    sites = sites_of(bench)
    outputs = {"OUTPUT": sites} | {name: bench.scratch / f"{name.lower()}.gpkg" for name in layers}
    for path in outputs.values():
        path.unlink(missing_ok=True)
    run = bench.process(algorithm, None, **question.parameters(), **values, **outputs, THREADS=bench.threads)
    if not bench.expect(bool(run.results), case, run.log):
        return None
    goal, bound = GOALS.get(algorithm, ("RADIUS", "LOWER_BOUND"))
    found = Answer(CHECKED[goal], run.results[goal], run.results.get(bound) or 0, bench.work(run),
                   run.megabytes)
    checker = [sys.executable, "-B", str(bench.folder / "tools" / "check_travel.py"), str(sites)]
    checked = json.loads(subprocess.check_output(checker + question.options()))
    false = {output: run.results.get(output) for output, name in CHECKED.items() if name in checked
             and abs((run.results.get(output) or 0) - checked[name]) > CHECK_TOLERANCE * checked[name]}
    bench.expect(checked["sites"] <= int(str(values.get("COUNT", checked["sites"]))), case, "too many sites")
    return found if bench.expect(not false, case, f"{false}, but the checker has {checked}") else None


def question_of(path: Path, row: Row) -> Question:
    """Each point of a published case is both demand and a candidate."""
    if row["file"].startswith("roads/"):
        demand = f"{path}|layername={row['demand']}" if row["demand"] else None
        return Question(f"{path}|layername=roads", demand, fastest=row["fastest"] == "1",
                        weight=row["weight"])
    if row["goal"] == "served":
        return Question(demand=path, weight="people", within=float(row["within"]), more={"ALLOWED": path})
    if row["file"].startswith("points/"):
        return Question(demand=path, planar=True, more={"ALLOWED": path})
    nodes = f"{path}|layername=nodes"
    return Question(f"{path}|layername=roads", nodes, planar=True, cost_field="cost", more={"ALLOWED": nodes})


def cases(bench: Bench, table: str, goal: str, prefix: str) -> Iterator[tuple[str, Question, int, float]]:
    """The wanted rows of a table whose file begins so: a name, the question, the count, the known value."""
    for row in bench.table(f"travel/{table}"):
        path = bench.folder / "travel" / row["file"]
        case = f"{path.stem}, {row['n']} sites" + (", fastest" if row.get("fastest") == "1" else "")
        if row["goal"] == goal and row["file"].startswith(prefix) and bench.wants(case):
            yield case, question_of(path, row), int(row["n"]), float(row["value"])


def compared(bench: Bench, table: str, prefix: str, rounding: float,
             effort: int = 1) -> Iterator[tuple[Answer, float]]:
    """Runs and prints the cases of the radius. Gives each answer and the known radius."""
    for case, question, count, known in cases(bench, table, "radius", prefix):
        found = answer(bench, case, question, COUNT=count, EFFORT=effort)
        if found:
            bench.expect(found.bound <= known + rounding, case, f"the bound {found.bound} is above {known}")
            print(f"  {case}: {found}; {found.value / known:.4f} times {known}")
            yield found, known


def summarise(name: str, results: list[tuple[Answer, float]], rounding: float) -> None:
    if not results:
        return
    answers = [found for found, _ in results]
    matched = sum(found.value <= known + rounding for found, known in results)
    ratios = [found.value / known for found, known in results]
    print(f"  {name}: {matched} of {len(results)} matched or beaten, "
          f"{sum(found.gap <= PROOF_ROUNDING for found in answers)} proved optimal; "
          f"radius {statistics.mean(ratios):.4f} times on average and {max(ratios):.4f} at worst; "
          f"greatest gap {max(found.gap for found in answers):.2%}; "
          f"{statistics.mean(found.seconds for found in answers):.2f} s on average "
          f"and {max(found.seconds for found in answers):.2f} s at worst")


def graphs(bench: Bench) -> None:
    """OR-Library's graphs against their optimal radii. Times are after start-up."""
    summarise("all", list(compared(bench, "published.csv", "graphs/", PUBLISHED_ROUNDING)),
              PUBLISHED_ROUNDING)


def point_sets(bench: Bench, names: tuple[str, ...], effort: int) -> None:
    for name in names:
        results = compared(bench, "published.csv", f"points/{name}.", PUBLISHED_ROUNDING, effort)
        summarise(name, list(results), PUBLISHED_ROUNDING)


def points(bench: Bench) -> None:
    """TSPLIB's point sets against their published radii. Times are after start-up."""
    point_sets(bench, ("u1060", "u1817", "pcb3038"), effort=1)


def points_thorough(bench: Bench) -> None:
    """The two smaller point sets at thorough effort."""
    point_sets(bench, ("u1060", "u1817"), effort=2)


def roads(bench: Bench) -> None:
    """Real networks against the radii of a simple search. Times are after start-up."""
    summarise("all", list(compared(bench, "reference.csv", "roads/", REFERENCE_ROUNDING)), REFERENCE_ROUNDING)


def crossings(ends: list[tuple[float, float]], axis: int) -> list[list[tuple[float, float]]]:
    """In each of several bands, the last and the first of the points along an axis."""
    ordered = sorted(ends, key=lambda point: point[1 - axis])
    bands = [ordered[k * len(ordered) // LINKS_PER_SIDE:(k + 1) * len(ordered) // LINKS_PER_SIDE]
             for k in range(LINKS_PER_SIDE)]
    return [[extreme(band, key=lambda point: point[axis]) for extreme in (max, min)] for band in bands]


def tiled(source: Path, path: Path) -> Path:
    """Writes copies of a network side by side, and joins them."""
    original = ogr.Open(str(source))
    layer = original.GetLayerByName("roads")
    west, east, south, north = layer.GetExtent()
    features = [(feature, feature.GetGeometryRef().GetPoints()) for feature in layer]
    ends = [line[0] for feature, line in features
            if feature["highway"] in ("primary", "secondary", "tertiary") and not feature["oneway"]]
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    copies = dataset.CreateLayer("roads", layer.GetSpatialRef(), ogr.wkbLineString)
    copies.CreateFields(layer.schema)
    link = ogr.Feature(layer.GetLayerDefn())
    link["highway"] = "primary"

    def add(like: ogr.Feature, vertices: list[tuple[tuple[float, float], int, int]]) -> None:
        line, road = ogr.Geometry(ogr.wkbLineString), ogr.Feature(copies.GetLayerDefn())
        for (x, y), across, up in vertices:
            line.AddPoint_2D(x + across * (east - west), y + up * (north - south))
        road.SetFrom(like)
        road.SetGeometry(line)
        copies.CreateFeature(road)

    copies.StartTransaction()
    for i in range(COPIES_ACROSS):
        for j in range(COPIES_UP):
            for feature, line in features:
                add(feature, [(point, i, j) for point in line])
            for axis, (next_i, next_j) in enumerate(((i + 1, j), (i, j + 1))):
                if next_i < COPIES_ACROSS and next_j < COPIES_UP:
                    for last, first in crossings(ends, axis):
                        add(link, [(last, i, j), (first, next_i, next_j)])
    copies.CommitTransaction()
    return path


def porto(bench: Bench) -> None:
    """Porto, fastest, from the file to sites, buffers and served roads; and ten copies of it, joined."""
    source = bench.folder / "travel" / "roads" / "porto.gpkg"

    def run(case: str, path: Path, count: int) -> Optional[Answer]:
        found = answer(bench, case, Question(path, fastest=True), COUNT=count, layers=("BUFFERS", "SERVED"))
        if found:
            print(f"  {case}: {found} after {bench.startup:.2f} s of start-up, {found.megabytes:.0f} MB")
        return found

    usual, larger = "porto, 20 sites", "ten times the size, 20 sites"
    city = run(usual, source, 20) if bench.wants(usual) or bench.wants(larger) else None
    if bench.wants("porto, 200 sites"):
        run("porto, 200 sites", source, 200)
    if city and bench.wants(larger) and (ten := run(larger, tiled(source, bench.scratch / "tiled.gpkg"), 20)):
        print(f"  ten times the size takes {ten.seconds / city.seconds:.1f} times the time "
              f"and {ten.megabytes / city.megabytes:.1f} times the memory")
