#include "search/hopper.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// Land in the plane or on the ground; in a third of the cases, two specks that floats cannot tell from
/// points.
Region landFor(int seed) {
    const Random random(seed);
    if (seed % 3 == 2) {
        const std::vector<Wkb> specks{wkbOf(randomLand(random.fork(0), {10, 40}, 1e-6)),
                                      wkbOf(randomLand(random.fork(1), {30, 50}, 1e-6))};
        return Region::inPlane(specks);
    }
    const std::string land = randomLand(random, {10, 40}, 20);
    return seed % 3 == 0 ? inPlane(land) : onGround(land);
}

template <class Visit>
void forEachEdge(const Shape& shape, const Visit& visit) {
    for (const Chain& chain : shape.chains()) {
        for (int k = chain.first; k < chain.last; ++k)
            visit(shape.vertex(k), shape.vertex(k + 1));
    }
}

/// Near an edge, at any scale; in the plane, often level with its start.
Vec3 pointNear(const Shape& shape, Random& random) {
    const Chain& chain = shape.chains()[random.below(sizeOf(shape.chains()))];
    const int k = chain.first + random.below(chain.last - chain.first);
    const double size = distance(shape.vertex(k), shape.vertex(k + 1)) * std::pow(10, random.uniform(-4, 1));
    const double rise = random.chance(0.3) ? 0 : random.bell();
    return shape.frame().toSurface(shape.vertex(k) + Vec3{random.bell(), rise, 0} * size);
}

/// Scattered, on a square grid where four cells meet, or in heaps of sites that nearly or quite coincide.
Positions sitesFor(const Frame& frame, int kind, int count, Random& random) {
    Positions sites;
    for (int k = 0; k < count; ++k) {
        Vec3 site{random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5), 0};
        if (kind > 0)
            site = {std::round(8 * site.x) / 8, std::round(8 * site.y) / 8, 0};
        if (kind == 2)
            site += Vec3{random.bell(), random.bell(), 0} * std::pow(10, random.uniform(-9, -1));
        sites.push_back(frame.toSurface(site));
    }
    return sites;
}

Patch patchOn(const Region& region, int count, Random& random) {
    Positions sites;
    for (const Point site : pointsWithin(region, count, random))
        sites.push_back(region.data().projection.toFrame(site));
    return {sites, count, count, safeCap(region.data().shape, sites)};
}

double strainOfTerms(const Frame& frame, const Survey& survey, const Positions& sites, Level level) {
    double strain = 0;
    TermValue value;
    for (const Term& term : survey.terms) {
        if (term.evaluate(frame, sites, square(level.radius), value))
            strain += level.strainAt(value.value);
    }
    return strain;
}

} // namespace

/// The code that works in floats and on lanes, against plain doubles.
class KernelsTest : public QObject {
    Q_OBJECT

private slots:
    void cleanup() { allowAvx2(true); }

    void theNearestEdgeIsThatOfAllEdges() {
        for (int seed = 0; seed < caseCount(30); ++seed) {
            const Region region = landFor(seed);
            const Shape& shape = region.data().shape;
            Random random(seed);
            for (int k = 0; k < 100; ++k) {
                const Vec3 p =
                    k == 0 && shape.frame().isPlane() ? Vec3{1e25, 0, 0} : pointNear(shape, random);
                double least = infinity;
                forEachEdge(shape, [&](const Vec3& a, const Vec3& b) {
                    least = std::min(least, std::sqrt(squaredDistanceToSegment(p, a, b)));
                });
                VERIFY_NEAR(shape.nearest(p).distance, least, 1e-15 * least);
                VERIFY_NEAR(shape.nearest(p, least * (1 + 1e-9) + 1e-100).distance, least, 1e-15 * least);
                QVERIFY(std::isinf(shape.nearest(p, least * (1 - 1e-9)).distance));
            }
        }
    }

    void aPointIsInsideWhenItsRayCrossesAnOddNumberOfEdges() {
        for (int seed = 0; seed < caseCount(30); ++seed) {
            const Region region = landFor(3 * seed + 2 * (seed % 2));
            const Shape& shape = region.data().shape;
            Random random(seed);
            for (int k = 0; k < 300; ++k) {
                const Vec3 p = pointNear(shape, random);
                bool inside = false;
                forEachEdge(shape, [&](const Vec3& a, const Vec3& b) {
                    if ((a.x > p.x) != (b.x > p.x) && p.y - a.y < (b.y - a.y) * (p.x - a.x) / (b.x - a.x))
                        inside = !inside;
                });
                QVERIFY(shape.contains(p) == inside || shape.nearest(p).distance < 1e-15);
            }
        }
    }

    void aCellHoldsThePointsNearestToItsSite() {
        for (int seed = 0; seed < caseCount(60); ++seed) {
            Random random(seed);
            const Frame frame = seed % 2 == 0 ? Frame::plane({}, 1) : Frame::sphere({{0, 20}, {40, 60}});
            const Positions sites = sitesFor(frame, seed % 3, 2 + 5 * (seed % 60), random);
            const PointTree tree(sites);
            const double cap = random.uniform(0.05, 0.6);
            Cell cell;
            for (int site = 0; site < sizeOf(sites); ++site) {
                cell.build(frame, sites, tree, site, cap, random.uniform(0, 2 * cap));
                for (const Cell::Vertex& vertex : cell.vertices())
                    VERIFY_NEAR(tree.nearest(vertex.at).distance, vertex.distance, 1e-7);
                for (int k = 0; k < 20 && !cell.isEmpty(); ++k) {
                    const Vec3 step =
                        unit({random.bell(), random.bell(), 0}) * (cap * square(random.uniform()));
                    const Vec3 p = frame.toSurface(sites[site] + step);
                    const double excess = distance(p, sites[site]) - tree.nearest(p).distance;
                    const auto excludes = [&](const Cell::Wall& wall) { return wall.height(p) > 0; };
                    QVERIFY(excess < 1e-7 || std::any_of(cell.walls().begin(), cell.walls().end(), excludes));
                }
            }
        }
    }

    void aZonesReachIsThatOfItsFarthestPointOnTheOutline() {
        Run run(quick());
        for (int seed = 0; seed < caseCount(30); ++seed) {
            const Region region = landFor(seed);
            const Shape& shape = region.data().shape;
            Random random(seed);
            const Patch patch = patchOn(region, 8 + 3 * (seed % 30), random);
            const Zones zones = findZones(shape, patch.sites, patch.cap, ZoneDetail::reaches(0), run);
            const Zones whole = findZones(shape, patch.sites, patch.cap, {}, run);
            for (int site = 0; site < patch.freeCount; ++site)
                VERIFY_NEAR(zones.reaches[site], whole.reaches[site], 1e-14);
            const PointTree tree(patch.sites);
            double shortfall = 0;
            forEachEdge(shape, [&](const Vec3& a, const Vec3& b) {
                for (const Vec3& p : {a, between(a, b, random.uniform())}) {
                    const PointTree::Hit hit = tree.nearest(p);
                    shortfall = std::max(shortfall, hit.distance - zones.reaches[hit.index]);
                }
            });
            VERIFY_NEAR(shortfall, 0, 1e-14);
        }
    }

    void theModelHasTheStrainAndTheSlopeOfItsTerms() {
        for (int seed = 0; seed < caseCount(30); ++seed) {
            const Region region = seed % 10 == 1 ? onGround(wholeEarth) : landFor(seed % 2 + 3 * seed);
            const Problem problem = problemOf(region.data(), anywhere(), {});
            Random random(seed);
            Run run(quick());
            const Patch patch = patchOn(region, 3 + 2 * (seed % 30), random);
            Survey survey;
            Surveyor(problem, run).survey(patch, patch.freeCount, {}, survey);
            const Level level = Level::below(0.5 * survey.peak, 0.02);
            StrainModel model;
            model.build(problem.frame(), survey.terms, patch.sites, patch.freeCount - 1, level);
            StrainModel::Moves moves;
            model.makeStill(moves);
            for (Eight& block : moves)
                std::generate(block.begin(), block.end(),
                              [&] { return static_cast<float>(random.uniform(-0.05, 0.05)); });
            const auto exactly = [&] {
                model.place(moves);
                Positions sites;
                for (int site = 0; site < patch.freeCount; ++site)
                    sites.push_back(model.position(site));
                return strainOfTerms(problem.frame(), survey, sites, level);
            };
            const double strain = exactly();
            VERIFY_NEAR(model.evaluate().strain, strain, 1e-5 * strain);
            StrainModel::Moves gradient;
            QCOMPARE(model.finish(moves, gradient), 0.0);
            for (const int axis : {0, 1}) {
                constexpr float step = 1e-3F;
                moves[axis][1] += step;
                const double ahead = exactly();
                moves[axis][1] -= 2 * step;
                const double slope = (ahead - exactly()) / (2 * step);
                moves[axis][1] += step;
                VERIFY_NEAR(gradient[axis][1], slope, 0.02 * (1 + std::abs(slope)));
            }
        }
    }

    void aSurveyFromAPrecedentIsAFreshOne() {
        for (int seed = 0; seed < caseCount(60); ++seed) {
            const Region region = landFor(seed);
            const Problem problem = problemOf(region.data(), anywhere(), {});
            Random random(seed);
            Run run(quick());
            Surveyor surveyor(problem, run);
            const Patch before = patchOn(region, 60, random);
            Patch after = before;
            for (const Vec3& site : patchOn(region, 1 + seed % 4, random).sites)
                after.sites[random.below(60)] = seed % 7 == 0 ? before.sites[59] : site;
            Survey known;
            Survey fresh;
            Survey spared;
            surveyor.survey(before, 60, {}, known);
            const double start = surveyor.work();
            surveyor.survey(after, 60, {}, fresh);
            const double middle = surveyor.work();
            const PointTree tree(before.sites);
            const Precedent precedent{before.sites, tree, known};
            surveyor.survey(after, 60, {}, spared, &precedent);
            QCOMPARE(spared.ends, fresh.ends);
            // A cell that is clipped from a whole hemisphere loses digits, by the order of the cuts.
            for (int site = 0; site < 60; ++site)
                VERIFY_NEAR(spared.peaks[site], fresh.peaks[site], 1e-6);
            QVERIFY(seed % 7 == 0 || seed % 3 == 2 || surveyor.work() - middle < middle - start);
        }
    }

    void theAnswerIsTheSameWithoutAvx2AndOnAnyThreads() {
        for (const int count : {5, 45, 410}) {
            const Region region = landFor(count % 2);
            Options options = quick();
            options.proveBound = true;
            allowAvx2(false);
            QVERIFY(!usesAvx2());
            const Cover plain = placeFacilities(region, count, {}, options);
            allowAvx2(true);
            options.threads = 2;
            const Cover usual = placeFacilities(region, count, {}, options);
            QVERIFY(sameSites(plain, usual));
            QVERIFY(plain.radius == usual.radius && plain.bound == usual.bound);
        }
    }
};

QTEST_APPLESS_MAIN(KernelsTest)
#include "kernels_test.moc"
