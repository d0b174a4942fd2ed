"""Reads the same files by path and through coverfolder, and times a folder of small files."""
import json
import random
import re
import shutil
import statistics
import subprocess
import zipfile
from pathlib import Path
from typing import Any

from osgeo import ogr

import shapes
from harness import QGIS_PROCESS, WORLD, Bench, Run

SUFFIXES = (".shp", ".gpkg", ".geojson", ".json", ".kml", ".kmz", ".zip", ".gpx", ".dxf", ".csv")
MEMORY_CAP = 4 << 30


def rows_of(path: Path) -> list[dict[str, Any]]:
    dataset = ogr.Open(str(path))
    return [row.items() for row in dataset.GetLayerByName("summary")]


def words_of(run: Run, name: str) -> list[str]:
    """The warnings, or the error, without the name of the parameter or the file."""
    if run.results:
        lines = json.JSONDecoder().raw_decode(run.log)[0]["log"].get("warning", [])
    else:
        lines = run.log.strip().splitlines()[-1:]
    failure = r"No region could be covered; \d+ failed\. The first was |Failed: "
    prefix = rf"^({failure})?({re.escape(name)}: |INPUT: )?"
    return sorted(re.sub(prefix, "", line) for line in lines)


def parity(bench: Bench) -> None:
    """Each file of inputs/, faults/ and regions/ gives the same by path and through coverfolder."""
    same, layered = 0, []
    paths = [path for part in ("inputs", "faults", "regions") for path in (bench.folder / part).rglob("*")]
    for path in sorted(path for path in paths if path.suffix in SUFFIXES):
        outputs = [bench.scratch / "path.gpkg", bench.scratch / "folder.gpkg"]
        for output in outputs:
            output.unlink(missing_ok=True)
        alone = bench.process("placefacilities", INPUT=path, COUNT=1, EFFORT=0, OUTPUT=outputs[0],
                              SUMMARY=outputs[0], ZONES=outputs[0])
        among = bench.process("coverfolder", FOLDER=path.parent, PATTERN=path.name, COUNT=1, EFFORT=0,
                              OUTPUT=outputs[1])
        found = [[(row["radius"], row["bound"], row["area"], row["status"]) for row in rows_of(output)]
                 if run.results else [] for run, output in zip((alone, among), outputs)]
        if len(found[1]) > 1:
            layered.append(path.name)
            continue
        words = [words_of(run, path.name) for run in (alone, among)]
        same += bench.expect(found[0] == found[1] and words[0] == words[1], path.name, f"{found} {words}")
    print(f"  {same} files are alike; these have several layers: {', '.join(layered)}")


def bombs(bench: Bench) -> None:
    """ZIPs that unpack to 20 GB, by their own word and against it, under a cap of 4 GB of memory."""
    honest, lying = bench.scratch / "honest.zip", bench.scratch / "lying.zip"
    with zipfile.ZipFile(honest, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open("doc.kml", "w", force_zip64=True) as member:
            for _ in range(2000):
                member.write(b" " * 10_000_000)
    shutil.copy(honest, lying)
    with zipfile.ZipFile(lying, "a") as archive:
        archive.getinfo("doc.kml").file_size = 1000
        archive.writestr("note", "makes it write its list again")
    for path in (honest, lying):
        for suffix in (".zip", ".kmz", ".xlsx"):
            copy = shutil.copy(path, bench.scratch / f"bomb{suffix}")
            command = ["time", "--quiet", "--format=%e", "prlimit", f"--as={MEMORY_CAP}", QGIS_PROCESS, "run",
                       "facilitycover:placefacilities", "--", f"INPUT={copy}", f"OUTPUT={bench.output}"]
            *_, error, seconds = subprocess.run(command, env=bench.environment, capture_output=True,
                                                text=True).stderr.splitlines()
            print(f"  {path.stem} {suffix}: {seconds} s, {error}")
            bench.expect("limit" in error or "damaged" in error, path.stem + suffix, "not refused")


def batches(bench: Bench) -> None:
    """The world's provinces, and 2,000 small shapefiles, against the baseline, in turns, less start-up."""
    numbers, folder = random.Random(1), bench.scratch / "small"
    folder.mkdir()
    for number in range(2000 if bench.wants("shapefiles") else 0):
        shapes.save(folder / f"plot{number:04}.shp", "EPSG:32633",
                    [shapes.blob(numbers, (numbers.uniform(4e5, 6e5), numbers.uniform(5e6, 6e6)), 2000)])
    cases: dict[str, tuple[str, dict[str, object]]] = {
        "shapefiles": ("coverfolder", {"FOLDER": folder, "COUNT": 3}),
        "provinces": ("placefacilities", {"INPUT": f"{WORLD}|layername=states_provinces", "COUNT": 5,
                                          "EACH_FEATURE": True, "BUFFERS": bench.output,
                                          "SUMMARY": bench.output})}
    for name in filter(bench.wants, cases):
        algorithm, values = cases[name]
        seconds, radii = [], []
        for plugins in [bench.environment, bench.baseline] * 2 if bench.baseline else [bench.environment]:
            idle = bench.idle_run(plugins)
            bench.output.unlink(missing_ok=True)
            run = bench.process(algorithm, plugins, EFFORT=0, THREADS=bench.threads, OUTPUT=bench.output,
                                **values)
            seconds.append(round(run.seconds - idle, 2))
            if bench.expect(run.results.get("FAILED") == 0, name, run.log[-500:]):
                radii.append([row["radius"] for row in rows_of(bench.output)])
        line = f"  {name}: {seconds[::2]} s"
        if bench.baseline and len(radii) == len(seconds):
            ratios = [now / before for now, before in zip(*radii[:2])]
            line += (f", baseline {seconds[1::2]} s; ratio {sum(seconds[::2]) / sum(seconds[1::2]):.2f}; "
                     f"radius ratio: mean {statistics.mean(ratios):.5f}, greatest {max(ratios):.5f}")
        print(line)
