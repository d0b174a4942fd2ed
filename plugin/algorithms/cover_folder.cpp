#include "algorithms/cover_folder.h"

#include "algorithms/fewest_facilities.h"
#include "algorithms/place_facilities.h"
#include "folder/folder_run.h"
#include "output/destinations.h"
#include "output/staging.h"

#include <qgsexception.h>

#include <QDir>

namespace facilitycover::plugin {
namespace {

/// A vector destination has the dialog's choice to open the results, which a plain file lacks.
class GeoPackageDestination : public QgsProcessingParameterVectorDestination {
public:
    using QgsProcessingParameterVectorDestination::QgsProcessingParameterVectorDestination;

    GeoPackageDestination* clone() const override { return new GeoPackageDestination(*this); }
    QString defaultFileExtension() const override { return QStringLiteral("gpkg"); }
    QStringList supportedOutputVectorLayerExtensions() const override { return {defaultFileExtension()}; }
};

} // namespace

QStringList CoverFolder::ownHelp() const {
    return {
        tr("Covers every shapefile, zipped shapefile, GeoPackage and GeoJSON file in a folder. Give either "
           "a number of facilities or a greatest distance or time."),
        tr("The output is one GeoPackage with the layers sites, buffers, zones and summary, and more for "
           "roads and demand, which all the files share. A file that "
           "cannot be covered gets a row with the cause in the summary, and the others go on."),
        tr("Each file is saved as soon as it is done, so a run that was interrupted can be resumed.")};
}

void CoverFolder::defineParameters(Parameters& parameters) const {
    parameters.add(
        new QgsProcessingParameterFile("FOLDER", tr("Folder of regions"), compat::folderBehaviour),
        tr("Each layer of polygons in each file is a region. The files may be in different CRSs."));
    parameters.addAdvanced(
        new QgsProcessingParameterString("PATTERN", tr("File names"), "*", false, true),
        tr("Wildcards in any letter case, separated by semicolons, such as county_*.shp;*.zip. "
           "Name a suffix, such as *.kmz, *.kml, *.json or *.dxf, to read another format too."));
    parameters.add(new QgsProcessingParameterBoolean("RECURSIVE", tr("Search subfolders"), false),
                   tr("Also covers the files in the folder's subfolders, at any depth."));
    parameters.addCount(Parameters::Need::Optional);
    parameters.addLimit(tr("Instead of a number: finds the fewest facilities for this distance."));
    parameters.addSurroundings();
    parameters.addTarget();
    parameters.add(
        new QgsProcessingParameterBoolean("RESUME", tr("Resume an earlier run"), false),
        tr("Keeps what the output holds, and covers only the files that are missing from it or have "
           "changed. The other settings must be the same as before."));
    parameters.addFinePoints(Parameters::Sites::Placed);
    auto* cells = new QgsProcessingParameterBoolean("WRITE_CELLS",
                                                    tr("Write a row for each cell of the raster"), false);
    cells->metadata().insert(goesWithLayer, "DEMAND_RASTER");
    parameters.addAdvanced(cells, tr("Adds the layers assigned and links, which can have millions of rows. A "
                                     "layer of demand always has them."));
    parameters.add(new GeoPackageDestination("OUTPUT", tr("Results"), compat::pointLayer),
                   tr("One GeoPackage with the layers sites, buffers, zones and summary."));
    parameters.addReport();
}

void CoverFolder::defineOutputs() {
    CoverAlgorithm::defineOutputs();
    addOutput(new QgsProcessingOutputVectorLayer("SITES", tr("Sites"), compat::pointLayer));
    addOutput(new QgsProcessingOutputVectorLayer("BUFFERS", tr("Buffers"), compat::polygonLayer));
    addOutput(new QgsProcessingOutputVectorLayer("ZONES", tr("Zones"), compat::polygonLayer));
    addOutput(new QgsProcessingOutputVectorLayer("SUMMARY", tr("Summary"), compat::tableLayer));
    for (const LayerKind& kind : {servedLayer(), assignedLayer(), linksLayer(), straysLayer()})
        addOutput(new QgsProcessingOutputVectorLayer(
            kind.parameter, kind.label,
            kind.geometryType == compat::WkbType::Point ? compat::pointLayer : compat::lineLayer));
}

std::unique_ptr<Question> CoverFolder::ask(const ParameterValues& values) const {
    const Settings settings = values.settings();
    if (settings.count.has_value() == settings.maxDistance.has_value())
        throw QgsProcessingException(
            tr("Give either a number of facilities (COUNT) or a limit (%1), and leave the other unset.")
                .arg(settings.limitName()));
    if (settings.count && settings.targetPercent)
        throw QgsProcessingException(
            tr("TARGET_PCT is the share of the demand to bring within a limit. Give %1 "
               "instead of COUNT, or set TARGET_PCT to 100.")
                .arg(settings.limitName()));
    if (settings.count)
        return std::make_unique<PlaceQuestion>();
    return askFewest(settings);
}

QString CoverFolder::outputPath(const QVariantMap& parameters, QgsProcessingContext& context) const {
    // As plain text, so that QGIS does not load the file besides its layers.
    const QString text = destinationText(*parameterDefinition("OUTPUT"), parameters.value("OUTPUT"), context);
    const QString path = parameterAsOutputLayer({{"OUTPUT", text}}, "OUTPUT", context);
    if (!path.endsWith(QLatin1String(".gpkg"), Qt::CaseInsensitive))
        throw QgsProcessingException(tr("OUTPUT holds several layers, so it must be a GeoPackage file, and "
                                        "is %1. End its name in .gpkg.")
                                         .arg(path));
    return QFileInfo(path).absoluteFilePath();
}

QVariantMap CoverFolder::cover(Request& request, const QVariantMap& parameters, QgsProcessingContext& context,
                               RunLog& log) {
    Settings& settings = request.settings;
    const QString pattern = parameterAsString(parameters, "PATTERN", context).trimmed();
    const FolderSettings folder{parameterAsFile(parameters, "FOLDER", context),
                                pattern.isEmpty() ? QStringLiteral("*") : pattern,
                                parameterAsBoolean(parameters, "RECURSIVE", context),
                                parameterAsBoolean(parameters, "RESUME", context),
                                outputPath(parameters, context),
                                parameterAsFileOutput(parameters, "REPORT", context),
                                parameterAsBoolean(parameters, "WRITE_CELLS", context)};
    const QString& reportPath = folder.report;
    checkDestinations({{"OUTPUT", folder.output}, {"REPORT", reportPath}}, originsOf(request.sources));

    std::vector<Location> ruleLayers;
    for (const auto& [parameter, source] : request.sources)
        ruleLayers.push_back(source->origins().front());
    const FileJobs reader(settings, ruleLayers, request.expressionContext, log);
    Narrator narrator(*request.question, false, log);
    Report report;
    FolderRun run(*request.question, settings, folder, reader, log);
    const Totals totals = run.cover(narrator, reportPath.isEmpty() ? nullptr : &report);
    narrator.finish(totals, settings);
    narrator.requireCover(totals);

    const QString source = QDir(folder.folder).dirName();
    const QString closingLine = narrator.closingLine(totals);
    std::optional<StagedFile> page;
    if (!reportPath.isEmpty()) {
        report.write(
            page.emplace(reportPath).draft(),
            describeRun(*this, request.parameterTexts, request.sources, settings, {source, closingLine}, log),
            [&](double) { log.throwIfCancelled(); });
        page->moveIntoPlace();
    }
    const std::vector<LayerKind> kinds = run.layers();
    run.finish();
    if (page)
        page->keep();

    QVariantMap results = request.question->results(totals);
    results.insert("OUTPUT", folder.output);
    for (const LayerKind& kind : kinds) {
        const QString& name = kind.name;
        const QString id = folder.output + QStringLiteral("|layername=") + name;
        results.insert(name.toUpper(), id);
        const auto definition = parameters.value("OUTPUT").value<QgsProcessingOutputLayerDefinition>();
        if (definition.destinationProject != nullptr)
            context.addLayerToLoadOnCompletion(id, {name, definition.destinationProject, name.toUpper()});
        presentLayer(context, id, kind.role, source);
    }
    if (page)
        results.insert("REPORT", reportPath);
    log.info(closingLine);
    return results;
}

} // namespace facilitycover::plugin
