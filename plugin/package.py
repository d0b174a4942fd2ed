"""Writes the ZIP for QGIS's "Install from ZIP"."""
import argparse
import configparser
import os
import sys
import zipfile
from pathlib import Path, PurePosixPath

# The time of every member, so that the same files always make the same ZIP.
FIXED_TIME = (2000, 1, 1, 0, 0, 0)
METADATA = "facilitycover/metadata.txt"


def version(metadata: bytes) -> str:
    parser = configparser.ConfigParser(interpolation=None)
    parser.read_string(metadata.decode())
    return parser["general"]["version"]


def is_library(member: str) -> bool:
    parts = PurePosixPath(member).parts
    return len(parts) == 4 and parts[:2] == ("facilitycover", "lib") and parts[2].startswith("qgis-")


def read_folder(plugin: Path) -> dict[str, bytes]:
    return {f"facilitycover/{file.relative_to(plugin).as_posix()}": file.read_bytes()
            for file in plugin.rglob("*") if file.is_file() and "__pycache__" not in file.parts}


def read_libraries(path: Path, wanted_version: str) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(path) as archive:
            found = version(archive.read(METADATA))
            if found != wanted_version:
                sys.exit(f"{path} holds Facility Cover {found}, not {wanted_version}. Build it again.")
            return {member: archive.read(member) for member in archive.namelist() if is_library(member)}
    except (OSError, KeyError, zipfile.BadZipFile) as error:
        sys.exit(f"{path} is not a ZIP that ./dev package wrote: {error}")


def write_zip(path: Path, members: dict[str, bytes]) -> None:
    partial = path.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w") as archive:
        for name, content in sorted(members.items()):
            info = zipfile.ZipInfo(name, FIXED_TIME)
            info.external_attr = 0o100644 << 16
            archive.writestr(info, content, zipfile.ZIP_DEFLATED)
    os.replace(partial, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plugin", type=Path, help="the built plugin folder")
    parser.add_argument("destination", type=Path, help="the folder to write in")
    parser.add_argument("others", type=Path, nargs="*", help="ZIPs built elsewhere, whose libraries to add")
    arguments = parser.parse_args()

    members = read_folder(arguments.plugin)
    ours = version(members[METADATA])
    for other in arguments.others:
        members = read_libraries(other, ours) | members
    path = arguments.destination / f"facilitycover-{ours}.zip"
    write_zip(path, members)
    libraries = sorted({PurePosixPath(member).parent.name for member in members if is_library(member)})
    print(f"Wrote {path}\nIt holds a library for: {', '.join(libraries)}")


if __name__ == "__main__":
    main()
