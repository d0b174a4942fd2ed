"""Installs the built plugin folder in a QGIS profile, and enables it there."""
import argparse
import os
import shutil
import sys
from pathlib import Path

from qgis.core import Qgis
from qgis.PyQt.QtCore import QSettings, QStandardPaths

QGIS_NAME = f"QGIS{Qgis.QGIS_VERSION_INT // 10000}"


def profiles_folder() -> Path:
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
    return Path(os.environ.get("QGIS_CUSTOM_CONFIG_PATH") or Path(data, "QGIS", QGIS_NAME), "profiles")


def settings(path: Path) -> QSettings:
    return QSettings(str(path), QSettings.Format.IniFormat)


def find_profile(name: str) -> Path:
    profiles = profiles_folder()
    if name and not (profiles / name).is_dir():
        known = ", ".join(sorted(path.name for path in profiles.glob("*") if path.is_dir())) or "none"
        sys.exit(f"There is no QGIS profile named {name} in {profiles}. The profiles there: {known}.")
    default = settings(profiles / "profiles.ini").value("core/defaultProfile", "default")
    return profiles / (name or str(default))


def install(plugin: Path, profile: Path) -> Path:
    target = profile / "python" / "plugins" / plugin.name
    # Removed rather than overwritten, because writing to a library that is in use crashes a running QGIS.
    if target.is_symlink():
        target.unlink()
    elif target.exists():
        shutil.rmtree(target)
    shutil.copytree(plugin, target, ignore=shutil.ignore_patterns("__pycache__"))

    qgis = settings(profile / "QGIS" / f"{QGIS_NAME}.ini")
    qgis.setValue(f"PythonPlugins/{plugin.name}", True)
    qgis.sync()
    if qgis.status() != QSettings.Status.NoError:
        sys.exit(f"Cannot write {qgis.fileName()}. Enable Facility Cover in QGIS's plugin manager.")
    return target


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin", type=Path, help="the built plugin folder")
    parser.add_argument("profile", nargs="?", default="", help="by default, QGIS's default profile")
    arguments = parser.parse_args()
    target = install(arguments.plugin, find_profile(arguments.profile))
    print(f"Installed and enabled in {target}\nRestart QGIS, and look in the Processing Toolbox.")


if __name__ == "__main__":
    main()
