#include "samples.h"

#include <QDir>

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <mutex>

/// Windows neither moves nor deletes a file that is open. While `enforced`, this process follows that rule.
namespace windows {

std::atomic<bool> enforced{false};
/// So many moves fail first, as while a virus scanner looks at a new file.
std::atomic<int> scans{0};
std::mutex noting;
QStringList refused, deleted;

bool refuses(const char* path) {
    if (!enforced || QFileInfo(QFile::decodeName(path)).isSymLink())
        return false;
    const QString file = QFileInfo(QFile::decodeName(path)).canonicalFilePath();
    for (const QFileInfo& handle : QDir("/proc/self/fd").entryInfoList(QDir::Files)) {
        if (!file.isEmpty() && (handle.symLinkTarget() + '/').startsWith(file + '/')) {
            const std::lock_guard<std::mutex> lock(noting);
            refused << file;
            return true;
        }
    }
    return false;
}

int denied() {
    errno = EACCES;
    return -1;
}

} // namespace windows

// These take the place of the C library's, for Qt, GDAL and the plugin alike. The parameters are named
// as there, for clang-tidy.
extern "C" int rename(const char* old, const char* _new) noexcept {
    if (windows::scans > 0 && windows::scans-- > 0)
        return windows::denied();
    return windows::refuses(old) || windows::refuses(_new) ? windows::denied()
                                                           : renameat(AT_FDCWD, old, AT_FDCWD, _new);
}

extern "C" int unlink(const char* name) noexcept {
    if (windows::refuses(name))
        return windows::denied();
    if (const std::lock_guard<std::mutex> lock(windows::noting); windows::enforced)
        windows::deleted << QFile::decodeName(name).section('/', -1);
    return unlinkat(AT_FDCWD, name, 0);
}

class WindowsTest : public QObject {
    Q_OBJECT

    static QStringList entriesOf(const QString& folder) {
        return QDir(scratch(folder)).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
    }

    static Result place(const QString& input, int count, const QString& output, QVariantMap more = {}) {
        more.insert({{"INPUT", input}, {"COUNT", count}, {"OUTPUT", scratch(output)}});
        return run("placefacilities", more);
    }

private slots:
    void init() {
        windows::refused.clear();
        windows::enforced = true;
    }

    void cleanup() {
        windows::enforced = false;
        windows::scans = 0;
    }

    void outputsAreClosedBeforeTheyAreMoved() {
        const QString zip = writeZip("in.zip", zippedSquare("a", squareA));
        for (const QString suffix : {"gpkg", "shp", "geojson", "csv", "xlsx", "tab", "gml", "sqlite"}) {
            for (const int count : {1, 2})
                CHECK_RAN(place(zip, count, "out/sites." + suffix, {{"REPORT", scratch("out/report.html")}}));
            QCOMPARE(featuresOf(scratch("out/sites." + suffix)).size(), 2);
        }
        QCOMPARE(windows::refused, QStringList());
        QCOMPARE(entriesOf("out").filter("facilitycover"), QStringList());
    }

    void aFolderRunReplacesItsOutputAndDropsItsLock() {
        writeZip("in/a.zip", zippedSquare("a", squareA));
        for (const int count : {1, 2}) {
            CHECK_RAN(run("coverfolder", {{"FOLDER", scratch("in")},
                                          {"COUNT", count},
                                          {"RESUME", false},
                                          {"OUTPUT", scratch("out/all.gpkg")}}));
        }
        QCOMPARE(windows::refused, QStringList());
        QVERIFY(!windows::refuses(qPrintable(scratch()))); // nothing there is still open
        QCOMPARE(entriesOf("out"), QStringList("all.gpkg"));
        QCOMPARE(featuresOf(scratch("out/all.gpkg") + "|layername=sites").size(), 2);
    }

    void anOutputThatIsOpenElsewhereStaysWhole() {
        const QString square = writeSquare();
        CHECK_RAN(place(square, 1, "out/sites.shp"));
        const QStringList before = entriesOf("out");
        // The .shp and the .shx have been moved away by the time that this refuses.
        QFile table(scratch("out/sites.dbf"));
        QVERIFY(table.open(QIODevice::ReadOnly));
        CHECK_HAS(place(square, 2, "out/sites.shp").error, "Close it in any program");
        QCOMPARE(entriesOf("out"), before);
        QCOMPARE(featuresOf(scratch("out/sites.shp")).size(), 1);
    }

    void aVirusScannerIsWaitedFor() {
        const QString square = writeSquare();
        windows::scans = 3;
        CHECK_RAN(place(square, 2, "sites.gpkg"));
        QCOMPARE(windows::scans.load(), 0);
        QCOMPARE(featuresOf(scratch("sites.gpkg")).size(), 2);
    }

    /// With TMPDIR on exFAT, this tries the case of Windows and macOS.
    void namesThatDifferInCaseCollideWhereTheFileSystemSaysSo() {
        writeFile("probe", "");
        const Result result =
            place(writeSquare(), 1, "cover.geojson", {{"BUFFERS", scratch("Cover.geojson")}});
        if (QFile::exists(scratch("PROBE"))) {
            CHECK_HAS(result.error, "would overwrite each other");
            return;
        }
        CHECK_RAN(result);
        QCOMPARE(featuresOf(scratch("cover.geojson")).first().geometry().area(), 0.0);
        QVERIFY(featuresOf(scratch("Cover.geojson")).first().geometry().area() > 0);
    }

    void aMemberOfAZipIsNotUnpackedUnderTheNameOfADevice() {
        const QString zip = writeZip("in.zip", zippedSquare("a", squareB) + zippedSquare("Aux", squareA));
        windows::deleted.clear();
        const Result result = placeOne(zip + "|layername=Aux");
        CHECK_RAN(result);
        QVERIFY(result.features().first().geometry().asPoint().x() < squareB);
        QCOMPARE(windows::deleted.filter("Aux.shp"), QStringList("_Aux.shp"));
    }
};

const bool windowsSuite = addSuite<WindowsTest>("windows");
#include "windows_test.moc"
