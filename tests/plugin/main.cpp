// plugin_test SUITE [QT TEST OPTION...]

#include "algorithms/provider.h"
#include "support.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include <QTemporaryDir>

int main(int argc, char** argv) {
    if (argc < 2 || !suites().contains(argv[1])) {
        qWarning("Name a suite: %s", qPrintable(suites().keys().join(", ")));
        return 2;
    }
    // The user's own profile stays as it is, in this process and in those that it starts.
    const QTemporaryDir profile;
    for (const char* variable :
         {"QGIS_CUSTOM_CONFIG_PATH", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"})
        qputenv(variable, profile.path().toLocal8Bit());
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QGIS_PLUGINPATH", PLUGIN_PATH);
    qputenv("QGIS_PREFIX_PATH", QGIS_PREFIX);

    const QgsApplication application(argc, argv, false, profile.path());
    QLocale::setDefault(QLocale::c());
    QgsApplication::initQgis();
    if (facilitycover_load("") != 0)
        return 1;
    const int failures = QTest::qExec(suites()[argv[1]]().get(), argc - 1, argv + 1);
    QgsApplication::exitQgis();
    return failures;
}
