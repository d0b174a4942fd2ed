"""subproject_test.py CMAKE: a project takes the core by FetchContent. The core is not compiled here."""
import json
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CMAKE = sys.argv[1]
SOURCE = Path(__file__).resolve().parents[2]
PARENT = "cmake_minimum_required(VERSION 3.18)\nproject(Consumer LANGUAGES C CXX)\n"


def run(*command):
    subprocess.run(list(map(str, command)), check=True)


def settings(build):
    """The entries of the cache that are CMake's own, and so the whole project's."""
    text = (build / "CMakeCache.txt").read_text().replace(str(build), "BUILD")
    return set(re.findall(r"(?m)^((?:CMAKE|BUILD|CPACK)_\w+):(?!INTERNAL)\w+=(.*)$", text))


class SubprojectTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.scratch = Path(folder.name)
        repository = cls.scratch / "repository"
        for name in ("core", "plugin", "tests"):
            shutil.copytree(SOURCE / name, repository / name)
        shutil.copy(SOURCE / "CMakeLists.txt", repository)
        git = ("git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@example.invalid",
               "-c", "commit.gpgsign=false")
        run(*git, "init", "--quiet", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--quiet", "--no-verify", "--message=All")
        cls.build = cls.scratch / "build"
        run(CMAKE, "-G", "Unix Makefiles", "-S", Path(__file__).with_name("consumer"), "-B", cls.build,
            f"-DFACILITYCOVER_URL={repository.as_uri()}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        cls.commands = json.loads((cls.build / "compile_commands.json").read_text())

    def test_only_the_core_is_built(self):
        fetched = self.build / "_deps/facilitycover-src"
        files = [Path(entry["file"]) for entry in self.commands]
        folders = {file.relative_to(fetched).parts[0] for file in files if fetched in file.parents}
        self.assertEqual(folders, {"core"})

    def test_the_parent_compiles_with_its_own_flags(self):
        command, = (entry["command"] for entry in self.commands if entry["file"].endswith("/main.cpp"))
        self.assertNotRegex(command, r" -(W|O|f)")
        run(CMAKE, "--build", self.build, "--target", "main.o")

    def test_the_parents_settings_stay(self):
        alone = self.scratch / "alone"
        alone.mkdir()
        (alone / "CMakeLists.txt").write_text(PARENT)
        run(CMAKE, "-G", "Unix Makefiles", "-S", alone, "-B", alone, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
        self.assertEqual(settings(self.build), settings(alone))

    def test_the_parent_installs_none_of_it(self):
        run(CMAKE, "--install", self.build, "--prefix", self.scratch / "prefix")
        self.assertFalse((self.scratch / "prefix").exists())


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
