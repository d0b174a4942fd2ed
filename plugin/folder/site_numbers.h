#pragma once

#include "output/dataset_writer.h"
#include "output/layer_kinds.h"

namespace facilitycover::plugin {

/// Fills in `site_no` in the layers of a folder's results, where a release without that field wrote them. A
/// copied attribute of that name gets a suffix, as it would now. Such a release may have added rows since the
/// last call, so all are read.
void numberSites(DatasetWriter& writer, const std::vector<LayerKind>& kinds);

} // namespace facilitycover::plugin
