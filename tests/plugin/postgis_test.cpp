#include "support.h"

#include <QDirIterator>
#include <QTemporaryDir>

#include <unistd.h>

/// Reading from and writing to a real server, which listens on a socket in a temporary folder alone.
class PostgisTest : public QObject {
    Q_OBJECT

    /// PostgreSQL refuses to run as root.
    QString tool(const QString& name, const QStringList& arguments) const {
        QStringList command = QStringList(programs_ + '/' + name) + arguments;
        if (geteuid() == 0)
            command = QStringList{"setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"} + command;
        QProcess process;
        process.setProcessChannelMode(QProcess::MergedChannels);
        process.setWorkingDirectory(home_.path());
        process.start(command.first(), command.mid(1));
        process.waitForFinished(-1);
        return QString::fromUtf8(process.readAll()).trimmed();
    }

    QString sql(const QString& statement) const {
        return tool("psql", {"-h", home_.path(), "-U", "planner", "-d", "postgres", "-qAtXc", statement});
    }

    QString table(const QString& name, const QString& rest = "(geom)",
                  const QString& schema = "\"public\".") const {
        return QString("postgres://dbname='postgres' host=%1 user='planner' key='id' table=%2\"%3\" %4")
            .arg(home_.path(), schema, name, rest);
    }

    QString tables() const {
        return sql("SELECT string_agg(tablename, ' ' ORDER BY 1) FROM pg_tables WHERE schemaname = 'public' "
                   "AND tablename <> 'spatial_ref_sys'");
    }
    static QString region() { return writeLayer("region.gpkg", utm, {{plot()}}); }

    QTemporaryDir home_{"/tmp/postgis-XXXXXX"};
    QString programs_;

private slots:
    void initTestCase() {
        for (QDirIterator found("/usr/lib/postgresql", {"initdb"}, QDir::Files, QDirIterator::Subdirectories);
             found.hasNext();)
            programs_ = std::max(programs_, QFileInfo(found.next()).path());
        QVERIFY2(!programs_.isEmpty(),
                 "Install PostgreSQL with PostGIS, or leave this suite out: ctest -E postgis");
        QVERIFY(geteuid() != 0 || chown(qPrintable(home_.path()), 65534, 65534) == 0);
        tool("initdb",
             {"-D", "data", "-U", "planner", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync"});
        tool("pg_ctl", {"start", "-w", "-D", "data", "-l", "log", "-o",
                        "-c listen_addresses='' -c fsync=off -k " + home_.path()});
        QCOMPARE(sql("CREATE EXTENSION postgis"), QString());
    }

    void cleanupTestCase() { tool("pg_ctl", {"stop", "-D", "data", "-m", "immediate"}); }

    void init() {
        QCOMPARE(
            sql("SET client_min_messages = error; DROP TABLE IF EXISTS sites, discs, land CASCADE;"
                "CREATE TABLE sites (id serial PRIMARY KEY, note text, geom geometry(Point, 32633));"
                "CREATE TABLE discs (id serial PRIMARY KEY, note text, geom geometry(MultiPolygon, 32633));"
                "INSERT INTO sites (note) VALUES ('earlier'); INSERT INTO discs (note) VALUES ('earlier')"),
            QString());
    }

    void tablesAreReplacedAndAddedTo() {
        const Result result = placeOne(region(), {{"COUNT", 250},
                                                  {"OUTPUT", table("sites", "(geom)", "")},
                                                  {"BUFFERS", appendingTo(table("discs"))},
                                                  {"SUMMARY", table("land", "")}});
        CHECK_RAN(result);
        QCOMPARE(sql("SELECT count(geom), max(site_id), (SELECT count(*) FROM discs), (SELECT status FROM "
                     "land) FROM sites"),
                 "250|250|251|ok");
        QCOMPARE(result.features().size(), 250);
        QCOMPARE(sql("SELECT count(*) FROM pg_class WHERE relname LIKE 'facilitycover%'"), "0");
        QCOMPARE(tables().split(' ').size(), 3);
    }

    void aRefusalLeavesEveryTableAsItWas_data() {
        QTest::addColumn<QString>("setup");
        QTest::addColumn<bool>("append");
        QTest::addColumn<QString>("cause");
        QTest::newRow("check") << "ALTER TABLE discs ADD CONSTRAINT picky CHECK (note <> '3')" << true
                               << "picky";
        QTest::newRow("deferred") << "ALTER TABLE discs ADD CONSTRAINT once UNIQUE (note) INITIALLY "
                                     "DEFERRED; UPDATE discs SET note = '3'"
                                  << true << "once";
        QTest::newRow("trigger") << "CREATE OR REPLACE FUNCTION skip() RETURNS trigger AS 'BEGIN RETURN "
                                    "NULL; END' LANGUAGE plpgsql;"
                                    "CREATE TRIGGER t BEFORE INSERT ON discs FOR EACH ROW WHEN (NEW.note = "
                                    "'3') EXECUTE FUNCTION skip()"
                                 << true << "Only 4 of its 5 rows";
        QTest::newRow("view") << "CREATE VIEW map AS SELECT * FROM discs" << false << "view map depends";
    }
    void aRefusalLeavesEveryTableAsItWas() {
        QFETCH(QString, setup);
        QFETCH(bool, append);
        QFETCH(QString, cause);
        QCOMPARE(sql(setup), QString());
        const QString content = "SELECT * FROM sites, discs";
        const QString before = sql(content) + tables();
        const QString file = writeFile("summary.csv", "earlier");
        for (const QVariant& sites : {QVariant(table("sites")), appendingTo(table("sites"))}) {
            const Result result =
                placeOne(region(), {{"COUNT", 5},
                                    {"OUTPUT", sites},
                                    {"SUMMARY", file},
                                    {"BUFFERS", append ? appendingTo(table("discs")) : table("discs")}});
            CHECK_HAS(result.error, cause);
            QCOMPARE(sql(content) + tables(), before);
            QCOMPARE(readFile(file), "earlier");
        }
    }

    void aTableThatAnInputReadsIsNotOverwritten() {
        QCOMPARE(
            sql(QString(
                    "CREATE TABLE land AS SELECT 1 AS id, 'SRID=32633;%1'::geometry(Polygon, 32633) AS geom;"
                    "CREATE VIEW near AS SELECT * FROM land")
                    .arg(plot())),
            QString());
        const QString elsewhere = table("land", "(geom)", "").replace(home_.path(), home_.path() + "/.");
        for (const QString& input :
             {table("land"), table("near"), table("(SELECT * FROM near)", "(geom)", "")}) {
            CHECK_HAS(placeOne(input, {{"OUTPUT", elsewhere}}).error, "would overwrite");
            CHECK_NEAR(placeOne(input, {{"OUTPUT", table("sites")}}).radius(), plotRadius, 1e-6);
        }
    }

    void aQueryThatFailsHalfWayIsAnError() {
        QCOMPARE(sql("CREATE TABLE land AS SELECT id, ST_Expand(ST_Point(5e5 + id, 55e5, 32633), "
                     "1)::geometry(Polygon, 32633) AS geom "
                     "FROM generate_series(1, 5000) AS id;"
                     "CREATE VIEW near AS SELECT *, 1 / (id - 4500) AS trouble FROM land"),
                 QString());
        CHECK_HAS(placeOne(table("near")).error, "division by zero");
    }
};

const bool postgisSuite = addSuite<PostgisTest>("postgis");
#include "postgis_test.moc"
