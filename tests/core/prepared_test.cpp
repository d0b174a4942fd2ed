#include "problem/siting.h"
#include "support/regions.h"

#include <QTest>

#include <future>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// A map on which the tests draw, in steps of `unit` from `origin`.
struct Map {
    std::string crs; ///< empty for the plane
    Point origin;
    double unit = 1;

    Point at(double x, double y) const { return {origin.x + unit * x, origin.y + unit * y}; }
    Line square(double x, double y, double half) const {
        return Box{at(x - half, y - half), at(x + half, y + half)}.ring();
    }
    Region land(Random random) const {
        const std::string wkt = randomLand(random, origin, unit);
        return crs.empty() ? inPlane(wkt) : onGround(wkt, crs);
    }
};

const std::vector<Map> maps{{"", {3, 4}, 1},
                            {"EPSG:32633", {5e5, 55e5}, 1000},
                            {"EPSG:4326", {20, 70}, 0.01},
                            {"EPSG:3857", {1e6, 8e6}, 2000}};

Wkb polygonWkb(const Line& ring) {
    return geos::write(polygonOf(ring).get());
}

/// Squares or short lines, one to a cell, except within `clearing` of the origin.
std::vector<Wkb> scatter(const Map& map, Random random, bool lines, double clearing = 0) {
    std::vector<Wkb> shapes;
    for (int column = -20; column <= 20; ++column) {
        for (int row = -20; row <= 20; ++row) {
            const double x = column + random.uniform(-0.3, 0.3), y = row + random.uniform(-0.3, 0.3);
            const Line ring = map.square(x, y, random.uniform(0.1, 0.4));
            if (std::hypot(x, y) >= clearing)
                shapes.push_back(lines ? geos::write(lineOf({ring[0], ring[2]}).get()) : polygonWkb(ring));
        }
    }
    return shapes;
}

/// One polygon with a hole in each cell, except within `solid` of the origin.
Wkb sieve(const Map& map, double solid) {
    std::vector<Line> rings{map.square(0, 0, 22)};
    for (int column = -20; column <= 20; ++column) {
        for (int row = -20; row <= 20; ++row) {
            if (std::hypot(column - 0.3, row - 0.1) >= solid)
                rings.push_back(map.square(column, row, 0.3));
        }
    }
    return geos::write(polygonWithHoles(rings).get());
}

constexpr int kinds = 7;
Rules rulesOfKind(int kind, const Map& map, Random random) {
    Rules rules = kind == 1 || kind == 2 ? anywhere() : Rules();
    if (kind == 2)
        rules.excluded = {sieve(map, 6)};
    else if (kind != 4)
        rules.excluded = scatter(map, random.fork(0), false);
    if (kind == 6)
        rules.allowed = {sieve(map, 0)};
    else if (kind >= 3)
        rules.allowed = scatter(map, random.fork(1), kind == 5, kind == 4 ? 7 : 0);
    return rules;
}

Rules prepared(Rules rules) {
    rules.prepared = PreparedGround(rules.allowed, rules.excluded);
    rules.allowed.reset();
    rules.excluded.clear();
    return rules;
}

/// The same ground as allowed polygons and lines with one far point, which makes a region take all of it.
Rules untrimmed(Rules rules, const Map& map, const Region& region) {
    if (!rules.allowed)
        rules.allowed = {rules.placement == Placement::Inside ? region.wkb()
                                                              : polygonWkb(map.square(0, 0, 30))};
    rules.allowed->push_back(geos::write(geos::point(map.at(40, 40)).get()));
    rules.allowed->push_back(geos::write(geos::point(map.at(-40, -40)).get()));
    return rules;
}

bool anyHolds(const std::vector<Wkb>& shapes, Point point) {
    return std::any_of(shapes.begin(), shapes.end(), [&](const Wkb& shape) { return holds(shape, point); });
}

} // namespace

class PreparedTest : public QObject {
    Q_OBJECT

private slots:
    void preparedRulesGiveTheSameCoversOnAnyThread() {
        for (int kind = 0; kind < kinds; ++kind) {
            const Map& map = maps[kind % maps.size()];
            const Rules rules = rulesOfKind(kind, map, Random(kind));
            const Rules shared = prepared(rules);
            const auto cover = [&](int k, const Rules& under) {
                return placeFacilities(map.land(Random(k)), 2 + k, under, quick());
            };
            std::future<Cover> other = std::async(std::launch::async, cover, 1, shared);
            const std::vector<Cover> covers{cover(0, shared), other.get()};
            for (int k = 0; k < 2; ++k) {
                const Cover plain = cover(k, rules);
                QVERIFY(sameSites(covers[k], plain));
                QVERIFY(covers[k].radius == plain.radius && covers[k].bound == plain.bound);
                for (const Site& site : plain.sites) {
                    QVERIFY(!anyHolds(rules.excluded, site.position));
                    QVERIFY(!rules.allowed || kind == 5 || anyHolds(*rules.allowed, site.position));
                }
            }
        }
    }

    void farGroundIsLeftOutAndIsNotMissed() {
        Options proving = quick();
        proving.proveBound = true;
        for (int seed = 0; seed < caseCount(2 * kinds); ++seed) {
            Random random(seed);
            const Map& map = maps[seed % maps.size()];
            const Region region = map.land(random.fork(2));
            const Rules given = rulesOfKind(seed % kinds, map, random);
            const Rules rules = prepared(given), all = prepared(untrimmed(given, map, region));
            const Siting near(region.data(), rules, {}), whole(region.data(), all, {});
            if (seed % kinds != 0)
                QVERIFY2(sizeOf(near.outline()->chains()) < near.pieceCount(), QByteArray::number(seed));
            for (const Point point : pointsWithin(region, 100, random)) {
                const Vec3 at = region.data().projection.toFrame(point);
                VERIFY_NEAR(distance(at, near.project(at)), distance(at, whole.project(at)), 1e-3);
            }
            const Cover cover = placeFacilities(region, 1, rules, proving);
            const double best = placeFacilities(region, 1, all, quick()).radius;
            VERIFY_NEAR(cover.radius / best, 1, 1e-3);
            QVERIFY(cover.bound <= best * (1 + 1e-6));
        }
    }

    void groundAcrossTheSeamOrAPoleIsNear() {
        struct Case {
            Map land, parcel;
        };
        for (const auto& [land, parcel] :
             std::vector<Case>{{{"EPSG:4326", {179.98, 10}, 0.01}, {"", {-179.99, 10}, 0.01}},
                               {{"EPSG:4326", {-170, 10}, 0.01}, {"", {190.02, 10}, 0.01}},
                               {{"EPSG:3857", {20035e3, 1e6}, 1000}, {"", {-20036.5e3, 1e6}, 1000}},
                               {{"EPSG:4326", {0, 89.98}, 0.001}, {"", {170, 89.9995}, 0.0001}}}) {
            const Map around{land.crs, land.at(-25, -45), land.unit};
            Rules rules;
            rules.allowed = scatter(around, Random(1), false);
            rules.allowed->push_back(polygonWkb(parcel.square(0, 0, 0.5)));
            const Cover cover = placeFacilities(land.land(Random(1)), 1, rules, quick());
            rules.allowed = {rules.allowed->back()};
            VERIFY_NEAR(cover.radius / placeFacilities(land.land(Random(1)), 1, rules, quick()).radius, 1,
                        1e-5);
        }
    }

    void aSiteOnAFarExclusionIsBroughtBack() {
        const Map& map = maps.front();
        const Region region = map.land(Random(1));
        Rules rules = rulesOfKind(1, map, Random(1));
        rules.excluded.push_back(polygonWkb(map.square(50, 0, 1)));
        const Projection& projection = region.data().projection;
        const std::vector<Site> sites =
            Siting(region.data(), rules, {})
                .toSites({projection.toFrame(map.at(50, 0)), projection.toFrame(map.at(60, 0))});
        QVERIFY(distance(sites[0].position, map.origin) < 1 && !anyHolds(rules.excluded, sites[0].position));
        QVERIFY(distance(sites[1].position, map.at(60, 0)) < 1e-9);
    }

    void preparedGroundIsNotMixedWithOther() {
        Rules rules = prepared({});
        rules.excluded = {wkbOf(unitSquare)};
        QCOMPARE(causeOf([&] { placeFacilities(inPlane(unitSquare), 1, rules); }), Error::Cause::BadArgument);
    }
};

QTEST_APPLESS_MAIN(PreparedTest)
#include "prepared_test.moc"
