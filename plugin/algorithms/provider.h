#pragma once

#include <qgsprocessingprovider.h>

#include <QCoreApplication>

namespace facilitycover::plugin {

class Provider : public QgsProcessingProvider {
    Q_DECLARE_TR_FUNCTIONS(Provider)

public:
    /// A provider that is never registered and never deleted. The copies of our algorithms that dialogs,
    /// models and running tasks hold point to it, so they outlive the disabling of the plugin.
    static Provider* permanent();

    QString id() const override;
    QString name() const override;
    QString longName() const override;
    QString versionInfo() const override;
    QIcon icon() const override;
    QString svgIconPath() const override;

protected:
    void loadAlgorithms() override;
};

} // namespace facilitycover::plugin

// What the Python loader calls.
extern "C" {
/// Adds the provider to the Processing registry, unless it is there already. Returns 0 on success.
Q_DECL_EXPORT int facilitycover_load(const char* pluginFolderUtf8);
Q_DECL_EXPORT void facilitycover_unload();
}
