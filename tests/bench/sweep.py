"""Covers real and awkward files through qgis_process, and measures each cover with an independent checker.

    /usr/bin/python3 tests/bench/sweep.py FOLDER [inputs] [counts] [files] [provinces]

FOLDER holds inputs/ with expected.csv, regions/, and tools/check_cover.py. The exit status is 1 on any fault.
"""
import argparse
import csv
import json
import os
import random
import resource
import runpy
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Optional

from osgeo import gdal, ogr

WORLD = Path("/usr/share/qgis/resources/data/world_map.gpkg")
# How far RADIUS may lie below and above the checker's figure, as shares of it.
GROUND_TOLERANCE = (1e-6, 1e-4)
PLANE_TOLERANCE = (1e-9, 1e-9)
MOST_UNCOVERED = 1e-9
EXPECTED_TOLERANCE = 2e-4


@dataclass
class Run:
    results: dict[str, Any]  # empty when the run failed
    log: str
    seconds: float


class Sweep:
    def __init__(self, folder: Path, plugins: Path, scratch: Path, threads: int) -> None:
        self.folder, self.output, self.threads = folder, scratch / "cover.gpkg", threads
        self.measure = runpy.run_path(str(folder / "tools" / "check_cover.py"))["measure"]
        self.program = shutil.which("qgis_process.bin") or "qgis_process"
        # A copy, so that a build during the sweep changes nothing.
        shutil.copytree(plugins, scratch / "plugins")
        self.environment = dict(os.environ, QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(scratch),
                                QGIS_PLUGINPATH=str(scratch / "plugins"))
        self.qgis_process("plugins", "enable", "facilitycover")
        self.faults = 0
        self.excesses: list[float] = []
        self.uncovered: list[float] = []

    def qgis_process(self, *arguments: str) -> "subprocess.CompletedProcess[str]":
        return subprocess.run([self.program, *arguments], env=self.environment, capture_output=True,
                              text=True)

    def place(self, source: object, **values: object) -> Run:
        self.output.unlink(missing_ok=True)
        values.update(INPUT=source, THREADS=self.threads, OUTPUT=self.output, BUFFERS=self.output)
        start = time.monotonic()
        done = self.qgis_process("--json", "run", "facilitycover:placefacilities", "--",
                                 *(f"{name}={value}" for name, value in values.items()))
        results = json.loads(done.stdout)["results"] if done.returncode == 0 else {}
        return Run(results, done.stdout + done.stderr, time.monotonic() - start)

    def expect(self, holds: bool, case: str, fault: str) -> bool:
        if not holds:
            self.faults += 1
            print(f"FAULT {case}: {fault}", flush=True)
        return holds

    def check(self, case: str, region: str, cover: str, radius: float, inside: bool = True) -> None:
        """`cover` is a GeoPackage with the layers sites and buffers."""
        sites = f"{cover}|layername=sites"
        dataset = ogr.Open(cover)
        planar = dataset.GetLayerByName("sites").GetNextFeature()["lon"] is None
        found = self.measure(region, sites, f"{cover}|layername=buffers", planar)
        below, above = PLANE_TOLERANCE if planar else GROUND_TOLERANCE
        self.excesses.append(radius / found["radius"] - 1)
        self.uncovered.append(found["uncovered"])
        self.expect(-below <= self.excesses[-1] <= above and found["uncovered"] <= MOST_UNCOVERED
                    and not (inside and found["outside"]), case, f"radius {radius}, but found {found}")

    def check_whole(self, case: str, path: Path, run: Run, inside: bool = True) -> None:
        if self.expect(bool(run.results), case, run.log):
            self.check(case, str(path), str(self.output), run.results["RADIUS"], inside)

    def check_features(self, case: str, layer: Any, ids: Iterable[int]) -> None:
        covers = ogr.Open(str(self.output))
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

    def region_files(self) -> list[Path]:
        return sorted(path for path in (self.folder / "regions").iterdir()
                      if path.suffix in (".shp", ".gpkg", ".geojson"))


def sweep_inputs(sweep: Sweep) -> None:
    """Each awkward file gives its known radius for one site, or an error."""
    errors = []
    with open(sweep.folder / "inputs" / "expected.csv", encoding="utf-8") as table:
        for row in csv.DictReader(table):
            case, expected = row["file"], row["radius_m_for_one_site_anywhere"]
            path = sweep.folder / "inputs" / case
            run = sweep.place(path, COUNT=1, PLACEMENT=1)
            if not expected:
                sweep.expect(not run.results, case, "no error")
                print(f"  {case}: {run.log.strip().splitlines()[-1]}")
                continue
            sweep.check_whole(case, path, run, inside=False)
            errors.append(abs(run.results.get("RADIUS", 0) / float(expected) - 1))
            sweep.expect(errors[-1] <= EXPECTED_TOLERANCE, case, f"{run.results} instead of {expected}")
    print(f"  greatest difference from expected.csv: {max(errors):.1e}")


def sweep_counts(sweep: Sweep) -> None:
    """The countries, coasts and boroughs at 1, 5 and 20 sites."""
    for path in sweep.region_files():
        if path.name.startswith(("ne50_", "ne10_", "nybb")):
            for count in (1, 5, 20):
                sweep.check_whole(f"{path.name} with {count}", path, sweep.place(path, COUNT=count))


def sweep_files(sweep: Sweep) -> None:
    """Every region file with 3 sites, whole and feature by feature."""
    for path in sweep.region_files():
        whole = sweep.place(path, COUNT=3)
        if not whole.results and "could be degrees" in whole.log:
            print(f"  {path.name}: has no CRS, and the error says so")
            continue
        sweep.check_whole(path.name, path, whole)
        each = sweep.place(path, COUNT=3, EACH_FEATURE=True, EFFORT=0)
        if sweep.expect(each.results.get("FAILED") == 0, f"each of {path.name}", each.log):
            dataset = ogr.Open(str(path))
            ids = [feature.GetFID() for feature in dataset.GetLayer(0)]
            written = ogr.Open(str(sweep.output))
            sites = written.GetLayerByName("sites").GetFeatureCount()
            del written
            sweep.expect(sites == 3 * len(ids), path.name, f"{sites} sites for {len(ids)} features")
            sweep.check_features(path.name, dataset.GetLayer(0), ids)


def sweep_provinces(sweep: Sweep) -> None:
    """All the provinces of QGIS's world map with 5 sites each, of which 100 are checked."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = sweep.place(f"{WORLD}|layername=states_provinces", COUNT=5, EACH_FEATURE=True, EFFORT=0)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    processor = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    print(f"  {run.results.get('SITE_COUNT')} sites in {run.seconds:.0f} s, with {processor:.0f} s of "
          f"processor time and at most {after.ru_maxrss / 1024:.0f} MB")
    if sweep.expect(run.results.get("FAILED") == 0, "provinces", run.log):
        dataset = ogr.Open(str(WORLD))
        layer = dataset.GetLayerByName("states_provinces")
        sweep.check_features("provinces", layer, random.Random(1).sample([f.GetFID() for f in layer], 100))


SWEEPS: dict[str, Callable[[Sweep], None]] = {
    "inputs": sweep_inputs, "counts": sweep_counts, "files": sweep_files, "provinces": sweep_provinces}


def main() -> Optional[str]:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("sweeps", nargs="*", metavar="sweep", help="all of them by default")
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parents[2] / "build")
    parser.add_argument("--threads", type=int, default=0)
    arguments = parser.parse_args()
    if unknown := set(arguments.sweeps) - set(SWEEPS):
        parser.error(f"no sweep is called {unknown.pop()}; choose from {', '.join(SWEEPS)}")
    with tempfile.TemporaryDirectory() as scratch:
        sweep = Sweep(arguments.folder, arguments.build / "plugins", Path(scratch), arguments.threads)
        for name in arguments.sweeps or SWEEPS:
            print(f"{name}: {SWEEPS[name].__doc__}", flush=True)
            sweep.excesses, sweep.uncovered = [], []
            SWEEPS[name](sweep)
            if sweep.excesses:
                print(f"  {len(sweep.excesses)} covers checked: radius / checker - 1 is from "
                      f"{min(sweep.excesses):.1e} to {max(sweep.excesses):.1e}; the share uncovered is "
                      f"at most {max(sweep.uncovered):.1e}", flush=True)
    return f"Faults: {sweep.faults}" if sweep.faults else None


if __name__ == "__main__":
    sys.exit(main())
