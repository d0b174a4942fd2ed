#include "output/output_frame.h"

#include "input/crs_choice.h"
#include "input/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <cmath>

namespace facilitycover::plugin {
namespace {

/// A point that comes back from a CRS farther off than this, about a metre, is outside its domain.
constexpr double roundTripDegrees = 1e-5;

/// The point that `crs` reads back as `position`. A datum shift undone is off by millimetres, which matters
/// in a small region, so the aim is corrected once.
std::optional<Point> pointReadBackAs(const Crs& crs, LonLat position) {
    const auto first = crs.fromLonLat(position);
    const auto back = first ? crs.toLonLat(*first) : std::nullopt;
    if (!back)
        return std::nullopt;
    const double east = std::remainder(position.lon - back->lon, 360.0);
    const double north = position.lat - back->lat;
    const double narrowing = std::cos(position.lat * std::acos(-1.0) / 180);
    if (std::hypot(east * narrowing, north) > roundTripDegrees)
        return std::nullopt;
    return crs.fromLonLat({position.lon + east, position.lat + north}).value_or(*first);
}

} // namespace

OutputFrame::OutputFrame(const QgsCoordinateReferenceSystem& source,
                         const QgsCoordinateReferenceSystem& target, const std::optional<Crs>& ground)
    : crs_(target.isValid() ? target : source), source_(ground) {
    if (!source.isValid())
        return;
    const bool moves = crs_ != source;
    try {
        if (!source_)
            source_ = toCoreCrs(source);
    } catch (const Error&) {
        // In the plane the CRS need not belong to the Earth, as long as the results stay in it.
        if (moves)
            throw;
        return;
    }
    if (!moves)
        return;
    const Crs from = *source_;
    const Crs to = toCoreCrs(crs_);
    const auto toDegrees = [from](Point at) {
        const auto position = from.toLonLat(at);
        return position ? std::optional(Point{position->lon, position->lat}) : std::nullopt;
    };
    const auto fromDegrees = [to](Point at) { return to.fromLonLat({at.x, at.y}); };
    const auto direct = [=](Point at) {
        const auto degrees = toDegrees(at);
        return degrees ? fromDegrees(*degrees) : std::nullopt;
    };
    move_ = Move{to, {direct, crs_}, {toDegrees, wgs84()}, {fromDegrees, crs_}};
}

std::optional<LonLat> OutputFrame::lonLat(Point source) const {
    std::optional<LonLat> position = source_ ? source_->toLonLat(source) : std::nullopt;
    if (position)
        position->lon = std::remainder(position->lon, 360.0);
    return position;
}

QgsGeometry OutputFrame::point(Point source) const {
    if (!move_)
        return QgsGeometry::fromPointXY({source.x, source.y});
    const auto position = lonLat(source);
    const auto moved = position ? pointReadBackAs(move_->target, *position) : std::nullopt;
    if (!moved)
        throwOutside();
    return QgsGeometry::fromPointXY({moved->x, moved->y});
}

QgsGeometry OutputFrame::polygons(const Wkb& source) const {
    QgsGeometry shape = fromWkb(source);
    if (!move_ || shape.isEmpty())
        return shape;
    std::optional<QgsGeometry> moved = move_->direct.geometry(shape);
    // Most projections tear along the antimeridian, where the way through degrees cuts the shape.
    if (const auto degrees = moved ? std::nullopt : move_->toDegrees.geometry(shape))
        moved = move_->fromDegrees.geometry(*degrees);
    if (!moved)
        throwOutside();
    return *moved;
}

std::vector<QgsGeometry> OutputFrame::buffers(const Region& region, const Cover& cover,
                                              const std::function<bool()>& cancelled) const {
    const std::optional<Crs> target = move_ && region.crs() ? std::optional(move_->target) : std::nullopt;
    std::vector<QgsGeometry> discs;
    for (const Wkb& disc : drawBuffers(region, cover, target, cancelled))
        discs.push_back(target ? fromWkb(disc) : polygons(disc));
    return discs;
}

void OutputFrame::throwOutside() const {
    throw QgsProcessingException(
        QCoreApplication::translate("OutputFrame", "The results lie where the outputs' CRS, %1, cannot show "
                                                   "them. Choose another OUTPUT_CRS, such as EPSG:4326.")
            .arg(crsName(crs_)));
}

} // namespace facilitycover::plugin
