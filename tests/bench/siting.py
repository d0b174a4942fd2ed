"""Where sites stand under tight rules. Each run covers many seeded cases, which lie far apart."""
import itertools
import math
import random
import statistics
from collections import defaultdict
from typing import Optional

from osgeo import ogr

import shapes
from harness import Bench

GRIDS = {"EPSG:32633": (3e5, 55e5), "EPSG:27700": (2e5, 2e5), "EPSG:3035": (4e6, 28e5), "EPSG:4326": (10, 45)}
RULES = ("exclusion", "parcel", "road", "candidates", "parcel and depots")


def centres(origin: shapes.Spot, spacing: float, count: int) -> list[shapes.Spot]:
    return [(origin[0] + spacing * (k % 7), origin[1] + spacing * (k // 7)) for k in range(count)]


def covers(bench: Bench, plugins: Optional[dict[str, str]] = None, /,
           **values: object) -> list[tuple[float, list[shapes.Spot]]]:
    """The radius and the new sites of each feature."""
    run = bench.process("placefacilities", plugins, EACH_FEATURE=True, COUNT="field:n",
                        OUTPUT=bench.output, **values)
    if run.results.get("FAILED") != 0:
        raise SystemExit(run.log)
    radii, sites = {}, defaultdict(list)
    dataset = ogr.Open(str(bench.output))
    for site in dataset.GetLayer(0):
        radii[int(site["region"])] = site["radius"]
        if not site["existing"]:
            sites[int(site["region"])].append(site.GetGeometryRef().GetPoint_2D())
    return [(radii[region], sites[region]) for region in sorted(radii)]


def clipped(bench: Bench) -> None:
    """200 exclusions that were clipped to their regions, in four CRSs."""
    numbers, sites, misplaced = random.Random(1), 0, 0
    for crs, origin in GRIDS.items():
        metre = 1e-5 if crs == "EPSG:4326" else 1
        lands, reserves = [], []
        for centre in centres(origin, 5e4 * metre, 50):
            width = metre * 100 * 200 ** numbers.random()
            lands.append(shapes.blob(numbers, centre, width))
            reserves.append(shapes.blob(numbers, lands[-1].Boundary().Value(
                numbers.uniform(0, lands[-1].Boundary().Length())).GetPoint_2D(), 0.9 * width))
        cuts = [ogr.ForceToMultiPolygon(reserve.Intersection(land)) for reserve, land in zip(reserves, lands)]
        found = covers(bench, EXCLUDED=shapes.save(bench.scratch / "cuts.gpkg", crs, cuts), INPUT=shapes.save(
            bench.scratch / "lands.gpkg", crs, lands, (numbers.randint(1, 12) for _ in lands)))
        for case, (land, reserve, (_, spots)) in enumerate(zip(lands, reserves, found)):
            for site in map(shapes.point, spots):
                sites += 1
                misplaced += not bench.expect(land.Intersects(site) and not reserve.Intersects(site),
                                              f"{crs}, case {case}", f"a site at {site}")
    print(f"  {misplaced} of {sites} sites are off their region, or in an exclusion before its clipping")


def rule_shapes(kind: str, numbers: random.Random, land: ogr.Geometry, width: float) -> list[ogr.Geometry]:
    inner = land.Buffer(-0.12 * width)
    if kind == "exclusion":
        edge = land.Boundary().Value(numbers.uniform(0, land.Boundary().Length())).GetPoint_2D()
        return [shapes.blob(numbers, edge, 0.8 * width)]
    if kind == "road":
        spots = shapes.spots_in(numbers, inner, 8)
        return [ogr.CreateGeometryFromWkt(f"LINESTRING({','.join(f'{x} {y}' for x, y in spots)})")]
    if kind == "candidates":
        spots = shapes.spots_in(numbers, inner, 40)
        return [shapes.point((x + twin, y)) for x, y in spots for twin in (0, 0.02)]
    return [shapes.blob(numbers, shapes.spots_in(numbers, inner, 1)[0], 0.6 * width)]


def spare(bench: Bench) -> None:
    """200 cases with more sites than the rules can use, against three seeds of the baseline."""
    numbers, crs, width = random.Random(1), "EPSG:32633", 5000
    spacings, ratios, excesses, crowded_before = [], [], [], 0
    for kind in RULES:
        lands = [shapes.blob(numbers, centre, width) for centre in centres(GRIDS[crs], 5e4, 40)]
        rules = [shape for land in lands for shape in rule_shapes(kind, numbers, land, width)]
        counts = [numbers.randint(6, 14) for _ in lands]
        parameter = "EXCLUDED" if kind == "exclusion" else "ALLOWED"
        values = {"INPUT": shapes.save(bench.scratch / "lands.gpkg", crs, lands, counts),
                  parameter: shapes.save(bench.scratch / "rules.gpkg", crs, rules)}
        if kind.endswith("depots"):
            depots = [shapes.point(spot) for land in lands for spot in shapes.spots_in(numbers, land, 2)]
            values["EXISTING"] = shapes.save(bench.scratch / "depots.gpkg", crs, depots)
        found = covers(bench, None, **values)
        earlier = [covers(bench, bench.baseline, SEED=seed, **values) for seed in (1, 2, 3) if bench.baseline]
        for case, (radius, sites) in enumerate(found):
            spacings.append(least_spacing(radius, sites))
            if spacings[-1] < 0.1:
                print(f"  {kind}, case {case}: two sites are {spacings[-1]:.3f} radii apart")
            if earlier:
                radii = [run[case][0] for run in earlier]
                ratios.append(radius / radii[0])
                excesses.append((radius / max(radii) - 1, max(radii) / min(radii) - 1))
                crowded_before += least_spacing(*earlier[0][case]) < 0.1
    print(f"  the nearest two new sites are {min(spacings):.3f} radii apart")
    if ratios:
        print(f"  the baseline has two within a tenth in {crowded_before} cases")
        print(f"  radius over the baseline's: mean {statistics.mean(ratios):.5f}, greatest {max(ratios):.5f}")
        worse = sum(excess > 1e-5 for excess, _ in excesses)
        print(f"  above its worst seed by over 1e-5 in {worse} cases, by at most {max(excesses)[0]:.1e}; "
              f"its own seeds differ by up to {max(spread for _, spread in excesses):.1e}")


def least_spacing(radius: float, sites: list[shapes.Spot]) -> float:
    return min(math.dist(a, b) for a, b in itertools.combinations(sites, 2)) / radius
