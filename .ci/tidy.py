"""tidy.py BUILD JOBS [FILE...]: runs clang-tidy on every C++ file of the build, or on the given ones."""
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parent.parent / ".clang-tidy"
# clang cannot read GCC's precompiled headers.
PRECOMPILED_HEADER = re.compile(r' -Winvalid-pch| -include ("[^"]*cmake_pch.hxx"|\S*cmake_pch.hxx)')


def is_ours(file: str) -> bool:
    return "_autogen/" not in file and "cmake_pch" not in file and not Path(file).name.startswith("qrc_")


def holds(unit: str, file: str) -> bool:
    """A unity build compiles several files as one unit, which includes them."""
    return unit == file or ("/Unity/" in unit and f'"{file}"' in Path(unit).read_text())


def check(database: str, unit: str) -> bool:
    start = time.monotonic()
    result = subprocess.run(["clang-tidy", "--quiet", f"--config-file={CONFIG}", "-p", database, unit],
                            capture_output=True, text=True)
    findings = result.stdout + result.stderr if result.returncode else ""
    print(f"clang-tidy {time.monotonic() - start:4.0f} s  {unit}\n{findings}", end="", flush=True)
    return result.returncode == 0


def main(build: str, jobs: str, *files: str) -> int:
    entries = {entry["file"]: entry for entry in json.loads(Path(build, "compile_commands.json").read_text())}
    for entry in entries.values():
        entry["command"] = PRECOMPILED_HEADER.sub("", entry["command"])
    units = [unit for unit in entries if is_ours(unit) and (not files or any(holds(unit, f) for f in files))]
    if not units:
        sys.exit("None of the given files is a C++ source of the build.")
    # QGIS's headers make a unit slow, and starting with those keeps all cores busy to the end.
    units.sort(key=lambda unit: "include/qgis" not in entries[unit]["command"])
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(int(jobs)) as pool:
        Path(database, "compile_commands.json").write_text(json.dumps(list(entries.values())))
        passed = list(pool.map(lambda unit: check(database, unit), units))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
