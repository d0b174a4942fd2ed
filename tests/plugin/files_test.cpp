#include "samples.h"

#include <qgsproject.h>

#include <QtEndian>

/// Region files as Google Earth, CAD, web maps and archivers write them.
class FilesTest : public QObject {
    Q_OBJECT

    static QString twoFolders() {
        return kmlDocument(kmlFolder("West", placemark("A", kmlSquare(squareA))) +
                           kmlFolder("Far", kmlFolder("East", placemark("B", kmlSquare(squareB)))));
    }

    static QString pins() {
        return placemark("d1", kmlPoint(10.02, 50.02)) + placemark("d2", kmlPoint(10.08, 50.08));
    }

    static Result coverByCommand(const QStringList& more = {}) {
        return runQgisProcess("facilitycover:coverfolder",
                              QStringList{"FOLDER=" + scratch("in"), "COUNT=1", "EFFORT=0", "PLACEMENT=1",
                                          "OUTPUT=" + scratch("out.gpkg")} +
                                  more);
    }

    static Result coverFolder(const QVariantMap& more = {}) {
        QVariantMap parameters{
            {"FOLDER", scratch("in")}, {"COUNT", 1}, {"PLACEMENT", 1}, {"OUTPUT", scratch("out.gpkg")}};
        parameters.insert(more);
        return run("coverfolder", parameters);
    }

    /// Overwrites the size that the ZIP states for its first member.
    static void stateSize(const QString& name, quint32 bytes) {
        QByteArray zip = readFile(scratch(name));
        qToLittleEndian(bytes, zip.data() + zip.indexOf("PK\3\4") + 22);
        qToLittleEndian(bytes, zip.data() + zip.indexOf("PK\1\2") + 24);
        writeFile(name, zip);
    }

private slots:
    void cleanup() { QgsProject::instance()->clear(); }

    void allFoldersOfAKmlAreRead() {
        const QString map = writeFile("map.kml", twoFolders().toUtf8());
        const Result whole = placeByCommand(map);
        CHECK_NEAR(whole.radius(), radiusOfBoth, 1e-6);
        QCOMPARE(whole.warnings, "");
        const QString kmz =
            writeZip("map.kmz", {{"doc.kml", twoFolders().toUtf8()}, {"files/pin.png", "png"}});
        QCOMPARE(column(placeOne(kmz, {{"EACH_FEATURE", true}}).features(), "region"),
                 (QStringList{"1", "2"}));
        CHECK_NEAR(placeOne(map + "|layername=East").radius(), radiusOfOne, 1e-6);

        const QgsMapLayer* shown =
            QgsProject::instance()->addMapLayer(new QgsVectorLayer(map, "first folder"));
        CHECK_HAS(placeOne(shown->id()).warnings, "Only the file's first layer");
        CHECK_NEAR(placeOne(map).radius(), radiusOfBoth, 1e-6);

        const QString east = writeLayer("east.gpkg", "EPSG:4326", {{squareWkt(squareB)}});
        CHECK_HAS(placeByCommand(east, {"EXCLUDED=" + map, "PLACEMENT=0"}).error, "all of it is excluded");
        const QString depots =
            writeFile("depots.kml", kmlDocument(kmlFolder("Own", placemark("d1", kmlPoint(10.05, 50.05))) +
                                                kmlFolder("Rented", placemark("d2", kmlPoint(10.55, 50.05))))
                                        .toUtf8());
        const Result assessed = assessByCommand(map, depots);
        CHECK_NEAR(assessed.radius(), radiusOfOne, 1e-3);
        QCOMPARE(column(assessed.features(), "Name"), (QStringList{"d1", "d2"}));
    }

    void whatAKmlOnlyPointsToIsNoGround() {
        const QString more =
            "<GroundOverlay><Icon><href>scan.png</href></Icon><LatLonBox><north>51</north><south>50</south>"
            "<east>11</east><west>10</west></LatLonBox></GroundOverlay>"
            "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>";
        const Result result =
            placeOne(writeFile("map.kml", kmlDocument(placemark("A", kmlSquare(squareA)) + more).toUtf8()));
        CHECK_NEAR(result.radius(), radiusOfOne, 1e-6);
        CHECK_HAS(result.warnings, QRegularExpression("Network links.*: 1\\..*\nImage overlays.*: 1\\."));
    }

    void ofSeveralLayersTheFirstIsTakenAndTheOthersNamed() {
        writeLayer("layers.gpkg|west", "EPSG:4326", {{squareWkt(squareA)}});
        writeLayer("layers.gpkg|east", "EPSG:4326", {{squareWkt(squareB)}});
        const QString zip =
            writeZip("two.zip", zippedSquare("west", squareA) + zippedSquare("east", squareB));
        for (const QString& path : {scratch("layers.gpkg"), zip}) {
            const Result first = placeByCommand(path);
            CHECK_NEAR(first.features().value(0).attribute("lon").toDouble(), 10.05, 1e-6);
            CHECK_HAS(first.warnings, "|layername=east");
            const Result named = placeOne(path + "|layername=east");
            CHECK_NEAR(named.features().value(0).attribute("lon").toDouble(), 10.55, 1e-6);
            QCOMPARE(named.warnings, "");
            CHECK_HAS(placeOne(path + "|layername=north").error, "west, east");
        }
        CHECK_HAS(placeOne(scratch("layers.gpkg") + "|subset=fid > 0").warnings, "|layername=east");
    }

    void theLayerOrTheFeaturesOfTheFittingKindAreTaken() {
        const QString area = placemark("A", kmlSquare(squareA));
        const Result pinsFirst = placeByCommand(writeFile(
            "first.kml", kmlDocument(kmlFolder("Depots", pins()) + kmlFolder("Area", area)).toUtf8()));
        CHECK_NEAR(pinsFirst.radius(), radiusOfOne, 1e-6);
        CHECK_HAS(pinsFirst.warnings, "no polygons: Depots");

        const QString road = writeFile(
            "road.gpx", "<gpx version='1.1' creator='test'><trk><trkseg><trkpt lat='50.02' lon='10.02'/>"
                        "<trkpt lat='50.08' lon='10.08'/></trkseg></trk></gpx>");
        const Result onRoad = placeByCommand(writeSquare(), {"ALLOWED=" + road});
        CHECK_NEAR(onRoad.radius(), radiusOfOne, 1e-3);
        QCOMPARE(onRoad.warnings, "");

        const QString both = writeFile("both.kml", kmlDocument(area + pins()).toUtf8());
        const Result assessed = assessByCommand(both, both);
        QCOMPARE(column(assessed.features(), "Name"), (QStringList{"d1", "d2"}));
        CHECK_HAS(assessed.warnings, QRegularExpression("EXISTING .*skipped: 1\\.\n.*points or lines: 2\\."));
    }

    void aZipIsReadAtAnyDepth() {
        Members mac = zippedSquare("wards/a", squareA);
        for (const char* suffix : {"shp", "shx", "dbf", "prj"})
            mac << qMakePair(QString("__MACOSX/wards/._a.") + suffix, QByteArray("resource fork"));
        const Result byPath = placeByCommand(writeZip("in/mac.zip", mac));
        CHECK_NEAR(byPath.radius(), radiusOfOne, 1e-6);
        QCOMPARE(byPath.warnings, "");
        writeZip("in/root_and_sub.zip", zippedSquare("west", squareA) + zippedSquare("extra/east", squareB));
        writeZip("in/windows.zip", zippedSquare("..\\..\\up", squareA));
        writeZip("in/zip_in_zip.zip", {{"sent/inner.zip", readFile(scratch("in/mac.zip"))}});
        const Result folder = coverByCommand();
        QCOMPARE(column(folder.features("SUMMARY"), "layer"),
                 (QStringList{"wards/a", "extra/east", "west", "../../up", "sent/inner.zip/wards/a"}));
        QCOMPARE(column(folder.features("SUMMARY"), "status").count("ok"), 5);
    }

    void aMemberWithAWrongChecksumIsDamaged() {
        const Members members = zippedSquare("bad", squareA) + zippedSquare("good", squareB);
        QByteArray bytes = readFile(writeZip("in/two.zip", members));
        bytes.data()[bytes.indexOf(members[0].second) + 180] ^= 1; // in a coordinate
        const QString zip = writeFile("in/two.zip", bytes);
        CHECK_HAS(placeOne(zip).error, "bad.shp in the ZIP is damaged");
        CHECK_HAS(placeOne("/vsizip/" + zip + "/bad.shp").error, "checksum");
        QCOMPARE(column(coverFolder().features("SUMMARY"), "status"), (QStringList{"failed", "ok"}));

        const QString sheet = writeSheets("depots.xlsx", {{"Depots", {{"lat", "lon"}, {"50.5", "10.5"}}}});
        writeFile("depots.xlsx", readFile(sheet).replace("50.5", "51.5"));
        CHECK_HAS(placeOne(writeSquare(), {{"EXISTING", sheet}}).error, "checksum");
    }

    void aZipIsHeldToItsLimitAndToItsStatedSizes() {
        for (const char* name : {"big.zip", "big.kmz", "big.xlsx"}) {
            writeZip(name, {{"doc.kml", twoFolders().toUtf8()}});
            stateSize(name, 4'000'000'000);
            CHECK_HAS(placeOne(scratch(name)).error, "limit of 2 GB");
        }
        stateSize("big.zip", 10);
        CHECK_HAS(placeOne(scratch("big.zip")).error, "damaged");
    }

    void collectionsWithHeightsAreGround_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("text");
        const auto multi = [](const QString& parts) {
            return "<MultiGeometry>" + parts + "</MultiGeometry>";
        };
        const QString label = kmlPoint(10.05, 50.05);
        QTest::newRow("labelled") << "map.kml"
                                  << kmlDocument(placemark("A", multi(label + kmlSquare(squareA))) +
                                                 placemark("B", kmlSquare(squareB)));
        QTest::newRow("nested") << "map.kml"
                                << kmlDocument(placemark(
                                       "A", multi(label + multi(kmlSquare(squareA) + kmlSquare(squareB)))));
        QTest::newRow("GeoJSON") << "map.geojson"
                                 << jsonFeatures({"{'type': 'GeometryCollection', 'geometries': [{'type': "
                                                  "'Point', 'coordinates': [10, 50, 0]}, " +
                                                      jsonSquare(squareA, true) + "]}",
                                                  jsonSquare(squareB, true)});
    }
    void collectionsWithHeightsAreGround() {
        QFETCH(QString, name);
        QFETCH(QString, text);
        const QString path = writeFile(name, text.toUtf8());
        const Result byPath = placeByCommand(path);
        CHECK_NEAR(byPath.radius(), radiusOfBoth, 1e-6);
        QCOMPARE(byPath.warnings, "");
        const QgsMapLayer* layer =
            QgsProject::instance()->addMapLayer(new QgsVectorLayer(path + "|layerid=0", "map"));
        CHECK_NEAR(placeOne(layer->id()).radius(), radiusOfBoth, 1e-6);
    }

    void closedLinesAreOutlines() {
        const QString path = placemark("A", "<LineString>" + kmlRing(squareA) + "</LineString>");
        CHECK_NEAR(placeByCommand(writeFile("path.kml", kmlDocument(path).toUtf8())).radius(), radiusOfOne,
                   1e-6);
        const QString drawing = writeFile(
            "closed.dxf",
            QByteArray("0 SECTION 2 ENTITIES 0 LWPOLYLINE 8 PLOT 90 4 70 1 10 5000 20 5000 10 6000 20 5000 "
                       "10 6000 20 6000 10 5000 20 6000 0 ENDSEC 0 EOF ")
                .replace(' ', '\n'));
        CHECK_NEAR(placeByCommand(drawing).radius(), 500 * std::sqrt(2), 1e-9);
        CHECK_HAS(placeOne(writeSquare(), {{"EXCLUDED", scratch("path.kml")}, {"PLACEMENT", 0}}).error,
                  "all of it is excluded");
        const QString roads = writeLayer(
            "roads.gpkg", utm,
            {{"LINESTRING(5e5 55e5,501e3 55e5)"}, {"LINESTRING(5e5 55e5,500020 55e5,5e5 5500020,5e5 55e5)"}});
        CHECK_HAS(placeOne(roads).error, "only lines");
    }

    void aFolderTakesAnyFormatThatPatternNames() {
        writeZip("in/map.kmz", {{"doc.kml", twoFolders().toUtf8()}});
        writeFile("in/area.json",
                  QByteArray(
                      "{'type': 'Topology', 'objects': {'area': {'type': 'GeometryCollection', 'geometries': "
                      "[{'type': 'Polygon', 'arcs': [[0]]}]}}, 'arcs': [[[10, 50], [10.1, 50], [10.1, 50.1], "
                      "[10, 50.1], [10, 50]]]}")
                      .replace('\'', '"'));
        const Result kmz = coverByCommand({"PATTERN=*.kmz"});
        QCOMPARE(column(kmz.features("SUMMARY"), "layer"), (QStringList{"West", "East"}));
        QCOMPARE(kmz.warnings, "");
        CHECK_NEAR(coverByCommand({"PATTERN=*.json", "ASSUME_CRS=EPSG:4326"}).radius(), radiusOfOne, 1e-6);
    }

    void aFolderNamesWhatItPassesOver() {
        writeSquare("in/a.shp");
        for (const char* name :
             {"a.shp.xml", "a.qml", "._a.shp", "b.kml", "lone.dbf", "a.xml", ".c.gpkg", "sub/d.pdf"})
            writeFile(QString("in/") + name, "text");
        QVERIFY(QFile::link(scratch("in/sub"), scratch("in/link")));
        std::FILE* misnamed =
            std::fopen((QFile::encodeName(scratch("in/")) + "caf\xE9.geojson").constData(), "w");
        QVERIFY(misnamed != nullptr && std::fclose(misnamed) == 0);
        const QString warnings = coverFolder({{"RECURSIVE", true}}).warnings;
        for (const char* names : {"suffix.*: b.kml\\.", "no format.*: a.xml, lone.dbf, sub/d.pdf\\.",
                                  "hidden: .c.gpkg\\.", "links.*: link/\\.", "caf.\\.geojson"})
            CHECK_HAS(warnings, QRegularExpression(names));
        QCOMPARE(coverFolder({{"PATTERN", "a.s*"}}).warnings, "");
    }

    void featuresThatShareAnIdAreDistinctRegions() {
        const QString path = writeFile(
            "twins.geojson",
            jsonFeatures({jsonSquare(squareA) + ", 'id': 1", jsonSquare(squareB) + ", 'id': 1"}).toUtf8());
        QStringList regions = column(placeByCommand(path, {"EACH_FEATURE=true"}).features(), "region");
        regions.removeDuplicates();
        QCOMPARE(regions.size(), 2);
    }

    void textIsReadInAnyEncoding_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("encoding");
        QTest::addColumn<QString>("mark");
        QTest::addColumn<QString>("given");
        QTest::newRow("UTF-16 with a mark") << "Тверь" << QByteArray("UTF-16LE") << byteOrderMark << "";
        QTest::newRow("UTF-16 without") << "Тверь" << QByteArray("UTF-16BE") << ""
                                        << "";
        QTest::newRow("UTF-32") << "Тверь" << QByteArray("UTF-32") << byteOrderMark << "CP1251";
        QTest::newRow("UTF-8 with a mark") << "Тверь" << QByteArray("UTF-8") << byteOrderMark << "CP1251";
        QTest::newRow("Cyrillic") << "Тверь" << QByteArray("windows-1251") << ""
                                  << "CP1251";
        QTest::newRow("a backslash within a letter") << "能表" << QByteArray("Shift_JIS") << ""
                                                     << "CP932";
        QTest::newRow("guessed") << "Cœur d’Alène, ö…»»" << QByteArray("windows-1252") << ""
                                 << "";
    }
    void textIsReadInAnyEncoding() {
        QFETCH(QString, name);
        QFETCH(QByteArray, encoding);
        QFETCH(QString, mark);
        QFETCH(QString, given);
        const auto write = [&](const QString& file, const QString& text) {
            return writeFile(file, encode(mark + text, encoding.constData()));
        };
        const Result json = placeByCommand(
            write("a.geojson",
                  jsonFeatures({jsonSquare(squareA) + ", 'properties': {'name': '" + name + "'}"})),
            {"GROUP_FIELD=name", "ENCODING=" + given});
        const QString area = placemark(name, kmlSquare(squareA));
        const Result kml =
            placeOne(write("a.kml", kmlDocument(area)), {{"GROUP_FIELD", "name"}, {"ENCODING", given}});
        const Result declared =
            placeOne(write("b.kml", kmlDocument(area, encoding)), {{"GROUP_FIELD", "name"}});
        for (const Result* result : {&json, &kml, &declared}) {
            CHECK_RAN(*result);
            QCOMPARE(column(result->features(), "region"), QStringList(name));
            QCOMPARE(result->warnings.contains("ENCODING"),
                     encoding == "windows-1252" && result != &declared);
        }
    }

    void aFileIsReadAlikeByPathAndInAFolder_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("bytes");
        const QString area = placemark("Zürich", kmlSquare(squareA));
        QTest::newRow("guessed text") << "a.kml" << encode(kmlDocument(area + pins()), "windows-1252");
        QTest::newRow("pins first")
            << "a.kml" << kmlDocument(kmlFolder("Depots", pins()) + kmlFolder("Area", area)).toUtf8();
        QTest::newRow("only pins") << "a.kml" << kmlDocument(pins()).toUtf8();
        QTest::newRow("cut short") << "a.geojson" << jsonFeatures({jsonSquare(squareA)}).toUtf8().chopped(9);
        QTest::newRow("no ZIP") << "a.zip" << QByteArray("text");
        QTest::newRow("WKT") << "a.csv"
                             << QString("id;WKT\n1;" + squareWkt(squareA) + "\n2;POLYGON(\n").toUtf8();
    }
    void aFileIsReadAlikeByPathAndInAFolder() {
        QFETCH(QString, name);
        QFETCH(QByteArray, bytes);
        const Result byPath = placeOne(writeFile("in/" + name, bytes), {{"TABLE_CRS", "EPSG:4326"}});
        const Result inFolder = coverFolder({{"PATTERN", name}, {"TABLE_CRS", "EPSG:4326"}});
        QVERIFY(!(byPath.warnings + byPath.error).isEmpty());
        QCOMPARE(inFolder.radius(), byPath.radius());
        QCOMPARE(QString(inFolder.warnings).remove("Failed: ").remove(name + ": ").trimmed(),
                 QString(byPath.warnings + byPath.error).remove("INPUT: ").trimmed());
    }

    void anAggregateSeesTheWholeFile() {
        const QString path =
            writeLayer("in/towns.shp", utm, {{plot(), {100}}, {plot(9000), {300}}}, "people:int");
        const QVariantMap share{{"COUNT", "expression:4 * people / sum(people)"}, {"EACH_FEATURE", true}};
        QCOMPARE(column(placeOne(path, share).features(), "people"),
                 (QStringList{"100", "300", "300", "300"}));
        QCOMPARE(coverFolder(share).values["SITE_COUNT"].toInt(), 4);
    }
};

const bool filesSuite = addSuite<FilesTest>("files");
#include "files_test.moc"
