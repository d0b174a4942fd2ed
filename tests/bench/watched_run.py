"""Runs placefacilities inside QGIS, and prints as JSON when it showed progress and when it returned.

    watched_run.py PARAMETERS_AS_JSON [SECONDS_UNTIL_CANCELLING]
"""
import json
import os
import sys
import threading
import time

from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, os.environ["QGIS_PLUGINPATH"])
    plugin = __import__("facilitycover").classFactory(None)
    plugin.initProcessing()
    algorithm = application.processingRegistry().createAlgorithmById("facilitycover:placefacilities")
    feedback, steps, start = QgsProcessingFeedback(), [], time.monotonic()
    feedback.progressChanged.connect(lambda _: steps.append(time.monotonic() - start))
    for moment in sys.argv[2:]:
        threading.Timer(float(moment), feedback.cancel).start()
    results, _ = algorithm.run(json.loads(sys.argv[1]), QgsProcessingContext(), feedback)
    print(json.dumps({"steps": steps, "seconds": time.monotonic() - start, "finished": bool(results)}),
          flush=True)
    os._exit(0)  # without waiting for the timer


if __name__ == "__main__":
    main()
