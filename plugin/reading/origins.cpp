#include "reading/origins.h"

#include "reading/file_kinds.h"
#include "support/gdal_support.h"

#include <qgsdatasourceuri.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerjoininfo.h>
#include <qgsvirtuallayerdefinition.h>

#include <QDir>
#include <QRegularExpression>
#include <QUrl>

#include <cpl_minixml.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

namespace facilitycover::plugin {
namespace {

constexpr const char* vrtRoot = "<OGRVRTDataSource";

/// The file on disk behind a name that GDAL opens, such as /vsizip/a.zip/b.shp or GPKG:a.gpkg:b.
QString fileBehind(QString name) {
    static const QRegularExpression prefixes(
        QStringLiteral("^(\\w{3,}:)?(/vsi(zip|gzip|tar|7z|rar)/\\{?)*\"?"));
    static const QRegularExpression separator(QStringLiteral(R"([/\\:}"])"));
    const QString whole = name;
    if (QFileInfo::exists(name))
        return name;
    name.remove(prefixes);
    for (auto end = name.size(); end > 0; end = name.lastIndexOf(separator, end - 1)) {
        if (QFileInfo(name.left(end)).isFile())
            return name.left(end);
    }
    return whole;
}

bool isVrtFile(const QString& path) {
    QByteArray start(1024, '\0');
    if (VSILFILE* file = VSIFOpenL(qUtf8Printable(path), "rb")) {
        start.resize(
            static_cast<int>(VSIFReadL(start.data(), 1, static_cast<std::size_t>(start.size()), file)));
        VSIFCloseL(file);
    }
    return start.contains(vrtRoot);
}

class OriginFinder {
public:
    OriginFinder(const QString& parameter, const QgsProject* project)
        : parameter_(parameter), project_(project) {}

    void addLayer(const QgsVectorLayer* layer) {
        if (layer == nullptr || !isNew(layer->id()))
            return;
        addSource(layer->providerType(), layer->source());
        for (const QgsVectorLayerJoinInfo& join : layer->vectorJoins())
            addLayer(join.joinLayer());
        // A virtual layer lists the layers that its query names.
        if (layer->dataProvider() != nullptr) {
            for (const QgsMapLayerDependency& dependency : layer->dataProvider()->dependencies())
                addLayerOfProject(dependency.layerId());
        }
    }

    void addFile(const QString& path, const QString& layer) { addDataset({parameter_, path, layer}, path); }

    std::vector<Location> found;

private:
    bool isNew(const QString& key) {
        const auto before = seen_.size();
        seen_.insert(key);
        return seen_.size() > before;
    }

    void addLayerOfProject(const QString& id) {
        if (project_ != nullptr)
            addLayer(qobject_cast<const QgsVectorLayer*>(project_->mapLayer(id)));
    }

    void addSource(const QString& provider, const QString& source) {
        const Location location = locationOfSource(parameter_, provider, source);
        if (provider == QLatin1String("ogr")) {
            addDataset(location, source.section('|', 0, 0));
            return;
        }
        found.push_back(location);
        if (provider != QLatin1String("virtual"))
            return;
        const auto definition = QgsVirtualLayerDefinition::fromUrl(QUrl::fromEncoded(source.toUtf8()));
        for (const QgsVirtualLayerDefinition::SourceLayer& member : definition.sourceLayers()) {
            if (member.isReferenced())
                addLayerOfProject(member.reference());
            else
                addSource(member.provider(), member.source());
        }
    }

    /// `name` is what GDAL opens.
    void addDataset(Location location, const QString& name) {
        if (name.startsWith(QLatin1String("PG:"))) {
            QgsDataSourceUri uri(name.mid(3));
            uri.setDataSource(location.layer.section('.', -2, -2), location.layer.section('.', -1), {});
            found.push_back({parameter_, {}, {}, "postgres", uri.uri(false)});
            return;
        }
        location.path = fileBehind(location.path);
        found.push_back(location);
        if (QFileInfo(location.path).isDir()) {
            for (const QFileInfo& file : QDir(location.path).entryInfoList(QDir::Files)) {
                if (location.layer.isEmpty() || file.completeBaseName() == location.layer)
                    found.push_back({parameter_, file.filePath()});
            }
            return;
        }
        const GdalErrors errors;
        const bool inlined = name.startsWith(QLatin1String(vrtRoot));
        if (!isNew(QDir::cleanPath(name)) || !(inlined || isVrtFile(name)))
            return;
        const CPLXMLTreeCloser xml(inlined ? CPLParseXMLString(qUtf8Printable(name))
                                           : CPLParseXMLFile(qUtf8Printable(name)));
        addVrtSources(xml.get(), folderOfFile(name));
    }

    /// GDAL's own list of a VRT's files leaves out those of its unions and reprojected layers.
    void addVrtSources(const CPLXMLNode* node, const QString& folder) {
        for (; node != nullptr; node = node->psNext) {
            if (node->eType != CXT_Element)
                continue;
            const auto text = [&](const char* item, const char* otherwise = "") {
                return QString::fromUtf8(CPLGetXMLValue(node, item, otherwise));
            };
            if (QString name = text("SrcDataSource"); !name.isEmpty()) {
                if (CPLTestBool(CPLGetXMLValue(node, "SrcDataSource.relativeToVRT", "0"))) {
                    name.remove(QRegularExpression(QStringLiteral("^(CSV|GPSBABEL:[^:]*):")));
                    name = QDir::isAbsolutePath(name) ? name : folder + name;
                }
                const QString layer = text("SrcLayer", CPLGetXMLValue(node, "name", ""));
                addDataset({parameter_, name, text("SrcSQL").isEmpty() ? layer : QString()}, name);
            }
            addVrtSources(node->psChild, folder);
        }
    }

    const QString& parameter_;
    const QgsProject* project_;
    QSet<QString> seen_;
};

} // namespace

std::vector<Location> originsOf(const QString& parameter, const QgsVectorLayer& layer,
                                const QgsProject* project) {
    OriginFinder finder(parameter, project);
    finder.addLayer(&layer);
    return finder.found;
}

std::vector<Location> originsOf(const QString& parameter, const QString& path, const QString& layer) {
    OriginFinder finder(parameter, nullptr);
    finder.addFile(path, layer);
    return finder.found;
}

} // namespace facilitycover::plugin
