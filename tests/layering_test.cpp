#include <QDirIterator>
#include <QRegularExpression>
#include <QTest>

namespace {

// A folder may include only those before it.
const QMap<QString, QStringList> orders{
    {"core", {"base",  "setcover",   "median",  "geometry", "choice",     "crs",   "region",
              "roads", "moving",     "drawing", "measure",  "problem",    "proof", "search",
              "spare", "candidates", "lebedev", "travel",   "allocation", "api"}},
    {"plugin", {"support", "presentation", "reading", "input", "solving", "output", "folder", "algorithms"}}};

QString textOf(const QString& path) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        qFatal("Cannot read %s", qPrintable(path));
    return QString::fromUtf8(file.readAll());
}

/// The C++ files below a folder of the project, by their paths within it.
QStringList sourcesIn(const QString& folder) {
    const QDir root(PROJECT_FOLDER "/" + folder);
    QStringList sources;
    for (QDirIterator files(root.path(), {"*.h", "*.cpp"}, QDir::Files, QDirIterator::Subdirectories);
         files.hasNext();)
        sources << root.relativeFilePath(files.next());
    if (sources.isEmpty())
        qFatal("No sources in %s", qPrintable(folder));
    return sources;
}

/// The first part of each path that a file includes in quotes.
QStringList includedBy(const QString& file) {
    QStringList found;
    for (auto matches =
             QRegularExpression("#include \"([^/\"]*)").globalMatch(textOf(PROJECT_FOLDER "/" + file));
         matches.hasNext();)
        found << matches.next().captured(1);
    return found;
}

/// The folders of "core" or "plugin" that include this one.
QSet<QString> usersOf(const QString& part, const QString& folder) {
    QSet<QString> users;
    for (const QString& source : sourcesIn(part)) {
        if (includedBy(part + '/' + source).contains(folder))
            users << source.section('/', 0, 0);
    }
    return users -= folder;
}

QStringList pluginFilesWith(const char* pattern) {
    QStringList files;
    for (const QString& source : sourcesIn("plugin")) {
        if (textOf(PROJECT_FOLDER "/plugin/" + source).contains(QRegularExpression(pattern)))
            files << source;
    }
    return files;
}

} // namespace

class LayeringTest : public QObject {
    Q_OBJECT

private slots:
    void foldersDependOneWay() {
        for (auto part = orders.begin(); part != orders.end(); ++part) {
            for (const QString& source : sourcesIn(part.key())) {
                const QStringList allowed = part->mid(0, part->indexOf(source.section('/', 0, 0)) + 1);
                for (const QString& used : includedBy(part.key() + '/' + source))
                    QVERIFY2(allowed.contains(used), qPrintable(source + " includes " + used));
            }
        }
    }

    void onlyTheApiKnowsThePublishedMethod() { QCOMPARE(usersOf("core", "lebedev"), QSet<QString>{"api"}); }

    void theWriterKnowsNothingOfInput() {
        QVERIFY(!(usersOf("plugin", "input") + usersOf("plugin", "reading")).contains("output"));
    }

    void oneFileWritesRows() {
        QCOMPARE(pluginFilesWith("OGR_L_CreateFeature|GDALCreate\\(|QgsVectorFileWriter::create"),
                 QStringList("output/dataset_writer.cpp"));
    }
};

QTEST_APPLESS_MAIN(LayeringTest)
#include "layering_test.moc"
