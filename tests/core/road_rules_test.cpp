#include "support/regions.h"
#include "support/streets.h"

#include <QTest>

using namespace facilitycover;
using namespace facilitycover::test;

class RoadRulesTest : public QObject {
    Q_OBJECT

private slots:
    /// The best site is then often on the border, and the least step inwards leaves a speck of road behind
    /// it.
    void oneWayRoadsMayCrossTheBorder() {
        const std::vector<Street> ring{{{{0, 0}, {1000, 0}, {1000, 1000}, {0, 1000}, {0, 0}}, oneWay}};
        const Study half = studyOf(ring, {}, Region::inPlane({boxOf(600.7, -10, 1010, 1010)}));
        VERIFY_NEAR(placeFacilities(half, 1).radius, 1798.6, 1e-3);
        QCOMPARE(fewestFacilities(half, 1800).newSiteCount(), 1);

        const Transformation toDegrees =
            Transformation::best(Crs("EPSG:32632"), Crs("EPSG:4326"), {{5e5, 66e5}});
        Random random(1);
        for (int seed = 0; seed < caseCount(50); ++seed) {
            Scope scope;
            scope.roads = Network::onGround(linesOf(gridAt({8.9, 59.5}, 0.2, 7)), Crs("EPSG:4326"));
            const Point corner{random.uniform(496e3, 500e3), random.uniform(6598e3, 6608e3)};
            const Point inDegrees = toDegrees.forward(corner).value();
            scope.region =
                seed % 2 == 0 ? Region::onGround(
                                    {boxOf(inDegrees.x, inDegrees.y, inDegrees.x + 0.06, inDegrees.y + 0.04)},
                                    Crs("EPSG:4326"))
                              : Region::onGround({boxOf(corner.x, corner.y, corner.x + 3e3, corner.y + 4e3)},
                                                 Crs("EPSG:32632"));
            scope.toRoads = seed % 2 == 0 ? std::nullopt : std::optional(toDegrees);
            const Study study(scope);
            const Cover cover = placeFacilities(study, 3);
            QVERIFY2(cover.radius < 1.02 * cover.bound, qPrintable(QString::number(seed)));
            for (const Site& site : cover.sites)
                QVERIFY(holds(study.ground().wkb(), site.position));
        }
    }

    void rulesNarrowTheRoads() {
        const std::vector<Street> road{along(0, 1000)};
        const auto siteWith = [&](const Rules& rules) {
            return placeFacilities(studyOf(road), 1, rules).sites[0];
        };
        Rules rules;
        VERIFY_NEAR(siteWith(rules).position.x, 500, 1e-2);
        rules.excluded = {boxOf(450, -10, 600, 10)};
        VERIFY_NEAR(siteWith(rules).position.x, 450, 1e-2);
        QVERIFY(!holds(rules.excluded[0], siteWith(rules).position));
        rules.allowed = {boxOf(100, -10, 200, 10), boxOf(500, -10, 700, 10)};
        VERIFY_NEAR(siteWith(rules).position.x, 600, 1e-2);
        rules.allowed = {wkbOf("LINESTRING(100 0,300 0)")};
        VERIFY_NEAR(siteWith(rules).position.x, 300, 1e-2);
        rules.allowed = {wkbOf("LINESTRING(320 -50,340 50)")};
        VERIFY_NEAR(siteWith(rules).position.x, 330, 1e-2);
        rules.allowed = pointsAsWkb({{100, 0}, {500, 0}, {620, 30}, {400, 9000}});
        QCOMPARE(siteWith(rules).source, 2);
        QCOMPARE(placeFacilities(studyOf(road), 1, rules).unreachedCandidates, 1);
        rules.excluded = {boxOf(-10, -10, 700, 50)};
        QCOMPARE(causeOf([&] { siteWith(rules); }), Error::Cause::OffRoad);
    }

    void noSiteStandsOnTheSliverBetweenTwoExclusions() {
        Rules rules;
        rules.excluded = {boxOf(300, -10, 500, 10), boxOf(500.0001, -10, 800, 10)};
        VERIFY_NEAR(placeFacilities(studyOf({along(0, 1000)}), 1, rules).radius, 700, 1e-2);
    }

    void aParcelThatNoRoadMeetsOffersItsNearestPoint() {
        Rules rules;
        rules.allowed = {wkbOf("POLYGON((480 20,520 60,440 60,480 20))"),
                         wkbOf("POLYGON((520 60,440 60,480 90,520 60))"), boxOf(0, -5, 50, 5)};
        const Cover cover = placeFacilities(studyOf({along(0, 1000)}), 1, rules);
        VERIFY_NEAR(cover.radius, 540, 1e-2);
        QVERIFY(holds(rules.allowed->front(), cover.sites[0].position));
    }

    void aFrontageAlongARoadIsEquallyNearThroughout() {
        Rules rules;
        rules.allowed = {boxOf(100, 20, 990, 60)};
        VERIFY_NEAR(placeFacilities(studyOf({along(0, 1000)}), 1, rules).radius, 520, 8);
        rules.allowed = {boxOf(498, 20, 502, 60)};
        VERIFY_NEAR(placeFacilities(studyOf({along(0, 1000)}), 1, rules).radius, 520, 1e-2);
    }

    void aRegionSelectsWhatIsServedAndRoadsOutsideAreDriven() {
        const std::vector<Street> horseshoe{{{{0, 0}, {0, 500}, {100, 500}, {100, 0}}}};
        const Study study = studyOf(horseshoe, {}, Region::inPlane({boxOf(-10, 20, 110, 100)}));
        VERIFY_NEAR(study.roadLength(), 160, 1e-9);
        const Cover inside = placeFacilities(study, 1);
        VERIFY_NEAR(inside.radius, 400 + 100 + 480, 1e-2);
        QVERIFY(holds(study.ground().wkb(), inside.sites[0].position));
        VERIFY_NEAR(placeFacilities(study, 1, anywhere()).radius, 530, 1e-2);
        VERIFY_NEAR(studyOf({along(0, 100)}, {}, Region::inPlane({boxOf(20, 0, 70, 50)})).roadLength(), 50,
                    1e-9);
    }

    void aLimitThatCannotBeMetGivesTheAttainableShare() {
        Rules rules;
        rules.allowed = {boxOf(0, -10, 300, 10)};
        QString message;
        try {
            fewestFacilities(studyOf({along(0, 1000)}), 125, rules);
        } catch (const Error& error) {
            message = error.what();
        }
        QVERIFY2(message.contains("(1000, 0)") && message.contains("42.5%"), qPrintable(message));
        QCOMPARE(fewestFacilities(studyOf({along(0, 1000)}), 125).newSiteCount(), 4);
    }
};

QTEST_APPLESS_MAIN(RoadRulesTest)
#include "road_rules_test.moc"
