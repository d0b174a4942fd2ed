"""seeds.py FOLDER: writes the inputs from which the fuzzing of the readers starts."""
import io
import struct
import sys
import zipfile
from pathlib import Path

TABLES = ['name,lat,lon\nd1,50.02,10.02\nd2,"50,08","10,08"\nd3,,\n',
          "Depots\r\n\r\nName;Breite (N);Länge\r\nKöln;50°01'12\"N;E 10 01 12,5\r\n",
          "x\ty\tlat_2\tlon_2\n502.000,5\t5.501.500\t1\t2\n530,123\t5 501 500\t\t\n",
          "Lat,Min,Sec,NS,Long W,Min,Sec\n50,1,12,S,10,1,12\n",
          "a b\n10d01m12s -5:1:2\n", 'id|Lat/Long\n1|(50.02, 10.02)\n2|"50°N ""10°E"\n',
          'id,WKT\n1,"SRID=4326;MULTILINESTRING((0 0,1 0,1 1,0 0),(5 5,5 6))"\n2,POINT(1 2)\n',
          'geom\n0101000020E6100000000000000000F03F0000000000000040\n'
          '"{""type"":""Point"",""coordinates"":[1,2]}"']
CELLS = ["50° 1′ 12,5″ S", '="5.0E+01"', "1'234'567.89", "N50.1 E10.2", "POINT_X,stop_lat,Y (east),wkt",
         ".|layername=a|layerid=1"]
MARKUP = ('<?xml version="1.0" encoding="windows-1251"?><kml>Тверь<Placemark>'
          '<coordinates>1,5,2,5</coordinates></Placemark><wpt lat="1,5"/></kml>')


def zipped(members: dict[str, bytes], method: int) -> bytes:
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", method) as writer:
        for name, content in members.items():
            writer.writestr(name, content)
    return archive.getvalue()


def zips() -> list[bytes]:
    inner = zipped({"doc.kml": b"<kml/>"}, zipfile.ZIP_STORED)
    members = {"a/b.shp": b"shape", "a/B.DBF": b"table", "../c.gdb/d": b"0" * 99, "e.kmz": inner,
               "f.xlsx": inner, "__MACOSX/._b.shp": b""}
    return [inner, zipped(members, zipfile.ZIP_STORED), zipped(members, zipfile.ZIP_DEFLATED)]


def shapefile() -> bytes:
    """One shape, in three parts of 128 bytes."""
    shapes = bytes(24) + struct.pack(">i", 64) + bytes(72) + struct.pack(">ii", 1, 10)
    index = bytes(24) + struct.pack(">i", 54) + bytes(72) + struct.pack(">ii", 50, 10)
    return b"".join(part.ljust(128, b"\0") for part in (shapes, index, struct.pack("<iiHH", 3, 1, 65, 2)))


def main(folder: Path) -> None:
    # In the order of the readers in reader_fuzz.cpp.
    seeds = [[text.encode(encoding) for text in TABLES for encoding in ("utf-8", "utf-16", "cp1252")],
             [text.encode() for text in CELLS],
             [MARKUP.encode(encoding) for encoding in ("cp1251", "utf-8-sig", "utf-16-be", "utf-32")],
             zips(), [shapefile()]]
    folder.mkdir(exist_ok=True)
    for reader, inputs in enumerate(seeds):
        for number, content in enumerate(inputs):
            (folder / f"seed-{reader}-{number}").write_bytes(bytes([reader, 7 * number % 60]) + content)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
