#include "samples.h"

#include <qgsproject.h>

#include <QRandomGenerator>

/// Tables of points, as people save them.
class TablesTest : public QObject {
    Q_OBJECT

    using Table = QList<QStringList>;

    static Result assess(const QVariant& table, const QVariantMap& more = {}) {
        QVariantMap parameters{{"INPUT", more.contains("INPUT") ? more["INPUT"] : writeSquare()},
                               {"EXISTING", table}};
        parameters.insert(more);
        return run("assesssites", parameters);
    }

    static Result assessText(const QString& text, const QVariantMap& more = {}) {
        return assess(writeFile("depots.csv", text.toUtf8()), more);
    }

    static QString placesOf(const Result& result) {
        QStringList places;
        for (const QgsFeature& site : result.features())
            places << site.geometry().asPoint().toString(5).replace(QRegularExpression("\\.?0+(?=,|$)"), "");
        return result.error + places.join(' ');
    }

    static QString asText(const Table& rows, QChar delimiter, const QString& ending) {
        QStringList lines;
        for (QStringList row : rows) {
            for (QString& cell : row)
                cell = cell.contains(delimiter) || cell.contains('\n') ? '"' + cell.replace('"', "\"\"") + '"'
                                                                       : cell;
            lines << row.join(delimiter);
        }
        return lines.join(ending) + ending;
    }

    /// `degrees` must be a whole number of seconds.
    static QString written(double degrees, int style, const char* letters) {
        const auto seconds = std::lround(std::abs(degrees) * 3600);
        const QString sign = degrees < 0 ? "-" : "", letter = QChar(letters[degrees < 0 ? 1 : 0]);
        const auto parts = [&](const char* form) {
            return QString(form).arg(seconds / 3600).arg(seconds / 60 % 60).arg(seconds % 60);
        };
        const QString decimal = QString::number(std::abs(degrees), 'g', 15);
        return QStringList{
            sign + decimal,
            sign + QString(decimal).replace('.', ','),
            decimal + "° " + letter,
            parts("%1°%2'%3\"") + letter,
            letter + parts(" %1 %2 %3"),
            sign + parts("%1:%2:%3"),
            parts("%1° %2’ %3,0” ") + letter,
            sign + parts("%1d%2m%3s"),
            QString("%1°%2'").arg(seconds / 3600).arg(static_cast<double>(seconds % 3600) / 60, 0, 'f', 9) +
                letter}[style];
    }

private slots:
    void cleanup() { QgsProject::instance()->clear(); }

    void columnsOfCoordinatesAreFound() {
        const QString table = writeFile(
            "depots.csv", "name,lat,lon,code,size\nd1,50.02,10.02,007,3\nd2,50.08,10.08,1.10,4.5\n");
        const Result result = assessByCommand(writeSquare(), table);
        QCOMPARE(placesOf(result), "10.02,50.02 10.08,50.08");
        QCOMPARE(result.warnings, "");
        QCOMPARE(column(result.features(), "code"), (QStringList{"007", "1.10"}));
        QCOMPARE(result.features().last().attribute("size"), QVariant(4.5));
        const Result chosen = placeOne(writeSquare(), {{"ALLOWED", table}, {"COUNT", 2}});
        QCOMPARE(chosen.radius(), result.radius());
    }

    void aRowThatCannotBeUsedIsCounted() {
        const QString table =
            writeFile("part.csv", "name,lat,lon\nd1,50.02,10.02\nd2,\"50,08\",\"10,08\"\nd3,,\n");
        const Result byPath = assessByCommand(writeSquare(), table);
        QCOMPARE(placesOf(byPath), "10.02,50.02 10.08,50.08");
        CHECK_HAS(byPath.warnings, "1 of 3. The first is row 4");
        const Result byProvider =
            assessByCommand(writeSquare(), "delimitedtext://" + QUrl::fromLocalFile(table).toString() +
                                               "?type=csv&xField=lon&yField=lat&crs=EPSG:4326");
        QCOMPARE(placesOf(byProvider), "10.02,50.02");
        CHECK_HAS(byProvider.warnings, QRegularExpression("cannot be used.*: [12]\\. The first is row 3"));
    }

    void placesThatAreLostOnTheWayAreCounted() {
        CHECK_HAS(assessText("a,50.1,10.1\nname,lat,lon\nz,50.02,10.02\n").warnings,
                  "above the header: 1. The first is row 1");
        const auto waypoints = [](const QByteArray& more) {
            return writeFile("depots.gpx",
                             "<gpx version='1.1' creator='test'><wpt lat='50.02' lon='10.02'/>" + more +
                                 "</gpx>");
        };
        CHECK_HAS(assess(waypoints("<wpt lat='' lon=''/>")).warnings, "not read: 1 of 2");
        CHECK_HAS(assess(waypoints("<wpt lat='50,08' lon='10,08'/>")).error, "decimal commas");
        const QString pin = placemark("d", "<Point><coordinates>10,02,50,02,0</coordinates></Point>");
        CHECK_HAS(assess(writeFile("depots.kml", kmlDocument(pin).toUtf8())).error, "decimal commas");
        CHECK_HAS(
            assess(writeFile("depots.csv", encode("Широта,Долгота\n50.02,10.02", "windows-1251"))).error,
            "ENCODING");
    }

    void regionsAsWktHaveTheFieldsAndIdsThatGdalGives() {
        const QString row = '"' + plot() + '"';
        const QString path =
            writeFile("plots.csv", QString("_WKTshape,n,n\n%1,,2\n,,\n\n%1,3,\n").arg(row).toUtf8());
        const Result result =
            placeOne(path, {{"EACH_FEATURE", true}, {"COUNT", "expression:if(n = '', 2, 1)"}});
        QCOMPARE(column(result.features(), "region"), (QStringList{"1", "1", "3"}));
        QCOMPARE(column(result.features(), "n_1"), (QStringList{"2", "2", ""}));
    }

    void pointsInTheWrongPlaceAreCounted() {
        const auto points = [](const QStringList& places) {
            QList<Row> rows;
            for (const QString& place : places)
                rows << Row{"POINT(" + place + ")"};
            return writeLayer("points.geojson", "EPSG:4326", rows);
        };
        CHECK_HAS(
            placeByCommand(writeSquare(), {"EXISTING=" + points({"50.02 10.02", "50.08 10.08"})}).warnings,
            "swapped: 2 of 2");
        CHECK_HAS(
            placeByCommand(writeSquare(), {"ALLOWED=" + points({"10.02 50.02", "0 0"}), "COUNT=2"}).warnings,
            QRegularExpression("ALLOWED at 0, 0.*: 1 of 2.*address"));
        CHECK_HAS(assess(points({"10.02 50.02", "-10.08 50.08"})).warnings, "another sign: 1 of 2");
        CHECK_HAS(assess(points({"100 20"})).warnings, "very far from the region: 1 of 1");
        CHECK_HAS(assess(points({"35 139"})).error, "look swapped");
        QCOMPARE(assess(points({"10.02 50.02", "50.02 10.02", "100 20", "-70 40", "12 48"})).warnings, "");
    }

    void everyFormOfATableGivesTheSamePlaces() {
        QRandomGenerator random(qEnvironmentVariableIntValue("SEED"));
        const auto pick = [&](const auto& choices) {
            return choices[static_cast<int>(random.bounded(static_cast<quint32>(choices.size())))];
        };
        const QString region = writeSquare();
        for (int round = 0; round < std::max(150, qEnvironmentVariableIntValue("CASES")); ++round) {
            const QStringList names = pick(QList<QStringList>{{"lon", "lat"},
                                                              {"LONGITUDE", "LATITUDE"},
                                                              {"lng", "Lat"},
                                                              {" Long (°E)", "Lat (°N) "},
                                                              {"stop_lon", "stop_lat"},
                                                              {"decimalLongitude", "decimalLatitude"},
                                                              {"Längengrad", "Breitengrad"}});
            Table rows = pick(QList<Table>{
                {}, {{"Depots, 2026; by lat, lon"}, {}}, {{}, {}, {"", "Our depots"}, {"", "", ""}}});
            const bool latFirst = random.bounded(2) == 0;
            const auto addRow = [&](const QString& name, const QString& x, const QString& y) {
                rows << (latFirst ? QStringList{name, y, x} : QStringList{x, y, name});
            };
            addRow("name", names[0], names[1]);
            const QStringList depots{"Köln, \"Süd\"", "5\" pipe; yard", "two\nlines"};
            const int style = random.bounded(9);
            std::vector<QgsPointXY> places;
            for (const QString& depot : depots) {
                places.emplace_back(random.bounded(-640'000, 640'000) / 3600.0,
                                    random.bounded(-300'000, 300'000) / 3600.0);
                addRow(depot, written(places.back().x(), style, "EW"),
                       written(places.back().y(), style, "NS"));
                rows << pick(QList<Table>{{}, {}, {{}}});
            }
            const QString suffix = pick(QStringList{"csv", "csv", "txt", "xlsx", "ods"});
            const QString text = asText(rows, pick(QString(",;\t|")), pick(QStringList{"\n", "\r\n", "\r"}));
            const QByteArray bytes =
                pick(QList<QByteArray>{text.toUtf8(), encode(byteOrderMark + text, "UTF-8"),
                                       encode(byteOrderMark + text, "UTF-16LE"), encode(text, "UTF-16BE"),
                                       encode(text, "windows-1252")});
            const QString path = suffix == "xlsx" || suffix == "ods"
                                     ? writeSheets("depots." + suffix, {{"Depots", rows}})
                                     : writeFile("depots." + suffix, bytes);
            const Result result = assess(path, {{"INPUT", region}});
            const QByteArray sample = QString(suffix + '\n' + text + result.error + result.warnings).toUtf8();
            QVERIFY2(column(result.features(), "name") == depots, sample.constData());
            for (int k = 0; k < depots.size(); ++k)
                QVERIFY2(result.features()[k].geometry().asPoint().distance(
                             places[static_cast<std::size_t>(k)]) < 1e-9,
                         sample.constData());
        }
    }

    void aTableIsReadOrRefusedWithItsCause_data() {
        QTest::addColumn<QString>("text");
        QTest::addColumn<QString>("parameters");
        QTest::addColumn<QString>("expected");
        const auto add = [](const char* text, const char* parameters, const char* expected) {
            QTest::newRow(QByteArray(text).simplified() + ' ' + parameters) << text << parameters << expected;
        };
        const char* read = "^10.02,50.02$";
        add("x,y\n10.02,50.02", "", read);
        add("x;y\n10,020;50,020", "", read);
        add("sep=;\nlat;lon\n50,020;10,020", "", read);
        add("name  lat    lon\na     50.02  10.02", "", read);
        add("id,WKT\n1,POINT (10.02 50.02)", "", read);
        add("id;geom\n1;SRID=4326;POINT (10.02 50.02)\n", "", "X_FIELD|No row");
        add("id,geom\n1,SRID=4326;POINT (10.02 50.02)", "", read);
        add("name,Lat/Long\na,\"50.02, 10.02\"", "", read);
        add("name,lonlat\na,50°01'12\"N 10°01'12\"E", "", read);
        add("name,lat,lon\n\"open,50.02,10.02\n\"b\",,", "", read);
        add("long name,lat,lon,x,y\na,50.02,10.02,573000,5541000", "", read);
        add("lon,lat,lat_2,lon_2\n10.02,50.02,1,2", "", read);
        add("a,b\n50.02,10.02", "X_FIELD=B Y_FIELD=a", read);
        add("lon,lat\n50.02,10.02", "X_FIELD=lat Y_FIELD=lon", read);
        add("lon,lat\n10.02,50.02", "TABLE_CRS=EPSG:32632", read);
        add("a,b\n50.02,10.02", "", "X_FIELD and Y_FIELD.*\"a\", \"b\"");
        add("50.02,10.02\n50.08,10.08", "", "X_FIELD and Y_FIELD");
        add("a,b\n50.02,10.02", "X_FIELD=c Y_FIELD=a", "no columns \"c\"");
        add("a,b\n50.02,10.02", "X_FIELD=b", "both X_FIELD and Y_FIELD");
        add("from_lat,from_lon,to_lat,to_lon\n50.02,10.02,50.08,10.08", "", "others in .*X_FIELD");
        add("lat_deg,lat_min,lon_deg,lon_min\n50,1.2,10,1.2", "", read);
        add("lat_deg,lat_min,lon_deg,lon_min\n50,1.2,10,1.2", "X_FIELD=lon_deg Y_FIELD=lat_deg", read);
        add("Lat,Min,Sec,,Long,Min,Sec,\n50,1,12,S,10,1,12,W", "", "^-10.02,-50.02$");
        add("lat,lon,lat_dir,lon_dir,direction\n50.02,10.02,North,W,S", "", "^-10.02,50.02$");
        add("Latitude N,Longitude W\n50.02,10.02", "", "^-10.02,50.02$");
        add("lat,lon,min,direction\n50.02,10.02,5,W", "", read);
        add("lat,lon,lat_error,lon_error\n50.02,10.02,1,1", "", read);
        add("lat,lon,a,b\n50.02,10.02,1,2\n50,10,3,4", "", "^10.02,50.02 10,50$");
        add("lat,lon,a,b\n50.02,10.02,x,2\n50,8,10,8", "", read);
        add("Latitude,,,Longitude,,\n50,1,12,10,1,12", "", "row 2: .*whole degrees");
        add("Lat,Min,Zz,Long,Min,Zz\n50,1,12,10,1,12", "", "row 2: .*seconds");
        add("name;geo_shape\na;\"{\"\"type\"\": \"\"Point\"\", \"\"coordinates\"\": [10.02, 50.02]}\"", "",
            read);
        add("Location,a,b\nHigh Street,1,2", "", "X_FIELD and Y_FIELD");
        add("the_geom,lat,lon\n,50.02,10.02\nPOINT(10.08 50.08),50.08,10.08", "",
            "^10.02,50.02 10.08,50.08$");
        add("WKT,lat,lon\n\"POLYGON((0 0,1 0,1 1,0 0))\",50.02,10.02", "", read);
        add("WKT,lat,lon\nPOINT(11 51),50.02,10.02", "", "others in .*X_FIELD");
        add("lat,lon,lat2,lon2\n50.02,10.02,1,2", "", "others in .*X_FIELD");
        add("lat,lon,lat,lon\n50.02,10.02,1,2", "X_FIELD=lon Y_FIELD=lat", "twice");
        add("lat,lon,kind\n50.1,10.1,\"\n50.2,10.2,\"", "", "quotation mark in row 2");
        add("name,lat,lon\n\"big,50.1,10.1\npipe 5\",50.2,10.2", "", "quotation mark in row 2");
        add("x;y\n521.560;179.380\n547950.5;168900.5", "", "Row 2 .*thousands");
        add("name,lat,lon\na,50,02,10,02", "", "row 2: it has more cells");
        add("name,lat,lon,a,b\na,50,02,10,02,,", "", "row 2: it has more cells");
        add("lat,lon\n50°61'N,10°E", "", "row 2: .* cannot be read");
        add("lat,lon\n50°N,10°O", "", "row 2: .* cannot be read");
        add("lat,lon\n139.7,35.7", "", "swapped");
        add("lat,lon\n5541000,573000", "", "TABLE_CRS");
        add("easting,northing\n573000,5541000", "", "TABLE_CRS");
        add("x,y\n50.02,10.02", "", "TABLE_CRS.*swapped");
        add("x;y\n530.123;180.456", "TABLE_CRS=EPSG:27700", "Row 2 .*thousands");
        add("", "", "empty");
    }
    void aTableIsReadOrRefusedWithItsCause() {
        QFETCH(QString, text);
        QFETCH(QString, parameters);
        QFETCH(QString, expected);
        QVariantMap more;
        for (const QString& parameter : parameters.split(' ', Qt::SkipEmptyParts))
            more[parameter.section('=', 0, 0)] = parameter.section('=', 1);
        CHECK_HAS(placesOf(assessText(text, more)), QRegularExpression(expected));
    }

    void aGridsNumbersAreReadWithTheirThousands_data() {
        QTest::addColumn<QString>("row");
        for (const char* row : {"502000;5501500", "502.000;5.501.500", "502,000;5,501,500",
                                "502.000,0;5.501.500,0", "502 000;5\u00A0501\u00A0500",
                                "502'000;5'501'500.00", "502000,000;5501500,000", "5.02E+05;5501500 N"})
            QTest::newRow(row) << row;
    }
    void aGridsNumbersAreReadWithTheirThousands() {
        QFETCH(QString, row);
        const QVariantMap region{{"INPUT", writeLayer("plot.gpkg", utm, {{plot()}})}};
        const Result assumed = assessText("Easting;Northing\n" + row, region);
        CHECK_NEAR(assumed.radius(), plotRadius, 1e-6);
        CHECK_HAS(assumed.warnings, "TABLE_CRS");
        const Result given = assessText(
            "Y (east);X (north)\n" + row,
            {{"TABLE_CRS", utm},
             {"INPUT", writeLayer("degrees.gpkg", "EPSG:4326", {{moved(plot(), utm, "EPSG:4326")}})}});
        CHECK_NEAR(given.radius(), plotRadius, 1e-5);
        QCOMPARE(given.warnings, "");
    }

    void textInAnotherEncodingThanTheGivenOneIsWarnedOf() {
        const QString table =
            writeFile("depots.csv", encode("name,lat,lon\nKöln,50.02,10.02\n", "windows-1252"));
        CHECK_HAS(assess(table, {{"ENCODING", "UTF-8"}}).warnings,
                  "EXISTING: Some text is not in the layer's encoding");
    }

    void degreesAreNotTakenForMetresNearAGridsOrigin() {
        const QVariantMap portugal{
            {"INPUT", writeLayer("portugal.gpkg", "EPSG:3763",
                                 {{"POLYGON((-9e4 -2e5,9e4 -2e5,9e4 2e5,-9e4 2e5,-9e4 -2e5))"}})}};
        const double radius = assessText("lon,lat\n-9.14,38.72", portugal).radius();
        QVERIFY(radius > 3e5);
        for (const char* table : {"x,y\n-9.14,38.72", "id,WKT\n1,POINT(-9.14 38.72)"})
            CHECK_NEAR(assessText(table, portugal).radius(), radius, 1e-9);
    }

    void theSheetWithCoordinatesIsTaken() {
        for (const char* name : {"book.xlsx", "book.ods"}) {
            const QString book = writeSheets(
                name, {{"Notes", {{"Read me"}}},
                       {"Own", {{"Depots"}, {}, {"lat", "lon"}, {"50.02", "10.02"}, {}, {"n/a", "10"}}},
                       {"Rented", {{"lat", "lon"}, {"50.08", "10.08"}}}});
            const Result first = assess(book);
            QCOMPARE(placesOf(first), "10.02,50.02");
            for (const char* words : {"no points: Notes", "The first is row 6", "|layername=Rented"})
                CHECK_HAS(first.warnings, words);
            QCOMPARE(placesOf(assess(book + "|layername=Rented")), "10.08,50.08");
        }
    }

    void aTableInTheProjectIsPoints() {
        const auto load = [](const QString& source, const char* provider = "ogr") {
            return qobject_cast<QgsVectorLayer*>(
                QgsProject::instance()->addMapLayer(new QgsVectorLayer(source, "depots", provider)));
        };
        QCOMPARE(
            placesOf(assess(load(writeFile("titled.csv", "Depots, 2026\n\nlat;lon\n50,02;10,02\n"))->id())),
            "10.02,50.02");
        QgsVectorLayer* plain = load(writeFile("plain.csv", "lat,lon\n50.02,10.02\n50.08,10.08\n"));
        plain->selectByIds({2});
        QCOMPARE(
            placesOf(assess(QVariant::fromValue(QgsProcessingFeatureSourceDefinition(plain->id(), true)))),
            "10.08,50.08");
        QgsVectorLayer* memory = load("None?field=lon:double&field=lat:double", "memory");
        QgsFeature row;
        row.setAttributes(QgsAttributes() << 10.025 << 50.025);
        QVERIFY(memory->dataProvider()->addFeature(row));
        QCOMPARE(placesOf(assess(memory->id())), "10.025,50.025");
    }
};

const bool tablesSuite = addSuite<TablesTest>("tables");
#include "tables_test.moc"
