#include "algorithms/provider.h"

#include "algorithms/assess_sites.h"
#include "algorithms/compare_counts.h"
#include "algorithms/cover_folder.h"
#include "algorithms/fewest_facilities.h"
#include "algorithms/least_travel.h"
#include "algorithms/most_served.h"
#include "algorithms/place_facilities.h"
#include "presentation/layer_style.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include <QFileInfo>
#include <QUrl>

namespace facilitycover::plugin {

Provider* Provider::permanent() {
    static auto* const provider = new Provider;
    return provider;
}

QString Provider::manualPage(const QString& name) const {
    const QFileInfo page(folder_ + QStringLiteral("/manual/") + name + QStringLiteral(".html"));
    return page.isFile() ? QUrl::fromLocalFile(page.absoluteFilePath()).toString(QUrl::FullyEncoded)
                         : QString();
}

QString Provider::id() const {
    return QStringLiteral("facilitycover");
}

QString Provider::name() const {
    return tr("Facility Cover");
}

QString Provider::longName() const {
    return tr("Facility Cover: facilities placed so that no point is far from one");
}

QString Provider::versionInfo() const {
    return QStringLiteral(FACILITYCOVER_VERSION);
}

QIcon Provider::icon() const {
    return pluginIcon();
}

QString Provider::svgIconPath() const {
    return pluginIconPath();
}

void Provider::loadAlgorithms() {
    addAlgorithm(new PlaceFacilities);
    addAlgorithm(new FewestFacilities);
    addAlgorithm(new MostServed);
    addAlgorithm(new LeastTravel);
    addAlgorithm(new CompareCounts);
    addAlgorithm(new AssessSites);
    addAlgorithm(new CoverFolder);
}

} // namespace facilitycover::plugin

int facilitycover_load(const char* pluginFolderUtf8) {
    using facilitycover::plugin::Provider;
    try {
        Provider::permanent()->setFolder(QString::fromUtf8(pluginFolderUtf8));
        QgsProcessingRegistry* registry = QgsApplication::processingRegistry();
        const bool present = registry->providerById(Provider::permanent()->id()) != nullptr;
        return present || registry->addProvider(new Provider) ? 0 : 1;
    } catch (...) { // An exception cannot cross into Python.
        return 1;
    }
}

void facilitycover_unload() {
    QgsApplication::processingRegistry()->removeProvider(facilitycover::plugin::Provider::permanent()->id());
}
