#pragma once

#include "reading/feature_stream.h"
#include "support/gdal_support.h"

namespace facilitycover::plugin {

/// How the text that GDAL hands over is read.
struct Decoding {
    QString encoding;        ///< the file's own, or else the user's; empty to guess
    bool expectsUtf8 = true; ///< then `encoding` is only for text that turns out not to be
};

/// Gives the next row, or null at the end.
using FetchRow = std::function<OgrFeature()>;

/// The features of one of a dataset's layers. Its fields, values and geometry types are those that QGIS's
/// provider gives, so a run can be resumed with a layer of rules from the project or from its path.
/// `fetch` replaces the layer's own reading.
FeatureStream streamOfOgrLayer(const std::shared_ptr<void>& dataset, OGRLayerH layer,
                               const Decoding& decoding, FetchRow fetch = {});

} // namespace facilitycover::plugin
