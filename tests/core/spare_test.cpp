#include "region/figures.h"
#include "support/oracle.h"
#include "support/regions.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

const char* const field = "POLYGON((0 0,10 0,10 6,0 6,0 0))";

/// The least distance from a new site to any other.
double leastSpacing(const Region& region, const Cover& cover) {
    std::vector<Point> earlier;
    double least = infinity;
    for (const Site& site : cover.sites) {
        if (!site.existing)
            least = std::min(least, nearestDistance(region, earlier, site.position));
        earlier.push_back(site.position);
    }
    return least;
}

std::string pointsText(const std::vector<Point>& points) {
    QStringList text;
    for (const Point point : points)
        text << QString::asprintf("%.12f %.12f", point.x, point.y);
    return "(" + text.join(",").toStdString() + ")";
}

/// Rules that keep sites far from some of the region, and leave them room elsewhere.
Rules tightRules(int kind, Random& random, Point centre) {
    Rules rules;
    const Point off = randomPoints(random, 1, centre, 0.4).front();
    const Point corner{centre.x + 0.5, centre.y + random.uniform(0.2, 0.6)};
    if (kind == 0) {
        rules.excluded = {wkbOf("POLYGON(" + pointsText(Box{corner, corner}.grown(0.6).ring()) + ")")};
    } else if (kind == 1) {
        rules.allowed = {wkbOf(randomLand(random.fork(1), off, 0.7))};
    } else if (kind == 2) {
        rules.allowed = {wkbOf("LINESTRING" + pointsText(randomPoints(random, 8, centre, 0.8)))};
    } else if (kind == 3) {
        std::vector<Point> twins = randomPoints(random, 40, off, 0.5);
        for (int k = 0; k < 40; ++k)
            twins.push_back({twins[k].x + 1e-5, twins[k].y});
        rules.allowed = {wkbOf("MULTIPOINT" + pointsText(twins))};
    } else {
        rules.allowed = {wkbOf("POLYGON(" + pointsText(Box{off, off}.grown(0.4).ring()) + ")")};
        rules.existing = randomPoints(random, 2, centre, 0.5);
    }
    return rules;
}

} // namespace

/// Sites that the radius does not need still do some good.
class SpareTest : public QObject {
    Q_OBJECT

private slots:
    void theyShortenTheNextWorstDistances() {
        Rules rules;
        rules.excluded = {wkbOf("POLYGON((6 2,11 2,11 7,6 7,6 2))")};
        const Cover cover = placeFacilities(inPlane(field), 10, rules, quick());
        VERIFY_NEAR(cover.radius, 4, 1e-8);
        const Region rest = inPlane("POLYGON((0 0,10 0,10 2,6 2,6 6,0 6,0 0))");
        // One site holds the radius, and another is as near to the excluded corner.
        VERIFY_NEAR(bruteRadius(rest, positionsOf(cover)) / placeFacilities(rest, 8, {}, quick()).radius, 1,
                    0.1);
        QVERIFY(leastSpacing(rest, cover) > 1);
    }

    void theySpreadAlongAShortRoad() {
        Rules rules;
        rules.allowed = {wkbOf("LINESTRING(3 3,7 3)")};
        const Cover cover = placeFacilities(inPlane(field), 5, rules, quick());
        VERIFY_NEAR(cover.radius, std::hypot(3, 3), 1e-8);
        QVERIFY(leastSpacing(inPlane(field), cover) > 0.8);
    }

    void theyAreCountedOnlyWhenThereAreAny() {
        Rules rules;
        rules.allowed = {wkbOf("LINESTRING(3 3,7 3)")};
        QCOMPARE(placeFacilities(inPlane(field), 5, rules, quick()).spareSites, 3);
        QCOMPARE(placeFacilities(inPlane(field), 2, rules, quick()).spareSites, 0);
        QCOMPARE(placeFacilities(inPlane(field), 5, {}, quick()).spareSites, 0);
    }

    void theySpreadInEveryCountOfAComparison() {
        Rules rules;
        rules.excluded = {wkbOf("POLYGON((6 2,11 2,11 7,6 7,6 2))")};
        const Region region = onGround(field);
        for (const Cover& cover : compareCounts(region, 2, 12, rules, quick()))
            QVERIFY(leastSpacing(region, cover) > 0.1 * cover.radius);
    }

    void noTwoSitesShareAPlace() {
        QStringList crowded;
        for (int seed = 0; seed < caseCount(40); ++seed) {
            Random random(seed);
            const Point centre{20, 10};
            const std::string land = randomLand(random.fork(0), centre);
            const Region region = seed % 2 == 0 ? inPlane(land) : onGround(land);
            const Cover cover =
                placeFacilities(region, 4 + random.below(9), tightRules(seed % 5, random, centre), quick());
            if (const double share = leastSpacing(region, cover) / cover.radius; share < 0.1)
                crowded << QString("seed %1: %2").arg(seed).arg(share);
        }
        QVERIFY2(crowded.isEmpty(), qPrintable(crowded.join(", ")));
    }
};

QTEST_APPLESS_MAIN(SpareTest)
#include "spare_test.moc"
