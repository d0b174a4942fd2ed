#include "geometry/geodesy.h"
#include "region/figures.h"
#include "support/regions.h"
#include "support/towns.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

std::vector<DemandPoint> demandAt(const std::vector<Point>& points) {
    std::vector<DemandPoint> demand;
    for (const Point point : points)
        demand.push_back({point});
    return demand;
}

/// An optimal site is on a point, between two, or equally far from three.
std::vector<Point> circleCentres(const std::vector<Point>& points) {
    std::vector<Point> centres;
    for (std::size_t i = 0; i < points.size(); ++i) {
        for (std::size_t j = 0; j <= i; ++j) {
            centres.push_back(between(points[i], points[j], 0.5));
            for (std::size_t k = 0; j < i && k < j; ++k) {
                const Point o = points[k], a{points[i].x - o.x, points[i].y - o.y},
                            b{points[j].x - o.x, points[j].y - o.y};
                const double turn = 2 * (a.x * b.y - a.y * b.x), p = a.x * a.x + a.y * a.y,
                             q = b.x * b.x + b.y * b.y;
                centres.push_back({o.x + (b.y * p - a.y * q) / turn, o.y + (a.x * q - b.x * p) / turn});
            }
        }
    }
    return centres;
}

double radiusOf(const std::vector<Point>& sites, const std::vector<Point>& points, Point* worst = nullptr) {
    double radius = 0;
    for (const Point point : points) {
        double nearest = infinity;
        for (const Point site : sites)
            nearest = std::min(nearest, distance(site, point));
        if (nearest > radius && worst != nullptr)
            *worst = point;
        radius = std::max(radius, nearest);
    }
    return radius;
}

void improveOn(double& best, std::vector<Point>& sites, const std::vector<Point>& choices, int left,
               const std::vector<Point>& points) {
    Point worst;
    best = std::min(best, radiusOf(sites, points, &worst));
    for (std::size_t k = 0; left > 0 && k < choices.size(); ++k) {
        if (distance(choices[k], worst) < best) {
            sites.push_back(choices[k]);
            improveOn(best, sites, choices, left - 1, points);
            sites.pop_back();
        }
    }
}

double optimum(std::vector<Point> existing, const std::vector<Point>& choices, int count,
               const std::vector<Point>& points) {
    double best = infinity;
    improveOn(best, existing, choices, count, points);
    return best;
}

Study onEarth(const std::vector<Point>& points, const std::string& crs = "EPSG:4326") {
    Scope scope;
    scope.crs = Crs(crs);
    scope.demand = std::make_shared<std::vector<DemandPoint>>(demandAt(points));
    return Study(scope);
}

} // namespace

class DemandTest : public QObject {
    Q_OBJECT

private slots:
    void radiusAndBoundAgreeWithBruteForce() {
        for (int seed = 0; seed < caseCount(60); ++seed) {
            Random random(seed);
            const std::vector<Point> points = randomPoints(random, 4 + random.below(7));
            const int count = 1 + random.below(3);
            Rules rules;
            rules.existing = randomPoints(random, random.below(2));
            const std::vector<Point> choices =
                seed % 2 == 0 ? circleCentres(points) : randomPoints(random, 12);
            if (seed % 2 == 1)
                rules.allowed = pointsAsWkb(choices);
            const Study study = studyOf({}, demandAt(points));
            const Cover cover = placeFacilities(study, count, rules);
            const double best = optimum(rules.existing, choices, count, points);
            VERIFY_NEAR(cover.radius, radiusOf(positionsOf(cover), points), 1e-12);
            VERIFY_NEAR(cover.radius, best, 1e-5);
            VERIFY_NEAR(cover.bound, best - 1e-5, 1e-5 + 1e-12);
            if (best > 0)
                QVERIFY(fewestFacilities(study, best + 1e-4, rules).newSiteCount() <= count);
        }
    }

    void sitesObeyTheRulesAndTheBoundHoldsUnderThem() {
        for (int seed = 0; seed < caseCount(12); ++seed) {
            Random random(seed);
            const Region region = inPlane(randomLand(random));
            const std::vector<Point> points = pointsWithin(region, 12, random);
            Rules rules;
            rules.excluded = {wkbOf("POLYGON((-2 -0.25,2 -0.25,2 0.3,-2 0.3,-2 -0.25))")};
            std::vector<Point> choices;
            for (const Point point : pointsWithin(region, 400, random)) {
                if (!holds(rules.excluded[0], point))
                    choices.push_back(point);
            }
            const Cover cover = placeFacilities(studyOf({}, demandAt(points), region), 2, rules);
            for (const Site& site : cover.sites)
                QVERIFY(holds(region.wkb(), site.position) && !holds(rules.excluded[0], site.position));
            QVERIFY(cover.radius <= optimum({}, choices, 2, points) + 1e-5);
            QVERIFY(cover.bound >= cover.radius - 1e-4);
        }
    }

    /// Ties let fewer sites do as well as all.
    void asManySitesAreChosenAsWereAskedFor() {
        for (int seed = 0; seed < caseCount(300); ++seed) {
            Random random(seed);
            std::vector<Point> points;
            for (int k = 0; k < 36; ++k) {
                if (const int row = k / 6; random.chance(0.6))
                    points.push_back({1.0 * (k % 6), 1.0 * row});
            }
            Rules rules;
            rules.allowed = pointsAsWkb(points);
            const int count = 2 + random.below(sizeOf(points) - 2);
            QCOMPARE(placeFacilities(studyOf({}, demandAt(points)), count, rules, quick()).newSiteCount(),
                     count);
        }
    }

    void aRegionSelectsItsDemand() {
        const Study study =
            studyOf({}, {{{0.25, 0.5}, 3}, {{5, 5}, 100}, {{1, 0.5}, 1}}, inPlane(unitSquare));
        const Cover cover = placeFacilities(study, 1);
        VERIFY_NEAR(cover.radius, 0.375, 1e-9);
        const Service service = measureService(study, assessSites(study, {{0, 0.5}, {0.5, 0.5}}), 0.3);
        QCOMPARE(service.trips.size(), 2U);
        QCOMPARE(service.trips[0].site, 0); // a tie
        QCOMPARE(service.trips[1].demand, 2);
        QCOMPARE(service.servedWeight, 3.0);
        VERIFY_NEAR(service.mean.value(), (3 * 0.25 + 0.5) / 4, 1e-12);
        QCOMPARE(causeOf([] { studyOf({}, {{{5, 5}}}, inPlane(unitSquare)); }), Error::Cause::EmptyRegion);
        QCOMPARE(causeOf([] { studyOf({}, {{{5, 5}, -1}}); }), Error::Cause::BadArgument);
    }

    void distancesAreGeodesicsAnywhereOnEarth() {
        Random random(3);
        for (const auto& [centre, size] :
             {std::pair(Point{8, 47}, 0.01), {{180, -17}, 2}, {{0, 88}, 1.9}, {{0, 0}, 80}}) {
            std::vector<Point> points = randomPoints(random, 60, centre, size);
            for (Point& point : points)
                point.x = std::remainder(centre.y == 88 || size == 80 ? point.x * 180 / size : point.x, 360);
            const Cover cover = placeFacilities(onEarth(points), 4);
            double radius = 0;
            for (const Point point : points) {
                double nearest = infinity;
                for (const Site& site : cover.sites)
                    nearest = std::min(
                        nearest, geodesic({point.x, point.y}, {site.position.x, site.position.y}).metres);
                radius = std::max(radius, nearest);
            }
            VERIFY_NEAR(cover.radius / radius, 1, 1e-7);
            QVERIFY2(cover.bound > 0.99 * radius, qPrintable(QString::number(size)));
        }
        QCOMPARE(causeOf([] { onEarth({{500000, 4000000}, {500100, 4000000}}); }), Error::Cause::OutsideCrs);
    }

    void shortCutsToLengthsMatchTheGeodesic() {
        Random random(5);
        for (int k = 0; k < 200; ++k) {
            const LonLat from{random.uniform(-180, 180), random.uniform(-90, 90)};
            const double metres = random.uniform(1, 500e3);
            const LonLat to = travel(from, {metres, random.uniform(0, 360)});
            VERIFY_NEAR(assessSites(onEarth({{to.lon, to.lat}}), {{from.lon, from.lat}}, quick()).radius /
                            metres,
                        1, 1e-8);
        }
    }

    void moreSitesThanCustomersAreAllPlaced() {
        for (const std::vector<Point>& points :
             {std::vector<Point>{{3, 50}}, {{3, 50}, {3, 50}, {3.1, 50}}}) {
            const Cover cover = placeFacilities(onEarth(points), 4);
            QCOMPARE(cover.newSiteCount(), 4);
            QVERIFY(cover.radius < 1e-3);
        }
    }

    void candidatesThatTheRadiusDoesNotNeedServeTheRest() {
        std::vector<Point> points;
        for (int k = 0; k < 21; ++k)
            points.push_back({1.0 * k, 0});
        Rules rules;
        rules.allowed = pointsAsWkb(points);
        std::vector<DemandPoint> demand = demandAt(points);
        demand.push_back({{1, 100}});
        const Cover cover = placeFacilities(studyOf({}, demand), 7, rules);
        QCOMPARE(cover.radius, 100.0);
        QVERIFY(cover.worstIsAtItsBest && cover.provedOptimal);
        QCOMPARE(radiusOf(positionsOf(cover), points), 1.0);
    }
};

QTEST_APPLESS_MAIN(DemandTest)
#include "demand_test.moc"
