"""What a user does in the desktop, from installing the ZIP to quitting. launch.py runs it inside QGIS."""
import os
import random
import sys
import unittest
from pathlib import Path

import processing
import pyplugin_installer
import qgis.utils
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsFeature, QgsFillSymbol, QgsGeometry,
                       QgsPointXY, QgsProcessingModelAlgorithm, QgsProcessingOutputLayerDefinition,
                       QgsProject, QgsRenderContext, QgsVectorLayer)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QMessageBox
from qgis.utils import iface

import driver

ALGORITHMS = {f"facilitycover:{name}" for name in (
    "placefacilities", "fewestfacilities", "comparecounts", "assesssites", "mostserved", "leasttravel",
    "coverfolder")}
DEPOTS = "Our depots\n\nname;lat;lon\nWarsaw;52,23;21,01\nKraków;50,06;19,94\nPoznań;52,41;16,93\n"
REGIONS = Path.home() / "regions"
LONG_RUN = {"COUNT": 100, "EFFORT": 2}


def write_regions():
    world = Path(QgsApplication.pkgDataPath(), "resources/data/world_map.gpkg")
    REGIONS.mkdir()
    for name in ("Poland", "Czechia"):
        processing.run("native:extractbyattribute", {"INPUT": f"{world}|layername=countries", "FIELD": "NAME",
                                                     "VALUE": name, "OUTPUT": str(REGIONS / f"{name}.gpkg")})


def poland():
    layer = QgsVectorLayer(str(REGIONS / "Poland.gpkg"), "Poland")
    layer.renderer().setSymbol(QgsFillSymbol.createSimple({"color": "#ece5d3", "outline_color": "#7d7565"}))
    return QgsProject.instance().addMapLayer(layer)


def depots():
    path = Path.home() / "depots.csv"
    path.write_text(DEPOTS, "utf-8")
    layer = QgsVectorLayer(str(path), "Depots")
    return QgsProject.instance().addMapLayer(layer, False)


def grid_of_roads():
    roads = QgsVectorLayer("LineString?crs=EPSG:2180", "Roads", "memory")
    steps = range(0, 300_001, 50_000)
    for across in steps:
        for points in ([(across, up) for up in steps], [(along, across) for along in steps]):
            road = QgsFeature()
            road.setGeometry(QgsGeometry.fromPolylineXY([QgsPointXY(350_000 + x, 320_000 + y)
                                                         for x, y in points]))
            roads.dataProvider().addFeature(road)
    return QgsProject.instance().addMapLayer(roads, False)


def customers():
    layer = QgsVectorLayer("Point?crs=EPSG:2180&field=people:integer", "Customers", "memory")
    draw = random.Random(1)
    for _ in range(300):
        customer = QgsFeature(layer.fields())
        customer.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(draw.gauss(520_000, 70_000),
                                                                draw.gauss(480_000, 60_000))))
        customer["people"] = draw.randint(1, 100)
        layer.dataProvider().addFeature(customer)
    return QgsProject.instance().addMapLayer(layer, False)


def loaded():
    return QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject.instance())


def legend_labels(layer):
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def ours_in_toolbox(search="facility"):
    return {found for found in driver.search_toolbox(search) if found.startswith("facilitycover:")}


def set_enabled(enabled):
    if enabled:
        assert qgis.utils.loadPlugin("facilitycover") and qgis.utils.startPlugin("facilitycover")
    else:
        assert qgis.utils.unloadPlugin("facilitycover")


def start_long_run(dialog, region):
    dialog.setParameters({"INPUT": region, **LONG_RUN})
    ending = driver.press_run(dialog)
    # The test can look only while the desktop handles its events.
    driver.wait_for(lambda: ending or "so far" in driver.log_of(dialog), "a first radius")
    driver.wait_for(lambda: ending or driver.progress_of(dialog) > 0, "the progress bar")
    assert not ending, driver.log_of(dialog)
    return ending


class Session(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        write_regions()
        driver.arrange_window()
        assert not ours_in_toolbox()
        pyplugin_installer.instance().installFromZipFile(os.environ["TEST_ZIP"])

    def setUp(self):
        project = QgsProject.instance()
        project.clear()
        self.region = poland()
        driver.pause(100)  # QGIS gives the project its first layer's CRS
        project.setCrs(QgsCoordinateReferenceSystem("EPSG:2180"))
        iface.zoomToActiveLayer()
        iface.mapCanvas().zoomByFactor(1.45)

    def run_dialog(self, name, parameters, picture=None):
        """Returns the results, and the loaded layers from the top by the first words of their names."""
        def use(dialog):
            dialog.setParameters(parameters)
            dialog.setGeometry(350, 60, 900, 880)
            driver.screenshot(f"{picture or name}-dialog")
            results = driver.run_to_end(dialog)
            driver.screenshot(f"{picture or name}-log")
            return results

        results = driver.from_toolbox(name, use)
        driver.screenshot(f"{picture or name}-result")
        return results, {layer.name().partition(" (")[0]: layer for layer in driver.legend()}

    def test_the_toolbox_finds_the_algorithms_by_their_tags(self):
        self.assertEqual(ours_in_toolbox("depot"), ALGORITHMS)
        for name in ALGORITHMS:
            icon = QgsApplication.processingRegistry().algorithmById(name).icon()
            self.assertFalse(icon.pixmap(16).isNull())

    def test_help_opens_the_algorithms_page_of_the_manual(self):
        for name in ALGORITHMS:
            def use(dialog):
                return dialog.algorithm().displayName(), driver.press_help(dialog)

            title, url = driver.from_toolbox(name.partition(":")[2], use)
            page = Path(url.toLocalFile())
            self.assertIn(Path(sys.modules["facilitycover"].__file__).resolve().parent, page.parents)
            self.assertIn(f">{title}</h1>", page.read_text("utf-8"))

    def test_a_newcomer_sees_few_parameters(self):
        for name in ALGORITHMS:
            algorithm = QgsApplication.processingRegistry().algorithmById(name)
            shown = [parameter.name() for parameter in algorithm.parameterDefinitions()
                     if not parameter.isDestination() and not parameter.flags() & parameter.FlagAdvanced]
            self.assertLessEqual(len(shown), 12 if name.endswith("folder") else 10, shown)
            # A longer label pushes the buttons out of a dialog of the usual size.
            for parameter in algorithm.parameterDefinitions():
                suffix = " [optional]" if parameter.flags() & parameter.FlagOptional else ""
                self.assertLessEqual(len(parameter.description() + suffix), 46, parameter.description())
            self.assertIn(shown[0], ("INPUT", "DEMAND", "FOLDER"))
            self.assertLess(shown.index("EXISTING"), shown.index("ROADS"))

    def test_placing_loads_named_styled_and_stacked_layers(self):
        results, layers = self.run_dialog("placefacilities", {
            "INPUT": self.region, "COUNT": 6, "EXISTING": depots(),
            **{output: loaded() for output in ("OUTPUT", "BUFFERS", "ZONES", "WORST")}})
        self.assertEqual(list(layers), ["Worst-served point", "Sites", "Buffers", "Zones", "Poland"])
        sites = layers["Sites"]
        self.assertRegex(sites.name(), r"^Sites \(Poland, 1\d\d(\.\d)? km\)$")
        self.assertEqual([layer.featureCount() for layer in layers.values()], [1, 9, 9, 9, 1])
        self.assertEqual({site["radius"] for site in sites.getFeatures()}, {results["RADIUS"]})

        self.assertEqual(legend_labels(sites), ["New site", "Existing site"])
        self.assertEqual([len(list(sites.getFeatures(rule.filterExpression())))
                          for rule in sites.renderer().rootRule().children()], [6, 3])
        self.assertTrue(sites.labelsEnabled())
        self.assertEqual(sites.labeling().settings().fieldName, "site_no")
        for name in ("Buffers", "Zones"):
            self.assertLess(layers[name].renderer().symbol().color().alphaF(), 0.3)
        self.assertEqual(layers["Worst-served point"].renderer().symbol().color().name(), "#ffd43b")

    def test_fewest_facilities_runs_with_the_default_outputs(self):
        results, layers = self.run_dialog("fewestfacilities", {"INPUT": self.region, "MAX_DISTANCE": 120_000})
        self.assertEqual(list(layers), ["Sites", "Buffers", "Poland"])
        self.assertTrue(100_000 < results["RADIUS"] <= 120_000)
        self.assertEqual(legend_labels(layers["Sites"]), ["New site"])

    def test_comparing_counts_shows_one_cover_at_a_time(self):
        _, layers = self.run_dialog("comparecounts", {"INPUT": self.region, "MIN_COUNT": 2, "MAX_COUNT": 6,
                                                      "EXISTING": depots(), "BUFFERS": loaded()})
        for name in ("Sites", "Buffers"):
            rules = layers[name].renderer().rootRule().children()
            self.assertEqual([rule.active() for rule in rules], [False] * 4 + [True])
            self.assertEqual(len(list(layers[name].getFeatures(rules[-1].filterExpression()))), 6 + 3)
        numbers = [site["site_no"] for site in layers["Sites"].getFeatures('"count" = 6')]
        self.assertEqual(numbers, [*range(1, 10)])
        self.assertEqual([row["count"] for row in layers["Summary"].getFeatures()], [2, 3, 4, 5, 6])

    def test_assessing_shows_the_gaps(self):
        _, layers = self.run_dialog("assesssites",
                                    {"INPUT": self.region, "EXISTING": depots(), "MAX_DISTANCE": 170_000})
        self.assertEqual(list(layers), ["Worst-served point", "Sites", "Gaps", "Zones", "Poland"])
        self.assertEqual(legend_labels(layers["Sites"]), ["Existing site"])
        self.assertEqual(layers["Gaps"].renderer().symbol().color().name(), "#e03131")

    def test_by_road_the_roads_come_coloured_by_site(self):
        results, layers = self.run_dialog("placefacilities", {"ROADS": grid_of_roads(), "COUNT": 4,
                                                              "STRATEGY": 1}, "roads")
        self.assertEqual(results["UNIT"], "min")
        self.assertRegex(layers["Sites"].name(), r"min\)$")
        served = layers["Served roads"]
        context = QgsRenderContext()
        context.setExpressionContext(served.createExpressionContext())
        renderer = served.renderer().clone()
        renderer.startRender(context, served.fields())
        colours = set()
        for road in served.getFeatures():
            context.expressionContext().setFeature(road)
            colours.add((road["site_id"], renderer.symbolsForFeature(road, context)[0].color().name()))
        renderer.stopRender(context)
        self.assertEqual([len(set(column)) for column in (colours, *zip(*colours))], [4, 4, 4])

    def test_the_most_served_come_with_discs_of_the_limit(self):
        results, layers = self.run_dialog("mostserved", {"DEMAND": customers(), "WEIGHT_FIELD": "people",
                                                         "COUNT": 4, "MAX_DISTANCE": 50_000})
        served = results["SERVED_WEIGHT"]
        self.assertEqual(sum(site["load"] for site in layers["Sites"].getFeatures()), served)
        self.assertTrue(served <= results["UPPER_BOUND"] < 1.02 * served)
        for disc in layers["Buffers"].getFeatures():
            self.assertAlmostEqual(disc.geometry().boundingBox().width(), 100_000, delta=500)

    def test_the_least_travel_comes_with_each_customers_trip(self):
        results, layers = self.run_dialog("leasttravel", {"DEMAND": customers(), "WEIGHT_FIELD": "people",
                                                          "COUNT": 4, "LINKS": loaded()})
        trips = [(link["people"], link["cost"]) for link in layers["Links"].getFeatures()]
        self.assertEqual(len(trips), 300)
        total = sum(people * cost for people, cost in trips)
        self.assertAlmostEqual(total / sum(people for people, _ in trips), results["MEAN"], places=3)

    def test_covering_a_folder_loads_its_geopackage(self):
        _, layers = self.run_dialog("coverfolder", {"FOLDER": str(REGIONS), "COUNT": 3})
        self.assertEqual(layers["Sites"].featureCount(), 6)
        self.assertEqual(legend_labels(layers["Sites"]), ["New site"])

    def test_the_history_and_a_script_repeat_a_run(self):
        parameters = {"INPUT": self.region, "COUNT": 4, "SEED": 7, "EFFORT": 0}

        def use(dialog):
            dialog.setParameters(parameters)
            return driver.run_to_end(dialog)

        first = driver.from_toolbox("placefacilities", use)
        again = driver.from_history(driver.run_to_end)
        scripted = processing.run("facilitycover:placefacilities", {**parameters, "OUTPUT": "memory:"})
        self.assertEqual([again["RADIUS"], scripted["RADIUS"]], [first["RADIUS"]] * 2)
        self.assertEqual(scripted["OUTPUT"].featureCount(), 4)

    def test_the_model_designer_can_add_each_algorithm(self):
        for name in ALGORITHMS:
            model = QgsProcessingModelAlgorithm()
            algorithm = QgsApplication.processingRegistry().createAlgorithmById(name)
            dialog = ModelerParametersDialog(algorithm, model)
            dialog.show()
            child = dialog.createAlgorithm()
            dialog.close()
            self.assertEqual(child.algorithmId(), name)
            self.assertIn("MEASURE", child.parameterSources())

    def test_disabling_removes_the_algorithms_and_enabling_brings_them_back(self):
        set_enabled(False)
        self.assertEqual(ours_in_toolbox(), set())
        set_enabled(True)
        self.assertEqual(ours_in_toolbox(), ALGORITHMS)

    def test_an_open_dialog_outlives_the_plugin(self):
        def use(dialog):
            dialog.setParameters({"INPUT": self.region, "COUNT": 2})
            set_enabled(False)
            self.addCleanup(set_enabled, True)
            return driver.run_to_end(dialog)

        self.assertEqual(driver.from_toolbox("placefacilities", use)["SITE_COUNT"], 2)

    def test_a_run_outlives_the_plugin_and_can_be_cancelled(self):
        def use(dialog):
            ending = start_long_run(dialog, self.region)
            set_enabled(False)
            set_enabled(True)
            dialog.cancelButton().click()
            return driver.wait_for(lambda: ending, "the cancellation")[0]

        self.assertFalse(driver.from_toolbox("placefacilities", use))
        self.assertEqual(driver.legend(), [self.region])


def quit_during_a_run():
    def agree():
        box = driver.visible_window(lambda window: isinstance(window, QMessageBox))
        if box:
            box.button(QMessageBox.StandardButton.Yes).click()

    def ask_to_quit():
        QgsProject.instance().setDirty(False)
        iface.actionExit().trigger()

    QgsProject.instance().clear()
    region = poland()
    driver.from_toolbox("placefacilities", lambda dialog: start_long_run(dialog, region))
    assert driver.is_running()
    Path.home().joinpath("passed").touch()
    # QGIS offers to cancel the run, and has to be asked again afterwards.
    for action in (agree, ask_to_quit):
        QTimer(iface.mainWindow(), interval=50, timeout=action).start()


def run_all():
    suite = unittest.defaultTestLoader.loadTestsFromTestCase(Session)
    if not unittest.TextTestRunner(sys.__stderr__, verbosity=2).run(suite).wasSuccessful():
        os._exit(1)
    quit_during_a_run()


def abort(*exception):
    """QGIS would show an error in a dialog, and wait for ever."""
    sys.__excepthook__(*exception)
    os._exit(1)


def start():
    sys.excepthook = abort
    QTimer.singleShot(0, run_all)
