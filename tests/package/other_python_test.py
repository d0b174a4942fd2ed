"""other_python_test.py BUILD CMAKE CTEST: ./dev, cmake and ctest, with another Python first on PATH."""
import os
import shutil
import sys
import tempfile
import unittest
import venv
from pathlib import Path

from scratch_user import PLUGIN_SOURCE, ScratchUser

BUILD, CMAKE, CTEST = map(Path, sys.argv[1:4])
SOURCE = PLUGIN_SOURCE.parent


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


class OtherPythonTest(unittest.TestCase):
    def setUp(self):
        home = tempfile.TemporaryDirectory()
        self.addCleanup(home.cleanup)
        self.user = ScratchUser(home.name)
        self.other = self.user.home / "other"
        venv.create(self.other, symlinks=True)
        write(self.other / "modules/qgis/__init__.py", "raise ImportError('the other QGIS')")
        write(self.other / "lib/cmake/GEOS/geos-config.cmake", "message(FATAL_ERROR \"the other GEOS\")")
        write(self.other / "lib/cmake/GEOS/geos-config-version.cmake", "set(PACKAGE_VERSION_COMPATIBLE TRUE)")
        self.user.environment.update(
            PATH=f"{self.other}/bin:{os.environ['PATH']}", VIRTUAL_ENV=str(self.other),
            PYTHONHOME=str(self.other), PYTHONPATH=f"{self.other}/modules")

    def assert_runs(self, *command):
        result = self.user.run(*command)
        self.assertEqual(result.returncode, 0, result.stdout)
        return result.stdout

    def dev(self, *arguments):
        """In a clone that is built already: CMake only notes its environment, and no package is missing."""
        clone, programs = self.user.home / "clone", self.user.home / "programs"
        (clone / "build").mkdir(parents=True)
        shutil.copy(SOURCE / "dev", clone)
        links = {".ci": SOURCE / ".ci", "plugin": PLUGIN_SOURCE, "build/plugins": BUILD / "plugins"}
        for link, target in links.items():
            (clone / link).symlink_to(target)
        write(programs / "cmake", '#!/bin/sh\nenv >"$HOME/cmake-saw"\n')
        write(programs / "dpkg-query", "#!/bin/sh\necho installed\n")
        write(self.other / "bin/conda-c++", "")
        self.user.environment.update(
            PATH=f"{programs}:{self.user.environment['PATH']}", CONDA_PREFIX=str(self.other),
            CXX="conda-c++", PROJ_DATA=f"{self.other}/share/proj", CMAKE_PREFIX_PATH=f"{self.other}:/opt",
            KEPT=f"{self.other}wise")
        said = self.assert_runs(clone / "dev", *arguments)
        seen = (self.user.home / "cmake-saw").read_text().splitlines()
        self.assertEqual([line for line in seen if str(self.other) in line or line.startswith("CXX=")],
                         [f"KEPT={self.other}wise"])
        return said

    def test_the_demo(self):
        self.assertRegex(self.dev("demo", "Malta", "2"), r"RADIUS:\s*\d{4}")

    def test_installing(self):
        self.dev("install")
        self.assertTrue((self.user.plugin / "metadata.txt").is_file())

    def test_cmake_takes_the_libraries_of_qgis(self):
        self.assert_runs(CMAKE, "-S", SOURCE, "-B", "build", "-DBUILD_TESTING=OFF")

    def test_ctest(self):
        # From a folder of its own, so that the logs of the ctest that runs this stay whole.
        write(self.user.home / "CTestTestfile.cmake", f'subdirs("{BUILD}/tests/plugin")')
        self.assert_runs(CTEST, "--output-on-failure", "--no-tests=error",
                         "-R", r"^plugin\.(promises|batch_dialog)$")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
