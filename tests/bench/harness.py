"""Runs the core's cover_bench and qgis_process for the benchmarks, and counts their faults."""
import csv
import json
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Optional

from baseline import RELEASE, build_of

WORLD = Path("/usr/share/qgis/resources/data/world_map.gpkg")
EFFORTS = ("quick", "normal", "thorough")
# Debian 12's wrapper script is broken, and the program behind it is not.
QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"
# Start-up varies by about this much, so no shorter time is claimed.
LEAST_SECONDS = 0.05

Figures = dict[str, float]
Row = dict[str, str]


@dataclass
class Run:
    results: dict[str, Any]  # empty when the run failed
    log: str
    seconds: float
    megabytes: float


def assignments(values: dict[str, object]) -> list[str]:
    return [f"{name}={value}" for name, value in values.items()]


class Bench:
    def __init__(self, folder: Optional[Path], build: Path, scratch: Path, threads: int,
                 baseline: str = RELEASE, cases: str = "", rival_seconds: float = 600) -> None:
        self.given_folder, self.build, self.scratch, self.threads = folder, build, scratch, threads
        self.baseline_name, self.cases, self.rival_seconds = baseline, cases, rival_seconds
        self.output = scratch / "cover.gpkg"
        # Copies, so that a build during a long benchmark changes nothing.
        self.program = shutil.copy(build / "tests" / "bench" / "cover_bench", scratch)
        self.faults = 0

    @property
    def folder(self) -> Path:
        if self.given_folder is None:
            raise SystemExit("This benchmark needs the folder of reference data; see docs/benchmarks.md.")
        return self.given_folder

    @property
    def britain(self) -> Path:
        return self.region("ne10_great_britain.geojson")

    @cached_property
    def records(self) -> list[Row]:
        return self.table("shapes/records.csv")

    @cached_property
    def references(self) -> list[Row]:
        return self.table("regions/reference.csv")

    def table(self, name: str) -> list[Row]:
        with open(self.folder / name, encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def region(self, name: str) -> Path:
        return self.folder / "regions" / name

    def shape(self, row: Row) -> Path:
        return self.folder / "shapes" / f"{row['shape']}.geojson"

    def write(self, name: str, kind: str, coordinates: object) -> Path:
        """A scratch file of one GeoJSON geometry."""
        path = self.scratch / f"{name}.geojson"
        path.write_text(json.dumps({"type": kind, "coordinates": coordinates}))
        return path

    def wants(self, case: str) -> bool:
        return re.search(self.cases, case) is not None

    def expect(self, holds: bool, case: str, fault: str) -> bool:
        if not holds:
            self.faults += 1
            print(f"FAULT {case}: {fault}")
        return holds

    def covers(self, path: Path, **values: object) -> list[Figures]:
        values.setdefault("threads", self.threads)
        lines = subprocess.check_output([self.program, path, *assignments(values)]).splitlines()
        return list(map(json.loads, lines))

    def cover(self, path: Path, **values: object) -> Figures:
        return self.covers(path, **values)[0]

    def environment_for(self, build: Path, name: str) -> dict[str, str]:
        plugins = shutil.copytree(build / "plugins", self.scratch / name)
        environment = dict(os.environ, QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=str(self.scratch),
                           QGIS_PLUGINPATH=str(plugins))
        subprocess.run([QGIS_PROCESS, "plugins", "enable", "facilitycover"], env=environment,
                       capture_output=True)
        return environment

    @cached_property
    def environment(self) -> dict[str, str]:
        return self.environment_for(self.build, "plugins")

    @cached_property
    def baseline(self) -> Optional[dict[str, str]]:
        """The environment of another build, to compare with."""
        if self.baseline_name == "none":
            return None
        return self.environment_for(build_of(self.baseline_name, self.build), "baseline")

    @cached_property
    def startup(self) -> float:
        """The seconds that qgis_process takes for next to no work, at best."""
        return min(self.idle_run() for _ in range(3))

    def idle_run(self, environment: Optional[dict[str, str]] = None) -> float:
        square = self.write("startup", "Polygon", [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]])
        return self.place(square, environment, COUNT=1, MEASURE=1, EFFORT=0).seconds

    def work(self, run: Run) -> float:
        """A run's seconds after start-up."""
        return max(run.seconds - self.startup, LEAST_SECONDS)

    def place(self, source: object, environment: Optional[dict[str, str]] = None, /, **values: object) -> Run:
        """Writes sites and buffers to `output`."""
        self.output.unlink(missing_ok=True)
        values.update(INPUT=source, THREADS=self.threads, OUTPUT=self.output, BUFFERS=self.output)
        return self.process("placefacilities", environment, **values)

    def process(self, algorithm: str, environment: Optional[dict[str, str]] = None, /,
                **values: object) -> Run:
        """A whole qgis_process run of one of our algorithms, or of "provider:name"."""
        # GNU time, because a child of this process would count this process's memory as its own.
        usage = self.scratch / f"usage{os.getpid()}"
        project = [f"--PROJECT_PATH={values.pop('PROJECT_PATH')}"] if "PROJECT_PATH" in values else []
        command = ["time", "--quiet", "--format=%e %M", f"--output={usage}", QGIS_PROCESS, "--json", "run",
                   algorithm if ":" in algorithm else f"facilitycover:{algorithm}", *project, "--",
                   *assignments(values)]
        done = subprocess.run(command, env=environment or self.environment, capture_output=True, text=True)
        seconds, kilobytes = map(float, usage.read_text().split())
        results = json.loads(done.stdout)["results"] if done.returncode == 0 else {}
        return Run(results, done.stdout + done.stderr, seconds, kilobytes / 1024)
