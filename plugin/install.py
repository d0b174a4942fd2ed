"""Installs the built plugin folder in a QGIS profile, and enables it there."""
import argparse
import os
import shutil
import sys
from pathlib import Path

from qgis.core import Qgis
from qgis.PyQt.QtCore import QCoreApplication, QSettings, QStandardPaths

QGIS_NAME = f"QGIS{Qgis.QGIS_VERSION_INT // 10000}"


def profiles_folder() -> Path:
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppDataLocation)
    return Path(os.environ.get("QGIS_CUSTOM_CONFIG_PATH") or data, "profiles")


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
        # Windows does not delete a library that is in use. With that first, the old copy then stays whole.
        for library in target.glob("lib/*/facilitycover_provider.*"):
            library.unlink()
        shutil.rmtree(target)
    shutil.copytree(plugin, target, ignore=shutil.ignore_patterns("__pycache__"))

    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(profile))
    qgis = QSettings()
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
    # From QGIS's own names, Qt finds the same folders and files as for QGIS, which differ on each system.
    QCoreApplication.setOrganizationName("QGIS")
    QCoreApplication.setOrganizationDomain("qgis.org")
    QCoreApplication.setApplicationName(QGIS_NAME)
    try:
        target = install(arguments.plugin, find_profile(arguments.profile))
    except OSError as error:
        sys.exit(f"Cannot install the plugin: {error}\nClose QGIS, check that path, and try again.")
    print(f"Installed and enabled in {target}\nRestart QGIS, and look in the Processing Toolbox.")


if __name__ == "__main__":
    main()
