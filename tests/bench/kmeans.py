"""The usual recipe in QGIS, for comparison: random points, k-means clustering, mean coordinates."""
import math
import os
from functools import cache
from pathlib import Path
from typing import Any

POINTS = 10_000


@cache
def application() -> Any:
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    started = QgsApplication([], False)
    started.initQgis()
    started.processingRegistry().addProvider(QgsNativeAlgorithms(started.processingRegistry()))
    return started


def native(name: str, source: Any, **values: object) -> Any:
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback
    context = QgsProcessingContext()
    algorithm = application().processingRegistry().createAlgorithmById(f"native:{name}")
    values.update(INPUT=source, OUTPUT="memory:")
    results, done = algorithm.run(values, context, QgsProcessingFeedback())
    if not done:
        raise RuntimeError(f"native:{name} failed")
    return context.takeResultLayer(results["OUTPUT"])


def equal_area_crs(layer: Any) -> str:
    """About the middle of a layer in degrees, which may lie across the antimeridian."""
    vertices = [vertex for feature in layer.getFeatures() for vertex in feature.geometry().vertices()]
    longitudes = [math.radians(vertex.x()) for vertex in vertices]
    east, north = sum(map(math.sin, longitudes)), sum(map(math.cos, longitudes))
    latitude = sum(vertex.y() for vertex in vertices) / len(vertices)
    return f"PROJ:+proj=laea +datum=WGS84 +lon_0={math.degrees(math.atan2(east, north))} +lat_0={latitude}"


def kmeans_sites(path: Path, count: int, plane: bool) -> list[list[float]]:
    application()
    from qgis.core import QgsVectorLayer
    region = QgsVectorLayer(str(path))
    flat = region if plane else native("reprojectlayer", region, TARGET_CRS=equal_area_crs(region))
    points = native("randompointsinpolygons", native("collect", native("fixgeometries", flat)),
                    POINTS_NUMBER=POINTS, SEED=1)
    sites = native("meancoordinates", native("kmeansclustering", points, CLUSTERS=count), UID="CLUSTER_ID")
    sites = sites if plane else native("reprojectlayer", sites, TARGET_CRS=region.crs())
    return [list(site.geometry().asPoint()) for site in sites.getFeatures()]
