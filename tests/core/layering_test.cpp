#include <QDir>
#include <QRegularExpression>
#include <QTest>

namespace {

/// A folder may include only those before it.
const QStringList order{"base",   "setcover", "geometry",   "crs",     "region",
                        "moving", "drawing",  "measure",    "problem", "proof",
                        "search", "spare",    "candidates", "lebedev", "api"};

/// The other folders whose headers a folder includes.
QStringList includedBy(const QString& folder) {
    const QRegularExpression include("#include \"(\\w+)/");
    QStringList found;
    for (const QFileInfo& entry : QDir(CORE_FOLDER "/" + folder).entryInfoList(QDir::Files)) {
        QFile file(entry.filePath());
        if (!file.open(QIODevice::ReadOnly))
            qFatal("Cannot read %s", qPrintable(entry.filePath()));
        for (auto matches = include.globalMatch(QString::fromUtf8(file.readAll())); matches.hasNext();)
            found << matches.next().captured(1);
    }
    found.removeAll(folder);
    found.removeDuplicates();
    return found;
}

} // namespace

class LayeringTest : public QObject {
    Q_OBJECT

private slots:
    void foldersDependOneWay() {
        for (const QString& folder : QDir(CORE_FOLDER).entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
            for (const QString& used : includedBy(folder))
                QVERIFY2(order.mid(0, order.indexOf(folder) + 1).contains(used),
                         qPrintable(folder + " includes " + used));
        }
    }

    void onlyTheApiKnowsThePublishedMethod() {
        for (const QString& folder : order)
            QCOMPARE(includedBy(folder).contains("lebedev"), folder == "api");
    }

    void setCoverKnowsOnlySets() { QCOMPARE(includedBy("setcover"), QStringList{"base"}); }
};

QTEST_APPLESS_MAIN(LayeringTest)
#include "layering_test.moc"
