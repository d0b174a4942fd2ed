"""How small the radii are, beside Lebedev's iteration and the k-means recipe."""
import statistics
from pathlib import Path

from osgeo import gdal

from harness import WORLD, Bench, Row
from kmeans import kmeans_sites

METHODS = ("best", "Lebedev", "k-means")
# The three polygons of Lebedev's paper, with its counts and radii.
PAPER = (
    ("-1 -.5 -1 .5 -.5 .5 -.5 1 .5 1 .5 .5 1 .5 1 -.5 .5 -.5 .5 -1 -.5 -1 -.5 -.5", {10: .3942, 13: .3385}),
    ("-1 1 -.5 0 .5 0 1 1 1 -1 .5 -.5 -.5 -.5 -1 -1", {11: .3308, 13: .3012}),
    ("-1 1 -.5 .5 0 1 1 1 .5 0 1 0 1 -.5 .5 -.5 .5 -1 0 -.5 -.5 -1 -1 -.5 -.5 -.5 -.5 0 -1 0",
     {14: .3368, 15: .3212}))


def by_kmeans(bench: Bench, path: Path, count: int, plane: int) -> float:
    sites = bench.write("kmeans", "MultiPoint", kmeans_sites(path, count, bool(plane)))
    return bench.cover(path, count=0, existing=sites, plane=plane, bound=0)["radius"]


def radii(bench: Bench, path: Path, count: int, plane: int = 0, placement: int = 1) -> list[float]:
    """One for each of METHODS."""
    return [bench.cover(path, count=count, plane=plane, placement=placement, method=method, bound=0)["radius"]
            for method in (0, 1)] + [by_kmeans(bench, path, count, plane)]


def summarise(label: str, ratios: dict[str, float]) -> None:
    worst = max(ratios, key=lambda case: ratios[case])
    better = sum(ratio < 1 - 1e-5 for ratio in ratios.values())
    print(f"  {label}: mean {statistics.mean(ratios.values()):.5f}, worst {ratios[worst]:.5f} ({worst}), "
          f"better in {better} of {len(ratios)}")


def summarise_methods(label: str, ratios: dict[str, list[float]]) -> None:
    for k, method in enumerate(METHODS):
        summarise(f"{label}, {method}", {case: each[k] for case, each in ratios.items()})


def name_of(row: Row) -> str:
    return f"{row.get('shape') or Path(row['region']).stem} {row['n']}"


def paper(bench: Bench) -> None:
    """The six cases of Lebedev's paper."""
    for number, (outline, printed) in enumerate(PAPER, 1):
        values = list(map(float, outline.split()))
        ring = list(zip(values[::2], values[1::2]))
        path = bench.write("paper", "Polygon", [ring + ring[:1]])
        for count, radius in printed.items():
            seconds = bench.cover(path, count=count, plane=1, placement=1, method=1)["seconds"]
            found = (f"{method} {r:.7f}" for method, r in zip(METHODS, radii(bench, path, count, plane=1)))
            print(f"  polygon {number} with {count}: printed {radius}, {', '.join(found)}; "
                  f"Lebedev took {seconds:.2f} s")


def world(bench: Bench) -> None:
    """Countries of QGIS's world map, with sites anywhere: radii in km."""
    for country in ("Poland", "Italy", "Japan", "Indonesia"):
        path = bench.scratch / f"{country}.geojson"
        gdal.VectorTranslate(str(path), str(WORLD), layers=["countries"], where=f"NAME = '{country}'")
        for count in (5, 20, 100):
            found = (f"{method} {r / 1000:.1f}" for method, r in zip(METHODS, radii(bench, path, count)))
            print(f"  {country} with {count}: {', '.join(found)}")


def records(bench: Bench) -> None:
    """Radius / published radius in the plane."""
    ratios = {}
    for row in bench.records:
        found = radii(bench, bench.shape(row), int(row["n"]), plane=1)
        if row["shape"].startswith("lebedev"):
            print(f"  {name_of(row)}: best - best_known = {found[0] - float(row['best_known']):.1e}")
        else:
            ratios[name_of(row)] = [radius / float(row["published"]) for radius in found]
    summarise_methods("the others", ratios)


def thorough(bench: Bench) -> None:
    """Radius / published radius for the three nonconvex shapes, at thorough effort."""
    summarise("best", {
        name_of(row): bench.cover(bench.shape(row), count=row["n"], plane=1, placement=1, effort=2,
                                  bound=0)["radius"] / float(row["published"])
        for row in bench.records if row["shape"] in ("america", "cesaro", "two_holes")})


def regions(bench: Bench) -> None:
    """Radius / reference radius on the ground. The k-means recipe may put sites anywhere."""
    for placement, column in enumerate(("inside_m", "anywhere_m")):
        summarise_methods(column, {
            name_of(row): [radius / float(row[column]) for radius in
                           radii(bench, bench.region(row["region"]), int(row["n"]), placement=placement)]
            for row in bench.references})


def seeds(bench: Bench) -> None:
    """Radius / reference radius with other seeds."""
    for seed in (2, 3):
        for placement, column in enumerate(("inside_m", "anywhere_m")):
            summarise(f"seed {seed}, {column}", {
                name_of(row): bench.cover(bench.region(row["region"]), count=row["n"], placement=placement,
                                          seed=seed, bound=0)["radius"] / float(row[column])
                for row in bench.references})


def earth(bench: Bench) -> None:
    """The whole Earth, whose best covers with 6 and 12 sites are the octahedron and the icosahedron."""
    path = bench.write("earth", "Polygon", [[[-180, -90], [180, -90], [180, 90], [-180, 90], [-180, -90]]])
    for count in (6, 12):
        print(f"  {count} sites: {bench.cover(path, count=count)['radius'] / 1000:.1f} km")
