#include <facilitycover/crs.h>

#include "crs/crs_data.h"
#include "geometry/vec3.h"

#include <locale>
#include <sstream>

namespace facilitycover {
namespace {

/// Real files overshoot the poles by rounding. This share of a turn, about 4 m, is forgiven.
constexpr double poleOvershoot = 1e-7;
constexpr double metresAroundEarth = 4e7;
constexpr const char* wgs84Code = "EPSG:4326";

[[noreturn]] void notOnEarth() {
    throw Error(Error::Cause::BadCrs, "The CRS cannot be related to positions on the Earth. Give the layer's "
                                      "true CRS, or measure in the plane.");
}

double fullTurnOf(PJ_CONTEXT* context, const PJ* crs) {
    const proj::Object axes(proj_crs_get_coordinate_system(context, crs));
    if (!axes || proj_cs_get_type(context, axes.get()) != PJ_CS_TYPE_ELLIPSOIDAL)
        return 0;
    double radiansPerUnit = degree;
    proj_cs_get_axis_info(context, axes.get(), 0, nullptr, nullptr, nullptr, &radiansPerUnit, nullptr,
                          nullptr, nullptr);
    return std::round(2 * pi / radiansPerUnit * 1e6) / 1e6; // WKT rounds the factor
}

double metresPerUnitOf(PJ_CONTEXT* context, const PJ* crs) {
    const proj::Object axes(proj_crs_get_coordinate_system(context, crs));
    double metres = 1;
    if (axes)
        proj_cs_get_axis_info(context, axes.get(), 0, nullptr, nullptr, nullptr, &metres, nullptr, nullptr,
                              nullptr);
    return metres;
}

std::vector<std::string> stepsToOwnDegrees(PJ_CONTEXT* context, const PJ* crs) {
    const proj::Object datum(proj_crs_get_horizontal_datum(context, crs));
    const proj::Object axes(
        proj_create_ellipsoidal_2D_cs(context, PJ_ELLPS2D_LONGITUDE_LATITUDE, nullptr, 0));
    const proj::Object meridian(proj_get_prime_meridian(context, crs));
    if (!datum || !meridian)
        notOnEarth();
    const proj::Object degrees(proj_create_geographic_crs_from_datum(context, "", datum.get(), axes.get()));
    const proj::Object inverse = proj::between(context, crs, degrees.get());
    const char* text = inverse ? proj_as_proj_string(context, inverse.get(), PJ_PROJ_5, nullptr) : nullptr;
    if (text == nullptr)
        notOnEarth();
    double longitude = 0;
    double radiansPerUnit = degree;
    proj_prime_meridian_get_parameters(context, meridian.get(), &longitude, &radiansPerUnit, nullptr);
    return {text, "+proj=affine +xoff=" + projNumber(longitude * radiansPerUnit / degree)};
}

} // namespace

std::optional<Point> withinGlobe(Point point, double fullTurn) {
    if (fullTurn == 0)
        return point;
    if (std::abs(point.y) > fullTurn * (0.25 + poleOvershoot) || std::abs(point.x) > 1.5 * fullTurn)
        return std::nullopt;
    return Point{point.x, std::clamp(point.y, -fullTurn / 4, fullTurn / 4)};
}

std::string projNumber(double value) {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::fixed;
    text.precision(14);
    text << value;
    return text.str();
}

CrsData::CrsData(const std::string& text) : definition(text) {
    const proj::Context context = proj::newContext();
    const proj::Object whole = proj::readCrs(context.get(), text);
    const proj::Object crs = whole ? proj::unbound(context.get(), whole.get()) : nullptr;
    if (!crs || proj_get_type(crs.get()) == PJ_TYPE_GEOCENTRIC_CRS)
        notOnEarth();
    name = proj::textOf(proj_get_name(whole.get()));
    fullTurn = fullTurnOf(context.get(), crs.get());
    unitsPerMetre =
        fullTurn > 0 ? fullTurn / metresAroundEarth : 1 / metresPerUnitOf(context.get(), crs.get());
    ownSteps = stepsToOwnDegrees(context.get(), crs.get());
    toOwnDegrees.emplace(ownSteps, 360);
    double semiMinorAxis = 0;
    proj_ellipsoid_get_parameters(context.get(),
                                  proj::Object(proj_get_ellipsoid(context.get(), crs.get())).get(),
                                  &semiMajorAxis, &semiMinorAxis, nullptr, nullptr);
    flattening = 1 - semiMinorAxis / semiMajorAxis;
}

const Catalogue& CrsData::operationsTo(const std::string& target, double targetTurn) const {
    const std::lock_guard lock(mutex_);
    return catalogues_.try_emplace(target, definition, target, targetTurn).first->second;
}

const Catalogue& CrsData::operationsToWgs84() const {
    return operationsTo(wgs84Code, 360);
}

Crs::Crs(const std::string& definition) : data_(std::make_shared<CrsData>(definition)) {
    if (data_->operationsToWgs84().rankedFor({}).empty())
        notOnEarth();
}

std::optional<LonLat> Crs::toLonLat(Point point) const {
    const std::optional<Point> source = withinGlobe(point, fullTurn());
    std::optional<Point> degrees =
        source ? (fixed_ ? *fixed_ : *data_->toOwnDegrees).forward(*source) : source;
    if (degrees && !fixed_)
        degrees = data_->operationsToWgs84().firstResult(
            {degrees->x, degrees->y}, [&](const Operation& operation) { return operation.forward(*source); });
    if (!degrees || std::abs(degrees->y) > 90 + 360 * poleOvershoot)
        return std::nullopt;
    return LonLat{degrees->x, std::clamp(degrees->y, -90.0, 90.0)};
}

std::optional<Point> Crs::fromLonLat(LonLat position) const {
    const auto back = [&](const Operation& operation) {
        return operation.backward({position.lon, position.lat});
    };
    return fixed_ ? back(*fixed_) : data_->operationsToWgs84().firstResult(position, back);
}

double Crs::fullTurn() const {
    return data_->fullTurn;
}

double Crs::unitsPerMetre() const {
    return data_->unitsPerMetre;
}

const std::string& Crs::name() const {
    return data_->name;
}

double offsetBetween(Point from, Point to, double fullTurn) {
    const double east = fullTurn > 0
                            ? std::remainder(to.x - from.x, fullTurn) * std::cos(from.y * 2 * pi / fullTurn)
                            : to.x - from.x;
    return std::hypot(east, to.y - from.y);
}

} // namespace facilitycover
