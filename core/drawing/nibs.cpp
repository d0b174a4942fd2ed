#include "drawing/nibs.h"

#include "geometry/geodesy.h"

namespace facilitycover {
namespace {

/// In degrees. It is no round number, so that the roads of a grid are parallel to no side of a nib.
constexpr double firstAzimuth = 3.7035999;
/// Away from a patch's middle, so many sides are tried: enough to tell an ellipse from a circle.
constexpr int sparseSides = 5;
/// Halvings of the map. Only at a tear do that many leave a patch uneven.
constexpr int deepestPatch = 60;

std::optional<Nib> nibWith(Line corners) {
    if (signedArea(corners) < 0)
        std::reverse(corners.begin(), corners.end());
    Nib nib{corners, {}, boxOf(corners)};
    for (int k = 0; k < nib.size(); ++k) {
        const Point next = corners[(k + 1) % nib.size()], side = next - corners[k];
        const double height = cross(corners[k], side);
        if (!(height > 0 && cross(side, corners[(k + 2) % nib.size()] - next) > 0))
            return std::nullopt;
        nib.normals.push_back({side.y / height, -side.x / height});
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

Nibs::Nibs(const Sheet* sheet, const Box& map, double radius, Fineness fineness)
    : sheet_(sheet), radius_(radius), fineness_(fineness), root_{map} {
    if (sheet)
        return;
    Line corners;
    for (int k = 0; k < fineness_.corners; ++k)
        corners.push_back(Point{std::sin(azimuthOf(k) * degree), std::cos(azimuthOf(k) * degree)} *
                          cornerRadius());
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
        return nib ? errorOf(*nib, point, 1 + fineness_.corners / sparseSides) / fineness_.tolerance()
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
    for (int k = 0; k < fineness_.corners; ++k) {
        const std::optional<Point> corner = sheet_->place(travel(*position, {cornerRadius(), azimuthOf(k)}));
        if (!corner)
            return std::nullopt;
        corners.push_back(*corner - *placed);
        if (sheet_->period() > 0)
            corners.back().x = std::remainder(corners.back().x, sheet_->period());
    }
    std::optional<Nib> nib = nibWith(corners);
    // Half of the tolerance is left for the rest of the patch.
    return nib && errorOf(*nib, centre, 1) < fineness_.tolerance() / 2 ? std::move(nib) : std::nullopt;
}

double Nibs::azimuthOf(int corner) const {
    return firstAzimuth + 360.0 * corner / fineness_.corners;
}

double Nibs::cornerRadius() const {
    return radius_ / std::cos(pi / fineness_.corners);
}

/// The greatest share by which the middles of the nib's sides miss the circle around a point.
double Nibs::errorOf(const Nib& nib, Point centre, int stride) const {
    double worst = 0;
    for (int k = 0; k < fineness_.corners; k += stride) {
        const Point offset = between(nib.corners[k], nib.corners[(k + 1) % fineness_.corners], 0.5);
        worst = std::max(worst, std::abs(metresBetween(centre, centre + offset) / radius_ - 1));
    }
    return worst;
}

double Nibs::metresBetween(Point a, Point b) const {
    const std::optional<LonLat> from = sheet_->ground(a), to = sheet_->ground(b);
    return from && to ? geodesic(*from, *to).metres : infinity;
}

} // namespace facilitycover
