"""plugin_test.py PLUGIN_FOLDER: the ZIP, the installer and the loader, tried through qgis_process."""
import json
import re
import shutil
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

from scratch_user import QGIS_PROCESS, ScratchUser

PLUGIN = Path(sys.argv[1])
FOREIGN = "qgis-3.10.4-windows-x86_64"
SQUARE = {"type": "Polygon", "coordinates": [[[0, 0], [6, 0], [6, 8], [0, 8], [0, 0]]]}
# Debian has no QGIS 4, so this asks the plugin manager's own check and the loader under that name.
AS_QGIS_4 = """
import configparser, pathlib, runpy, sys
from qgis.core import QgsApplication
application = QgsApplication([], False)
plugin = pathlib.Path(sys.argv[1])
metadata = configparser.ConfigParser(interpolation=None)
metadata.read(plugin / "metadata.txt", "utf-8")
general = metadata["general"]
manager = runpy.run_path(application.pkgDataPath() + "/python/pyplugin_installer/version_compare.py")
fits = manager["isCompatible"]
print("admitted:", fits("4.2.1", general["qgisMinimumVersion"], general["qgisMaximumVersion"]),
      general.getboolean("supportsQt6"), flush=True)
runpy.run_path(str(plugin / "library.py"))["Library"](plugin, "4.2.1-Name")
"""


class PluginTest(unittest.TestCase):
    def setUp(self):
        home = tempfile.TemporaryDirectory(prefix="дом and space ")
        self.addCleanup(home.cleanup)
        self.user = ScratchUser(home.name)

    def foreign_plugin(self):
        """The plugin folder as another computer would have built it."""
        folder = self.user.home / "foreign"
        shutil.copytree(PLUGIN, folder, ignore=shutil.ignore_patterns("lib"))
        (folder / "lib" / FOREIGN).mkdir(parents=True)
        (folder / "lib" / FOREIGN / "facilitycover_provider.dll").write_text("for another system")
        return folder

    def unzip_and_enable(self, archive):
        shutil.unpack_archive(archive, self.user.plugin.parent)
        self.user.run(QGIS_PROCESS, "plugins", "enable", "facilitycover")

    def cover(self):
        (self.user.home / "region.geojson").write_text(json.dumps(SQUARE))
        return self.user.run(QGIS_PROCESS, "run", "facilitycover:placefacilities", "--",
                             "INPUT=region.geojson", "COUNT=1", "MEASURE=1", "OUTPUT=sites.gpkg")

    def assert_covers(self):
        result = self.cover()
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertAlmostEqual(float(re.search(r"^RADIUS:\s*(\S+)", result.stdout, re.M)[1]), 5, places=5)

    def test_a_zip_for_two_systems_runs_the_right_library(self):
        archive = self.user.package(PLUGIN, self.user.package(self.foreign_plugin()))
        with zipfile.ZipFile(archive) as opened:
            libraries = {Path(name).parent.name for name in opened.namelist() if "/lib/" in name}
        self.assertEqual(libraries, {FOREIGN, next((PLUGIN / "lib").iterdir()).name})
        self.unzip_and_enable(archive)
        self.assert_covers()

    def test_the_zip_needs_no_library_that_qgis_does_not_bring(self):
        def system_libraries(file):
            found = re.findall(r"(\S+) => (.*)", self.user.run("ldd", file).stdout)
            return {name for name, place in found if not place.startswith(str(self.user.home))}

        shutil.unpack_archive(self.user.package(PLUGIN), self.user.plugin.parent)
        ours = system_libraries(next(self.user.plugin.glob("lib/*/facilitycover_provider.*")))
        self.assertIn("libgeos_c.so.1", ours)
        self.assertEqual(ours - system_libraries(shutil.which(QGIS_PROCESS)), set())

    def test_a_zip_for_another_system_says_what_runs_what_it_holds_and_what_to_do(self):
        self.unzip_and_enable(self.user.package(self.foreign_plugin()))
        said = self.cover().stdout
        self.assertRegex(said, r"You are running QGIS 3\.\d+\.\d+ on Linux")
        self.assertIn("QGIS 3.10.4 on Windows x86_64", said)
        self.assertIn("./dev install", said)
        self.assertNotIn("Traceback", said)

    def test_a_library_that_does_not_load_is_explained(self):
        self.unzip_and_enable(self.user.package(PLUGIN))
        next(self.user.plugin.glob("lib/*/facilitycover_provider.*")).write_text("cut short")
        said = self.cover().stdout
        self.assertIn("does not load", said)
        self.assertNotIn("Traceback", said)

    def test_zips_of_other_versions_and_other_files_are_not_merged(self):
        old = self.foreign_plugin()
        metadata = old / "metadata.txt"
        metadata.write_text(re.sub(r"(?m)^version=.*", "version=0.1", metadata.read_text()))
        causes = {self.user.package(old): "holds Facility Cover 0.1", metadata: "is not a ZIP"}
        for other, cause in causes.items():
            result = self.user.run_script("package.py", PLUGIN, self.user.home, other)
            self.assertEqual(result.returncode, 1)
            self.assertIn(cause, result.stdout)
        self.assertEqual(list(self.user.home.glob("*.zip")), [])

    def test_installing_replaces_an_old_copy_and_keeps_the_users_settings(self):
        self.user.write_settings("[mine]\nkept=yes\n")
        shutil.copytree(self.foreign_plugin(), self.user.plugin)
        self.assertEqual(self.user.run_script("install.py", PLUGIN).returncode, 0)
        self.assertFalse((self.user.plugin / "lib" / FOREIGN).exists())
        self.assertIn("kept=yes", self.user.settings.read_text())
        self.assert_covers()

    def test_installing_where_nothing_can_be_written_says_so(self):
        self.user.plugin.parent.parent.mkdir(parents=True)
        self.user.plugin.parent.write_text("a file in the way")
        result = self.user.run_script("install.py", PLUGIN)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stdout, "^Cannot install the plugin: .*python/plugins")

    def test_qgis_4_lets_the_loader_say_that_it_has_no_library(self):
        self.unzip_and_enable(self.user.package(PLUGIN))
        said = self.user.run(sys.executable, "-c", AS_QGIS_4, self.user.plugin).stdout
        self.assertIn("admitted: True True", said)
        self.assertRegex(said, r"You are running QGIS 4\.2\.1 on Linux .* holds a library for: QGIS 3\.")

    def test_installing_in_an_unknown_profile_lists_the_known_ones(self):
        self.user.profile.mkdir(parents=True)
        result = self.user.run_script("install.py", PLUGIN, "work")
        self.assertEqual(result.returncode, 1)
        self.assertIn("The profiles there: default.", result.stdout)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
