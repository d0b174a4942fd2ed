"""installed_core_test.py BUILD CMAKE: builds a ten-line program against the installed core."""
import math
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BUILD, CMAKE = sys.argv[1:3]
UNIT_SQUARE = struct.pack("<BIII10d", 1, 3, 1, 5, 0, 0, 1, 0, 1, 1, 0, 1, 0, 0)


def cmake(*arguments):
    subprocess.run([CMAKE, *map(str, arguments)], check=True)


class InstalledCoreTest(unittest.TestCase):
    def test_a_program_builds_against_it_wherever_it_is_moved(self):
        with tempfile.TemporaryDirectory() as folder:
            scratch = Path(folder)
            cmake("--install", BUILD, "--component", "core", "--prefix", scratch / "staged")
            prefix = (scratch / "staged").rename(scratch / "moved")
            cmake("-S", Path(__file__).with_name("consumer"), "-B", scratch / "build",
                  f"-DCMAKE_PREFIX_PATH={prefix}")
            cmake("--build", scratch / "build")
            radius = subprocess.check_output(scratch / "build" / "consumer", input=UNIT_SQUARE)
        self.assertAlmostEqual(float(radius), math.sqrt(2) / 4, places=5)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
