#include "drawing/nibs.h"

#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// The share by which a nib may be off, anywhere in its patch.
constexpr double nibTolerance = 0.002;
/// In degrees. It is no round number, so that the roads of a grid are parallel to no side of a nib.
constexpr double firstAzimuth = 3.7035999;
/// Away from a patch's middle, every so many sides are tried: enough to tell an ellipse from a circle.
constexpr int sparseStride = 5;
/// Halvings of the map. Only at a tear do that many leave a patch uneven.
constexpr int deepestPatch = 60;

double azimuthOf(int corner) {
    return firstAzimuth + 360.0 * corner / Nib::size;
}

double cornerRadius(double radius) {
    return radius / std::cos(pi / Nib::size);
}

std::optional<Nib> nibWith(Line corners) {
    if (signedArea(corners) < 0)
        std::reverse(corners.begin(), corners.end());
    Nib nib;
    nib.box = boxOf(corners);
    for (int k = 0; k < Nib::size; ++k) {
        const Point next = corners[(k + 1) % Nib::size], side = next - corners[k];
        const double height = cross(corners[k], side);
        if (!(height > 0 && cross(side, corners[(k + 2) % Nib::size] - next) > 0))
            return std::nullopt;
        nib.corners[k] = corners[k];
        nib.normals[k] = {side.y / height, -side.x / height};
    }
    return nib;
}

} // namespace

double Nib::gauge(Point offset) const {
    double most = 0;
    for (const Point normal : normals)
        most = std::max(most, dot(normal, offset));
    return most;
}

Nibs::Nibs(const Sheet* sheet, const Box& map, double radius) : sheet_(sheet), radius_(radius), root_{map} {
    if (sheet)
        return;
    Line corners;
    for (int k = 0; k < Nib::size; ++k)
        corners.push_back(Point{std::sin(azimuthOf(k) * degree), std::cos(azimuthOf(k) * degree)} *
                          cornerRadius(radius));
    root_.patch = {map, nibWith(corners)};
}

const Nibs::Patch& Nibs::at(Point point) {
    for (Node* node = &root_;;) {
        if (!node->patch && !node->halves[0])
            settle(*node);
        if (node->patch)
            return *node->patch;
        node = node->halves[point.*node->axis < node->box.middle().*node->axis ? 0 : 1].get();
    }
}

/// Makes the node a patch, or halves it across the way in which the nib changes most. In degrees, that gives
/// bands of latitude.
void Nibs::settle(Node& node) const {
    const Box& box = node.box;
    const Point middle = box.middle();
    const Box reach{box.at(-0.25, -0.25), box.at(1.25, 1.25)};
    const std::optional<Nib> nib = nibAt(middle);
    // Without a nib, the box is halved until it is the size of a disc, since its other parts may have one.
    const auto excessAt = [&](Point point) {
        return nib ? errorOf(*nib, point, sparseStride) / nibTolerance
                   : metresBetween(middle, point) / radius_;
    };
    double across = 0, up = 0, worst = 0;
    for (const Point sample : reach.samples()) {
        const double excess = excessAt(sample);
        worst = std::max(worst, excess);
        if (sample.y == reach.middle().y)
            across = std::max(across, excess);
        if (sample.x == reach.middle().x)
            up = std::max(up, excess);
    }
    if (worst <= 1 || node.depth == deepestPatch) {
        node.patch = {reach, worst <= 1 ? nib : std::nullopt};
        return;
    }
    const bool undecided = across == up || std::max(across, up) < 0.5;
    node.axis = (undecided ? box.width() > box.height() : across > up) ? &Point::x : &Point::y;
    for (std::unique_ptr<Node>& half : node.halves)
        half = std::make_unique<Node>(Node{box, node.depth + 1});
    node.halves[0]->box.high.*node.axis = node.halves[1]->box.low.*node.axis = middle.*node.axis;
}

std::optional<Nib> Nibs::nibAt(Point centre) const {
    const std::optional<LonLat> position = sheet_->ground(centre);
    // Offsets from the centre as the sheet places it are free of what the way there and back loses.
    const std::optional<Point> placed = position ? sheet_->place(*position) : std::nullopt;
    if (!placed)
        return std::nullopt;
    Line corners;
    for (int k = 0; k < Nib::size; ++k) {
        const std::optional<Point> corner =
            sheet_->place(travel(*position, {cornerRadius(radius_), azimuthOf(k)}));
        if (!corner)
            return std::nullopt;
        corners.push_back(*corner - *placed);
        if (sheet_->period() > 0)
            corners.back().x = std::remainder(corners.back().x, sheet_->period());
    }
    const std::optional<Nib> nib = nibWith(corners);
    // Half of the tolerance is left for the rest of the patch.
    return nib && errorOf(*nib, centre, 1) < nibTolerance / 2 ? nib : std::nullopt;
}

/// The greatest share by which the middles of the nib's sides miss the circle around a point.
double Nibs::errorOf(const Nib& nib, Point centre, int stride) const {
    double worst = 0;
    for (int k = 0; k < Nib::size; k += stride) {
        const Point offset = between(nib.corners[k], nib.corners[(k + 1) % Nib::size], 0.5);
        worst = std::max(worst, std::abs(metresBetween(centre, centre + offset) / radius_ - 1));
    }
    return worst;
}

double Nibs::metresBetween(Point a, Point b) const {
    const std::optional<LonLat> from = sheet_->ground(a), to = sheet_->ground(b);
    return from && to ? geodesic(*from, *to).metres : infinity;
}

} // namespace facilitycover
