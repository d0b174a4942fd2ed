"""batch_dialog_test.py PLUGINS: QGIS's own batch dialog runs two rows, with optional outputs left blank."""
import json
import os
import sys
import tempfile
import time
import unittest
from pathlib import Path

from qgis.core import QgsApplication, QgsProject, QgsVectorLayer


def write_square(path, side):
    ring = [[0, 0], [side, 0], [side, side], [0, side], [0, 0]]
    path.write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    return str(path)


class BatchDialogTest(unittest.TestCase):
    def run_rows(self, algorithm, rows):
        from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
        from processing.tools.dataobjects import createContext
        QgsProject.instance().clear()
        dialog = BatchAlgorithmDialog(QgsApplication.processingRegistry().createAlgorithmById(algorithm))
        dialog.show()  # QGIS 3.44 deletes a hidden dialog when its run ends
        panel = dialog.mainWidget()
        panel.checkLoadLayersOnCompletion.setChecked(True)
        while panel.batchRowCount() < len(rows):
            panel.addRow()
        for row, values in enumerate(rows):
            for name, value in values.items():
                column = panel.parameter_to_column[name]
                if dialog.algorithm().parameterDefinition(name).isDestination():
                    panel.tblParameters.cellWidget(row + 1, column).setValue(str(value))
                else:
                    panel.wrappers[row][column].setParameterValue(value, createContext())
        dialog.runAlgorithm()
        # QGIS 3.40 runs the rows in the background, and enables the table again after the last.
        deadline = time.monotonic() + 300
        while not panel.isEnabled():
            self.assertLess(time.monotonic(), deadline)
            QgsApplication.processEvents()
            time.sleep(0.01)
        return sorted(layer.featureCount() for layer in QgsProject.instance().mapLayers().values())

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(dir=os.environ["QGIS_CUSTOM_CONFIG_PATH"]))

    def test_two_rows_with_a_blank_output(self):
        folder = self.folder
        loaded = self.run_rows("facilitycover:placefacilities", [
            dict(INPUT=write_square(folder / "a.geojson", 1), COUNT=2, EFFORT=0, OUTPUT=folder / "a.gpkg",
                 BUFFERS=""),
            dict(INPUT=write_square(folder / "b.geojson", 2), COUNT=3, EFFORT=0, OUTPUT=folder / "b.gpkg",
                 BUFFERS=folder / "discs.gpkg")])
        counts = {path.stem: QgsVectorLayer(str(path)).featureCount() for path in folder.glob("*.gpkg")}
        self.assertEqual(counts, {"a": 2, "b": 3, "discs": 3})
        self.assertEqual(loaded, [2, 3, 3])

    def test_a_folder_loads_its_four_layers(self):
        write_square(self.folder / "a.geojson", 1)
        loaded = self.run_rows("facilitycover:coverfolder", [
            dict(FOLDER=str(self.folder), COUNT=2, EFFORT=0, OUTPUT=self.folder / "out.gpkg")])
        self.assertEqual(loaded, [1, 2, 2, 2])


def main(plugins):
    with tempfile.TemporaryDirectory() as profile:
        for variable in ("QGIS_CUSTOM_CONFIG_PATH", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"):
            os.environ[variable] = profile
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        application = QgsApplication([], True, profile)
        application.initQgis()
        sys.path[:0] = [plugins, QgsApplication.pkgDataPath() + "/python/plugins"]
        from facilitycover import classFactory
        from processing.core.Processing import Processing
        Processing.initialize()
        plugin = classFactory(None)
        plugin.initProcessing()
        passed = unittest.main(argv=sys.argv[:1], exit=False).result.wasSuccessful()
    # QGIS's dialogs cannot be torn down in order without the desktop around them.
    os._exit(0 if passed else 1)


if __name__ == "__main__":
    main(sys.argv[1])
