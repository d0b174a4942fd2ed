"""A user with an empty home folder, so that no test touches the real QGIS profile."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

PLUGIN_SOURCE = Path(__file__).resolve().parents[2] / "plugin"
# Debian 12's wrapper script is broken, and the program behind it is not.
QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"
PERSONAL = ("QGIS_", "XDG_", "LC_", "LANG", "WAYLAND_", "PYTHONPATH")


class ScratchUser:
    def __init__(self, home):
        self.home = Path(home)
        self.profile = self.home / ".local/share/QGIS/QGIS3/profiles/default"
        self.settings = self.profile / "QGIS/QGIS3.ini"
        self.plugin = self.profile / "python/plugins/facilitycover"
        self.environment = {key: value for key, value in os.environ.items() if not key.startswith(PERSONAL)}
        self.environment.update(HOME=str(home), XDG_RUNTIME_DIR=str(home), TMPDIR=str(home), LANG="C.UTF-8",
                                QT_QPA_PLATFORM="offscreen", PYTHONDONTWRITEBYTECODE="1")

    def run(self, *command):
        """The result's stdout holds the standard error too."""
        return subprocess.run(list(map(str, command)), env=self.environment, cwd=self.home, encoding="utf-8",
                              errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def write_settings(self, text):
        self.settings.parent.mkdir(parents=True, exist_ok=True)
        self.settings.write_text(text)

    def run_script(self, name, *arguments):
        return self.run(sys.executable, PLUGIN_SOURCE / name, *arguments)

    def package(self, plugin_folder, *other_zips):
        """Returns the ZIP, which is written beside the user's other files."""
        destination = self.home / f"zip{len(list(self.home.glob('zip*')))}"
        destination.mkdir()
        result = self.run_script("package.py", plugin_folder, destination, *other_zips)
        assert result.returncode == 0, result.stdout
        return next(destination.glob("facilitycover-*.zip"))
