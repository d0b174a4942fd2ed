#include "support/crs_choice.h"

#include "support/compat.h"

#include <QCache>
#include <QRegularExpression>

#include <cmath>
#include <mutex>

namespace facilitycover::plugin {
namespace {

/// Files that were reprojected or rounded overshoot the poles and the antimeridian a little.
constexpr double overshootDegrees = 1e-3;
constexpr int rememberedCrsCount = 16;

bool withinTurn(const QgsRectangle& extent, double fullTurn) {
    const double pole = fullTurn / 4 + overshootDegrees;
    const double lap = fullTurn + overshootDegrees;
    return extent.xMinimum() >= -lap && extent.xMaximum() <= lap && extent.yMinimum() >= -pole &&
           extent.yMaximum() <= pole;
}

bool inAreaOfUse(const QgsPointXY& at, const QgsCoordinateReferenceSystem& crs) {
    const QgsRectangle area = crs.bounds();
    if (area.height() <= 0)
        return true;
    const auto position = toCoreCrs(crs).toLonLat({at.x(), at.y()});
    if (!position || position->lat < area.yMinimum() || position->lat > area.yMaximum())
        return false;
    const bool pastWest = position->lon >= area.xMinimum();
    const bool beforeEast = position->lon <= area.xMaximum();
    return area.xMinimum() <= area.xMaximum() ? pastWest && beforeEast : pastWest || beforeEast;
}

} // namespace

QgsCoordinateReferenceSystem wgs84() {
    return QgsCoordinateReferenceSystem(QStringLiteral("EPSG:4326"));
}

Crs toCoreCrs(const QgsCoordinateReferenceSystem& crs) {
    // Making one takes longer than covering a small file. Never deleted, since PROJ may be gone by then.
    static auto* const known = new QCache<QString, Crs>(rememberedCrsCount);
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    const QString wkt = crs.toWkt(compat::preferredWkt);
    if (!known->contains(wkt))
        known->insert(wkt, new Crs(wkt.toStdString()));
    return *known->object(wkt);
}

double unitsPerMetre(const QgsCoordinateReferenceSystem& crs) {
    return toCoreCrs(crs).unitsPerMetre();
}

QgsCoordinateReferenceSystem earthlyCrs(const QgsCoordinateReferenceSystem& crs) {
    // A GeoPackage must name a CRS, and says "Undefined geographic SRS" when it has none.
    const QRegularExpression placeholder(QStringLiteral(R"(^(ENGCRS\[|\w+\["Undefined ))"));
    return placeholder.match(crs.toWkt(compat::preferredWkt)).hasMatch() ? QgsCoordinateReferenceSystem()
                                                                         : crs;
}

bool couldBeDegrees(const QgsRectangle& extent) {
    return withinTurn(extent, 360);
}

bool fitsCrs(const QgsRectangle& extent, const QgsCoordinateReferenceSystem& crs) {
    if (crs.isGeographic()) {
        // Longitudes may run on into a second lap, as they do on maps centred on the Pacific.
        const double fullTurn = toCoreCrs(crs).fullTurn();
        return withinTurn(
            QgsRectangle(extent.xMinimum() / 2, extent.yMinimum(), extent.xMaximum() / 2, extent.yMaximum()),
            fullTurn);
    }
    // A drawing that starts at the grid's origin is small on purpose.
    return !couldBeDegrees(extent) || extent.contains(QgsPointXY(0, 0)) || inAreaOfUse(extent.center(), crs);
}

QgsCoordinateReferenceSystem crsOrAssumed(const QgsCoordinateReferenceSystem& declared,
                                          const QgsRectangle& extent,
                                          const QgsCoordinateReferenceSystem& assumed) {
    const QgsCoordinateReferenceSystem crs = earthlyCrs(declared);
    return assumed.isValid() && (!crs.isValid() || !fitsCrs(extent, crs)) ? assumed : crs;
}

QString crsDefinition(const QgsCoordinateReferenceSystem& crs) {
    if (!crs.isValid())
        return {};
    // A user's own code means nothing in another profile.
    const bool portable = !crs.authid().isEmpty() && !crs.authid().startsWith(QLatin1String("USER:"));
    return portable ? crs.authid() : QStringLiteral("WKT:") + crs.toWkt(compat::preferredWkt);
}

QString crsName(const QgsCoordinateReferenceSystem& crs) {
    // PROJ gives this name to a CRS that it read from a PROJ string.
    return crs.description() == QLatin1String("unknown") ? crs.toProj() : crs.userFriendlyIdentifier();
}

} // namespace facilitycover::plugin
