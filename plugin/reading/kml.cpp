#include "reading/kml.h"

#include "support/compat.h"

#include <QCoreApplication>

#include <utility>

namespace facilitycover::plugin {
namespace {

class FolderJoiner {
public:
    FolderJoiner(std::vector<FeatureStream> folders, std::shared_ptr<Remarks> remarks)
        : folders_(std::move(folders)), remarks_(std::move(remarks)) {
        for (const FeatureStream& folder : folders_) {
            for (const QgsField& field : folder.fields) {
                const int known = fields.indexFromName(field.name());
                if (known < 0)
                    fields.append(field);
                else if (compat::typeOf(fields.at(known)) != compat::typeOf(field))
                    fields[known] = compat::field(field.name(), QMetaType::QString);
            }
        }
    }

    bool next(QgsFeature& feature) {
        for (QgsFeature own; current_ < folders_.size(); ++current_, idsBefore_ = lastId_) {
            const FeatureStream& folder = folders_[current_];
            if (!folder.next(own)) {
                // What is said of the file comes with each of its folders.
                (remarks_->warnings << folder.remarks->warnings).removeDuplicates();
                continue;
            }
            feature = QgsFeature(fields, idsBefore_ + own.id());
            lastId_ = std::max(lastId_, feature.id());
            feature.setValid(true);
            feature.setGeometry(own.geometry());
            for (int k = 0; k < folder.fields.count(); ++k)
                feature.setAttribute(folder.fields.at(k).name(), own.attribute(k));
            return true;
        }
        return false;
    }

    QgsFields fields;

private:
    std::vector<FeatureStream> folders_;
    std::shared_ptr<Remarks> remarks_;
    std::size_t current_ = 0;
    QgsFeatureId idsBefore_ = 0;
    QgsFeatureId lastId_ = 0;
};

} // namespace

FeatureStream joinFolders(const std::vector<FeatureStream>& folders) {
    FeatureStream stream;
    const auto joiner = std::make_shared<FolderJoiner>(folders, stream.remarks);
    stream.name = folders.front().name;
    stream.fields = joiner->fields;
    stream.crs = folders.front().crs;
    stream.next = [joiner](QgsFeature& feature) { return joiner->next(feature); };
    return stream;
}

FeatureStream withoutOverlays(FeatureStream folder) {
    const int icon = folder.fields.indexFromName(QStringLiteral("icon"));
    const int extrude = folder.fields.indexFromName(QStringLiteral("extrude"));
    if (icon < 0 || extrude < 0)
        return folder;
    folder.next = [icon, extrude, next = folder.next, name = folder.name, remarks = folder.remarks,
                   overlays = 0](QgsFeature& feature) mutable {
        for (; next(feature); ++overlays) {
            // A placemark may have a field of its own called "icon".
            if (compat::isBlank(feature.attribute(icon)) || !compat::isNull(feature.attribute(extrude)) ||
                feature.geometry().type() != compat::polygonGeometry)
                return true;
        }
        if (overlays > 0)
            remarks->warnings << QCoreApplication::translate("Kml", "Image overlays skipped in \"%1\": %L2.")
                                     .arg(name)
                                     .arg(std::exchange(overlays, 0));
        return false;
    };
    return folder;
}

} // namespace facilitycover::plugin
