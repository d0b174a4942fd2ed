#include "input/rule_places.h"

#include "support/crs_choice.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>
#include <array>
#include <cmath>

namespace facilitycover::plugin {
namespace {

struct PlacingText {
    Q_DECLARE_TR_FUNCTIONS(RulePlaces)
};

constexpr double farAway = std::numeric_limits<double>::infinity();

/// Rough distances from the middle of the regions: in metres, or in the plane when a CRS is lacking.
class Remoteness {
public:
    Remoteness(const QgsCoordinateReferenceSystem& crs, const RegionPlace& regions) {
        std::optional<Crs> own;
        try {
            if (regions.crs.isValid()) {
                own = toCoreCrs(regions.crs);
                crs_ = crs.isValid() ? toCoreCrs(crs) : own;
            }
        } catch (const Error&) { // In the plane a CRS need not belong to the Earth.
            own.reset();
        }
        const QgsRectangle& box = regions.extent;
        middle_ = placeOf({box.center().x(), box.center().y()}, own);
        for (const double x : {box.xMinimum(), box.center().x(), box.xMaximum()}) {
            for (const double y : {box.yMinimum(), box.yMaximum()})
                radius_ = std::max(radius_, distanceTo(placeOf({x, y}, own)));
        }
    }

    /// Whether a point is within so many of the regions' radii, and on the ground so many kilometres more.
    bool isWithin(Point at, double radii, double kilometres) const {
        return distanceTo(placeOf(at, crs_)) <= radii * radius_ + (crs_ ? 1000 * kilometres : 0);
    }

    bool isNear(const Remoteness& other, double slack) const {
        // A few corners bound an extent only roughly.
        constexpr double leeway = 1.5;
        return !middle_ || !other.middle_ ||
               distanceTo(other.middle_) <= leeway * (radius_ + other.radius_) + slack;
    }

private:
    using Place = std::optional<std::array<double, 3>>;

    static Place placeOf(Point at, const std::optional<Crs>& crs) {
        if (!crs)
            return std::array{at.x, at.y, 0.0};
        const std::optional<LonLat> degrees = crs->toLonLat(at);
        if (!degrees)
            return std::nullopt;
        constexpr double earthRadius = 6.371e6, radians = 3.14159265358979323846 / 180;
        const double ring = earthRadius * std::cos(degrees->lat * radians);
        return std::array{ring * std::cos(degrees->lon * radians), ring * std::sin(degrees->lon * radians),
                          earthRadius * std::sin(degrees->lat * radians)};
    }

    double distanceTo(const Place& place) const {
        if (!place || !middle_)
            return farAway;
        return std::hypot((*place)[0] - (*middle_)[0], (*place)[1] - (*middle_)[1],
                          (*place)[2] - (*middle_)[2]);
    }

    std::optional<Crs> crs_;
    Place middle_;
    double radius_ = 0;
};

/// Counts the points that are far from the regions, by the likely cause.
struct Misplaced {
    std::size_t seen = 0;
    std::size_t swapped = 0;
    std::size_t mirrored = 0;
    std::size_t elsewhere = 0;
    std::size_t remote = 0; ///< those of `elsewhere` that can hardly matter

    void add(Point at, const Remoteness& remoteness, bool inDegrees) {
        const auto isMeant = [&](double x, double y) { return remoteness.isWithin({x, y}, 1.2, 20); };
        if (remoteness.isWithin(at, 3, 100))
            return;
        if (isMeant(at.y, at.x)) {
            ++swapped;
        } else if (inDegrees && (isMeant(-at.x, at.y) || isMeant(at.x, -at.y) || isMeant(-at.x, -at.y))) {
            ++mirrored;
        } else {
            ++elsewhere;
            remote += remoteness.isWithin(at, 5, 500) ? 0 : 1;
        }
    }
};

QString takenToBeIn(const RuleLayer& layer, const QgsCoordinateReferenceSystem& crs) {
    return PlacingText::tr(
               "%1 is a table without a CRS. It is taken to be in %2, which puts it near the region. If "
               "that is wrong, give the true one as TABLE_CRS.")
        .arg(layer.parameter, crsName(crs));
}

/// Plain numbers are in the CRS under which they come near the regions.
QgsCoordinateReferenceSystem crsOfTable(const RuleLayer& layer, const RegionPlace& regions,
                                        const QgsCoordinateReferenceSystem& assumed, QStringList& warnings) {
    const std::vector<Point>& points = layer.points;
    const auto comesNear = [&](const QgsCoordinateReferenceSystem& crs, double radii) {
        const Remoteness remoteness(crs, regions);
        return std::any_of(points.begin(), points.end(),
                           [&](Point at) { return remoteness.isWithin(at, radii, 50); });
    };
    if (!regions.crs.isValid() && comesNear({}, 100))
        return {};
    for (const QgsCoordinateReferenceSystem& crs : {assumed, regions.crs, wgs84()}) {
        if (!regions.crs.isValid() || !crs.isValid() || !fitsCrs(layer.extent, crs) || !comesNear(crs, 3))
            continue;
        if (crs != assumed)
            warnings << takenToBeIn(layer, crs);
        return crs;
    }
    throw QgsProcessingException(
        PlacingText::tr(
            "%1 is a table without a CRS, and its first place, x %2, y %3, is far from the region, like "
            "the others. Give its CRS as TABLE_CRS; if the columns are swapped, name them as X_FIELD and "
            "Y_FIELD; and if the numbers are not those of the table, save it without separators of "
            "thousands.")
            .arg(layer.parameter, QString::number(points.front().x, 'g', 12),
                 QString::number(points.front().y, 'g', 12)));
}

} // namespace

QgsCoordinateReferenceSystem crsOfRules(const RuleLayer& layer, const RegionPlace& regions,
                                        const QgsCoordinateReferenceSystem& assumed, QStringList& warnings) {
    // Some grids have their origin in the country, where degrees would pass for metres.
    const QgsPointXY middle = layer.extent.center();
    if (layer.fromTable && !layer.crs.isValid() && regions.crs.isValid() && !regions.crs.isGeographic() &&
        !(assumed.isValid() && assumed.isGeographic()) && couldBeDegrees(layer.extent) &&
        Remoteness(wgs84(), regions).isWithin({middle.x(), middle.y()}, 3, 50)) {
        warnings << takenToBeIn(layer, wgs84());
        return wgs84();
    }
    if (layer.fromColumns && !layer.crs.isValid())
        return crsOfTable(layer, regions, assumed, warnings);
    if (layer.fromColumns && layer.crs.isGeographic() && !regions.crs.isValid() &&
        !couldBeDegrees(regions.extent))
        throw QgsProcessingException(
            PlacingText::tr(
                "%1 is in degrees, and the region has no CRS to relate them to. Give it as ASSUME_CRS.")
                .arg(layer.parameter));
    QgsCoordinateReferenceSystem crs =
        layer.fromColumns ? layer.crs : crsOrAssumed(layer.crs, layer.extent, assumed);
    if (!crs.isValid() && regions.crs.isValid() && !fitsCrs(layer.extent, regions.crs))
        throw QgsProcessingException(
            PlacingText::tr(
                "%1 has no CRS, and its coordinates do not fit the region's, %2. Assign the right CRS to "
                "that layer, or for a table give it as TABLE_CRS.")
                .arg(layer.parameter, crsName(regions.crs)));
    if (crs.isValid() != regions.crs.isValid())
        warnings << PlacingText::tr(
                        "Only one of %1 and the region has a CRS, so their coordinates are taken to be "
                        "in the same system.")
                        .arg(layer.parameter);
    if (!crs.isValid() || !regions.crs.isValid() || fitsCrs(layer.extent, crs))
        return crs;
    const QgsRectangle& box = layer.extent;
    if (crs.isGeographic() &&
        fitsCrs(QgsRectangle(box.yMinimum(), box.xMinimum(), box.yMaximum(), box.xMaximum()), crs))
        throw QgsProcessingException(
            PlacingText::tr(
                "The coordinates of %1 do not fit its CRS, %2: its latitudes and longitudes look swapped. "
                "Correct that with \"Swap X and Y coordinates\".")
                .arg(layer.parameter, crsName(crs)));
    if (crs == regions.crs)
        return crs;
    throw QgsProcessingException(
        PlacingText::tr(
            "The coordinates of %1 do not fit its CRS, %2. Assign the right CRS to that layer, or for a "
            "table give it as TABLE_CRS.")
            .arg(layer.parameter, crsName(crs)));
}

void requireNear(const QString& parameter, const RegionPlace& layer, const RegionPlace& regions,
                 const QString& standIn, double slack) {
    const RegionPlace own{layer.crs.isValid() && regions.crs.isValid() ? layer.crs : regions.crs,
                          layer.extent};
    if (Remoteness({}, regions).isNear(Remoteness({}, own), slack))
        return;
    const auto placeText = [](const RegionPlace& place) {
        const QgsPointXY middle = place.extent.center();
        const QString at =
            PlacingText::tr("x %1, y %2").arg(middle.x(), 0, 'g', 7).arg(middle.y(), 0, 'g', 7);
        return place.crs.isValid() ? PlacingText::tr("%1 in %2").arg(at, crsName(place.crs)) : at;
    };
    throw QgsProcessingException(
        PlacingText::tr("%1 lies nowhere near %2: the one is around %3, and the other around %4. Check that "
                        "both are the layers that you mean, and that each has the right CRS.")
            .arg(parameter, standIn.isEmpty() ? PlacingText::tr("the region") : standIn, placeText(own),
                 placeText(regions)));
}

QStringList doubtfulPoints(const RuleLayer& layer, const QgsCoordinateReferenceSystem& crs,
                           const RegionPlace& regions) {
    const std::vector<Point>& points = layer.points;
    if (points.empty())
        return {};
    const Remoteness remoteness(crs, regions);
    // Half a continent's box holds 0, 0 too.
    const bool isWide = regions.crs.isGeographic() && regions.extent.width() > 20;
    const bool originIsPlace = remoteness.isWithin({0, 0}, 2, 0) && !(crs.isGeographic() && isWide);
    const auto isLost = [&](Point at) { return at.x == 0 && at.y == 0 && !originIsPlace; };
    const auto zeros = static_cast<std::size_t>(std::count_if(points.begin(), points.end(), isLost));
    const auto tally = [&](std::size_t stride) {
        Misplaced found;
        for (std::size_t k = 0; k < points.size(); k += stride, ++found.seen) {
            if (!isLost(points[k]))
                found.add(points[k], remoteness, crs.isGeographic());
        }
        return found;
    };
    // Each file of a folder asks, and a sample shows that a country's layer is not this region's alone.
    constexpr std::size_t sampleSize = 200;
    Misplaced found = tally(1 + points.size() / sampleSize);
    if (found.seen < points.size() && (4 * found.elsewhere < 3 * found.seen || found.remote == found.seen))
        found = tally(1);
    QStringList warnings;
    const auto warn = [&](std::size_t count, const QString& text) {
        if (count > 0)
            warnings << text.arg(layer.parameter, QString::number(count), QString::number(points.size()));
    };
    warn(zeros,
         PlacingText::tr("Points of %1 at 0, 0, far from the region: %2 of %3. That usually stands for an "
                         "address that was not found. They are used as they are: correct or remove them."));
    // Of the points of a much wider layer, some would match by chance.
    const bool isLocal = 2 * found.elsewhere <= found.seen;
    if (isLocal) {
        warn(found.swapped,
             PlacingText::tr("Points of %1 that are far from the region, and would be in or near it with x "
                             "and y (longitude and latitude) swapped: %2 of %3. They are used as they are."));
        warn(found.mirrored,
             PlacingText::tr(
                 "Points of %1 that are far from the region, and would be in or near it with "
                 "another sign: %2 of %3. West and south are negative. They are used as they are."));
    }
    if (found.remote + zeros == points.size() || (layer.fromColumns && isLocal))
        warn(found.remote,
             PlacingText::tr("Points of %1 that are very far from the region: %2 of %3. Check their "
                             "coordinates and their CRS. They are used as they are."));
    return warnings;
}

} // namespace facilitycover::plugin
