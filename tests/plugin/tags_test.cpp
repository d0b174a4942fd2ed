#include "networks.h"

#include <qgsproject.h>

/// How a line is driven: by OpenStreetMap's tags, and by the user's fields.
class TagsTest : public QObject {
    Q_OBJECT

    static constexpr double closed = 0;

    /// A way of 1 km with these tags, such as "highway=primary oneway=yes", between two short stubs. A loop
    /// of 11 km at 30 km/h leads round it.
    static QString writeShortcut(const QString& tags, bool inOtherTags) {
        QStringList names{"highway"}, others;
        QVariantList values{QVariant()};
        for (const QString& tag : tags.split(' ')) {
            const QString key = tag.section('=', 0, 0), value = tag.section('=', 1).replace('~', ' ');
            if (key == "highway") {
                values[0] = value;
            } else if (inOtherTags) {
                others << '"' + key + "\"=>\"" + value + '"';
            } else {
                names << key;
                values << value;
            }
        }
        names << "other_tags";
        values << "\"note\"=>\"a \\\"access\\\"=>\\\"no\\\" sign\"," + others.join(',');
        return writeRoads({{street({0, 0, 1000, 0}), values},
                           {street({0, 0, 0, 5000, 1000, 5000, 1000, 0}), {"residential"}}},
                          names.join(":string(200),") + ":string(200)");
    }

    /// Nodes 1 to 3 run north for 2.2 km, and a footway goes on. `firstId` may be negative, as in an editor's
    /// file.
    static QString writeOsm(int firstId) {
        QString xml = "<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n";
        const int step = firstId < 0 ? -1 : 1;
        for (int k = 0; k < 4; ++k)
            xml += QString("<node id='%1' lat='%2' lon='15'><tag k='amenity' v='bench'/></node>\n")
                       .arg(firstId + step * k)
                       .arg(50 + 0.01 * k);
        const auto way = [&](int from, const QString& tags) {
            xml += QString("<way id='%1'><nd ref='%2'/><nd ref='%3'/>%4</way>\n")
                       .arg(from + 1)
                       .arg(firstId + step * from)
                       .arg(firstId + step * (from + 1))
                       .arg(tags);
        };
        way(0, "<tag k='highway' v='primary'/><tag k='maxspeed' v='60'/>");
        way(1, "<tag k='highway' v='secondary'/>");
        way(2, "<tag k='highway' v='footway'/>");
        xml += "<relation id='1'><member type='way' ref='1' role=''/><tag k='type' "
               "v='route'/></relation>\n</osm>\n";
        return writeFile("town.osm", xml.toUtf8());
    }

    static constexpr double osmMinutes = 1.11229;

private slots:
    void tagsSetSpeedAndDirection_data() {
        QTest::addColumn<QString>("tags");
        QTest::addColumn<double>("forward");
        QTest::addColumn<double>("backward");
        QTest::addColumn<int>("rules");
        const auto row = [](const QString& tags, double forward, double backward, int rules = 0) {
            QTest::newRow(qPrintable(QString::number(rules) + tags)) << tags << forward << backward << rules;
        };
        const QMap<QString, double> classes{
            {"trunk", 90},         {"primary", 70},      {"secondary", 60},     {"tertiary", 50},
            {"motorway_link", 40}, {"trunk_link", 40},   {"primary_link", 40},  {"secondary_link", 40},
            {"tertiary_link", 40}, {"unclassified", 40}, {"residential", 30},   {"road", 30},
            {"unknown", 30},       {"service", 15},      {"living_street", 10}, {"footway", closed},
            {"track", closed}};
        for (auto kind = classes.begin(); kind != classes.end(); ++kind)
            row("highway=" + kind.key(), *kind, *kind);
        row("highway=motorway", 110, closed);
        row("highway=motorway oneway=no", 110, 110);
        row("junction=roundabout highway=road", 30, closed);
        for (const char* forward : {"yes", "true", "1", "F"})
            row(QString("highway=road oneway=") + forward, 30, closed);
        for (const char* backward : {"-1", "reverse", "T"})
            row(QString("highway=road oneway=") + backward, closed, 30);
        row("highway=road maxspeed=80;50", 80, 80);
        row("highway=road maxspeed=20~mph", 32.18688, 32.18688);
        row("highway=road maxspeed=0", 30, 30);
        row("highway=road maxspeed=signals", 30, 30);
        row("route=ferry oneway=yes maxspeed=5", 20, 20);
        row("motorcar=no route=ferry", closed, closed);
        row("waterway=river", closed, closed);
        for (const QString key : {"motorcar", "motor_vehicle", "vehicle", "access"})
            row("highway=road " + key + "=private", closed, closed);
        row("highway=road access=no", closed, closed);
        row("access=no motorcar=yes highway=road", 30, 30);
        row("access=yes vehicle=no highway=road", closed, closed);
        row("highway=road access=destination", 30, 30);
        row("highway=track_grade2", 15, 15, 2);
        row("highway=footway", closed, closed, 2);
        row("highway=steps", 5, 5, 1);
        row("highway=primary oneway=yes maxspeed=80 motorcar=no", 5, 5, 1);
        row("highway=motorway", closed, closed, 1);
    }

    void tagsSetSpeedAndDirection() {
        QFETCH(QString, tags);
        QFETCH(double, forward);
        QFETCH(double, backward);
        QFETCH(int, rules);
        const auto minutes = [&](double kmh) {
            return kmh == closed ? minutesFor(11000, rules == 1 ? 5 : 30) : minutesFor(1000, kmh);
        };
        // Fields one way, and other_tags the other.
        const QVariantMap fastest{{"STRATEGY", 1}, {"ROAD_RULES", rules}};
        CHECK_NEAR(tripTo(1000, 0, with(fastest, {{"ROADS", writeShortcut(tags, false)}})).radius(),
                   minutes(forward), 1e-5);
        CHECK_NEAR(
            tripTo(1000, 0, with(fastest, {{"ROADS", writeShortcut(tags, true)}, {"TRAVEL", 1}})).radius(),
            minutes(backward), 1e-5);
    }

    void noLegEndsOnAMotorwayInATunnelOrOnAFerry() {
        const auto leg = [](const QString& tags) {
            return sumOf(
                tripTo(400, 10, {{"ROADS", writeShortcut(tags, false)}, {"MEASURE", 1}}, {"ASSIGNED"})
                    .features("ASSIGNED"),
                "leg");
        };
        for (const char* tags :
             {"highway=motorway", "highway=motorway_link", "route=ferry", "highway=road tunnel=yes",
              "highway=road tunnel=true", "highway=road tunnel=1", "highway=road tunnel=T"})
            CHECK_NEAR(leg(tags), 400, 1e-9);
        for (const char* tags :
             {"highway=trunk", "highway=road tunnel=F", "highway=road tunnel=building_passage"})
            CHECK_NEAR(leg(tags), 10, 1e-9);
    }

    void aFerryIsNeverServed() {
        const Result result = runFlat(
            "assesssites",
            {{"ROADS", writeShortcut("route=ferry", true)}, {"EXISTING", writeSpots("depot", {500, 5000})}},
            {"SERVED"});
        CHECK_NEAR(result.radius(), 5500, 1e-9);
        CHECK_NEAR(sumOf(result.features("SERVED"), "length"), 11000, 1e-9);
    }

    void whatTheTagsLeaveOutIsCounted() {
        const QString roads = writeRoads({{highStreet(), {"primary", "", "none"}},
                                          {street({0, 0, 0, 9}), {"path"}},
                                          {street({0, 0, 9, 9}), {"steps"}},
                                          {street({0, 0, 0, -9}), {"service", "private"}}},
                                         "HIGHWAY:string,Access:string,maxspeed:string");
        const Result result = tripTo(1000, 0, {{"ROADS", roads}, {"STRATEGY", 1}});
        CHECK_HAS(result.warnings, "2 that are no roads under ROAD_RULES, and 1 that are private");
        CHECK_HAS(result.log, "their class's speed: 1");
        CHECK_HAS(tripTo(0, 9, {{"ROADS", writeRoads({{highStreet(), {"A7"}}}, "highway:string")}}).error,
                  "none of the 1 lines");
    }

    void geofabriksShapefileWorksAsItIs() {
        const QString roads =
            writeRoads({{street({0, 0, 1000, 0}), {"primary", "B", 0, "F"}},
                        {street({1000, 0, 2000, 0}), {"residential", "F", 50, "T"}},
                        {street({1000, 0, 1000, 500, 2000, 500, 2000, 0}), {"service", "T", 0, "F"}},
                        {street({0, 0, 1500, -1, 2000, 0}), {"track_grade1", "B", 0, "F"}}},
                       "fclass:string,oneway:string,maxspeed:int,tunnel:string", "gis_osm_roads_free_1.shp");
        const QVariantMap fastest{{"ROADS", roads}, {"STRATEGY", 1}};
        CHECK_NEAR(tripTo(2000, 0, fastest).radius(), minutesFor(1000, 70) + minutesFor(1000, 50), 1e-5);
        CHECK_NEAR(tripTo(2000, 0, with(fastest, {{"TRAVEL", 1}})).radius(),
                   minutesFor(1000, 70) + minutesFor(2000, 15), 1e-5);

        writeRoads({{street({0, 0, 2000, 0}), {"rail"}}}, "fclass:string", "gis_osm_railways_free_1.shp");
        Members members;
        for (const QFileInfo& file : QFileInfo(roads).dir().entryInfoList({"gis_osm_*"})) {
            QFile part(file.filePath());
            QVERIFY(part.open(QIODevice::ReadOnly));
            members.push_back({file.fileName(), part.readAll()});
        }
        CHECK_NEAR(tripTo(2000, 0, {{"ROADS", writeZip("free.shp.zip", members)}}).radius(), 2000 / utmScale,
                   1e-5);
    }

    void anOsmFileWorksAsItIs() {
        for (const int firstId : {1, -1}) {
            const Result result = runQgisProcess(
                "facilitycover:placefacilities",
                {"ROADS=" + writeOsm(firstId), "COUNT=1", "STRATEGY=1", "OUTPUT=" + scratch("sites.gpkg")});
            CHECK_RAN(result);
            CHECK_NEAR(result.radius(), osmMinutes, 1e-3);
            QCOMPARE(result.values["UNIT"].toString(), "min");
            QCOMPARE(result.warnings.count('\n'), 1);
            CHECK_HAS(result.warnings, "1 that are no roads");
        }
    }

    void anOsmLayerOfTheProjectWorksToo() {
        auto* layer = new QgsVectorLayer(writeOsm(-1) + "|layername=lines", "town");
        QgsProject::instance()->addMapLayer(layer);
        const Result result = run("placefacilities", {{"ROADS", layer->id()}, {"COUNT", 1}, {"STRATEGY", 1}});
        QgsProject::instance()->clear();
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), osmMinutes, 1e-3);
    }

    void theOtherLayersOfAnOsmFileDoNotPileUp() {
        constexpr int benches = 110000; // GDAL keeps 100,000 rows of a layer that is not being read
        QByteArray nodes;
        for (int k = 1; k <= benches; ++k)
            nodes += "<node id='" + QByteArray::number(k) +
                     "' lat='50' lon='15'><tag k='amenity' v='bench'/></node>\n";
        const QString file =
            writeFile("park.osm", readFile(writeOsm(benches + 1)).replace("0.6'>\n", "0.6'>\n" + nodes));
        CHECK_NEAR(run("placefacilities", {{"ROADS", file}, {"COUNT", 1}, {"STRATEGY", 1}}).radius(),
                   osmMinutes, 1e-3);
    }

    void aTruncatedOsmFileIsRefused() {
        const QByteArray whole = readFile(writeOsm(1));
        const QString file = writeFile("cut.osm", whole.left(whole.indexOf("secondary")));
        CHECK_HAS(run("placefacilities", {{"ROADS", file}, {"COUNT", 1}}).error,
                  "ROADS: The file is truncated");
    }

    void theUsersFieldsComeBeforeTheTags() {
        const QString roads = writeShortcut("highway=road oneway=yes maxspeed=50 way=back kmh=12,5", false);
        const QVariantMap fields{
            {"ROADS", roads}, {"STRATEGY", 1}, {"SPEED_FIELD", "kmh"}, {"DIRECTION_FIELD", "way"}};
        const Result back = tripTo(1000, 0, with(fields, {{"VALUE_BACKWARD", "back"}, {"TRAVEL", 1}}));
        CHECK_NEAR(back.radius(), minutesFor(1000, 12.5), 1e-5);
        CHECK_HAS(back.warnings, "or DEFAULT_SPEED: 1");
        CHECK_NEAR(tripTo(1000, 0, with(fields, {{"VALUE_BACKWARD", "back"}})).radius(),
                   minutesFor(11000, 30), 1e-5);
        CHECK_NEAR(tripTo(1000, 0, with(fields, {{"VALUE_BOTH", "back"}, {"TRAVEL", 1}})).radius(),
                   minutesFor(1000, 12.5), 1e-5);
        const Result unmatched = tripTo(1000, 0, with(fields, {{"VALUE_BOTH", "B"}, {"TRAVEL", 1}}));
        CHECK_NEAR(unmatched.radius(), minutesFor(11000, 30), 1e-5);
        CHECK_HAS(unmatched.warnings, "1. The first holds \"back\"");
        CHECK_HAS(tripTo(1000, 0, {{"ROADS", roads}, {"SPEED_FIELD", "kmh"}}).warnings,
                  "SPEED_FIELD is not used");
    }

    void theDefaultDirectionAppliesToTheRest() {
        const QVariantMap ring{{"ROADS", writeRoads({{street({0, 0, 3000, 0, 3000, 4000, 0, 0})}})},
                               {"MEASURE", 1}};
        CHECK_NEAR(tripTo(3000, 4000, with(ring, {{"DEFAULT_DIRECTION", 0}})).radius(), 7000, 1e-9);
        CHECK_NEAR(tripTo(3000, 0, with(ring, {{"DEFAULT_DIRECTION", 1}})).radius(), 9000, 1e-9);
        CHECK_NEAR(tripTo(3000, 4000, ring).radius(), 5000, 1e-9);
    }

    void aCostIsSharedAlongItsLine() {
        const auto cost = [](const QVariant& first, const QVariant& second) {
            const QString roads = writeRoads(
                {{street({0, 0, 1000, 0}), {first}}, {street({1000, 0, 2000, 0, 5000, 0}), {second}}});
            return tripTo(2000, 0,
                          {{"ROADS", roads}, {"COST_FIELD", "note"}, {"STRATEGY", 1}, {"MEASURE", 1}});
        };
        CHECK_NEAR(cost("0", "8").radius(), 2, 1e-9);
        CHECK_NEAR(cost("1,250", "0,8").radius(), 1.45, 1e-9);
        CHECK_NEAR(cost("1,250", "1,000.0").radius(), 1500, 1e-9);
        CHECK_HAS(cost("1,250", "8").error, "COST_FIELD is \"1,250\" in the row with the feature id 1");
        CHECK_HAS(cost("1", {}).error, "COST_FIELD is empty in the row with the feature id 2");
        CHECK_HAS(cost("1", "-1").error, "a cost of 0 or more");
        CHECK_HAS(cost("slow", "1").error, "not a number");
    }
};

const bool tagsSuite = addSuite<TagsTest>("tags");
#include "tags_test.moc"
