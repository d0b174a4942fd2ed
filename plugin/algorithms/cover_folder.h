#pragma once

#include "algorithms/cover_algorithm.h"

namespace facilitycover::plugin {

class CoverFolder : public CoverAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(CoverFolder)

public:
    QString name() const override { return QStringLiteral("coverfolder"); }
    QString displayName() const override { return tr("Cover a folder of regions"); }
    QString shortDescription() const override {
        return tr("Places facilities in every region file of a folder, and writes one GeoPackage.");
    }

private:
    CoverFolder* createInstance() const override { return new CoverFolder; }
    QString ownTags() const override { return tr("batch,folder,directory,shapefiles,many,bulk,resume"); }
    QStringList ownHelp() const override;
    void defineParameters(Parameters& parameters) const override;
    void defineOutputs() override;
    std::unique_ptr<Question> ask(const ParameterValues& values) const override;
    QVariantMap cover(Request& request, const QVariantMap& parameters, QgsProcessingContext& context,
                      RunLog& log) override;

    QString outputPath(const QVariantMap& parameters, QgsProcessingContext& context) const;
};

} // namespace facilitycover::plugin
