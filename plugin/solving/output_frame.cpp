#include "solving/output_frame.h"

#include "solving/pacing.h"
#include "support/crs_choice.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <cmath>

namespace facilitycover::plugin {
namespace {

/// A point that comes back from a CRS farther off than this, about a metre, is outside its domain.
constexpr double roundTripDegrees = 1e-5;

} // namespace

OutputFrame::OutputFrame(const QgsCoordinateReferenceSystem& source,
                         const QgsCoordinateReferenceSystem& target, Crossings& crossings)
    : crs_(target.isValid() ? target : source) {
    if (!source.isValid())
        return;
    const std::optional<Transformation> way =
        crs_ != source ? std::optional(crossings.to(crs_, Crossings::Use::Layers)) : std::nullopt;
    try {
        toDegrees_ = crossings.to(wgs84(), Crossings::Use::Fields);
    } catch (const Error& error) {
        // In the plane the CRS need not belong to the Earth, as long as the results stay in it.
        if (way || error.cause() != Error::Cause::BadCrs)
            throw;
    }
    if (toDegrees_)
        fullTurn_ = (way ? way->target() : toDegrees_->source()).fullTurn();
    if (way && toDegrees_)
        move_ = Move{*way, Reprojection::forwards(*way), Reprojection::forwards(*toDegrees_),
                     Reprojection::forwards(*way).fromDegrees(*toDegrees_)};
}

std::optional<LonLat> OutputFrame::lonLat(Point source) const {
    const std::optional<Point> degrees = toDegrees_ ? toDegrees_->forward(source) : std::nullopt;
    if (!degrees)
        return std::nullopt;
    return LonLat{std::remainder(degrees->x, 360.0), degrees->y};
}

QgsGeometry OutputFrame::point(Point source) const {
    if (!move_)
        return QgsGeometry::fromPointXY({source.x, source.y});
    const std::optional<Point> moved = move_->direct.point(source);
    const std::optional<Point> back = moved ? move_->way.backward(*moved) : std::nullopt;
    const std::optional<LonLat> start = lonLat(source), end = back ? lonLat(*back) : std::nullopt;
    if (!start || !end)
        throwOutside();
    if (offsetBetween({start->lon, start->lat}, {end->lon, end->lat}, 360) > roundTripDegrees)
        throwOutside();
    return QgsGeometry::fromPointXY({moved->x, moved->y});
}

QgsGeometry OutputFrame::shape(const Wkb& source) const {
    if (!move_)
        return fromWkb(source);
    std::optional<Wkb> moved = move_->direct.geometry(source);
    // Most projections tear along the antimeridian, where the way through degrees cuts the shape.
    if (const auto degrees = moved ? std::nullopt : move_->toDegrees.geometry(source))
        moved = move_->fromDegrees.geometry(*degrees);
    if (!moved)
        throwOutside();
    return fromWkb(*moved);
}

QgsGeometry OutputFrame::line(const std::vector<Point>& source) const {
    return move_ ? shape(toWkb(lineThrough(source))) : lineThrough(source);
}

QgsGeometry OutputFrame::link(const QgsGeometry& from, const QgsGeometry& to) const {
    const QgsPointXY start = from.asPoint(), end = to.asPoint();
    const double laps = fullTurn_ > 0 ? std::round((end.x() - start.x()) / fullTurn_) : 0;
    return lineThrough({{start.x(), start.y()}, {end.x() - laps * fullTurn_, end.y()}});
}

std::vector<QgsGeometry> OutputFrame::buffers(const Region& region, const Cover& cover,
                                              const Options& options) const {
    const bool direct = move_ && region.crs();
    std::vector<QgsGeometry> discs;
    for (Wkb& disc : direct ? drawBuffersThrough(move_->way, region, cover, options)
                            : drawBuffers(region, cover, {}, options)) {
        throwIfCancelled(options);
        discs.push_back(direct ? fromWkb(disc) : shape(disc));
        disc = Wkb();
    }
    return discs;
}

void OutputFrame::throwOutside() const {
    throw QgsProcessingException(
        QCoreApplication::translate("OutputFrame", "The results lie where the outputs' CRS, %1, cannot show "
                                                   "them. Choose another OUTPUT_CRS, such as EPSG:4326.")
            .arg(crsName(crs_)));
}

} // namespace facilitycover::plugin
