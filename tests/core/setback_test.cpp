#include "drawing/rings.h"
#include "support/maps.h"
#include "support/oracle.h"
#include "support/towns.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

const char* const square10 = "POLYGON((0 0,10 0,10 10,0 10,0 0))";
/// Its inner corner is at the origin, and keeps sites on an arc around it.
const char* const elbow = "POLYGON((-10 -10,10 -10,10 0,0 0,0 10,-10 10,-10 -10))";

Rules back(double setback, Rules rules = {}) {
    rules.setback = setback;
    return rules;
}

Options proving() {
    Options options = quick();
    options.proveBound = true;
    return options;
}

/// By sampling each edge and narrowing down on the best sample.
double distanceToRings(const Region& region, const Wkb& polygons, Point site) {
    double least = infinity;
    for (const Line& ring : geos::orientedRings(geos::read(polygons).get())) {
        for (std::size_t k = 1; k < ring.size(); ++k) {
            std::pair best{infinity, 0.5};
            for (double width = 1; width > 1e-5; width /= 8) {
                const double middle = best.second;
                for (int step = -8; step <= 8; ++step) {
                    const double t = std::clamp(middle + width * step / 16, 0.0, 1.0);
                    best = std::min(best,
                                    {nearestDistance(region, {site}, between(ring[k - 1], ring[k], t)), t});
                }
            }
            least = std::min(least, best.first);
        }
    }
    return least;
}

bool standsBack(const Region& region, const Cover& cover, double setback) {
    return std::all_of(cover.sites.begin(), cover.sites.end(), [&](const Site& site) {
        return site.existing || (holds(region.wkb(), site.position) &&
                                 distanceToRings(region, region.wkb(), site.position) >= setback);
    });
}

Study customersIn(const Region& region, const std::vector<DemandPoint>& demand) {
    Scope scope;
    scope.region = region;
    scope.demand = std::make_shared<const std::vector<DemandPoint>>(demand);
    return Study(scope);
}

} // namespace

class SetbackTest : public QObject {
    Q_OBJECT

private slots:
    void theBoundAndTheRadiusEncloseTheTrueOptimum() {
        // The site stands on the diagonal, 3 from the inner corner.
        const double optimum = std::hypot(10 + 3 / std::sqrt(2), 10 - 3 / std::sqrt(2));
        const Region region = inPlane(elbow);
        const Cover cover = placeFacilities(region, 1, back(3));
        QVERIFY(standsBack(region, cover, 3));
        QVERIFY(cover.bound <= optimum);
        VERIFY_NEAR(cover.bound, optimum, 1e-3 * optimum);
        QVERIFY(cover.radius >= optimum && cover.radius < optimum * 1.0001);
    }

    void everyQuestionAboutARegionKeepsBack() {
        const Region region = inPlane(square10);
        const std::vector<Cover> covers = compareCounts(region, 1, 4, back(4), proving());
        for (const Cover& cover : covers)
            QVERIFY(standsBack(region, cover, 4));
        VERIFY_NEAR(covers.back().radius, std::hypot(4, 4), 2e-3);
        QVERIFY(covers.back().bound <= std::hypot(4, 4) && covers.back().bound > 5.6);
        const Cover fewest = fewestFacilities(region, 5.7, back(4), proving());
        QVERIFY(standsBack(region, fewest, 4));
        QCOMPARE(fewest.newSiteCount(), 4);
        QCOMPARE(causeOf([&] { fewestFacilities(region, 5.6, back(4), quick()); }), Error::Cause::NoRoom);
    }

    void sitesKeepBackOnRandomLand() {
        for (int seed = 0; seed < caseCount(8); ++seed) {
            Random random(seed);
            const Region region = seed % 2 == 0 ? inPlane(randomLand(random))
                                                : onGround(randomLand(random, {20, 8.0 * (seed % 10)}));
            const double setback = (0.02 + 0.05 * random.uniform()) * (region.crs() ? 5e4 : 1);
            const Cover cover = placeFacilities(region, 3 + seed % 9, back(setback), proving());
            QVERIFY2(standsBack(region, cover, setback), qPrintable(QString::number(seed)));
            VERIFY_NEAR(cover.radius, sampledRadius(region, positionsOf(cover)), 1e-5 * cover.radius);
        }
    }

    void theSetbackIsTrueOnEveryMap_data() {
        QTest::addColumn<int>("index");
        for (int k = 0; k < static_cast<int>(std::size(cases)); ++k) {
            // An outline that runs along the horizon takes a minute.
            if (!cases[k].tearsDiscs || QString(cases[k].name).contains("Russia"))
                QTest::newRow(cases[k].name) << k;
        }
    }

    /// A customer on excluded ground draws the site as near as it may come.
    void theSetbackIsTrueOnEveryMap() {
        QFETCH(int, index);
        const Region region = regionOf(cases[index].crs, cases[index].wkt);
        const geos::Geometry land = geos::read(region.wkb());
        const GEOSGeometry* part = geos::members(land.get(), GEOS_POLYGON).front();
        const Point middle = innerPoint(part);
        const Box pond = Box{middle, middle}.grown(1e-3 * boxOf(part).extent());
        const double width = nearestDistance(region, {middle}, pond.high);
        const double setback = std::max(3 * width, region.crs() ? 2.0 : 0);
        Rules rules = back(setback);
        rules.excluded = {geos::write(polygonOf(pond.ring()).get())};
        const Cover cover = placeFacilities(customersIn(region, {{middle}}), 1, rules, proving());
        const double away = distanceToRings(region, rules.excluded.front(), cover.sites.front().position);
        QVERIFY2(away >= setback && away < 1.03 * setback,
                 qPrintable(QString::number(away / setback, 'g', 9)));
        QVERIFY(cover.bound > 0.9 * cover.radius);
        QVERIFY(cover.bound <= setback + width);
    }

    void theSeamAndThePolesAreNoEdges() {
        for (const auto& [wkt, at] : {std::pair(fiji, Point{179.99, -18}),
                                      {"POLYGON((-180 80,180 80,180 90,-180 90,-180 80))", {30, 89.99}},
                                      {wholeEarth, {-179.99, 0}}})
            VERIFY_NEAR(placeFacilities(customersIn(onGround(wkt), {{at}}), 1, back(2e4), quick()).radius, 0,
                        1);
        // Here the land goes on past the antimeridian only north of 1 degree.
        const Region step = onGround(
            "MULTIPOLYGON(((178 0,180 0,180 2,178 2,178 0)),((-180 1,-178 1,-178 2,-180 2,-180 1)))");
        const Cover cover = placeFacilities(customersIn(step, {{{180, 0.5}}}), 1, back(1e4), quick());
        VERIFY_NEAR(cover.radius, 1e4, 100);
    }

    void aSliverOfRoundingIsNoEdgeButANotchIs() {
        const auto nearest = [](const char* wkt, const char* crs) {
            return placeFacilities(customersIn(onGround(wkt, crs), {{{500'000, 5'000'001}}}), 1, back(1000),
                                   quick())
                .radius;
        };
        // Two features 3 cm apart, and a hole as narrow.
        VERIFY_NEAR(
            nearest("MULTIPOLYGON(((495e3 4995e3,505e3 4995e3,505e3 5e6,495e3 5e6,495e3 4995e3)),"
                    "((496e3 5000000.03,505e3 5000000.03,505e3 5005e3,496e3 5005e3,496e3 5000000.03)))",
                    "EPSG:32633"),
            0, 1e-3);
        VERIFY_NEAR(nearest("POLYGON((495e3 4995e3,505e3 4995e3,505e3 5005e3,495e3 5005e3,495e3 4995e3),"
                            "(5e5 5e6,500005 5e6,500005 5000000.03,5e5 5e6))",
                            "EPSG:32633"),
                    0, 1e-3);
        const Region notched = inPlane("POLYGON((0 0,10 0,10 4.9,5 5,10 5.1,10 10,0 10,0 0))");
        QVERIFY(
            standsBack(notched, placeFacilities(customersIn(notched, {{{4.9, 5}}}), 1, back(1), quick()), 1));
    }

    void anywhereKeepsBackFromExcludedGroundAlone() {
        Rules rules = back(6, anywhere());
        VERIFY_NEAR(placeFacilities(inPlane(square10), 1, rules, quick()).radius, std::hypot(5, 5), 1e-7);
        rules.excluded = {wkbOf("POLYGON((-99 -99,5 -99,5 99,-99 99,-99 -99))")};
        const Cover cover = placeFacilities(inPlane(square10), 1, rules, proving());
        QVERIFY(cover.sites[0].position.x >= 11 && cover.bound <= std::hypot(11, 5));
        VERIFY_NEAR(cover.radius, std::hypot(11, 5), 1e-2);
    }

    void candidatesAreMeasuredExactlyAndCounted() {
        Rules rules = back(2);
        rules.allowed = pointsAsWkb({{1.9999, 5}, {2, 2}, {30, 5}, {5, 5}, {8, 8}});
        rules.excluded = {wkbOf("POLYGON((5 3.0001,6 3,6 2.5,5 3.0001))")};
        const Cover cover = placeFacilities(inPlane(square10), 2, rules, proving());
        QCOMPARE(cover.sites[0].source + cover.sites[1].source, 1 + 4);
        QCOMPARE(cover.barredCandidates, 3);
        QVERIFY(cover.provedOptimal);
        QCOMPARE(causeOf([&] { placeFacilities(inPlane(square10), 3, rules, quick()); }),
                 Error::Cause::NoRoom);
    }

    void allowedGroundOutsideTheRegionIsNotUsed() {
        for (const char* allowed : {"POLYGON((-30 0,3 0,3 10,-30 10,-30 0))", "LINESTRING(-30 5,3 5)"}) {
            Rules rules = back(2);
            rules.allowed = {wkbOf(allowed)};
            const Region region = inPlane(square10);
            const Cover cover = placeFacilities(customersIn(region, {{{0, 5}}}), 1, rules, quick());
            QVERIFY(standsBack(region, cover, 2));
            VERIFY_NEAR(cover.radius, 2, 1e-3);
        }
    }

    void theGoalsForPeopleAreBoundedForTheTrueSetback() {
        const Region region = inPlane(square10);
        const Study study = customersIn(region, {{{0, 5}, 3}, {{5, 5}, 1}});
        const Cover least = leastTravel(study, 1, back(2), proving());
        QVERIFY(standsBack(region, least, 2));
        QVERIFY(least.goalBound.value_or(0) <= 9.0 / 4 && least.goalBound.value_or(0) > 2.2);
        // Only a site that is just the setback from the edge reaches the heavier customer.
        const Cover most = mostServed(study, 1, 2, back(2), proving());
        QVERIFY(standsBack(region, most, 2));
        QVERIFY(most.goalBound.value_or(0) >= 3 && !most.provedOptimal);
        const Cover share = fewestForShare(study, 2.1, 0.7, back(2), proving());
        QVERIFY(standsBack(region, share, 2) && share.newSiteCount() == 1 && share.provedFewest);
    }

    void byRoadTheSetbackIsAStraightDistance() {
        const Region region = inPlane(square10);
        const std::vector<Street> streets{{{{0, 1}, {8, 1}, {8, 9}}}};
        const Cover cover = placeFacilities(studyOf(streets, {}, region), 1, back(1.5), proving());
        QVERIFY(standsBack(region, cover, 1.5));
        QVERIFY(cover.bound <= 8.5 && cover.bound > 8.49);
        VERIFY_NEAR(cover.radius, 8.5, 2e-3);
        QCOMPARE(causeOf([&] { placeFacilities(studyOf(streets, {}, region), 1, back(2.1), quick()); }),
                 Error::Cause::NoRoom);
        // Without a region there is no edge.
        VERIFY_NEAR(placeFacilities(studyOf(streets), 1, back(3), quick()).radius, 8, 1e-3);
    }

    void aSetbackThatLeavesNoRoomIsRefused() {
        QString message;
        try {
            placeFacilities(inPlane(square10), 1, back(5.1), quick());
        } catch (const Error& error) {
            message = error.what();
        }
        QVERIFY2(message.contains("setback"), qPrintable(message));
        QCOMPARE(causeOf([] { placeFacilities(inPlane(square10), 1, back(5.1), quick()); }),
                 Error::Cause::NoRoom);
        QCOMPARE(causeOf([] { placeFacilities(onGround(square10), 1, back(1e9), quick()); }),
                 Error::Cause::NoRoom);
        QCOMPARE(causeOf([] { placeFacilities(inPlane(square10), 1, back(-1), quick()); }),
                 Error::Cause::BadArgument);
        QVERIFY(standsBack(onGround(square10), placeFacilities(onGround(square10), 1, back(1e-6), quick()),
                           1e-6));
    }
};

QTEST_APPLESS_MAIN(SetbackTest)
#include "setback_test.moc"
