"""deb_test.py BUILD CPACK QGIS_VERSION: the Debian package, unpacked in a folder of its own."""
import json
import re
import sys
import tempfile
import unittest
from pathlib import Path

from scratch_user import QGIS_PROCESS, ScratchUser

BUILD, CPACK, QGIS_VERSION = sys.argv[1:4]
ROAD = {"type": "LineString", "coordinates": [[0, 0], [6, 0], [6, 8]]}


class DebTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        home = tempfile.TemporaryDirectory()
        cls.addClassCleanup(home.cleanup)
        cls.user = ScratchUser(home.name)
        result = cls.user.run(CPACK, "--config", Path(BUILD, "CPackConfig.cmake"), "-B", home.name)
        assert result.returncode == 0, result.stdout
        cls.deb, = cls.user.home.glob("qgis-facilitycover_*.deb")
        cls.root = cls.user.home / "root"
        cls.user.run("dpkg-deb", "--extract", cls.deb, cls.root)

    def test_it_takes_only_the_qgis_that_it_was_built_for(self):
        depends = self.user.run("dpkg-deb", "--field", self.deb, "Depends").stdout
        self.assertIn("libglpk", depends)
        limits = re.findall(r"(?:^|, )qgis \((\S+) (\S+)\)", depends)

        def accepts(version):
            return all(self.user.run("dpkg", "--compare-versions", version, *limit).returncode == 0
                       for limit in limits)

        installed = self.user.run("dpkg-query", "--show", "--showformat=${Version}", "qgis").stdout
        series, _, patch = QGIS_VERSION.rpartition(".")
        versions = [installed.replace(QGIS_VERSION, f"{series}.{int(patch) + step}") for step in (-1, 0, 1)]
        self.assertEqual(list(map(accepts, versions)), [False, True, False])

    def test_it_holds_no_other_library(self):
        self.assertEqual([file.name for file in self.root.glob("usr/lib/**/*") if file.is_file()],
                         ["facilitycover_provider.so"])

    def test_a_new_user_runs_it_at_once_and_can_disable_it(self):
        self.user.environment.update(QGIS_PLUGINPATH=str(self.root / "usr/share/qgis/python/plugins"),
                                     XDG_CONFIG_DIRS=str(self.root / "etc/xdg"))
        (self.user.home / "road.geojson").write_text(json.dumps(ROAD))
        study = (QGIS_PROCESS, "run", "facilitycover:placefacilities", "--", "ROADS=road.geojson", "COUNT=1",
                 "MEASURE=1", "OUTPUT=sites.gpkg")
        result = self.user.run(*study)
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertAlmostEqual(float(re.search(r"^RADIUS:\s*(\S+)", result.stdout, re.M)[1]), 7, places=2)
        self.user.run(QGIS_PROCESS, "plugins", "disable", "facilitycover")
        self.assertIn("not found", self.user.run(*study).stdout)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
