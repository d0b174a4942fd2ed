#include "support.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvectorlayerutils.h>

#include <QTextDocumentFragment>

#include <thread>

/// Layers as the desktop and scripts hand them over.
class ReadingTest : public QObject {
    Q_OBJECT

    static QgsVectorLayer* load(const QString& source, const QString& provider = "ogr") {
        return qobject_cast<QgsVectorLayer*>(
            QgsProject::instance()->addMapLayer(new QgsVectorLayer(source, "layer", provider)));
    }

    static QList<Row> strip(int plots) {
        QList<Row> rows;
        for (int k = 0; k < plots; ++k)
            rows << Row{box(10 * k, 0, 10, 10), {QString::number(k)}};
        return rows;
    }

    /// The INPUT of the command in the report.
    static QString citedInput() {
        const QString page = QTextDocumentFragment::fromHtml(readFile(scratch("report.html"))).toPlainText();
        return QRegularExpression("--INPUT='?(.*?)'? --").match(page).captured(1).replace("'\\''", "'");
    }

private slots:
    void cleanup() { QgsProject::instance()->clear(); }

    void aDamagedDatabaseIsAnErrorThroughItsOwnProvider() {
        const QString path = writeSpatialite("plots.sqlite", strip(2000));
        QByteArray bytes = readFile(path);
        const QString table = QString("dbname='%1' table=\"plots\" (geometry)").arg(path);
        QgsVectorLayer* whole = load(table, "spatialite");
        CHECK_NEAR(placeOne(whole->id()).radius(), 10000 / utmScale, 1e-5);
        QgsProject::instance()->clear();
        const int root =
            sqlValue(path,
                     "SELECT pageno FROM dbstat WHERE name = 'plots' AND pagetype = 'leaf' LIMIT 1 OFFSET 20")
                .toInt();
        const int size = sqlValue(path, "PRAGMA page_size").toInt();
        QVERIFY(root > 0);
        writeFile("plots.sqlite", bytes.replace((root - 1) * size, size, QByteArray(size, '\0')));
        CHECK_HAS(placeOne("spatialite://" + table).error, "could not be read to its end");
        CHECK_HAS(
            placeOne(writeLayer("plot.gpkg", utm, {{plot()}}), {{"EXCLUDED", "spatialite://" + table}}).error,
            "EXCLUDED");
    }

    void aShapefileWithZerosInItsMiddleIsAnError() {
        const QString path = writeLayer("plots.shp", utm, strip(200));
        writeFile("plots.shp", readFile(path).replace(8192, 4096, QByteArray(4096, '\0')));
        CHECK_HAS(placeOne(path).error, "zeros in place of shape");
    }

    void aSourceThatGivesFewerFeaturesThanItCountedIsAnError() {
        const QByteArray row = '"' + plot().toUtf8() + "\"\n";
        const QString path = writeFile("plots.csv", "wkt\n" + row + row + row);
        QgsVectorLayer* layer =
            load(QUrl::fromLocalFile(path).toString() + "?type=csv&wktField=wkt&crs=" + utm, "delimitedtext");
        CHECK_RAN(placeOne(layer->id()));
        writeFile("plots.csv", "wkt\n" + row);
        CHECK_HAS(placeOne(layer->id()).error, "ended after 1 of its 3 features");
    }

    void layersMayBeRemovedDuringABackgroundRun() {
        const QVariantMap parameters{
            {"INPUT", load(writeLayer("region.gpkg", utm, {{plot()}}))->id()},
            {"EXISTING", load(writeLayer("depot.gpkg", utm, {{spot(2000, 1500)}}))->id()},
            {"COUNT", 0},
            {"OUTPUT", scratch("sites.gpkg")},
            {"REPORT", scratch("report.html")}};
        const std::unique_ptr<QgsProcessingAlgorithm> algorithm(
            QgsApplication::processingRegistry()->createAlgorithmById("facilitycover:placefacilities"));
        QgsProcessingContext context;
        context.setProject(QgsProject::instance());
        Feedback feedback;
        QVERIFY(algorithm->prepare(parameters, context, &feedback));
        QgsProject::instance()->removeAllMapLayers();
        QVariantMap results;
        std::thread([&] {
            try {
                results = algorithm->runPrepared(parameters, context, &feedback);
            } catch (const QgsProcessingException& error) {
                feedback.pushWarning(error.what());
            }
        }).join();
        QCOMPARE(feedback.warnings, QString());
        algorithm->postProcess(context, &feedback);
        CHECK_NEAR(results["RADIUS"].toDouble(), plotRadius, 1e-6);
        QCOMPARE(citedInput(), scratch("region.gpkg"));
    }

    void featuresThatAreNotYetSavedAreUsed() {
        const auto digitise = [](QgsVectorLayer* layer, const QString& wkt) {
            layer->startEditing();
            QgsFeature feature = QgsVectorLayerUtils::createFeature(layer, QgsGeometry::fromWkt(wkt));
            feature.setAttribute("fid", layer->dataProvider()->defaultValueClause(0)); // as the form does
            layer->addFeature(feature);
            return layer->id();
        };
        const Result result =
            placeOne(digitise(load(writeLayer("region.gpkg", utm, {{plot()}})), plot(9000)),
                     {{"EXISTING", digitise(load(writeLayer("depots.gpkg", utm, {{spot(2000, 1500)}})),
                                            spot(11000, 1500))},
                      {"EACH_FEATURE", true},
                      {"COUNT", 0},
                      {"OUTPUT", scratch("sites.gpkg")}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), plotRadius, 1e-5);
        QStringList keys = column(result.features(), "fid_2") + column(result.features(), "fid_3");
        keys.sort();
        QCOMPARE(keys.join(','), ",,1,1");
    }

    void aJoinOfNumbersToTextIsNoDamage() {
        QgsVectorLayer* region = load(writeLayer("region.gpkg", utm, {{plot()}}));
        QgsVectorLayerJoinInfo join;
        join.setJoinLayer(load(writeFile("counts.csv", "key,n\n1,2\n")));
        join.setJoinFieldName("key");
        join.setTargetFieldName("fid");
        join.setPrefix("wanted_");
        join.setUsingMemoryCache(false);
        QVERIFY(region->addJoin(join));
        const Result result = placeOne(region->id(), {{"COUNT", "field:wanted_n"}});
        CHECK_RAN(result);
        QCOMPARE(result.features().size(), 2);
    }

    void anExpressionMeasuresAlikeInALayerAndInAFolder() {
        QgsProject::instance()->setCrs(QgsCoordinateReferenceSystem("EPSG:4326"));
        QgsProject::instance()->setEllipsoid("EPSG:7030");
        const QString input =
            writeLayer("in/region.gpkg", "EPSG:4326", {{"POLYGON((10 50,11 50,11 51,10 51,10 50))"}});
        const QVariant count = QVariant::fromValue(QgsProperty::fromExpression("ceil($area / 1e9)"));
        QCOMPARE(placeOne(input, {{"COUNT", count}}).values["SITE_COUNT"].toInt(), 8);
        QVariantMap folder{
            {"FOLDER", scratch("in")}, {"COUNT", count}, {"RESUME", true}, {"OUTPUT", scratch("out.gpkg")}};
        QCOMPARE(run("coverfolder", folder).values["SITE_COUNT"].toInt(), 8);
        QgsProject::instance()->setEllipsoid("NONE");
        CHECK_HAS(run("coverfolder", folder).error, "ELLIPSOID was EPSG:7030");
    }

    void anOverrideThatIsSwitchedOffIsIgnored() {
        const QString input = writeLayer("region.gpkg", utm, {{plot()}});
        const QVariant off = QVariant::fromValue(QgsProperty::fromExpression("2", false));
        QCOMPARE(placeOne(input, {{"COUNT", off}}).values["SITE_COUNT"].toInt(), 5);
        CHECK_HAS(run("fewestfacilities", {{"INPUT", input}, {"MAX_DISTANCE", off}}).error,
                  "MAX_DISTANCE has no value");
    }

    void theReportsCommandKeepsALimitAndASelection_data() {
        QTest::addColumn<QString>("file");
        for (const char* file : {"plots.gpkg", "plots.shp", "plots.geojson", "plots.sqlite"})
            QTest::newRow(file) << file;
    }
    void theReportsCommandKeepsALimitAndASelection() {
        QFETCH(QString, file);
        QgsVectorLayer* layer =
            file.endsWith("sqlite")
                ? load(QString("dbname='%1' table=\"plots\" (geometry)").arg(writeSpatialite(file, strip(9))),
                       "spatialite")
                : load(writeLayer(file, utm, strip(9)));
        layer->selectByExpression("note IN ('2', '3', '7')");
        for (const bool selected : {false, true}) {
            const QgsProcessingFeatureSourceDefinition part(layer->id(), selected, selected ? -1 : 4);
            const Result result = placeOne(QVariant::fromValue(part), {{"REPORT", scratch("report.html")}});
            CHECK_NEAR(result.radius(), std::hypot(selected ? 30 : 20, 5) / utmScale, 1e-6);
            const Result repeated = placeOne(citedInput());
            CHECK_RAN(repeated);
            CHECK_NEAR(repeated.radius(), result.radius(), 1e-9);
        }
    }

    void theFacesOfASurfaceAreGround_data() {
        QTest::addColumn<QString>("wkt");
        const QString faces = "((5e5 55e5 0,504e3 55e5 0,504e3 5503e3 9,5e5 55e5 0)),((5e5 55e5 0,504e3 "
                              "5503e3 9,5e5 5503e3 0,5e5 55e5 0))";
        QTest::newRow("TIN") << "TIN Z(" + faces + ")";
        QTest::newRow("polyhedron") << "POLYHEDRALSURFACE Z(" + faces + ")";
        QTest::newRow("in a collection")
            << "GEOMETRYCOLLECTION Z(TIN Z(" + faces +
                   "),POLYGON Z((5e5 55e5 0,500001 55e5 0,5e5 5500001 0,5e5 55e5 0)))";
    }
    void theFacesOfASurfaceAreGround() {
        QFETCH(QString, wkt);
        const QString path = translate(writeFile("surface.csv", "id,WKT\n1,\"" + wkt.toUtf8() + "\"\n"),
                                       "in/surface.gpkg", {"-a_srs", utm});
        const Result folder =
            run("coverfolder", {{"FOLDER", scratch("in")}, {"COUNT", 1}, {"OUTPUT", scratch("out.gpkg")}});
        CHECK_RAN(folder);
        CHECK_NEAR(folder.radius(), plotRadius, 1e-6);
        CHECK_NEAR(placeOne(path).radius(), plotRadius, 1e-6);
    }
};

const bool readingSuite = addSuite<ReadingTest>("reading");
#include "reading_test.moc"
