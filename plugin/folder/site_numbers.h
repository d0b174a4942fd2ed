#pragma once

#include "output/dataset_writer.h"
#include "output/layer_kinds.h"

namespace facilitycover::plugin {

/// Fills in `site_no` in the layers of a folder's results, where a release without that field wrote them. A
/// copied attribute of that name gets a suffix, as it would now.
void numberSites(DatasetWriter& writer, const std::vector<LayerKind>& kinds);

} // namespace facilitycover::plugin
