"""Seeded shapes, and the files that hold them."""
import math
import random
from pathlib import Path
from typing import Iterable

from osgeo import ogr, osr

Spot = tuple[float, float]


def polygon(ring: list[Spot]) -> ogr.Geometry:
    return ogr.CreateGeometryFromWkt(f"POLYGON(({','.join(f'{x!r} {y!r}' for x, y in ring + ring[:1])}))")


def point(spot: Spot) -> ogr.Geometry:
    return ogr.CreateGeometryFromWkt(f"POINT({spot[0]!r} {spot[1]!r})")


def blob(numbers: random.Random, centre: Spot, width: float) -> ogr.Geometry:
    """A jagged polygon that is about so wide."""
    corners = numbers.randint(4, 14)
    turns = [2 * math.pi * (k + numbers.uniform(0, 0.5)) / corners for k in range(corners)]
    reaches = [width * numbers.uniform(0.3, 0.6) for _ in turns]
    return polygon([(centre[0] + reach * math.cos(turn), centre[1] + reach * math.sin(turn))
                    for turn, reach in zip(turns, reaches)])


def spots_in(numbers: random.Random, shape: ogr.Geometry, count: int) -> list[Spot]:
    west, east, south, north = shape.GetEnvelope()
    prepared = shape.CreatePreparedGeometry()
    spots: list[Spot] = []
    while len(spots) < count:
        spot = numbers.uniform(west, east), numbers.uniform(south, north)
        if prepared.Intersects(point(spot)):
            spots.append(spot)
    return spots


def save(path: Path, crs: str, shapes: list[ogr.Geometry], counts: Iterable[int] = ()) -> Path:
    """A GeoPackage or shapefile whose features are numbered from 1, with the counts in the field n."""
    path.unlink(missing_ok=True)
    reference = osr.SpatialReference()
    reference.SetFromUserInput(crs)
    driver = ogr.GetDriverByName("ESRI Shapefile" if path.suffix == ".shp" else "GPKG")
    dataset = driver.CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, reference, shapes[0].GetGeometryType())
    layer.CreateField(ogr.FieldDefn("n", ogr.OFTInteger))
    layer.StartTransaction()
    remaining = iter(counts)
    for shape in shapes:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(shape)
        feature["n"] = next(remaining, None)
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path
