#include "reading/content.h"

#include "support/shapes.h"

namespace facilitycover::plugin {
namespace {

bool isContent(compat::GeometryType kind, Content content) {
    switch (content) {
    case Content::Areas:
        return kind == compat::polygonGeometry;
    case Content::Lines:
        return kind == compat::lineGeometry;
    case Content::Points:
        return kind == compat::pointGeometry;
    case Content::Spots:
        return kind != compat::lineGeometry;
    case Content::Any:
        break;
    }
    return true;
}

} // namespace

std::optional<bool> declaresContent(OGRwkbGeometryType type, Content content) {
    if (type == wkbUnknown || type == wkbGeometryCollection || type == wkbNone)
        return std::nullopt;
    const bool points = type == wkbPoint || type == wkbMultiPoint;
    const bool areas = OGR_GT_IsSurface(type) || OGR_GT_IsSubClassOf(type, wkbMultiSurface);
    if (content == Content::Areas && !points && !areas)
        return std::nullopt;
    return isContent(points  ? compat::pointGeometry
                     : areas ? compat::polygonGeometry
                             : compat::lineGeometry,
                     content);
}

bool holdsContent(const FeatureStream& stream, Content content, const RunLog& log) {
    for (QgsFeature feature; stream.next(feature);) {
        log.throwIfCancelled();
        for (const auto kind : {compat::pointGeometry, compat::lineGeometry, compat::polygonGeometry}) {
            if (isContent(kind, content) && hasPart(feature.geometry(), kind))
                return true;
        }
    }
    return false;
}

} // namespace facilitycover::plugin
