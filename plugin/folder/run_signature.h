#pragma once

#include "folder/region_files.h"
#include "input/settings.h"

#include <QJsonObject>

namespace facilitycover::plugin {

/// Each parameter that can change the results, as text. A layer stands in it as a hash of its features, so
/// call it before the roads become a network.
QJsonObject signatureOf(const Settings& settings, const FolderSettings& folder);

/// Throws QgsProcessingException, naming the parameters, unless a run may resume the one that was stored.
void checkSameSignature(const QJsonObject& stored, const QJsonObject& current, const Settings& settings);

} // namespace facilitycover::plugin
