"""The least travel and the most served: against known figures, and with much demand."""
import math
import random
from dataclasses import replace
from typing import Callable

from osgeo import gdal, ogr, osr

from harness import Bench
from point_files import WEIGHT, read_points, write_points
from targets import Targets
from travel import CHECK_TOLERANCE, REFERENCE_ROUNDING, Question, answer, cases, sites_of

TOTAL_ROUNDING = 0.01  # of a whole total that is a mean times a count
SPHERE_ERROR = 1e-3  # the cities' weights were published for a sphere
UTM_29N, RASTER_SIDE_METRES = 32629, 200_000
INHABITED_SHARE = 0.25


def graph_totals(bench: Bench) -> None:
    """OR-Library's graphs against their optimal totals. Times are after start-up."""
    table = Targets("total", "optimum")
    for case, question, count, known in cases(bench, "published.csv", "total", "graphs/"):
        if found := table.got(case, answer(bench, case, question, "leasttravel", COUNT=count)):
            nodes = len(read_points(question.demand))
            total = found.value * nodes
            bench.expect(found.bound * nodes <= known + TOTAL_ROUNDING, case, f"the bound is above {known}")
            table.row(case, found, f"{total:.2f}", f"{known:.0f}")
            table.judge(case, {"the optimal total": abs(total - known) <= TOTAL_ROUNDING,
                               "at most 3 s": found.seconds <= 3,
                               "a gap of at most 1.5%": found.gap <= 0.015})
    table.conclude()


def point_totals(bench: Bench) -> None:
    """TSPLIB's point sets against their published totals, which add distances that are rounded down."""
    from scipy import spatial

    table = Targets("true total", "rounded down", "published", "ratio")
    for case, question, count, known in cases(bench, "published.csv", "total", "points/"):
        if found := table.got(case, answer(bench, case, question, "leasttravel", COUNT=count)):
            points = read_points(question.demand)
            distances, _ = spatial.cKDTree(read_points(sites_of(bench))).query(points)
            rounded = sum(map(math.floor, distances))
            # Rounding takes less than 1 from each trip of the published layout.
            bench.expect(found.bound <= known / len(points) + 1, case, f"the bound is above {known}")
            table.row(case, found, f"{found.value * len(points):.0f}", str(rounded), f"{known:.0f}",
                      f"{rounded / known:.5f}")
            table.judge(case, {"within 0.1% of the published total": rounded <= 1.001 * known,
                               "a gap of at most 1%": found.gap <= 0.01})
            if case.startswith("usa13509"):
                table.judge(case, {"usa13509 in at most 60 s": found.seconds <= 60,
                                   "usa13509 in at most 1 GB": found.megabytes <= 1000})
    table.conclude()


def cities(bench: Bench) -> None:
    """The most people served in three cities, against the published weights. Times are after start-up."""
    table = Targets("served", "published", "ratio", "bound/served")
    for case, question, count, known in cases(bench, "published.csv", "served", "points/"):
        if found := table.got(case, answer(bench, case, question, "mostserved", COUNT=count)):
            bench.expect(not found.bound or found.bound >= max(found.value, (1 - SPHERE_ERROR) * known), case,
                         f"the bound {found.bound} is below what can be served")
            table.row(case, found, f"{found.value:.0f}", f"{known:.0f}", f"{found.value / known:.5f}",
                      f"{found.bound / found.value:.5f}")
            table.judge(case, {"at least 0.999 of the published weight": found.value >= 0.999 * known,
                               "at most 15 s": found.seconds <= 15,
                               "a bound at most 2% above": 0 < found.bound <= 1.02 * found.value})
    table.conclude()


def means(bench: Bench) -> None:
    """Real networks and residents against the means of a simple search. Times are after start-up."""
    table = Targets("mean", "reference", "ratio")
    for case, question, count, known in cases(bench, "reference.csv", "mean", "roads/"):
        if found := table.got(case, answer(bench, case, question, "leasttravel", COUNT=count)):
            bench.expect(found.bound <= known * (1 + CHECK_TOLERANCE), case, f"the bound is above {known}")
            table.row(case, found, f"{found.value:.4f}", f"{known:.4f}", f"{found.value / known:.5f}")
            table.judge(case, {"matched or beaten": found.value <= known + REFERENCE_ROUNDING,
                               "at most 15 s": found.seconds <= 15})
    table.conclude()


def population(bench: Bench, cells: int) -> Question:
    """A raster of so many inhabited cells: the same towns, whose sizes follow Zipf's law, at any fineness."""
    import numpy

    side = math.ceil(math.sqrt(cells / INHABITED_SHARE))
    numbers = numpy.random.default_rng(1)
    axis = (numpy.arange(side) + 0.5) / side
    density = numpy.full((side, side), 0.02)
    for rank, (x, y) in enumerate(numbers.random((300, 2)), 1):
        radius = 0.02 / rank ** 0.4
        density += 30 / rank ** 0.2 * numpy.exp(-numpy.hypot(axis[None, :] - x, axis[:, None] - y) / radius)
    density *= numbers.lognormal(0, 0.8, density.shape)
    people = numpy.zeros(density.size, numpy.float32)
    inhabited = numpy.sort(numpy.argsort(density, axis=None)[-cells:])
    people[inhabited] = density.ravel()[inhabited]

    west, north, size = 400_000, 4_600_000, RASTER_SIDE_METRES / side
    path = bench.scratch / "people.tif"
    raster = gdal.GetDriverByName("GTiff").Create(str(path), side, side, 1, gdal.GDT_Float32)
    raster.SetGeoTransform((west, size, 0, north, 0, -size))
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(UTM_29N)
    raster.SetProjection(crs.ExportToWkt())
    raster.WriteRaster(0, 0, side, side, people.tobytes())
    raster.FlushCache()
    centres = [(west + (cell % side + 0.5) * size, north - (cell // side + 0.5) * size)
               for cell in inhabited.tolist()]
    copy = write_points(bench.scratch / "cells.gpkg", centres, people[inhabited].tolist(), UTM_29N)
    return Question(demand=copy, weight=WEIGHT, raster=path, within=8000)


def customers(bench: Bench, count: int) -> Question:
    """So many weighted points beside Porto's residential streets."""
    roads = bench.folder / "travel" / "roads" / "porto.gpkg"
    dataset = ogr.Open(str(roads))
    vertices = [vertex for road in dataset.GetLayerByName("roads") if road["highway"] == "residential"
                for vertex in road.GetGeometryRef().GetPoints()]
    numbers, scatter = random.Random(1), 3e-4  # degrees, about 30 m
    points = [(x + numbers.gauss(0, scatter), y + numbers.gauss(0, scatter))
              for x, y in numbers.choices(vertices, k=count)]
    weights = [numbers.randint(1, 6) for _ in points]
    return Question(roads, write_points(bench.scratch / "customers.gpkg", points, weights, 4326),
                    fastest=True, weight=WEIGHT, within=5)


def scale(bench: Bench) -> None:
    """A million cells as the crow flies, 100,000 customers by road, and a tenth of each."""
    table = Targets("mean or served")
    studies: list[tuple[str, Callable[[Bench, int], Question], int, int, int]] = [
        ("raster", population, 1_000_000, 50, 60), ("porto", customers, 100_000, 20, 120)]
    for name, make, most, count, limit in studies:
        tenths: dict[str, float] = {}
        for size in (most // 10, most):
            wanted = {algorithm: case for algorithm in ("leasttravel", "mostserved")
                      if bench.wants(case := f"{name} of {size}, {count} sites, {algorithm}")}
            study = make(bench, size) if wanted else Question()
            for algorithm, case in wanted.items():
                question = study if algorithm == "mostserved" else replace(study, within=None)
                if not (found := table.got(case, answer(bench, case, question, algorithm, COUNT=count))):
                    continue
                table.row(case, found, f"{found.value:.4f}")
                table.judge(case, {f"{name} in at most {limit} s": found.seconds <= limit,
                                   "at most 2 GB": found.megabytes <= 2000})
                if size < most:
                    tenths[algorithm] = found.seconds
                elif algorithm in tenths:
                    growth = found.seconds / tenths[algorithm]
                    print(f"    ten times the demand takes {growth:.1f} times the time")
                    table.judge(case, {"ten times the demand in at most 15 times the time": growth <= 15})
    table.conclude()
