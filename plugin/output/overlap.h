#pragma once

#include "support/location.h"

namespace facilitycover::plugin {

/// Whether two outputs are, or share a file of, one dataset.
bool collide(const Location& output, const Location& other);

/// Whether writing the output changes what the input reads, directly or through a view or a query.
bool feeds(const Location& output, const Location& input);

} // namespace facilitycover::plugin
