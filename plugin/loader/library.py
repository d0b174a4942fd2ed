"""Finds and loads the one compiled library that fits the running QGIS."""
import ctypes
import platform
import sysconfig
from pathlib import Path

from qgis.PyQt.QtCore import QCoreApplication


class LibraryError(Exception):
    """Its text is for the user, and names the remedy."""


def library_folder_name(qgis_version: str) -> str:
    """Such as qgis-3.22.16-linux-x86_64. PluginFolder.cmake must arrive at the same name."""
    release = qgis_version.partition("-")[0]
    # Windows on ARM runs an x86-64 QGIS too, and platform.machine() then names the processor.
    on_windows = platform.system() == "Windows"
    machine = sysconfig.get_platform().partition("-")[2] if on_windows else platform.machine()
    machine = machine.lower().replace("amd64", "x86_64").replace("aarch64", "arm64")
    return f"qgis-{release}-{platform.system().lower()}-{machine}"


def describe(folder_name: str) -> str:
    version, _, system = folder_name.partition("-")[2].partition("-")
    return str(QCoreApplication.translate("Loader", "QGIS {version} on {system}")).format(
        version=version, system=system.replace("-", " ").capitalize().replace("Darwin", "macOS"))


def remedy() -> str:
    return str(QCoreApplication.translate(
        "Loader", "To build the library for this QGIS, run ./dev install in Facility Cover's source folder "
        "on this computer, then restart QGIS. Without Debian or Ubuntu, follow docs/installing.md there."))


class Library:
    """The provider is in the Processing registry from construction until unload()."""

    def __init__(self, plugin_folder: Path, qgis_version: str) -> None:
        wanted = library_folder_name(qgis_version)
        suffix = ".dll" if platform.system() == "Windows" else ".so"
        path = plugin_folder / "lib" / wanted / f"facilitycover_provider{suffix}"
        if not path.is_file():
            held = sorted({file.parent.name for file in plugin_folder.glob("lib/*/facilitycover_provider.*")})
            raise LibraryError(QCoreApplication.translate(
                "Loader", "You are running {running}, but this plugin holds a library for: {held}."
            ).format(running=describe(wanted),
                     held="; ".join(map(describe, held)) or QCoreApplication.translate("Loader", "none")
                     ) + " " + remedy())
        try:
            # ctypes never closes it, so a task or a dialog that outlives unload() keeps its code.
            self.handle = ctypes.CDLL(str(path))
        except OSError as error:
            raise LibraryError(QCoreApplication.translate(
                "Loader", "The library for {running} does not load, probably because it was built on another "
                "release of the operating system ({error})."
            ).format(running=describe(wanted), error=error) + " " + remedy()) from error
        if self.handle.facilitycover_load(str(plugin_folder).encode("utf-8", "surrogateescape")) != 0:
            raise LibraryError(QCoreApplication.translate(
                "Loader", "QGIS did not accept the algorithms. If another copy of the plugin is enabled, "
                "disable it and restart QGIS."))

    def unload(self) -> None:
        self.handle.facilitycover_unload()
