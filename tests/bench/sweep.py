"""Covers real and awkward files through qgis_process, and measures each cover with an independent checker."""
import random
import runpy
from pathlib import Path
from typing import Any, Iterable

from osgeo import gdal, ogr

from harness import WORLD, Bench, Run

# How far RADIUS may lie below and above the checker's figure, as shares of it.
GROUND_TOLERANCE = (1e-6, 1e-4)
PLANE_TOLERANCE = (1e-9, 1e-9)
MOST_UNCOVERED = 1e-9
EXPECTED_TOLERANCE = 2e-4


class Checker:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.measure = runpy.run_path(str(bench.folder / "tools" / "check_cover.py"))["measure"]
        self.excesses: list[float] = []
        self.uncovered: list[float] = []

    def summarise(self) -> None:
        if self.excesses:
            print(f"  {len(self.excesses)} covers checked: radius / checker - 1 is from "
                  f"{min(self.excesses):.1e} to {max(self.excesses):.1e}; "
                  f"the share uncovered is at most {max(self.uncovered):.1e}")

    def check(self, case: str, region: str, cover: str, radius: float, inside: bool = True) -> None:
        """`cover` is a GeoPackage with the layers sites and buffers."""
        sites = f"{cover}|layername=sites"
        dataset = ogr.Open(cover)
        planar = dataset.GetLayerByName("sites").GetNextFeature()["lon"] is None
        found = self.measure(region, sites, f"{cover}|layername=buffers", planar)
        below, above = PLANE_TOLERANCE if planar else GROUND_TOLERANCE
        self.excesses.append(radius / found["radius"] - 1)
        self.uncovered.append(found["uncovered"])
        self.bench.expect(-below <= self.excesses[-1] <= above and found["uncovered"] <= MOST_UNCOVERED
                          and not (inside and found["outside"]), case, f"radius {radius}, but found {found}")

    def check_whole(self, case: str, path: Path, run: Run, inside: bool = True) -> None:
        if self.bench.expect(bool(run.results), case, run.log):
            self.check(case, str(path), str(self.bench.output), run.results["RADIUS"], inside)

    def check_features(self, case: str, layer: Any, ids: Iterable[int]) -> None:
        covers = ogr.Open(str(self.bench.output))
        alone = "/vsimem/alone.gpkg"
        for fid in ids:
            dataset = ogr.GetDriverByName("GPKG").CreateDataSource(alone)
            region = dataset.CreateLayer("region", layer.GetSpatialRef())
            source, feature = layer.GetFeature(fid), ogr.Feature(region.GetLayerDefn())
            feature.SetGeometry(source.GetGeometryRef())
            region.CreateFeature(feature)
            for name in ("sites", "buffers"):
                covers.GetLayerByName(name).SetAttributeFilter(f"region = '{fid}'")
                dataset.CopyLayer(covers.GetLayerByName(name), name)
            radius = dataset.GetLayerByName("sites").GetNextFeature()["radius"]
            del feature, region, dataset
            self.check(f"{case}, feature {fid}", f"{alone}|layername=region", alone, radius)
            gdal.Unlink(alone)


def region_files(bench: Bench) -> list[Path]:
    return sorted(path for path in (bench.folder / "regions").iterdir()
                  if path.suffix in (".shp", ".gpkg", ".geojson"))


def inputs(bench: Bench) -> None:
    """Each awkward file gives its known radius for one site, or an error."""
    checker, errors = Checker(bench), []
    for row in bench.table("inputs/expected.csv"):
        case, expected = row["file"], row["radius_m_for_one_site_anywhere"]
        path = bench.folder / "inputs" / case
        run = bench.place(path, COUNT=1, PLACEMENT=1)
        if not expected:
            bench.expect(not run.results, case, "no error")
            print(f"  {case}: {run.log.strip().splitlines()[-1]}")
            continue
        checker.check_whole(case, path, run, inside=False)
        errors.append(abs(run.results.get("RADIUS", 0) / float(expected) - 1))
        bench.expect(errors[-1] <= EXPECTED_TOLERANCE, case, f"{run.results} instead of {expected}")
    print(f"  greatest difference from expected.csv: {max(errors):.1e}")
    checker.summarise()


def counts(bench: Bench) -> None:
    """The countries, coasts and boroughs at 1, 5 and 20 sites."""
    checker = Checker(bench)
    for path in region_files(bench):
        if path.name.startswith(("ne50_", "ne10_", "nybb")):
            for count in (1, 5, 20):
                checker.check_whole(f"{path.name} with {count}", path, bench.place(path, COUNT=count))
    checker.summarise()


def files(bench: Bench) -> None:
    """Every region file with 3 sites, whole and feature by feature."""
    checker = Checker(bench)
    for path in region_files(bench):
        whole = bench.place(path, COUNT=3)
        if not whole.results and "could be degrees" in whole.log:
            print(f"  {path.name}: has no CRS, and the error says so")
            continue
        checker.check_whole(path.name, path, whole)
        each = bench.place(path, COUNT=3, EACH_FEATURE=True, EFFORT=0)
        if bench.expect(each.results.get("FAILED") == 0, f"each of {path.name}", each.log):
            dataset = ogr.Open(str(path))
            ids = [feature.GetFID() for feature in dataset.GetLayer(0)]
            written = ogr.Open(str(bench.output))
            sites = written.GetLayerByName("sites").GetFeatureCount()
            del written
            bench.expect(sites == 3 * len(ids), path.name, f"{sites} sites for {len(ids)} features")
            checker.check_features(path.name, dataset.GetLayer(0), ids)
    checker.summarise()


def provinces(bench: Bench) -> None:
    """All the provinces of QGIS's world map with 5 sites each, of which 100 are checked."""
    checker = Checker(bench)
    run = bench.place(f"{WORLD}|layername=states_provinces", COUNT=5, EACH_FEATURE=True, EFFORT=0)
    print(f"  {run.results.get('SITE_COUNT')} sites in {run.seconds:.0f} s and {run.megabytes:.0f} MB")
    if bench.expect(run.results.get("FAILED") == 0, "provinces", run.log):
        dataset = ogr.Open(str(WORLD))
        layer = dataset.GetLayerByName("states_provinces")
        checker.check_features("provinces", layer, random.Random(1).sample([f.GetFID() for f in layer], 100))
    checker.summarise()
