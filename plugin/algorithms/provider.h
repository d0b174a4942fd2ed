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

    /// Of the plugin, which holds the manual.
    void setFolder(const QString& folder) { folder_ = folder; }
    /// The URL of a page such as "algorithms/placefacilities"; empty if the plugin was built without a
    /// manual.
    QString manualPage(const QString& name) const;

    QString id() const override;
    QString name() const override;
    QString longName() const override;
    QString versionInfo() const override;
    QIcon icon() const override;
    QString svgIconPath() const override;

protected:
    void loadAlgorithms() override;

private:
    QString folder_;
};

} // namespace facilitycover::plugin

// What the Python loader calls.
extern "C" {
/// Adds the provider to the Processing registry, unless it is there already. Returns 0 on success.
Q_DECL_EXPORT int facilitycover_load(const char* pluginFolderUtf8);
Q_DECL_EXPORT void facilitycover_unload();
}
