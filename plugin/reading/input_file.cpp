#include "reading/input_file.h"

#include "reading/content.h"
#include "reading/dataset.h"
#include "reading/file_kinds.h"
#include "reading/kml.h"
#include "reading/osm.h"
#include "reading/outlines.h"
#include "reading/table_files.h"
#include "support/name_list.h"

#include <qgsexception.h>

#include <QFileInfo>
#include <QRegularExpression>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

QStringList namesOfLayers(const std::vector<InputFile::Layer>& layers) {
    QStringList names;
    for (const InputFile::Layer& layer : layers)
        names << layer.name;
    return names;
}

} // namespace

QString FileAddress::text() const {
    const QString file = member.isEmpty() ? path : QStringLiteral("/vsizip/") + path + '/' + member;
    if (!layerName.isEmpty())
        return file + QStringLiteral("|layername=") + layerName;
    return layerId < 0 ? file : file + QStringLiteral("|layerid=") + QString::number(layerId);
}

std::optional<FileAddress> fileAddressOf(const QString& text) {
    if (!text.isEmpty() && QFileInfo::exists(text))
        return FileAddress{QFileInfo(text).absoluteFilePath()};
    static const QRegularExpression form(
        QStringLiteral(R"(\A(?|/vsizip/([^|]*?\.(?i:zip|kmz))(?:/([^|]*))?|([^|]+)()))"
                       R"((?:\|layerid=(\d{1,9}))?(?:\|layername=([^|]*))?\z)"));
    const QRegularExpressionMatch parts = form.match(text);
    const QString member = parts.captured(2);
    if (!parts.hasMatch() || !QFileInfo::exists(parts.captured(1)) ||
        (!member.isEmpty() && kindOfFile(member) == FileKind::Unknown))
        return std::nullopt;
    return FileAddress{QFileInfo(parts.captured(1)).absoluteFilePath(), parts.captured(4),
                       parts.captured(3).isEmpty() ? -1 : parts.captured(3).toInt(), member};
}

QString onlyFirstLayer(const QStringList& names) {
    return InputFile::tr(
               "Only the file's first layer, \"%1\", is read. It also has: %2. To take another, add "
               "|layername=%3 to its path.")
        .arg(names[0], nameList(names.mid(1)), names[1]);
}

FeatureStream fitted(FeatureStream stream, Content content, const ReadOptions& options, const RunLog& log) {
    if (!stream.hasGeometry)
        stream = placeRecords(stream, content, options, log);
    return content == Content::Areas ? withOutlines(std::move(stream)) : stream;
}

InputFile::InputFile(const FileAddress& address, Content content, ReadOptions options, const RunLog& log)
    : path_(address.path), content_(content), options_(std::move(options)), log_(log),
      workspace_(std::make_unique<Workspace>()) {
    const std::vector<FoundDataset> datasets = findDatasets(path_, *workspace_, log);
    hasSeveralDatasets_ = datasets.size() > 1;
    for (const FoundDataset& found : datasets) {
        if (address.member.isEmpty() || found.member == address.member ||
            found.member.startsWith(address.member + '/'))
            addLayersOf(found);
    }
    if (layers_.empty())
        throw QgsProcessingException(
            tr("%1 was not found in the ZIP. Give the ZIP's own path to see what it holds.")
                .arg(address.member));
    layerCount_ = static_cast<std::size_t>(
        std::count_if(layers_.begin(), layers_.end(), [](const Layer& layer) { return !layer.isTable; }));
    if (!address.layerName.isEmpty() || address.layerId >= 0)
        keepAddressed(address);
    else if (layers_.size() > 1)
        keepFitting();
}

InputFile::~InputFile() {
    layers_.clear(); // closes the files before they are deleted
}

void InputFile::addLayersOf(const FoundDataset& found) {
    log_.throwIfCancelled();
    const QString name = found.member.isEmpty() ? found.path : found.member;
    const QString folder = found.member.left(found.member.lastIndexOf('/') + 1);
    Layer layer;
    layer.ownName = QFileInfo(name).completeBaseName();
    layer.name = folder + layer.ownName;
    layer.member = found.member;
    layer.path = found.path.isEmpty() ? name : found.path;
    layer.isTable = isTableFile(name);
    layer.failure = found.failure;
    try {
        if (!layer.failure && !isPlainText(found.path))
            layer.dataset = std::make_shared<Dataset>(found.path, options_.encoding, *workspace_, log_);
    } catch (const QgsProcessingException&) {
        layer.failure = std::current_exception();
    }
    if (!layer.dataset) {
        layers_.push_back(layer);
        return;
    }
    layer.holdsResults = layer.dataset->holdsResults();
    layer.lacksTable = layer.dataset->lacksTable();
    const std::vector<Dataset::Layer>& own = layer.dataset->layers();
    const bool namesLayers = own.size() > 1 || QStringList{"gpkg", "kml"}.contains(suffixOf(name));
    for (; layer.index < own.size(); ++layer.index) {
        layer.ownName = own[layer.index].name;
        layer.name = namesLayers ? folder + layer.ownName : layer.name;
        layer.isTable = own[layer.index].type == wkbNone;
        // The other layers of lines are routes, which repeat the roads.
        layer.onRequest =
            own[layer.index].onRequest || (content_ == Content::Lines && layer.dataset->isOsm() &&
                                           layer.ownName != QLatin1String(osmRoadLayer));
        layers_.push_back(layer);
    }
    if (hasSeveralDatasets_)
        layer.dataset->close();
}

void InputFile::keepAddressed(const FileAddress& address) {
    auto chosen = layers_.end();
    for (const Qt::CaseSensitivity sense : {Qt::CaseSensitive, Qt::CaseInsensitive}) {
        for (const QString Layer::*name : {&Layer::name, &Layer::ownName, &Layer::member}) {
            if (chosen == layers_.end() && !address.layerName.isEmpty())
                chosen = std::find_if(layers_.begin(), layers_.end(), [&](const Layer& layer) {
                    return address.layerName.compare(layer.*name, sense) == 0;
                });
        }
    }
    if (address.layerName.isEmpty() && static_cast<std::size_t>(address.layerId) < layers_.size())
        chosen = layers_.begin() + address.layerId;
    if (chosen == layers_.end() && layers_.size() == 1 && layers_.front().failure)
        return;
    if (chosen == layers_.end())
        throw QgsProcessingException(
            tr("The layer \"%1\" was not found in the file. Its layers are: %2.")
                .arg(address.layerName.isEmpty() ? QString::number(address.layerId) : address.layerName,
                     nameList(namesOfLayers(layers_))));
    layers_ = std::vector<Layer>{*chosen};
}

bool InputFile::mayFit(const Layer& layer) const {
    return !layer.failure &&
           (!layer.dataset ||
            declaresContent(layer.dataset->layers()[layer.index].type, content_).value_or(true));
}

InputFile::Fit InputFile::fitOf(const Layer& layer) const {
    if (layer.dataset) {
        const OGRwkbGeometryType type = layer.dataset->layers()[layer.index].type;
        // Beside points, a file's polygons are more likely its regions than its customers.
        if (content_ == Content::Spots && declaresContent(type, Content::Areas) == true)
            return Fit::Outlines;
        if (const auto declared = declaresContent(type, content_))
            return *declared ? Fit::Full : Fit::None;
    }
    try {
        if (!layer.isTable && holdsContent(openPlain(layer), content_, log_))
            return Fit::Full;
        if ((layer.isTable || content_ == Content::Areas) &&
            holdsContent(fitted(openPlain(layer), content_, options_, log_), content_, log_))
            return layer.isTable ? Fit::Table : Fit::Outlines;
        return Fit::None;
    } catch (const NoCoordinates&) {
        return Fit::None;
    } catch (const QgsProcessingException&) {
        // What cannot be read may be the very layer, so its failure is not hidden. Most JSON is no map.
        return layer.isTable                                   ? Fit::Table
               : suffixOf(layer.path) == QLatin1String("json") ? Fit::None
                                                               : Fit::Full;
    }
}

void InputFile::keepFitting() {
    std::vector<std::pair<Fit, bool>> ranks(layers_.size(), {Fit::None, false});
    const auto best = [&] { return *std::max_element(ranks.begin(), ranks.end()); };
    bool triedTables = false;
    for (const bool tables : {false, true}) {
        if (best().first != Fit::None)
            break;
        triedTables = tables;
        for (std::size_t k = 0; k < layers_.size(); ++k) {
            // A ZIP often holds the same map in a second format.
            if (layers_[k].isTable == tables && !layers_[k].onRequest)
                ranks[k] = {fitOf(layers_[k]), isUsualDataset(layers_[k].path)};
        }
    }
    // Geofabrik's ZIP has railways and waterways too.
    const auto namesRoads = [&](std::size_t k) {
        return ranks[k].first == Fit::Full &&
               layers_[k].ownName.contains(QLatin1String("roads"), Qt::CaseInsensitive);
    };
    bool hasRoads = false;
    for (std::size_t k = 0; content_ == Content::Lines && k < layers_.size(); ++k)
        hasRoads = hasRoads || namesRoads(k);
    for (std::size_t k = 0; hasRoads && k < layers_.size(); ++k)
        ranks[k].second = namesRoads(k);
    const std::pair<Fit, bool> wanted = best();
    std::vector<Layer> kept, spatial;
    QStringList unfit, lesser;
    for (std::size_t k = 0; k < layers_.size(); ++k) {
        const Layer& layer = layers_[k];
        if (!layer.isTable && !layer.onRequest)
            spatial.push_back(layer);
        if (ranks[k] == wanted && wanted.first != Fit::None)
            kept.push_back(layer);
        else if (!layer.onRequest && (triedTables || !layer.isTable) && !isBlank(layer))
            (ranks[k].first == Fit::None ? unfit : lesser) << layer.name;
    }
    if (kept.empty()) {
        layers_ = spatial.empty() ? std::vector<Layer>{layers_.front()} : spatial;
        return;
    }
    layers_ = std::move(kept);
    // Nobody takes a file's points or polygons for roads that were lost.
    if (!unfit.isEmpty() && content_ != Content::Lines)
        warnings_ << (content_ == Content::Areas ? tr("Layers left out because they hold no polygons: %1.")
                      : content_ != Content::Any ? tr("Layers left out because they hold no points: %1.")
                                                 : tr("Layers left out because they hold no places: %1."))
                         .arg(nameList(unfit));
    if (!lesser.isEmpty())
        warnings_ << tr("Layers left out because others are of a better kind or format: %1. To take one, add "
                        "|layername=%2 to the file's path.")
                         .arg(nameList(lesser), lesser.first());
}

/// An empty folder or sheet, whose loss needs no word.
bool InputFile::isBlank(const Layer& layer) const {
    try {
        QgsFeature feature;
        return layer.dataset && !layer.dataset->open(layer.index).next(feature);
    } catch (const QgsProcessingException&) {
        return false;
    }
}

FeatureStream InputFile::openPlain(const Layer& layer) const {
    if (layer.failure)
        std::rethrow_exception(layer.failure);
    FeatureStream stream = layer.dataset ? layer.dataset->open(layer.index)
                                         : readTextTable(layer.path, content_, options_, log_);
    if (layer.dataset && hasSeveralDatasets_)
        layer.dataset->close();
    stream.name = layer.name.mid(layer.member.lastIndexOf('/') + 1);
    if (kindOfFile(layer.path) == FileKind::Spreadsheet)
        stream = placeSheet(stream, content_, options_, log_);
    else if (kindOfFile(layer.path) == FileKind::Kml)
        stream = withoutOverlays(std::move(stream));
    return stream;
}

FeatureStream InputFile::finished(FeatureStream stream) const {
    stream.remarks->warnings << warnings_;
    return fitted(std::move(stream), content_, options_, log_);
}

FeatureStream InputFile::open(const Layer& layer) const {
    return finished(openPlain(layer));
}

FeatureStream InputFile::openAsOne() const {
    // The KML files of a KMZ are one map, and those of any other ZIP are not.
    const Layer& first = layers_.front();
    const auto mapOf = [&](const Layer& layer) {
        const QString member = '/' + QFileInfo(path_).fileName() + '/' + layer.member;
        const auto kmz = member.lastIndexOf(QLatin1String(".kmz/"), -1, Qt::CaseInsensitive);
        return kmz < 0 ? member : member.left(kmz);
    };
    std::vector<FeatureStream> folders;
    QStringList others;
    for (const Layer& layer : layers_) {
        const auto isKml = [](const Layer& any) { return kindOfFile(any.path) == FileKind::Kml; };
        if (&layer == &first || (isKml(first) && isKml(layer) && mapOf(layer) == mapOf(first)))
            folders.push_back(openPlain(layer));
        else
            others << layer.name;
    }
    FeatureStream stream = finished(folders.size() == 1 ? folders.front() : joinFolders(folders));
    if (!others.isEmpty())
        stream.remarks->warnings << onlyFirstLayer(QStringList(first.name) + others);
    return stream;
}

} // namespace facilitycover::plugin
