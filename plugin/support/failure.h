#pragma once

#include <QString>

namespace facilitycover::plugin {

/// Inside a catch block: the cause and the remedy of whatever was thrown. Cancelled is thrown on.
QString describeFailure();

} // namespace facilitycover::plugin
