#include "output/delivery.h"

#include <qgstransaction.h>

#include <QFileInfo>

namespace facilitycover::plugin {

Target& Delivery::targetOf(const Location& location, bool appending) {
    for (const auto& [known, target] : targets_) {
        if (location.isOnServer()
                ? known.provider == location.provider && QgsTransaction::connectionString(known.uri) ==
                                                             QgsTransaction::connectionString(location.uri)
                : sameFile(known.path, location.path))
            return *target;
    }
    const bool keepsOthers = (appending || !location.layer.isEmpty()) && QFileInfo(location.path).size() > 0;
    const auto make = location.isOnServer()                ? serverTarget
                      : keepsOthers && location.isSqlite() ? sqliteTarget
                                                           : fileTarget;
    return *targets_.emplace_back(location, make(location, context_, log_)).second;
}

QString Delivery::add(const OutputLayer& layer) {
    return targetOf(layer.location, layer.remapping.has_value()).write(layer);
}

QString Delivery::draftOf(const QString& path) {
    return files_.emplace_back(std::make_unique<StagedFile>(path))->draft();
}

void Delivery::commit() {
    log_.throwIfCancelled();
    for (const auto& file : files_)
        file->moveIntoPlace();
    for (const bool undoable : {true, false}) {
        for (const auto& [location, target] : targets_) {
            if (target->canUndo() == undoable)
                target->commit();
        }
    }
    for (const auto& file : files_)
        file->keep();
    for (const auto& [location, target] : targets_)
        target->keep();
    targets_.clear();
    files_.clear();
}

} // namespace facilitycover::plugin
