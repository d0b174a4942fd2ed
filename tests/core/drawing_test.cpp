#include <facilitycover/drawing.h>

#include "drawing/compass.h"
#include "geometry/geodesy.h"
#include "support/maps.h"
#include "support/oracle.h"

#include <QTest>

#include <atomic>
#include <numeric>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

Cover coverOf(const Region& region, const std::vector<Point>& sites) {
    return assessSites(region, sites, quick());
}

double separation(const Region& region, Point a, Point b) {
    return nearestDistance(region, {a}, b);
}

/// The area of WGS 84 between a parallel and the equator.
double beltArea(double latitude) {
    const double e = std::sqrt(wgs84Flattening * (2 - wgs84Flattening)), s = std::sin(latitude * degree);
    return pi * square(wgs84Radius) * (1 - e * e) * (s / (1 - square(e * s)) + std::atanh(e * s) / e);
}

double totalArea(const std::vector<Piece>& pieces) {
    double area = 0;
    for (const Piece& piece : pieces)
        area += piece.area;
    return area;
}

QByteArray describe(Point point) {
    return "at " + QByteArray::number(point.x, 'g', 12) + ' ' + QByteArray::number(point.y, 'g', 12);
}

/// Random sites on one of the cases, and random points to try the drawing at.
struct Trial {
    Region region;
    Cover cover;
    std::vector<Point> probes;
};

void addTrials(bool drawsDiscs) {
    QTest::addColumn<int>("index");
    QTest::addColumn<int>("count");
    for (int index = 0; index < static_cast<int>(std::size(cases)); ++index)
        for (const int count : {1, 2, 3, 7, 25})
            if (count == 2 || !drawsDiscs || !cases[index].tearsDiscs)
                QTest::addRow("%s, %d", cases[index].name, count) << index << count;
}

/// Set SEED in the environment to try other sites.
Trial currentTrial() {
    QFETCH(int, index);
    QFETCH(int, count);
    Random random(1000 * qEnvironmentVariableIntValue("SEED") + count);
    const Region region = regionOf(cases[index].crs, cases[index].wkt);
    const Cover cover = coverOf(region, pointsWithin(region, count, random));
    return {region, cover, pointsWithin(region, 150, random)};
}

/// Counts what a drawing tells and asks.
struct Watch {
    std::atomic<int> polls = 0;
    std::vector<double> fractions;

    Options options(int threads = 1) {
        Options watching;
        watching.threads = threads;
        watching.cancelled = [this] { return ++polls < 0; };
        watching.progress = [this](const Progress& progress) { fractions.push_back(progress.fraction); };
        return watching;
    }
};

/// Enough sites for several batches of zones.
Trial crowdedTrial() {
    Random random(1);
    const Region region = onGround(randomLand(Random(3), {20, 50}));
    return {region, coverOf(region, randomPoints(random, 4500, {20, 50})), {}};
}

} // namespace

class DrawingTest : public QObject {
    Q_OBJECT

private slots:
    void buffersAreCirclesThatContainTheRegion_data() { addTrials(true); }
    void buffersAreCirclesThatContainTheRegion() {
        const auto [region, cover, probes] = currentTrial();
        const std::vector<Wkb> buffers = drawBuffers(region, cover);
        QCOMPARE(buffers.size(), cover.sites.size());
        geos::Geometry rest = geos::read(region.wkb());
        for (std::size_t k = 0; k < buffers.size(); ++k) {
            const Figure buffer(buffers[k]);
            QVERIFY(buffer.isValidMultipolygon());
            for (const Point probe : probes) {
                const double share = separation(region, probe, cover.sites[k].position) / cover.radius;
                if (share <= 1 || share > 1.003)
                    QVERIFY2(buffer.holds(probe) == (share <= 1), describe(probe));
            }
            rest = geos::own(GEOSDifference_r(geos::context(), rest.get(), buffer.geometry.get()));
        }
        VERIFY_NEAR(mapArea(rest.get()) / mapArea(geos::read(region.wkb()).get()), 0.0, 1e-12);
    }

    void buffersFollowTheCircleInAnotherCrs_data() {
        QTest::addColumn<QString>("target");
        for (const char* target :
             {"EPSG:4326", "EPSG:3857", "EPSG:3832", "EPSG:3460", "EPSG:8857", "ESRI:54030"})
            QTest::newRow(target) << target;
    }
    void buffersFollowTheCircleInAnotherCrs() {
        QFETCH(QString, target);
        const Crs crs(target.toStdString());
        const Region region = regionOf("EPSG:4326", fiji);
        const LonLat centre{179.5, -17.5};
        const Cover cover = coverOf(region, {{centre.lon, centre.lat}});
        const Figure buffer(drawBuffers(region, cover, crs).at(0));
        QVERIFY(buffer.isValidMultipolygon());
        for (double azimuth = 0.5; azimuth < 360; ++azimuth) {
            QVERIFY(buffer.holds(crs.fromLonLat(travel(centre, {cover.radius, azimuth})).value()));
            // Along the curved edge of a world map, a buffer is drawn in steps.
            if (const LonLat beyond = travel(centre, {1.003 * cover.radius, azimuth});
                std::abs(beyond.lon) < 179.9)
                QVERIFY(!buffer.holds(crs.fromLonLat(beyond).value()));
        }
    }

    void zonesTileTheRegion_data() { addTrials(false); }
    void zonesTileTheRegion() {
        const auto [region, cover, probes] = currentTrial();
        const std::vector<Piece> zones = drawZones(region, cover);
        QCOMPARE(zones.size(), cover.sites.size());
        std::vector<int> owners(probes.size());
        double onMap = 0;
        for (std::size_t k = 0; k < zones.size(); ++k) {
            const Figure zone(zones[k].shape);
            QVERIFY(zone.isValidMultipolygon());
            onMap += mapArea(zone.geometry.get());
            for (std::size_t p = 0; p < probes.size(); ++p) {
                if (!zone.holds(probes[p]))
                    continue;
                ++owners[p];
                const double own = separation(region, probes[p], cover.sites[k].position);
                QVERIFY2(own <= 1.0005 * nearestDistance(region, positionsOf(cover), probes[p]),
                         describe(probes[p]));
            }
        }
        QCOMPARE(owners, std::vector<int>(probes.size(), 1));
        VERIFY_NEAR(onMap / mapArea(geos::read(region.wkb()).get()), 1.0, 1e-7);
        const Cover single = coverOf(region, {probes.front()});
        VERIFY_NEAR(totalArea(zones) / totalArea(drawZones(region, single)), 1.0, 1e-6);
    }

    void areasAreThoseOfTheDrawnZones_data() { addTrials(false); }
    void areasAreThoseOfTheDrawnZones() {
        const auto [region, cover, probes] = currentTrial();
        const std::vector<Piece> zones = drawZones(region, cover);
        const std::vector<double> areas = zoneAreas(region, cover);
        QCOMPARE(areas.size(), zones.size());
        for (std::size_t k = 0; k < zones.size(); ++k)
            VERIFY_NEAR(areas[k], zones[k].area, 2e-4 * std::sqrt(zones[k].area) * cover.radius);
        VERIFY_NEAR(std::accumulate(areas.begin(), areas.end(), 0.0) / totalArea(zones), 1.0, 1e-7);
    }

    void areasOfSmallZonesTakeNoDrawing_data() {
        QTest::addColumn<int>("index");
        // On a world map that is not whole, or has a horizon, the drawing to compare with is too slow.
        for (int index = 0; index < static_cast<int>(std::size(cases)); ++index)
            if (!cases[index].tearsDiscs)
                QTest::newRow(cases[index].name) << index;
    }
    void areasOfSmallZonesTakeNoDrawing() {
        QFETCH(int, index);
        const Region region = regionOf(cases[index].crs, cases[index].wkt);
        Random random(qEnvironmentVariableIntValue("SEED"));
        std::vector<Point> sites = pointsWithin(region, 600, random);
        const Line shore = geos::orientedRings(geos::read(region.wkb()).get()).front();
        for (const double along : {0.0, 0.13, 0.41, 0.77})
            sites.push_back(between(shore[0], shore[1], along));
        const Cover cover = coverOf(region, sites);
        if (region.crs() && cover.radius > 300e3)
            return;
        Watch watch;
        const std::vector<double> areas = zoneAreas(region, cover, watch.options());
        QVERIFY(watch.polls < 60); // a drawing polls for each site
        const std::vector<Piece> zones = drawZones(region, cover);
        for (std::size_t k = 0; k < zones.size(); ++k)
            VERIFY_NEAR(areas[k], zones[k].area, 2e-4 * std::sqrt(zones[k].area) * cover.radius);
        VERIFY_NEAR(std::accumulate(areas.begin(), areas.end(), 0.0) / totalArea(zones), 1.0, 1e-7);
    }

    void areasAreTrueOnTheGround_data() {
        QTest::addColumn<QString>("wkt");
        QTest::addColumn<double>("area");
        QTest::newRow("box") << "POLYGON((10 40,28 40,28 60,10 60,10 40))"
                             << (beltArea(60) - beltArea(40)) / 20;
        QTest::newRow("small box") << "POLYGON((0 50,0.0036 50,0.0036 50.001,0 50.001,0 50))"
                                   << (beltArea(50.001) - beltArea(50)) / 1e5;
        QTest::newRow("cap") << "POLYGON((-180 -90,180 -90,180 -70,-180 -70,-180 -90))"
                             << beltArea(90) - beltArea(70);
        QTest::newRow("belt") << "POLYGON((-180 -60,180 -60,180 70,-180 70,-180 -60))"
                              << beltArea(60) + beltArea(70);
        QTest::newRow("Earth") << wholeEarth << 2 * beltArea(90);
    }
    void areasAreTrueOnTheGround() {
        QFETCH(QString, wkt);
        QFETCH(double, area);
        const Region region = regionOf("EPSG:4326", qPrintable(wkt));
        Random random(1);
        for (const int count : {1, 4})
            VERIFY_NEAR(totalArea(drawZones(region, coverOf(region, pointsWithin(region, count, random)))),
                        area, 1e-6 * area);
    }

    void degenerateSitesShareTheRegionEvenly_data() {
        QTest::addColumn<QList<QPointF>>("sites");
        QTest::addColumn<QList<double>>("shares");
        using Sites = QList<QPointF>;
        QTest::newRow("coincident") << Sites{{-1, 0}, {-1, 0}, {1, 0}} << QList<double>{0.5, 0, 0.5};
        QTest::newRow("collinear") << Sites{{-2, 0}, {0, 0}, {2, 0}} << QList<double>{0.25, 0.5, 0.25};
        QTest::newRow("on a circle") << Sites{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}
                                     << QList<double>{0.25, 0.25, 0.25, 0.25};
        QTest::newRow("outside") << Sites{{0, 0}, {50, 0}} << QList<double>{1, 0};
        QTest::newRow("border on the outline") << Sites{{0, 0}, {4, 0}} << QList<double>{1, 0};
    }
    void degenerateSitesShareTheRegionEvenly() {
        QFETCH(QList<QPointF>, sites);
        QFETCH(QList<double>, shares);
        std::vector<Point> points;
        for (const QPointF& site : sites)
            points.push_back({site.x(), site.y()});
        for (const char* crs : {static_cast<const char*>(nullptr), "EPSG:4326"}) {
            const Region region = regionOf(crs, "POLYGON((-2 -2,2 -2,2 2,-2 2,-2 -2))");
            const std::vector<Piece> zones = drawZones(region, coverOf(region, points));
            const std::vector<double> areas = zoneAreas(region, coverOf(region, points));
            for (int k = 0; k < shares.size(); ++k) {
                VERIFY_NEAR(zones.at(k).area / totalArea(zones), shares[k], 1e-6);
                VERIFY_NEAR(areas.at(k) / totalArea(zones), shares[k], 1e-6);
            }
        }
    }

    void nearSitesKeepTheirBorderBesideAFarOne() {
        const Region region =
            regionOf("EPSG:4326", "MULTIPOLYGON(((5 47,6 47,6 48,5 47)),((55 -22,56 -22,56 -21,55 -22)))");
        const Point north{55.7725, -21.2983}, south{55.7648, -21.3894};
        const std::vector<Piece> zones =
            drawZones(region, coverOf(region, {north, south, {5.7393, 47.7928}}));
        QVERIFY(Figure(zones[0].shape).holds(between(north, south, 0.495)));
        QVERIFY(Figure(zones[1].shape).holds(between(north, south, 0.505)));
    }

    void sitesOnPlotsAContinentApartKeepTheirZones() {
        const Region plots =
            regionOf("EPSG:4326", "MULTIPOLYGON(((10 50,10.0002 50,10.0002 50.0001,10 50.0001,10 50)),"
                                  "((100 0,100.0001 0,100 0.0001,100 0)))");
        for (int seed = 0; seed < 10; ++seed) {
            Random random(seed);
            std::vector<Point> sites{{100.00003, 0.00003}};
            // The first are on a grid, where four borders meet.
            for (int k = 0; k < 150; ++k)
                sites.push_back(seed == 0 ? Point{10 + 1e-5 * (1 + k % 15), 50 + 6e-6 * (1 + k / 15 % 10)}
                                          : Point{random.uniform(10, 10.0002), random.uniform(50, 50.0001)});
            const Cover cover = coverOf(plots, sites);
            const std::vector<Piece> zones = drawZones(plots, cover);
            const std::vector<double> areas = zoneAreas(plots, cover);
            for (std::size_t k = 0; k < sites.size(); ++k) {
                QVERIFY2(zones[k].area > 0 && Figure(zones[k].shape).holds(sites[k]), describe(sites[k]));
                VERIFY_NEAR(areas[k], zones[k].area, 0.01 * zones[k].area);
            }
        }
    }

    void aBorderStaysTrueFarFromItsSites() {
        const Region earth = regionOf("EPSG:4326", wholeEarth);
        const Cover cover = coverOf(earth, {{-52.976, 3.52}, {-53.139, 4.041}});
        const Figure second(drawZones(earth, cover).at(1).shape);
        for (Point probe{165, -40}; probe.y < 0; probe.y += 0.1) {
            const double lead = separation(earth, probe, cover.sites[0].position) -
                                separation(earth, probe, cover.sites[1].position);
            QVERIFY2(std::abs(lead) < 10 || second.holds(probe) == (lead > 0), describe(probe));
        }
    }

    void theOctahedronDividesTheEarthInSixths() {
        const Region earth = regionOf("EPSG:4326", wholeEarth);
        const Cover cover = coverOf(earth, {{0, 90}, {0, -90}, {0, 0}, {90, 0}, {180, 0}, {-90, 0}});
        for (const Piece& zone : drawZones(earth, cover)) {
            QVERIFY(Figure(zone.shape).isValidMultipolygon());
            VERIFY_NEAR(zone.area / (2 * beltArea(90)), 1.0 / 6, 1e-3); // the Earth is no sphere
        }
    }

    void gapsAreWhatLiesBeyondTheDistance_data() { addTrials(true); }
    void gapsAreWhatLiesBeyondTheDistance() {
        const auto [region, cover, probes] = currentTrial();
        const double reach = 0.6 * cover.radius;
        const Gaps gaps = drawGaps(region, cover, reach);
        QVERIFY(gaps.coveredShare > 0 && gaps.coveredShare < 1);
        std::vector<Figure> figures;
        for (const Piece& gap : gaps.pieces)
            QVERIFY(figures.emplace_back(gap.shape).isValidMultipolygon());
        for (const Point probe : probes) {
            const double share = nearestDistance(region, positionsOf(cover), probe) / reach;
            const auto holds = [&](const Figure& gap) { return gap.holds(probe); };
            if (share > 1 || share < 0.998)
                QVERIFY2(std::any_of(figures.begin(), figures.end(), holds) == (share > 1), describe(probe));
        }
    }

    void theCornersOfASquareAreItsGaps() {
        const Region region = regionOf(nullptr, "POLYGON((-1 -1,1 -1,1 1,-1 1,-1 -1))");
        const Cover cover = coverOf(region, {{0, 0}});
        const double reach = 1.2;
        const double segment = square(reach) * std::acos(1 / reach) - std::sqrt(square(reach) - 1);
        const double share = (pi * square(reach) - 4 * segment) / 4;
        const Gaps gaps = drawGaps(region, cover, reach);
        QCOMPARE(sizeOf(gaps.pieces), 4);
        VERIFY_NEAR(gaps.pieces[0].area, 1 - share, 1e-4);
        VERIFY_NEAR(gaps.coveredShare, share, 1e-4);
        QVERIFY(gaps.coveredShare <= share);

        QVERIFY(drawGaps(region, cover, cover.radius).pieces.empty());
        QCOMPARE(drawGaps(region, cover, cover.radius).coveredShare, 1.0);
        QCOMPARE(sizeOf(drawGaps(region, cover, cover.radius * (1 - 1e-9)).pieces), 4);
    }

    void theGapOfAPolarCapIsARing() {
        const Region cap = regionOf("EPSG:4326", "POLYGON((-180 70,180 70,180 90,-180 90,-180 70))");
        const Gaps gaps = drawGaps(cap, coverOf(cap, {{0, 90}}), geodesic({0, 90}, {0, 80}).metres);
        QCOMPARE(sizeOf(gaps.pieces), 1);
        VERIFY_NEAR(gaps.coveredShare, (beltArea(90) - beltArea(80)) / (beltArea(90) - beltArea(70)), 1e-4);
    }

    void aCompassKeepsItsDistance() {
        for (const double lat : {-89.0, -85.0, -40.0, 0.0, 45.0, 70.0})
            for (const double metres : {1.0, 3e3, 2e5, 3e6})
                for (int azimuth = 0; azimuth < 360; azimuth += 15)
                    VERIFY_NEAR(geodesic({179.9, lat}, Compass({179.9, lat}, metres).at(azimuth)).metres,
                                metres, 1e-7 * metres);
    }

    void manyShapesShowProgressAndAreTheSameOnAnyThreads() {
        const Trial trial = crowdedTrial();
        const auto zones = [&](const Options& options) {
            std::vector<Wkb> shapes;
            for (const Piece& zone : drawZones(trial.region, trial.cover, options))
                shapes.push_back(zone.shape);
            return shapes;
        };
        const auto buffers = [&](const Options& options) {
            return drawBuffers(trial.region, trial.cover, {}, options);
        };
        for (const auto& draw :
             std::array<std::function<std::vector<Wkb>(const Options&)>, 2>{zones, buffers}) {
            Watch one, three;
            QVERIFY(draw(one.options(1)) == draw(three.options(3)));
            QVERIFY(three.polls > sizeOf(trial.cover.sites) - 1);
            QVERIFY(std::count_if(three.fractions.begin(), three.fractions.end(),
                                  [](double f) { return f > 0.3; }) >= 3);
            QVERIFY(std::is_sorted(three.fractions.begin(), three.fractions.end()));
            QCOMPARE(three.fractions.back(), 1.0);
        }
        Watch one, three;
        QVERIFY(zoneAreas(trial.region, trial.cover, one.options(1)) ==
                zoneAreas(trial.region, trial.cover, three.options(3)));
    }

    void drawingCanBeCancelled() {
        const Region region = regionOf("EPSG:4326", fiji);
        const Cover cover = coverOf(region, {{178, -18}, {-179, -18}});
        const auto always = [] { return true; };
        const std::function<void()> drawings[] = {
            [&] { drawBuffers(region, cover, {}, always); }, [&] { drawZones(region, cover, always); },
            [&] { zoneAreas(region, cover, always); }, [&] { drawGaps(region, cover, 1000, always); }};
        for (const std::function<void()>& draw : drawings)
            QVERIFY_EXCEPTION_THROWN(draw(), Cancelled);
    }

    void nonsenseIsRefused() {
        const Region region = regionOf("EPSG:4326", fiji);
        QVERIFY(causeOf([&] { drawZones(region, {}); }) == Error::Cause::BadArgument);
        QVERIFY(causeOf([&] {
                    drawGaps(region, coverOf(region, {{178, -18}}), -1);
                }) == Error::Cause::BadArgument);
    }
};

QTEST_APPLESS_MAIN(DrawingTest)
#include "drawing_test.moc"
