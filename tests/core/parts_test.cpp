#include "support/maps.h"

#include <facilitycover/parts.h>

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// A main land of 10,000 with a hole, and far from it islands of 4 and 1 together, and one of 0.25.
const char* const islands = "MULTIPOLYGON(((0 0,101 0,101 100,0 100,0 0),(10 10,20 10,20 20,10 20,10 10)),"
                            "((900 0,902 0,902 2,900 2,900 0)),((904 0,905 0,905 1,904 1,904 0)),"
                            "((0 900,0.5 900,0.5 900.5,0 900.5,0 900)))";

} // namespace

class PartsTest : public QObject {
    Q_OBJECT

private slots:
    void smallerPartsAreLeftOutAndCounted() {
        const auto [region, leftOut] = withoutSmallParts(inPlane(islands), 4);
        QCOMPARE(leftOut.count, 2);
        QCOMPARE(leftOut.area, 1.25);
        QCOMPARE(leftOut.share, 1.25 / 10005.25);
        QVERIFY(holds(region.wkb(), {901, 1}) && !holds(region.wkb(), {904.5, 0.5}));
        QVERIFY(!holds(region.wkb(), {15, 15}));
    }

    void theLargestPartStays() {
        const auto [region, leftOut] = withoutSmallParts(inPlane(islands), 1e99);
        QCOMPARE(leftOut.count, 3);
        QVERIFY(holds(region.wkb(), {50, 50}));
    }

    void areasAreOnTheGround() {
        // A square degree is 12,309 km² at the equator, and 2,058 km² from 80° north.
        const Region region = onGround("MULTIPOLYGON(((0 0,1 0,1 1,0 1,0 0)),((0 80,2 80,2 81,0 81,0 80)))");
        QCOMPARE(withoutSmallParts(region, 4.10e9).leftOut.count, 0);
        const TrimmedRegion trimmed = withoutSmallParts(region, 4.13e9);
        QVERIFY(trimmed.leftOut.count == 1 && holds(trimmed.region.wkb(), {0.5, 0.5}));
    }

    void theAntimeridianDividesNoPart() {
        for (const Case& map : cases) {
            const QString name = map.name;
            if (name.startsWith("Fiji") || name.startsWith("Russia") || name.contains("antimeridian"))
                QVERIFY2(withoutSmallParts(regionOf(map.crs, map.wkt), 1e99).leftOut.count == 0, map.name);
        }
        const Region apart = onGround(
            "MULTIPOLYGON(((178 0,180 0,180 1,178 1,178 0)),((-180 2,-179 2,-179 3,-180 3,-180 2)))");
        QCOMPARE(withoutSmallParts(apart, 1e99).leftOut.count, 1);
    }

    void sliversDivideNoPartAndAreNoHoles() {
        const Region region =
            inPlane("MULTIPOLYGON(((0 0,100 0,100 100,0 100,0 0),(10 10,20 10,20 10.0001,10 10),"
                    "(10 20,20 20,20 20.1,10 20),(10 30,20 30,20 40,10 30)),"
                    "((100.0001 0,102 0,102 2,100.0001 2,100.0001 0)))");
        QCOMPARE(withoutSmallParts(region, 50).leftOut.count, 0);
        const NarrowHoles holes = findNarrowHoles(region, 0.5);
        QCOMPARE(holes.count, 1);
        QCOMPARE(std::floor(holes.example.y), 20.0);
    }

    void aSliverIsMeasuredOnTheGround_data() {
        QTest::addColumn<QString>("crs");
        QTest::addColumn<double>("azimuth");
        QTest::addColumn<double>("gap");
        for (const char* crs : {"EPSG:4326", "EPSG:3857", "EPSG:6933", "EPSG:8857", "EPSG:3413"})
            for (const double azimuth : {0.0, 40.0, 90.0})
                for (const double gap : {0.17, 0.23})
                    QTest::addRow("%s, %g, %g", crs, azimuth, gap) << crs << azimuth << gap;
    }
    void aSliverIsMeasuredOnTheGround() {
        QFETCH(QString, crs);
        QFETCH(double, azimuth);
        QFETCH(double, gap);
        const Crs map(crs.toStdString());
        const Region region =
            Region::onGround({fieldOn(map, azimuth, -1000, 0), fieldOn(map, azimuth, gap, 1000)}, map);
        QCOMPARE(withoutSmallParts(region, 1e99).leftOut.count, gap > 0.2 ? 1 : 0);
    }

    void theValueThatIsNamedFreesTheSitesOfSpecks() {
        const Region region = inPlane(islands);
        const Specks specks = findSpecks(region, placeFacilities(region, 5, {}, quick()));
        QCOMPARE(specks.sites, 2);
        QCOMPARE(specks.minArea, 4.1);
        QCOMPARE(specks.leftOut.count, 3);
        const Region rest = withoutSmallParts(region, specks.minArea).region;
        QVERIFY(placeFacilities(rest, 5, {}, quick()).radius < 34);
    }

    void aSpeckWithoutASiteMaySetTheRadius() {
        const Region region =
            inPlane("MULTIPOLYGON(((0 0,100 0,100 100,0 100,0 0)),((900 0,902 0,902 2,900 2,900 0)))");
        const Specks specks = findSpecks(region, placeFacilities(region, 1, {}, quick()));
        QCOMPARE(specks.sites, 0);
        QCOMPARE(findSpecks(region, assessSites(region, {{50, 50}})).minArea, 4.1);
        QCOMPARE(specks.minArea, 4.1);
    }

    void aSpeckIsUnderAHundredthOfTheRegionOnTheGround() {
        const auto specksWith = [](const std::string& north) {
            Cover cover;
            cover.sites = {{{10, 10}}, {{105, 70.5}}};
            return findSpecks(onGround("MULTIPOLYGON(((0 0,20 0,20 20,0 20,0 0)),((100 70,110 70,110 " +
                                       north + ",100 " + north + ",100 70)))"),
                              cover);
        };
        // 0.98% and 1.02% of the whole.
        QCOMPARE(specksWith("71.155").sites, 1);
        QCOMPARE(specksWith("71.205").sites, 0);
    }

    void anIsletFromWhichTheMainLandIsServedIsNoSpeck() {
        const Region region =
            inPlane("MULTIPOLYGON(((0 0,100 0,100 100,0 100,0 0)),((101 50,102 50,102 51,101 50)))");
        Cover cover;
        cover.sites = {{{10, 50}}, {{101.8, 50.2}}};
        QCOMPARE(findSpecks(region, cover).minArea, 0.0);
    }
};

QTEST_APPLESS_MAIN(PartsTest)
#include "parts_test.moc"
