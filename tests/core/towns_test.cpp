#include "support/regions.h"
#include "support/towns.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

using Places = std::vector<TownOracle::Place>;

/// One seeded question about a town, and the oracle's view of it.
struct Case {
    explicit Case(int seed) : random(seed), streets(randomTown(random)) {
        RoadOptions options;
        options.travel = random.chance(0.5) ? Travel::ToSites : Travel::FromSites;
        // Some studies are of the east alone, in which the first street lies in part.
        const double west = seed % 8 == 0 || seed % 8 == 2
                                ? between(streets[0].points[0], streets[0].points[1], 0.5).x
                                : -100;
        std::optional<Region> region;
        if (west > -100)
            region = inPlane(QString::asprintf("POLYGON((%.17g -99,300 -99,300 300,%.17g 300,%.17g -99))",
                                               west, west, west)
                                 .toStdString());
        const TownOracle& town = oracle.emplace(streets, options.travel, west);
        std::vector<DemandPoint> demand;
        for (const Point point :
             randomPoints(random, seed % 2 == 0 ? 0 : 3 + random.below(12), {65, 50}, 60)) {
            demand.push_back({point, random.uniform(1, 9)});
            points.push_back(town.moor(point));
        }
        if (demand.empty()) {
            points = town.servedPlaces(pointSpacing);
            pointSlack = pointSpacing;
        }
        if (seed / 2 % 2 == 0) {
            choices = town.openPlaces(siteSpacing);
            // The best place on a one-way road may be right at a point.
            for (std::size_t k = 0; k < demand.size(); ++k)
                choices.push_back({points[k].segment, points[k].share});
            siteSlack = siteSpacing;
        } else {
            const std::vector<Point> candidates = randomPoints(random, 4 + random.below(10), {65, 50}, 60);
            rules.allowed = pointsAsWkb(candidates);
            choices = moored(candidates);
        }
        rules.existing = randomPoints(random, random.chance(0.3) ? 1 : 0, {50, 50}, 50);
        study.emplace(studyOf(streets, demand, region, options));
    }

    Places moored(const std::vector<Point>& positions) const {
        Places places;
        for (const Point position : positions)
            places.push_back(oracle->moor(position));
        return places;
    }
    double optimum(int count) const {
        return oracle->optimum(moored(rules.existing), choices, count, points);
    }

    static constexpr double pointSpacing = 1;
    static constexpr double siteSpacing = 2;

    Random random;
    std::vector<Street> streets;
    std::optional<TownOracle> oracle;
    std::optional<Study> study;
    Rules rules;
    Places points;
    Places choices;
    /// How far the oracle's samples may be from the true worst point, and from the best site.
    double pointSlack = 0;
    double siteSlack = 0;
};

/// What a site may move by as it is written, and more than the search resolves.
constexpr double rounding = 1e-3;

} // namespace

class TownsTest : public QObject {
    Q_OBJECT

private slots:
    void radiusAndBoundAgreeWithBruteForce() {
        int solved = 0;
        const int cases = caseCount(100);
        for (int seed = 0; seed < cases; ++seed) {
            Case ask(seed);
            const int count = 1 + ask.random.below(3);
            const double optimum = ask.optimum(count);
            const auto place = [&] { return placeFacilities(*ask.study, count, ask.rules); };
            if (optimum == infinity) {
                QVERIFY2(causeOf(place).has_value(), qPrintable(QString::number(seed)));
                continue;
            }
            const Cover cover = place();
            const double measured = ask.oracle->radius(ask.moored(positionsOf(cover)), ask.points);
            const QByteArray story =
                QString::asprintf("seed %d: radius %.9g, bound %.9g, measured %.9g, optimum %.9g", seed,
                                  cover.radius, cover.bound, measured, optimum)
                    .toUtf8();
            QCOMPARE(cover.newSiteCount(), count);
            QVERIFY2(cover.radius >= measured - 1e-9 && cover.radius <= measured + ask.pointSlack + 1e-9,
                     story);
            QVERIFY2(cover.radius <= optimum + ask.pointSlack + rounding, story);
            QVERIFY2(cover.radius >= optimum - ask.siteSlack - 1e-9, story);
            QVERIFY2(cover.bound <= optimum + ask.pointSlack + 1e-9, story);
            QVERIFY2(cover.bound >= optimum - ask.siteSlack - rounding, story);
            QVERIFY2(cover.provedOptimal == ask.rules.allowed.has_value(), story);
            ++solved;
        }
        QVERIFY(solved > cases * 3 / 4);
    }

    void theFewestAgreeWithBruteForce() {
        for (int seed = 0; seed < caseCount(100); ++seed) {
            Case ask(seed);
            const int count = 1 + ask.random.below(3);
            const double limit = ask.optimum(count) + ask.pointSlack + rounding;
            if (limit == infinity)
                continue;
            const Cover cover = fewestFacilities(*ask.study, limit, ask.rules);
            const QByteArray story = QByteArray::number(seed);
            QVERIFY2(ask.oracle->radius(ask.moored(positionsOf(cover)), ask.points) <= limit, story);
            QVERIFY2(cover.newSiteCount() <= count, story);
            QVERIFY2(cover.newSiteCount() == 0 ||
                         ask.optimum(cover.newSiteCount() - 1) + ask.pointSlack > limit,
                     story);
            QVERIFY2(cover.provedFewest, story);
        }
    }

    void eachTripAndRoadGoesToItsNearestSite() {
        for (int seed = 0; seed < caseCount(100); ++seed) {
            Case ask(seed);
            const std::vector<Point> positions = randomPoints(ask.random, 4, {65, 50}, 60);
            const Places sites = ask.moored(positions);
            if (ask.oracle->radius(sites, ask.points) == infinity)
                continue;
            const Cover cover = assessSites(*ask.study, positions);
            const double limit = 0.6 * cover.radius;
            const Service service = measureService(*ask.study, cover, limit, Detail::Roads);
            double total = 0, weight = 0, within = 0;
            for (const Trip& trip : service.trips) {
                const TownOracle::Place& point = ask.points[trip.demand];
                VERIFY_NEAR(trip.cost, ask.oracle->radius(sites, {point}), 1e-9);
                VERIFY_NEAR(trip.cost, ask.oracle->cost(sites[trip.site], point), 1e-9);
                VERIFY_NEAR(trip.leg, point.leg, 1e-9);
                const double own = (*ask.study->scope().demand)[trip.demand].weight;
                total += own * trip.cost;
                weight += own;
                within += trip.cost <= limit ? own : 0;
            }
            if (weight > 0) {
                VERIFY_NEAR(service.mean.value(), total / weight, 1e-9);
                VERIFY_NEAR(service.servedWeight, within, 1e-9);
            }
            double length = 0;
            for (const ServedRoad& road : service.roads) {
                length += road.length;
                const TownOracle::Place middle = ask.oracle->moor(between(road.line[0], road.line[1], 0.5));
                if (middle.leg > 1e-9 || road.site < 0)
                    continue; // a closed road cannot be found this way
                VERIFY_NEAR(ask.oracle->cost(sites[road.site], middle), ask.oracle->radius(sites, {middle}),
                            1e-9);
                QVERIFY(ask.oracle->radius(sites, {middle}) <= road.cost + 1e-9);
            }
            VERIFY_NEAR(length, ask.study->roadLength(), 1e-9);
            double lengthWithin = 0;
            for (const ServedRoad& road : service.within) {
                lengthWithin += road.length;
                const TownOracle::Place middle = ask.oracle->moor(between(road.line[0], road.line[1], 0.5));
                QVERIFY(middle.leg > 1e-9 ||
                        ask.oracle->cost(sites[road.site], middle) <= limit * (1 + 1e-6));
            }
            if (!ask.study->scope().demand)
                VERIFY_NEAR(lengthWithin, service.servedWeight, 1e-9);
            for (const Polyline& line : service.beyond) {
                const TownOracle::Place middle = ask.oracle->moor(between(line[0], line[1], 0.5));
                QVERIFY(middle.leg > 1e-9 || ask.oracle->radius(sites, {middle}) > limit);
            }
        }
    }
};

QTEST_APPLESS_MAIN(TownsTest)
#include "towns_test.moc"
