#include "algorithms/provider.h"
#include "support.h"

#include <qgsapplication.h>
#include <qgsprocessingmodelalgorithm.h>
#include <qgsprocessingregistry.h>

/// The provider as scripts, models and the real qgis_process meet it.
class BatchTest : public QObject {
    Q_OBJECT

    using Source = QgsProcessingModelChildParameterSource;

private slots:
    void everyAlgorithmAndParameterHasHelp() {
        const QgsProcessingProvider* provider =
            QgsApplication::processingRegistry()->providerById("facilitycover");
        QStringList names;
        for (const QgsProcessingAlgorithm* algorithm : provider->algorithms()) {
            names << algorithm->name();
            QVERIFY(!algorithm->shortHelpString().isEmpty() && algorithm->tags().contains("p-center"));
            for (const QgsProcessingParameterDefinition* parameter : algorithm->parameterDefinitions())
                QVERIFY2(!parameter->help().isEmpty(), qPrintable(parameter->name()));
        }
        QCOMPARE(
            names.join(' '),
            "assesssites comparecounts coverfolder fewestfacilities leasttravel mostserved placefacilities");
    }

    void qgisProcessCoversACountryOfTheWorldMap() {
        const QString poland = QgsApplication::pkgDataPath() +
                               "/resources/data/world_map.gpkg|layername=countries|subset=NAME = 'Poland'";
        const QString output = scratch("Polska ż.gpkg");
        const Result result =
            runQgisProcess("facilitycover:placefacilities", {"INPUT=" + poland, "COUNT=5", "EFFORT=0",
                                                             "OUTPUT=" + output, "BUFFERS=" + output});
        CHECK_RAN(result);
        const QgsGeometry country = unionOf(featuresOf(poland));
        QCOMPARE(result.features().size(), 5);
        QVERIFY(unionOf(result.features("BUFFERS")).contains(country));
        QVERIFY(result.radius() > 170000 && result.radius() < 190000);
    }

    void qgisProcessTakesAFieldAndReportsAnError() {
        const QStringList arguments{
            "INPUT=" + writeLayer("region.shp", utm, {{plot(), {1}}, {plot(), {2}}}, "n:int"),
            "EACH_FEATURE=true", "OUTPUT=" + scratch("sites.shp")};
        const Result result =
            runQgisProcess("facilitycover:placefacilities", arguments + QStringList("COUNT=field:n"));
        CHECK_RAN(result);
        QCOMPARE(result.features().size(), 3);
        CHECK_NEAR(result.radius(), plotRadius, 1e-6);
        CHECK_HAS(runQgisProcess("facilitycover:placefacilities", arguments + QStringList("COUNT=0")).error,
                  "1 or more");
    }

    void aSavedModelChainsWithNativeAlgorithms() {
        QgsProcessingModelAlgorithm model("Buffer, place, buffer");
        model.addModelParameter(new QgsProcessingParameterFeatureSource("road"),
                                QgsProcessingModelParameter("road"));
        QgsProcessingModelChildAlgorithm corridor("native:buffer");
        corridor.setChildId("corridor");
        corridor.addParameterSources("INPUT", {Source::fromModelParameter("road")});
        corridor.addParameterSources("DISTANCE", {Source::fromStaticValue(1000)});
        corridor.addParameterSources("END_CAP_STYLE", {Source::fromStaticValue(1)}); // flat
        QgsProcessingModelChildAlgorithm place("facilitycover:placefacilities");
        place.setChildId("place");
        place.addParameterSources("INPUT", {Source::fromChildOutput("corridor", "OUTPUT")});
        place.addParameterSources("COUNT", {Source::fromStaticValue(2)});
        QgsProcessingModelChildAlgorithm discs("native:buffer");
        discs.setChildId("discs");
        discs.addParameterSources("INPUT", {Source::fromChildOutput("place", "OUTPUT")});
        discs.addParameterSources("DISTANCE", {Source::fromChildOutput("place", "RADIUS")});
        QgsProcessingModelOutput output("result");
        output.setChildId("discs");
        output.setChildOutputName("OUTPUT");
        discs.setModelOutputs({{"result", output}});
        // QGIS's own algorithms are known only to qgis_process, which works out the model's outputs afresh.
        model.setChildAlgorithms({{"corridor", corridor}, {"place", place}, {"discs", discs}});
        QVERIFY(model.toFile(scratch("chain.model3")));

        const QString road = writeLayer("road.gpkg", utm, {{"LINESTRING(500000 5500000,508000 5500000)"}});
        const QString path = scratch("discs.gpkg");
        CHECK_RAN(runQgisProcess(scratch("chain.model3"),
                                 {"road=" + road, "discs:result=" + path, "result=" + path}));
        const QgsFeatureList written = featuresOf(path);
        QCOMPARE(column(written, "site_id"), (QStringList{"1", "2"}));
        CHECK_NEAR(written.first().geometry().boundingBox().width() / 2, std::hypot(2000, 1000) / utmScale,
                   1e-5);
    }

    void aRunOutlivesTheUnloadingOfThePlugin() {
        Feedback feedback;
        feedback.onInfo = [](const QString&) { facilitycover_unload(); };
        const QVariantMap parameters{{"INPUT", writeLayer("region.gpkg", utm, {{plot()}})},
                                     {"COUNT", 2},
                                     {"OUTPUT", scratch("sites.gpkg")}};
        const Result result = run("placefacilities", parameters, {}, &feedback);
        QVERIFY(QgsApplication::processingRegistry()->providerById("facilitycover") == nullptr);
        QCOMPARE(facilitycover_load(""), 0);
        QCOMPARE(result.features().size(), 2);
        CHECK_RAN(placeOne(parameters["INPUT"]));
    }
};

const bool batchSuite = addSuite<BatchTest>("batch");
#include "batch_test.moc"
