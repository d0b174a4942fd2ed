#include "api/solver.h"
#include "proof/bound.h"
#include "proof/erosion.h"
#include "proof/hexagons.h"
#include "proof/quad.h"
#include "proof/simple_bounds.h"
#include "proof/spill.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

std::string textOf(const std::vector<Point>& ring) {
    QStringList points;
    for (std::size_t k = 0; k <= ring.size(); ++k)
        points << QString::asprintf("%.12f %.12f", ring[k % ring.size()].x, ring[k % ring.size()].y);
    return "(" + points.join(",").toStdString() + ")";
}

std::string boxText(Point low, Point high) {
    return textOf({low, {high.x, low.y}, high, {low.x, high.y}});
}

std::string discText(Point centre, double radius, int sides = 64) {
    std::vector<Point> ring(sides);
    for (int k = 0; k < sides; ++k)
        ring[k] = {centre.x + radius * std::cos(2 * pi * k / sides),
                   centre.y + radius * std::sin(2 * pi * k / sides)};
    return textOf(ring);
}

/// A hexagonal lattice in rows from the origin.
std::vector<Point> lattice(int columns, int rows, double spacing) {
    std::vector<Point> sites;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column)
            sites.push_back({spacing * (column + 0.5 * (row % 2)), spacing * row * std::sqrt(0.75)});
    }
    return sites;
}

/// The widest rectangle that the lattice's hexagons fill.
std::string latticeBox(int columns, int rows, double spacing) {
    const double radius = spacing / std::sqrt(3.0);
    return boxText({0, -radius / 2}, {spacing * (columns - 0.5), radius * (1.5 * rows - 1)});
}

Region regionOf(const std::vector<std::string>& polygons, bool ground) {
    std::vector<Wkb> parts;
    parts.reserve(polygons.size());
    for (const std::string& rings : polygons)
        parts.push_back(wkbOf("POLYGON(" + rings + ")"));
    return ground ? Region::onGround(parts, Crs("EPSG:4326")) : Region::inPlane(parts);
}

/// The theorem's left side over its right side, for a cover of this radius. No guess caps it, as one does the
/// bound.
double fullness(const Problem& problem, int sites, double radius, Run& run) {
    const Frame& frame = problem.frame();
    const double chord = frame.toChord(radius * problem.region.stretchWithin(frame.toChord(radius)));
    const Rim rim{rimDepth * chartedRadius(frame, chord), rimDiscount};
    Allowance eroding(2e4, run);
    Allowance spilling(4e4, run);
    const double area = leastArea(problem);
    const double deep = erodedArea(problem.shape(), rim.depth, 1e-3 * area, eroding);
    const double spill =
        chord * frame.curvature() < 0.3 ? leastSpill(problem.shape(), chord, rim, spilling) : 0;
    return ((1 - rimDiscount) * area + rimDiscount * deep + spill) /
           (hexagonArea * square(chartedRadius(frame, chord)) * sites);
}

/// The bound over the radius of a known cover, whose first sites are taken as existing. The proof is led to
/// aim too high. A cover that breaks the theorem gives infinity.
double tightness(const Region& region, const std::vector<Point>& sites, int existing = 0, double work = 4e4) {
    const double radius = assessSites(region, sites, quick()).radius;
    Rules rules = anywhere();
    rules.existing.assign(sites.begin(), sites.begin() + existing);
    Solver solver(region, rules, quick());
    if (solver.problem().frame().toChord(radius) * solver.problem().frame().curvature() < 1 &&
        fullness(solver.problem(), sizeOf(sites), radius, solver.run()) > 1)
        return infinity;
    return lowerBound(solver.problem(), {sizeOf(sites) - existing, {}, work}, 1.1 * radius, solver.run()) /
           radius;
}

} // namespace

class HexagonsTest : public QObject {
    Q_OBJECT

private slots:
    /// The two inequalities on which docs/bounds.md rests.
    void sectorsAndCornersAreDiscountedEnough() {
        const double rate = hexagonArea / (2 * pi);
        QVERIFY(hexagonArea >= 1.5 * std::sqrt(3.0));
        QVERIFY((1 - rimDiscount * (1 - square(1 - rimDepth))) / 2 <= rate);
        constexpr int steps = 100'000;
        for (int step = 1; step < steps; ++step) {
            const double t = pi / 2 * step / steps;
            const double cut = std::acos(std::min(1.0, std::sin(t) / rimDepth));
            const double rim = square(std::sin(t)) * std::tan(cut) + square(rimDepth) * (pi / 2 - t - cut);
            QVERIFY(std::sin(t) * std::cos(t) - rimDiscount * rim <= 2 * rate * t * (1 - 1e-4));
        }
    }

    void groundThatAMapShowsTwiceCountsOnce() {
        // Each runs all round the Earth and on. The sinusoidal map repeats sooner the nearer the pole.
        const std::vector<std::tuple<const char*, std::string, double, double>> belts{
            {"ESRI:54008", boxText({-1.05e7, -8.5e6}, {1.05e7, -6.5e6}), 58.5, 76.6},
            {"ESRI:54008", "(-1.04e7 6.5e6,1.04e7 6.5e6,1e7 8.5e6,0 8.51e6,-1e7 8.5e6,-1.04e7 6.5e6)", 58.5,
             76.7},
            {"EPSG:4087", boxText({-2.2e7, 1e6}, {2.2e7, 3e6}), 8.9, 27},
            {"EPSG:4326", boxText({-190, 10}, {200, 30}), 9.9, 30.1}};
        for (const auto& [crs, ring, south, north] : belts) {
            const Region region = onGround("POLYGON(" + ring + ")", crs);
            const Problem problem = problemOf(region.data(), anywhere(), {});
            const double belt = 2 * pi * (std::sin(north * degree) - std::sin(south * degree));
            VERIFY_NEAR(leastArea(problem) * square(problem.frame().curvature()) / belt, 0.98, 0.02);
        }
    }

    void erodedAreaIsCloseFromBelow() {
        Run run(quick());
        const auto share = [&](const Region& region, double depth, double exact) {
            Allowance allowance(infinity, run);
            return erodedArea(region.data().shape, depth, 2e-3 * exact, allowance) / exact;
        };
        const Region frame =
            regionOf({boxText({0, 0}, {1, 1}) + "," + boxText({0.4, 0.4}, {0.6, 0.6})}, false);
        const double unit = frame.data().frame().toChord(1);
        const double flat = share(frame, 0.07 * unit, square(unit) * (0.86 * 0.86 - 0.096 - pi * 0.0049));
        QVERIFY(flat <= 1 && flat > 0.99);

        // Caps about the pole, with the seam that joins them to it. The wider one takes five faces of the
        // cube.
        for (const double latitude : {80.0, 0.0}) {
            const Region cap = onGround("POLYGON(" + boxText({-180, latitude}, {180, 90}) + ")");
            const double curvature = cap.data().frame().curvature();
            const double angle = std::acos(1 - cap.data().shape.area() * square(curvature) / (2 * pi));
            const double depth = 0.02 * angle;
            const double exact = 2 * pi * (1 - std::cos(angle - depth)) -
                                 2 * std::sin(depth) * (angle - depth) - pi * (1 - std::cos(depth));
            const double round = share(cap, depth / curvature, exact / square(curvature));
            QVERIFY2(round <= 1 && round > 0.99, qPrintable(QString::number(round)));
        }
    }

    void spillIsCloseFromBelow() {
        const auto spill = [](const Region& region, double length, int threads = 1) {
            Options options = quick();
            options.threads = threads;
            Run run(options);
            Allowance allowance(1e6, run);
            const double radius = region.data().frame().toChord(length);
            return leastSpill(region.data().shape, radius, {rimDepth * radius, rimDiscount}, allowance) /
                   square(radius);
        };
        // At a right angle a disc spills two quarter segments, and 0.7 of it spills as far past the rim.
        const double corners = spill(inPlane(unitSquare), 0.1) / 4;
        const double inner = std::acos((std::sqrt(0.5) - rimDepth) / (1 - rimDepth));
        const double exact =
            (1 - rimDiscount) * (pi / 2 - 1) +
            rimDiscount * square(1 - rimDepth) * (pi / 2 + 2 * inner - 1.5 - std::sin(2 * inner));
        QVERIFY2(corners <= exact && corners > 0.7 * exact,
                 qPrintable(QString("%1 of %2").arg(corners).arg(exact)));

        // An islet on its own takes a whole hexagon, and two that one disc can hold take only one.
        for (const bool ground : {false, true}) {
            const double degreeLength = ground ? 111e3 : 1;
            const Region apart = regionOf({discText({0, 0}, 1e-3), discText({9, 0}, 1e-3)}, ground);
            const double two = spill(apart, degreeLength) / hexagonArea;
            QVERIFY2(two <= 2 && two > 1.7, qPrintable(QString::number(two)));
            QVERIFY(spill(apart, degreeLength, 3) / hexagonArea == two);
            QVERIFY(spill(apart, 4.6 * degreeLength) <= hexagonArea);
            // Islets 2.3 radii apart are held by two discs only 0.3 apart, whose common sea counts once.
            QVERIFY(spill(apart, 9 / 2.3 * degreeLength) <= hexagonArea + 0.6 * (1 - rimDiscount * rimDepth));
        }
    }

    void archipelagosAreNotOverrated() {
        for (int seed = 0; seed < caseCount(6); ++seed) {
            Random random(seed);
            const std::vector<Point> sites = lattice(7, 7, 0.01 * (1.75 + 0.4 * (seed % 3)));
            std::vector<std::string> islands;
            for (const Point site : sites) {
                const double size = random.chance(0.8) ? 0.01 : random.uniform(1e-4, 0.008);
                const double angle = random.uniform(0, 2 * pi);
                const Point centre{site.x + (0.01 - size) * std::cos(angle),
                                   site.y + (0.01 - size) * std::sin(angle)};
                islands.push_back(discText(centre, size, 3 + random.below(30)));
            }
            const double ratio = tightness(regionOf(islands, seed % 2 == 1), sites, 0, 1.4e5);
            QVERIFY2(ratio <= 1 && ratio > 0.85, qPrintable(QString("%1, seed %2").arg(ratio).arg(seed)));
        }
    }

    void latticesOnRectanglesAreNearlyOptimal() {
        for (const bool ground : {false, true}) {
            const Region region = regionOf({latticeBox(60, 70, 0.01)}, ground);
            for (const int existing : {0, 1500}) {
                const double ratio = tightness(region, lattice(60, 70, 0.01), existing);
                QVERIFY2(ratio <= 1 && ratio > 0.98, qPrintable(QString::number(ratio)));
            }
        }
    }

    /// Here nothing is wasted along the border. The discs overlap, leave holes, or lie apart.
    void unionsOfDiscsAreNotOverrated() {
        for (int seed = 0; seed < caseCount(16); ++seed) {
            Random random(seed);
            const double spacing = 0.01 * (1.7 + 0.05 * (seed % 8));
            const std::vector<Point> sites = lattice(22 + random.below(6), seed % 3 == 0 ? 1 : 5, spacing);
            std::vector<std::string> discs;
            discs.reserve(sites.size());
            for (const Point site : sites)
                discs.push_back(discText(site, 0.01));
            const double ratio = tightness(regionOf(discs, seed / 8 % 2 == 1), sites);
            QVERIFY2(ratio <= 1 && ratio > 0.93, qPrintable(QString("%1, seed %2").arg(ratio).arg(seed)));
        }
    }

    void stripsAreNotOverrated() {
        for (int rows = 1; rows <= 4; ++rows) {
            const double ratio = tightness(regionOf({latticeBox(80, rows, 1)}, false), lattice(80, rows, 1));
            QVERIFY2(ratio <= 1 && ratio > 0.7, qPrintable(QString::number(ratio)));
        }
    }

    /// Hexagons that are shrunk and blunted leave thin channels and tiny holes.
    void pinholesAreNotOverrated() {
        constexpr int side = 30;
        const std::vector<Point> sites = lattice(side, side, 1);
        const double radius = 1 / std::sqrt(3.0);
        std::vector<std::string> zones;
        for (const Point site : sites) {
            std::vector<Point> ring;
            for (int k = 0; k < 6; ++k) {
                for (const double turn : {-0.08, 0.08}) {
                    const double angle = pi / 6 + k * pi / 3 + turn;
                    ring.push_back(
                        {site.x + 0.96 * radius * std::cos(angle), site.y + 0.96 * radius * std::sin(angle)});
                }
            }
            zones.push_back(textOf(ring));
        }
        const double ratio = tightness(regionOf(zones, false), sites);
        QVERIFY2(ratio <= 1 && ratio > 0.93, qPrintable(QString::number(ratio)));
    }

    void wholeEarthIsNotOverrated() {
        const Region earth = onGround(wholeEarth);
        // The icosahedron is optimal, and with the dodecahedron it makes the best cover known for 32.
        std::vector<Point> sites{{0, 90}, {0, -90}};
        for (const std::vector<double>& latitudes : {std::vector{26.565}, {-52.623, -10.812}}) {
            for (const double latitude : latitudes) {
                for (int k = 0; k < 10; ++k)
                    sites.push_back({36.0 * k - 180, k % 2 == 0 ? latitude : -latitude});
            }
            const double ratio = tightness(earth, sites);
            QVERIFY2(ratio <= 1 && ratio > 0.86, qPrintable(QString::number(ratio)));
        }
    }

    void groundThatIsDrawnTwiceCountsOnce() {
        const Region twice = regionOf({boxText({-170, 0}, {-160, 10}), boxText({190, 0}, {200, 10})}, true);
        std::vector<Point> sites = lattice(41, 48, 0.25);
        for (Point& site : sites)
            site.x -= 170;
        QVERIFY(tightness(twice, sites) <= 1);
    }
};

QTEST_APPLESS_MAIN(HexagonsTest)
#include "hexagons_test.moc"
