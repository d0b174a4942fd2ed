"""Starts the real QGIS desktop under Xvfb, in a fresh profile, and runs session.py inside it."""
import argparse
import sys
import tempfile
from pathlib import Path

from scratch_user import ScratchUser

HERE = Path(__file__).resolve().parent
# Keeps every version of QGIS off the network.
SETTINGS = r"""
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
httpsfeedqgisorg\disabled=true
[plugin-manager]
automatically-check-for-updates=false
[plugins]
automatically-check-for-updates=false
"""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin", type=Path, help="the built plugin folder")
    parser.add_argument("--screenshots", type=Path, help="a folder for a picture of each dialog and result")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as home:
        user = ScratchUser(home)
        user.write_settings(SETTINGS)
        start = user.home / "start.py"
        start.write_text(f"import sys\nsys.path.insert(0, {str(HERE)!r})\nimport session\nsession.start()\n")
        user.environment.update(QT_QPA_PLATFORM="xcb", TEST_ZIP=str(user.package(arguments.plugin.resolve())))
        if arguments.screenshots:
            arguments.screenshots.mkdir(parents=True, exist_ok=True)
            user.environment["TEST_SCREENSHOTS"] = str(arguments.screenshots.resolve())
        result = user.run("xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24",
                          "qgis", "--nologo", "--noversioncheck", "--code", start)
        print(result.stdout)
        if not (user.home / "passed").exists():
            sys.exit("The session failed.")
        if result.returncode != 0:
            sys.exit(f"QGIS quit during a run with status {result.returncode}.")


if __name__ == "__main__":
    main()
