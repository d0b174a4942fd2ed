#include "geometry/frame.h"

#include "geometry/geodesy.h"

#include <iomanip>
#include <locale>
#include <sstream>

namespace facilitycover {
namespace {

/// What the ellipsoid takes off the sphere's isometric latitude.
double isometricCorrection(double sinLatitude) {
    const double eccentricity = std::sqrt(wgs84SquaredEccentricity);
    return eccentricity * std::atanh(eccentricity * sinLatitude);
}

double primeVerticalRadius(double latitude) {
    return wgs84Radius / std::sqrt(1 - wgs84SquaredEccentricity * square(std::sin(latitude)));
}

} // namespace

Frame Frame::plane(Point origin, double size) {
    Frame frame;
    frame.origin_ = origin;
    frame.unit_ = size;
    return frame;
}

Frame Frame::sphere(const std::vector<LonLat>& samples) {
    Frame frame;
    const auto [south, north] =
        std::minmax_element(samples.begin(), samples.end(), [](LonLat a, LonLat b) { return a.lat < b.lat; });
    frame.middleLatitude_ = (south->lat + north->lat) / 2 * degree;
    frame.isometricShift_ = isometricCorrection(std::sin(frame.middleLatitude_));

    Box3 box;
    for (const LonLat sample : samples)
        box.add(frame.earthDirection(sample));
    frame.up_ = norm(box.middle()) > 1e-6 ? unit(box.middle()) : Vec3{1, 0, 0};
    const double longitude = std::atan2(frame.up_.y, frame.up_.x);
    frame.east_ = {-std::sin(longitude), std::cos(longitude), 0};
    frame.north_ = cross(frame.up_, frame.east_);

    constexpr double smallestSize = 1e-9; // of the Earth's radius: 6 mm
    frame.curvature_ = std::clamp(distance(box.low, box.high), smallestSize, 2.0);
    frame.unit_ = frame.curvature_ * primeVerticalRadius(frame.middleLatitude_);
    return frame;
}

std::string Frame::name() const {
    if (isPlane())
        return "the plane of the layer's own coordinates";
    const LonLat centre = toLonLat({});
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::fixed << std::setprecision(2) << "the conformal sphere of WGS 84 centred on "
         << std::abs(centre.lat) << (centre.lat < 0 ? " S, " : " N, ") << std::abs(centre.lon)
         << (centre.lon < 0 ? " W" : " E");
    return text.str();
}

Vec3 Frame::earthDirection(LonLat position) const {
    // Adds the corrections to the isometric latitude in a form that holds at the poles.
    const double sinLatitude = std::sin(position.lat * degree);
    const double shift = std::tanh(isometricShift_ - isometricCorrection(sinLatitude));
    const double scale = 1 / (1 + sinLatitude * shift);
    const double across = std::cos(position.lat * degree) * std::sqrt(1 - shift * shift) * scale;
    return {across * std::cos(position.lon * degree), across * std::sin(position.lon * degree),
            (sinLatitude + shift) * scale};
}

Vec3 Frame::fromLonLat(LonLat position) const {
    const Vec3 direction = earthDirection(position);
    return fromNormal({dot(direction, east_), dot(direction, north_), dot(direction, up_)});
}

double Frame::geodeticLatitude(double isometric) const {
    constexpr int iterations = 7; // each gains more than two digits
    double spherical = isometric;
    for (int k = 0; k < iterations; ++k)
        spherical = isometric - isometricShift_ + isometricCorrection(std::tanh(spherical));
    return std::atan(std::sinh(spherical));
}

LonLat Frame::toLonLat(const Vec3& p) const {
    const Vec3 n = normal(p);
    const Vec3 direction = east_ * n.x + north_ * n.y + up_ * n.z;
    const double across = std::max(std::hypot(direction.x, direction.y), 1e-300);
    return {std::atan2(direction.y, direction.x) / degree,
            geodeticLatitude(std::asinh(direction.z / across)) / degree};
}

double Frame::toChord(double length) const {
    if (isPlane())
        return length / unit_;
    return 2 * std::sin(std::min(pi, length / unit_ * curvature_) / 2) / curvature_;
}

double Frame::stretchAt(double sphereLatitude) const {
    const double latitude = geodeticLatitude(std::asinh(std::tan(sphereLatitude)));
    const double shift = std::tanh(isometricShift_ - isometricCorrection(std::sin(latitude)));
    const double parallelRatio = std::sqrt(1 - shift * shift) / (1 + std::sin(latitude) * shift);
    return std::max(1.0,
                    parallelRatio * primeVerticalRadius(middleLatitude_) / primeVerticalRadius(latitude));
}

double trueLength(const Frame& frame, const Vec3& a, const Vec3& b) {
    return frame.isPlane() ? frame.toLength(distance(a, b))
                           : geodesic(frame.toLonLat(a), frame.toLonLat(b)).metres;
}

} // namespace facilitycover
