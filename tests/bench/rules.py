"""What a large ALLOWED or EXCLUDED layer costs a run."""
import random
from pathlib import Path
from typing import Optional

from osgeo import ogr, osr

import shapes
from harness import WORLD, Bench

GRID, DEGREES = "EPSG:32633", "EPSG:4326"
WEST, SOUTH, CELL, COLUMNS, ROWS = 4.5e5, 55e5, 4000, 25, 20
PIECES = 20_000
# A build that pays for the whole layer in each region gets only so many of them.
FEW = 10
SEAS = [("Baltic", "EPSG:32634", (-1e5, 60e5, 9e5, 73e5)), ("Europe", "EPSG:3035", (25e5, 15e5, 60e5, 53e5)),
        ("Arctic", "EPSG:3413", (-2e6, -2e6, 2e6, 2e6))]


def scattered(numbers: random.Random, lines: bool) -> list[ogr.Geometry]:
    spots = [(WEST + numbers.uniform(0, COLUMNS * CELL), SOUTH + numbers.uniform(0, ROWS * CELL))
             for _ in range(PIECES)]
    blobs = [shapes.blob(numbers, spot, 300) for spot in spots]
    return [ogr.ForceToLineString(blob.Boundary()) for blob in blobs] if lines else blobs


def in_degrees(pieces: list[ogr.Geometry]) -> list[ogr.Geometry]:
    references = [osr.SpatialReference(), osr.SpatialReference()]
    for reference, code in zip(references, (GRID, DEGREES)):
        reference.SetFromUserInput(code)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    way = osr.CoordinateTransformation(*references)
    moved = [piece.Clone() for piece in pieces]
    for piece in moved:
        piece.Transform(way)
    return moved


def save_regions(bench: Bench, lands: list[ogr.Geometry], as_folder: bool) -> Path:
    if not as_folder:
        return shapes.save(bench.scratch / f"lands{len(lands)}.gpkg", GRID, lands)
    folder = bench.scratch / f"lands{len(lands)}"
    if not folder.exists():
        folder.mkdir()
        for number, land in enumerate(lands):
            shapes.save(folder / f"land{number:03}.gpkg", GRID, [land])
    return folder


def timed(bench: Bench, plugins: Optional[dict[str, str]], regions: Path,
          values: dict[str, object]) -> tuple[float, list[float]]:
    """The seconds of a run, and the radius at each of its sites; no radii if a region failed."""
    bench.output.unlink(missing_ok=True)
    algorithm, parameter = ("coverfolder", "FOLDER") if regions.is_dir() else ("placefacilities", "INPUT")
    run = bench.process(algorithm, plugins, EACH_FEATURE=True, COUNT=3, EFFORT=0, THREADS=bench.threads,
                        OUTPUT=bench.output, **{parameter: regions}, **values)
    if run.results.get("FAILED") != 0:
        return run.seconds, []
    dataset = ogr.Open(str(bench.output))
    return run.seconds, [site["radius"] for site in dataset.GetLayerByName("sites") or dataset.GetLayer(0)]


def layers(bench: Bench) -> None:
    """500 regions with 20,000 polygons or lines as rules; 10 of them against the baseline."""
    numbers = random.Random(1)
    lands = [shapes.blob(numbers, (WEST + CELL * (column + 0.5), SOUTH + CELL * (row + 0.5)), 0.75 * CELL)
             for column in range(COLUMNS) for row in range(ROWS)]
    numbers.shuffle(lands)
    blobs = scattered(numbers, False)
    polygons = shapes.save(bench.scratch / "polygons.gpkg", GRID, blobs)
    lines = shapes.save(bench.scratch / "lines.gpkg", GRID, scattered(numbers, True))
    degrees = shapes.save(bench.scratch / "degrees.gpkg", DEGREES, in_degrees(blobs))
    cases: list[tuple[str, bool, dict[str, object]]] = [
        ("no rules", False, {}),
        ("EXCLUDED", False, {"EXCLUDED": polygons}),
        ("EXCLUDED, anywhere", False, {"EXCLUDED": polygons, "PLACEMENT": 1}),
        ("ALLOWED polygons", False, {"ALLOWED": polygons}),
        ("ALLOWED lines", False, {"ALLOWED": lines}),
        ("no rules", True, {}),
        ("EXCLUDED", True, {"EXCLUDED": polygons}),
        ("EXCLUDED in degrees", True, {"EXCLUDED": degrees})]
    for name, as_folder, values in cases:
        seconds, radii = timed(bench, None, save_regions(bench, lands, as_folder), values)
        bench.expect(bool(radii), name, "a region failed")
        line = f"  {'folder' if as_folder else 'layer':6} {name:20} {seconds:6.1f} s"
        if bench.baseline:
            few = save_regions(bench, lands[:FEW], as_folder)
            (now, radii), (before, earlier) = (timed(bench, build, few, values)
                                               for build in (None, bench.baseline))
            changes = [new / old - 1 for new, old in zip(radii, earlier)]
            line += f"; {FEW} regions {now:.1f} s against {before:.1f} s, "
            line += f"radii within {max(changes, key=abs):+.1e}" if changes else "with failures"
        print(line)


def coasts(bench: Bench) -> None:
    """5 sites at sea, with the countries of QGIS's world map as EXCLUDED in another CRS."""
    for name, crs, (west, south, east, north) in SEAS:
        sea = shapes.save(bench.scratch / "sea.gpkg", crs,
                          [shapes.polygon([(west, south), (east, south), (east, north), (west, north)])])
        run = bench.place(sea, EXCLUDED=f"{WORLD}|layername=countries", COUNT=5, EFFORT=0)
        if bench.expect(bool(run.results), name, run.log):
            print(f"  {name:10} {bench.work(run):5.1f} s, radius {run.results['RADIUS']:.0f} m")
