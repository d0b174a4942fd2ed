#include "support.h"

#include <qgslinestring.h>
#include <qgspolygon.h>
#include <qgsproject.h>

/// Awkward geometries and sources give the clean file's answer, or an error that names the cause.
class GeometryTest : public QObject {
    Q_OBJECT

private slots:
    void awkwardShapesGiveTheCleanAnswer_data() {
        QTest::addColumn<QStringList>("shapes");
        QTest::addColumn<double>("area");
        QTest::addColumn<QString>("warning");
        const auto rings = [](const QString& polygon) { return polygon.mid(polygon.indexOf('(')); };
        QTest::newRow("Z and M") << QStringList(
                                        "POLYGON ZM ((500000 5500000 1 2,504000 5500000 900 2,504000 5503000 "
                                        "5 2,500000 5503000 7 2,500000 5500000 1 2))")
                                 << 12e6 << "";
        QTest::newRow("bow tie") << QStringList("POLYGON((500000 5500000,504000 5503000,504000 5500000,"
                                                "500000 5503000,500000 5500000))")
                                 << 6e6 << "repaired: 1";
        QTest::newRow("overlapping parts") << QStringList("MULTIPOLYGON(" + rings(box(0, 0, 3000, 3000)) +
                                                          ',' + rings(box(1000, 0, 3000, 3000)) + ')')
                                           << 12e6 << "";
        QTest::newRow("overlapping features")
            << QStringList{box(0, 0, 3000, 3000), box(1000, 0, 3000, 3000)} << 12e6 << "";
        QTest::newRow("null and empty")
            << QStringList{plot(), "", "POLYGON EMPTY"} << 12e6 << "empty geometry: 2";
        QTest::newRow("no area") << QStringList{plot(), box(9000, 0, 0, 10)} << 12e6 << "no area: 1";
        QTest::newRow("collection") << QStringList("GEOMETRYCOLLECTION(" + spot(9000, 0) + ',' + plot() + ')')
                                    << 12e6 << "";
    }

    void awkwardShapesGiveTheCleanAnswer() {
        QFETCH(QStringList, shapes);
        QFETCH(double, area);
        QFETCH(QString, warning);
        QList<Row> rows;
        for (const QString& shape : shapes)
            rows << Row{shape};
        const Result result = placeOne(writeLayer("region.gpkg", utm, rows));
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), plotRadius, 1e-6);
        CHECK_NEAR(unionOf(result.features("ZONES")).area(), area, 1e-6);
        CHECK_HAS(result.warnings, warning);
        QCOMPARE(result.warnings.isEmpty(), warning.isEmpty());
    }

    void anArcIsCoveredAndNotOnlyItsChords() {
        const QString disc = "CURVEPOLYGON(CIRCULARSTRING(499000 5500000,501000 5500000,499000 5500000))";
        const Result result = placeOne(writeLayer("disc.gpkg", utm, {{disc}}), {{"MEASURE", 1}});
        QVERIFY(result.radius() >= 1000);
        CHECK_NEAR(result.radius(), 1000, 1e-6);
    }

    void pointsAmongPolygonsAreSkipped() {
        const QString input = writeFile("mixed.geojson", R"({"type":"FeatureCollection","features":[
            {"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[50,50]}},
            {"type":"Feature","properties":{},"geometry":{"type":"Polygon",
             "coordinates":[[[0,0],[4,0],[4,3],[0,3],[0,0]]]}}]})");
        const Result result = placeOne(input, {{"MEASURE", 1}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 2.5, 1e-9);
        CHECK_HAS(result.warnings, "points or lines: 1");
    }

    void coordinatesMustBeNumbers() {
        for (const QByteArray& value : {QByteArray("NaN"), QByteArray("Infinity")}) {
            const QString input =
                writeFile(value + ".geojson", R"({"type":"Polygon","coordinates":[[[0,0],[4,0],[4,)" + value +
                                                  "],[0,3],[0,0]]]}");
            CHECK_HAS(placeOne(input).error, "infinite or not a number");
        }
    }

    void layersWithoutPolygonsAreRefused() {
        CHECK_HAS(placeOne(writeLayer("none.gpkg", utm, {})).error, "no polygons");
        CHECK_HAS(placeOne(writeLayer("points.gpkg", utm, {{spot(0, 0)}})).error, "only points");
        CHECK_HAS(placeOne(writeLayer("lines.gpkg", utm, {{"LINESTRING(0 0,1 1)"}})).error, "only lines");
    }

    void aTruncatedShapefileIsNotCoveredInPart() {
        const QString input = writeLayer("cut.shp", utm, {{plot()}, {plot(9000)}});
        QVERIFY(QFile::resize(input, QFileInfo(input).size() - 40));
        CHECK_HAS(placeOne(input).error, "truncated");
    }

    void aDamagedGeoPackageIsNotCoveredInPart() {
        QList<Row> rows;
        for (int k = 0; k < 400; ++k)
            rows << Row{plot(k), {k == 300 ? "here" : "fine"}};
        QByteArray bytes = readFile(writeLayer("whole.gpkg", utm, rows));
        constexpr int pageBytes = 4096;
        const int page = static_cast<int>(bytes.lastIndexOf("here")) / pageBytes;
        const QString input =
            writeFile("damaged.gpkg", bytes.replace(page * pageBytes, pageBytes, QByteArray(pageBytes, 0)));
        CHECK_HAS(placeOne(input).error, "INPUT: The file is truncated or damaged");
        CHECK_HAS(placeOne(scratch("whole.gpkg"), {{"EXCLUDED", input}}).error, "EXCLUDED: The file");
    }

    void tooManyVerticesAreRefused() {
        const QVector<double> zeros(10'000'001);
        QgsFeature feature;
        auto polygon = std::make_unique<QgsPolygon>();
        polygon->setExteriorRing(new QgsLineString(zeros, zeros));
        feature.setGeometry(std::move(polygon));
        QgsVectorLayer layer("Polygon?crs=" + utm, "huge", "memory");
        QVERIFY(layer.dataProvider()->addFeature(feature));
        CHECK_HAS(placeOne(QVariant::fromValue(&layer)).error, "limit of 10000000 vertices");
    }

    void selectionsAndFiltersAreRespected() {
        const QString input =
            writeLayer("Районы 区 2024/two plots.gpkg", utm, {{plot(), {"a"}}, {plot(50000), {"b"}}});
        CHECK_NEAR(placeOne(input + "|subset=note = 'a'").radius(), plotRadius, 1e-6);

        auto* layer = new QgsVectorLayer(input, "plots");
        QgsProject::instance()->addMapLayer(layer);
        layer->selectByExpression("note = 'a'");
        const double selected =
            placeOne(QVariant::fromValue(QgsProcessingFeatureSourceDefinition(layer->id(), true))).radius();
        const double all = placeOne(layer->id()).radius();
        QgsProject::instance()->clear();
        CHECK_NEAR(selected, plotRadius, 1e-6);
        QVERIFY(all > 25000);
    }

    void badNumbersAreRefused_data() {
        QTest::addColumn<QVariant>("count");
        QTest::addColumn<QString>("cause");
        QTest::newRow("zero") << QVariant(0) << "1 or more";
        QTest::newRow("negative") << QVariant(-3) << "1 or more";
        QTest::newRow("fraction") << QVariant(2.5) << "whole number";
        QTest::newRow("words") << QVariant("five") << "must be a number";
        QTest::newRow("beyond an int") << QVariant(1e12) << "over the limit";
    }

    void badNumbersAreRefused() {
        QFETCH(QVariant, count);
        QFETCH(QString, cause);
        CHECK_HAS(placeOne(writeLayer("region.gpkg", utm, {{plot()}}), {{"COUNT", count}}).error, cause);
    }

    void tooManySitesInAllAreRefusedAtOnce() {
        const QString input = writeLayer("region.gpkg", utm, {{plot()}});
        CHECK_HAS(run("comparecounts", {{"INPUT", input}, {"MAX_COUNT", 5000}}).error, "limit");
        CHECK_HAS(run("fewestfacilities", {{"INPUT", input}, {"MAX_DISTANCE", 0.01}}).error, "limit");
    }
};

const bool geometrySuite = addSuite<GeometryTest>("geometry");
#include "geometry_test.moc"
