"""Builds the plugin of another commit, for the tables that compare with it."""
import os
import shutil
import subprocess
from pathlib import Path

RELEASE = "5903bdf"
ROOT = Path(__file__).resolve().parents[2]
WAY_OUT = "or give --baseline the folder of a build"


def git(*arguments: str) -> "subprocess.CompletedProcess[bytes]":
    return subprocess.run(["git", "-C", str(ROOT), *arguments], capture_output=True)


def commit_of(name: str) -> str:
    if shutil.which("git") is None:
        raise SystemExit(f"The baseline {name} is built from git. Install git, {WAY_OUT}.")
    found = git("rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}")
    if found.returncode == 0:
        return found.stdout.decode().strip()
    shallow = git("rev-parse", "--is-shallow-repository")
    if shallow.returncode != 0:
        raise SystemExit(f"The baseline {name} is built from git, and {ROOT} is no clone. "
                         f"Clone the project, {WAY_OUT}.")
    if shallow.stdout.strip() == b"true":
        raise SystemExit(f"This clone is shallow, and lacks the baseline {name}. "
                         f"Run `git fetch --unshallow`, {WAY_OUT}.")
    raise SystemExit(f"The baseline {name} is neither a commit nor a build folder with plugins/ in it.")


def build_of(baseline: str, own_build: Path) -> Path:
    """The build folder of a baseline, which is such a folder or a commit."""
    if (Path(baseline) / "plugins" / "facilitycover").is_dir():
        return Path(baseline)
    commit = commit_of(baseline)
    home = own_build / "baseline" / commit[:12]
    source, build, finished = home / "source", home / "build", home / "finished"
    if finished.exists():
        return build
    print(f"  building {baseline} in {build}")
    source.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "-x", "-C", source], input=git("archive", commit).stdout, check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count())
    for step in (["-S", str(source), "-B", str(build), "-G", "Ninja", "-DBUILD_TESTING=OFF"],
                 ["--build", str(build), "--parallel", jobs, "--target", "plugin_folder"]):
        done = subprocess.run(["cmake", *step], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        if done.returncode != 0:
            raise SystemExit(f"{done.stdout[-3000:]}\nThe baseline {baseline} could not be built.")
    finished.touch()
    return build
