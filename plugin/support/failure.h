#pragma once

#include <QString>

namespace facilitycover::plugin {

/// Inside a catch block: the cause and the remedy of whatever was thrown. Cancelled is thrown on.
QString describeFailure();

/// Whether such a message tells of a cause that lies outside the input and the settings, and so may pass.
bool mayPass(const QString& failure);

} // namespace facilitycover::plugin
