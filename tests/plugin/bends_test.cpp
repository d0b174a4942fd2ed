#include "networks.h"

#include <QRandomGenerator>

/// Rule layers in another CRS, whose edges bend in the region's. In degrees, an edge that runs 14 km east
/// bends 4.5 m to the south of its line in UTM.
class BendsTest : public QObject {
    Q_OBJECT

    static QString county() { return writeLayer("county.gpkg", utm, {{box(0, 0, 20'000, 20'000)}}); }
    static QString inDegrees(const QList<Row>& rows) { return writeMoved("rule.gpkg", "EPSG:4326", rows); }
    static QString without(const QString& whole, const QString& part) {
        return QgsGeometry::fromWkt(whole).difference(QgsGeometry::fromWkt(part)).asWkt();
    }
    static Row farRectangle() { return {box(0, 50'000, 25'000, 5000)}; }
    static Result placeIn(const QString& region, const QVariantMap& more) {
        return run("placefacilities", with({{"INPUT", region}, {"COUNT", 1}}, more));
    }
    static QPointF siteOf(const Result& result) { return offsetOf(result.features().value(0)); }
    static QgsGeometry jaggedLand(QRandomGenerator& random, QgsPointXY middle, double width) {
        const int corners = random.bounded(4, 12);
        QgsPolylineXY ring;
        for (int k = 0; k < corners; ++k)
            ring << middle.project(width * (0.3 + random.bounded(0.3)),
                                   360 * (k + random.bounded(0.5)) / corners);
        return QgsGeometry::fromPolygonXY({ring});
    }

private slots:
    void narrowGroundAmongExclusionsIsGround_data() {
        QTest::addColumn<QString>("opening");
        QTest::newRow("a clearing") << box(9994, 9994, 12, 12);
        QTest::newRow("a corridor") << box(0, 9994, 20'000, 12);
    }
    void narrowGroundAmongExclusionsIsGround() {
        QFETCH(QString, opening);
        const QVariantMap forest{
            {"EXCLUDED", inDegrees({{without(box(3000, 3000, 14'000, 14'000), opening)}, farRectangle()})}};
        const QString hut = writeSpots("hut.gpkg", {10'000, 9998});
        const double least = std::hypot(10'000, 10'000) / utmScale;
        for (const QVariantMap& rules :
             {QVariantMap(), {{"PLACEMENT", 1}}, {{"SETBACK", 2}}, {{"ALLOWED", hut}}}) {
            const Result result = placeIn(county(), with(forest, rules));
            CHECK_RAN(result);
            CHECK_NEAR(result.radius(), least, 1e-3);
            QVERIFY(figure(result, "LOWER_BOUND") < 1.001 * least);
        }
        const QString road = writeRoads({{street({10'000, 0, 10'000, 20'000})}});
        CHECK_NEAR(placeIn(county(), with(forest, {{"ROADS", road}})).radius(), 10'000 / utmScale, 1e-3);
    }

    void aCorridorThatIsNarrowerThanItsBendStaysOpen() {
        // Here the edges bend by 9 m, so one bank crosses the straight line of the other.
        for (int width = 1; width < 10; ++width) {
            const QString banks =
                writeMoved(QString("banks%1.gpkg").arg(width), "EPSG:4326",
                           {{box(0, 3000, 20'000, 7000)}, {box(0, 10'000 + width, 20'000, 7000)}});
            CHECK_NEAR(placeIn(county(), {{"EXCLUDED", banks}}).radius(),
                       std::hypot(10'000, 10'000) / utmScale, 1e-3);
        }
    }

    void aClearingBesideACrackStaysOpen() {
        const QString parcels =
            inDegrees({{box(0, 3000, 20'000, 7000)},
                       {without(box(0, 10'000, 20'000, 7000), box(9995, 10'000, 10, 4))}});
        CHECK_NEAR(placeIn(county(), {{"EXCLUDED", parcels}}).radius(), std::hypot(10'000, 10'000) / utmScale,
                   1e-3);
    }

    void aLongEdgeElsewhereTakesNoStripAlongTheBorder() {
        const QString allButShore =
            QgsGeometry::fromWkt(box(-100, 10, 20'200, 20'100)).densifyByDistance(200).asWkt();
        const Result result = placeIn(county(), {{"EXCLUDED", inDegrees({{allButShore}, farRectangle()})}});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), std::hypot(10'000, 19'990) / utmScale, 1e-4);
    }

    void aShoreStripThatWasDrawnStays() {
        for (const double south : {0, 12}) {
            const QString reserve = writeMoved(QString("reserve%1.gpkg").arg(south), "EPSG:4326",
                                               {{box(0, south, 20'000, 19'988)}});
            const Result result = placeIn(county(), {{"EXCLUDED", reserve}});
            CHECK_RAN(result);
            CHECK_NEAR(std::abs(siteOf(result).y() - 10'000), 9990, 2e-3);
            QCOMPARE(siteOf(result).y() < 10'000, south > 0);
        }
    }

    void anAllowedStripOutsideAnExclusionStays() {
        for (const double south : {10'012, 5000}) {
            const QVariantMap rules{
                {"ALLOWED",
                 writeLayer("verge.gpkg", utm, {{box(0, 10'000, 20'000, 12)}, {box(0, 0, 500, 500)}})},
                {"EXCLUDED", writeMoved(QString("reserve%1.gpkg").arg(south), "EPSG:4326",
                                        {{box(0, south, 20'000, 5000)}})}};
            CHECK_NEAR(placeIn(county(), rules).radius(), std::hypot(10'000, 10'000) / utmScale, 2e-3);
        }
    }

    void theStripThatABendOpensAlongTheBorderHoldsNoSite() {
        const QString coast = box(0, 0, 20'000, 2000), reserve = box(3000, 0, 14'000, 2000);
        const QString region = writeLayer("coast.gpkg", utm, {{coast}});
        const QVariantMap bentReserve{{"EXCLUDED", inDegrees({{reserve}})}};
        const QVariantMap bentParcel{{"EXCLUDED", writeLayer("reserve.gpkg", utm, {{reserve}})},
                                     {"ALLOWED", writeMoved("parcel.gpkg", "EPSG:4326", {{coast}})}};
        const QString roads = writeRoads({{street({0, 1000, 10'000, 1000, 20'000, 1000})},
                                          {street({10'000, -500, 10'000, 1000, 10'000, 2500})}});
        for (const QVariantMap& rules : {bentReserve, bentParcel}) {
            for (const QVariantMap& way : {QVariantMap(), {{"ROADS", roads}}}) {
                const Result result = placeIn(region, with(rules, way));
                CHECK_RAN(result);
                CHECK_NEAR(std::abs(siteOf(result).x() - 10'000), 7000, 1e-2);
            }
        }
    }

    void aReserveMayRunOnPastTheRegionsCorners() {
        const QString region = writeLayer("west.gpkg", utm, {{box(2000, 0, 5000, 4000)}});
        const QString reserve = inDegrees({{without(box(0, 0, 15'000, 4000), box(2100, 1900, 200, 200))}});
        const Result result = placeIn(region, {{"EXCLUDED", reserve}});
        CHECK_RAN(result);
        CHECK_NEAR(siteOf(result).x(), 2300, 1e-2);
    }

    void noSiteStandsInAReserveThatWasClippedInEitherCrs() {
        for (quint32 seed = 0; seed < 24; ++seed) {
            QRandomGenerator random(seed);
            const double width = 5000 + random.bounded(25'000.0);
            const QgsGeometry land = jaggedLand(random, {5e5, 55e5}, width);
            const QgsGeometry reserve = jaggedLand(random, land.vertexAt(0), 1.2 * width);
            const QList<Row> region{{land.asWkt()}}, clipped{{reserve.intersection(land).asWkt()}};
            const QString regionCrs = seed % 2 == 0 ? utm : "EPSG:4326";
            const QString reserveCrs = seed % 2 == 0 ? "EPSG:4326" : utm;
            const Result result =
                placeIn(writeMoved(QString("land%1.gpkg").arg(seed), regionCrs, region),
                        {{"EXCLUDED", writeMoved(QString("reserve%1.gpkg").arg(seed), reserveCrs, clipped)},
                         {"COUNT", 4}});
            CHECK_RAN(result);
            for (const QgsFeature& site : result.features()) {
                const QgsGeometry at = QgsGeometry::fromWkt(moved(site.geometry().asWkt(), regionCrs, utm));
                QVERIFY2(land.difference(reserve).distance(at) < 0.02 * width, QByteArray::number(seed));
            }
        }
    }

    void anEdgeAcrossTheAntimeridianBendsLikeAnyOther() {
        const QString region =
            writeLayer("island.gpkg", "EPSG:4326",
                       {{"POLYGON((179.8 -40,180.2 -39.8,180.2 -39.75,179.8 -39.95,179.8 -40))"}});
        const QString middle = "POLYGON((179.9 -39.95,180.1 -39.85,180.1 -39.8,179.9 -39.9,179.9 -39.95))";
        const QString reserve =
            writeLayer("reserve.gpkg", "EPSG:3832", {{moved(middle, "EPSG:4326", "EPSG:3832")}});
        const Result result = placeIn(region, {{"EXCLUDED", reserve}});
        CHECK_RAN(result);
        QVERIFY(std::abs(result.features().first().attribute("lon").toDouble()) < 179.901);
    }

    void theCrackThatABendOpensAtAJunctionHoldsNoSite() {
        const QVariantMap parcels{{"EXCLUDED", inDegrees({{box(3000, 3000, 14'000, 7000)},
                                                          {box(3000, 10'000, 7000, 7000)},
                                                          {box(10'000, 10'000, 7000, 7000)}})}};
        const QString huts = writeSpots("huts.gpkg", {10'000, 9998, 10'000, 2000});
        const QString road = writeRoads({{street({10'000, 0, 10'000, 20'000})}});
        for (const QVariantMap& rules :
             {QVariantMap(), {{"PLACEMENT", 1}}, {{"ALLOWED", huts}}, {{"ROADS", road}}}) {
            const Result result = placeIn(county(), with(parcels, rules));
            CHECK_RAN(result);
            const QPointF site = siteOf(result);
            QVERIFY(std::hypot(site.x() - 10'000, site.y() - 10'000) > 6900);
        }
    }

    void anEdgeThatBendsFarIsPointedOut() {
        const QString state = writeLayer("state.gpkg", utm, {{box(-2e5, 0, 4e5, 2e5)}});
        const QString north = box(-2e5, 1e5, 4e5, 1e5);
        CHECK_HAS(placeIn(state, {{"EXCLUDED", inDegrees({{north}})}}).warnings, "EXCLUDED has long edges");
        const QString dense = QgsGeometry::fromWkt(north).densifyByDistance(5000).asWkt();
        const Result result =
            placeIn(state, {{"EXCLUDED", inDegrees({{dense}, {box(-2e5, 5e5, 4e5, 1e5)}})}});
        CHECK_RAN(result);
        QCOMPARE(result.warnings, QString());
    }
};

const bool bendsSuite = addSuite<BendsTest>("bends");
#include "bends_test.moc"
