"""Writes and reads the points of the benchmarks."""
from pathlib import Path
from typing import Optional, Sequence

from osgeo import ogr, osr

WEIGHT = "weight"

Points = list[tuple[float, float]]


def write_points(path: Path, points: Points, weights: Optional[Sequence[float]] = None,
                 epsg: int = 3857) -> Path:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(epsg)
    path.unlink(missing_ok=True)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = dataset.CreateLayer(path.stem, crs, ogr.wkbPoint)
    if weights:
        layer.CreateField(ogr.FieldDefn(WEIGHT, ogr.OFTReal))
    layer.StartTransaction()
    for index, (x, y) in enumerate(points):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({x!r} {y!r})"))
        if weights:
            feature.SetField(0, weights[index])
        layer.CreateFeature(feature)
    layer.CommitTransaction()
    return path


def read_points(source: object) -> Points:
    """Of a file's first layer, or of "file|layername=name"."""
    path, _, name = str(source).partition("|layername=")
    dataset = ogr.Open(path)
    return [feature.GetGeometryRef().GetPoint_2D() for feature in dataset.GetLayer(name or 0)]
