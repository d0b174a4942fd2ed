#include "geometry/cell.h"

namespace facilitycover {
namespace {

/// Sites nearer to each other than this have no bisector worth the name.
constexpr double coincident = 1e-13;
/// A gnomonic chart shows one hemisphere. Caps wider than this chord of the unit sphere also need the other.
constexpr double wideChord = 1.4;
/// The half-width that stands in for a whole hemisphere, in sphere radii.
constexpr double horizon = 1e7;
/// More sites than a closed cell usually has in range.
constexpr int manyVisits = 64;

} // namespace

void Cell::build(const Frame& frame, const Positions& sites, const PointTree& tree, int site, double cap) {
    site_ = site;
    centre_ = sites[site];
    axes_ = frame.tangents(centre_);
    cap_ = cap;
    empty_ = false;
    capped_ = false;
    walls_.clear();
    vertices_.clear();

    const double squaredChord = square(cap * frame.curvature());
    wide_ = squaredChord > square(wideChord);
    const double halfWidth =
        wide_ ? horizon / frame.curvature() : cap * std::sqrt(1 - squaredChord / 4) / (1 - squaredChord / 2);
    clipAll(tree, 1, halfWidth);
    if (empty_)
        return;
    record(frame, sites, 1);
    if (wide_ && capped_) {
        clipAll(tree, -1, halfWidth);
        record(frame, sites, -1);
        addHorizonWall(frame, sites, tree);
        addFarPoints(frame, sites);
    }
}

/// `side` is 1 for the hemisphere around the site, and -1 for the opposite one.
void Cell::clipAll(const PointTree& tree, double side, double halfWidth) {
    knots_.assign(
        {{-halfWidth, -halfWidth}, {halfWidth, -halfWidth}, {halfWidth, halfWidth}, {-halfWidth, halfWidth}});
    const double widest = 4 * square(cap_) * (1 + 1e-12);
    double limit = widest;
    int visits = 0;
    const auto visit = [&](int other, const Vec3& at, double squared) {
        ++visits;
        if (squared < square(coincident)) {
            empty_ = empty_ || other < site_;
            return;
        }
        const Vec3 towards = at - centre_;
        if (!clip(other, dot(towards, axes_.u), dot(towards, axes_.v), side * squared / 2) || side < 0)
            return;
        double farthest = 0;
        for (const Knot& knot : knots_)
            farthest = std::max(farthest, knot.u * knot.u + knot.v * knot.v);
        limit = std::min(widest, 4 * farthest);
    };
    // A cell that is open to the sea has all sites in range, but only one nearer to a corner than its own
    // cuts.
    tree.near(centre_, limit, visit, [&](const Box3& box) {
        const auto isThreatened = [&](const Knot& knot) {
            return box.squaredDistanceTo(centre_ + axes_.along(knot.u, knot.v)) <=
                   (square(knot.u) + square(knot.v)) * (1 + 1e-9) + 1e-15;
        };
        return visits < manyVisits || side < 0 || std::any_of(knots_.begin(), knots_.end(), isThreatened);
    });
}

/// Keeps the part of the polygon where u du + v dv <= offset. Returns whether anything was cut.
bool Cell::clip(int neighbour, double du, double dv, double offset) {
    double highest = -infinity;
    for (const Knot& knot : knots_)
        highest = std::max(highest, knot.u * du + knot.v * dv);
    if (highest <= offset)
        return false;
    spare_.clear();
    const Knot* from = &knots_.back();
    double fromHeight = from->u * du + from->v * dv - offset;
    for (const Knot& to : knots_) {
        const double toHeight = to.u * du + to.v * dv - offset;
        if ((fromHeight > 0) != (toHeight > 0)) {
            const double t = fromHeight / (fromHeight - toHeight);
            spare_.push_back({from->u + t * (to.u - from->u), from->v + t * (to.v - from->v),
                              toHeight > 0 ? neighbour : from->next});
        }
        if (toHeight <= 0)
            spare_.push_back(to);
        from = &to;
        fromHeight = toHeight;
    }
    knots_.swap(spare_);
    return true;
}

void Cell::record(const Frame& frame, const Positions& sites, double side) {
    int previous = knots_.empty() ? -1 : knots_.back().next;
    for (const Knot& knot : knots_) {
        if (knot.next >= 0 && (side > 0 || !hasWall(knot.next)))
            addWall(sites, knot.next);
        const bool twoWalls = previous >= 0 && knot.next >= 0;
        capped_ = capped_ || !twoWalls;
        // Walls that meet on the horizon are cut off by the square just short of it.
        if (twoWalls || (wide_ && (previous >= 0 || knot.next >= 0))) {
            const Vec3 front = frame.toSurface(centre_ + axes_.along(side * knot.u, side * knot.v));
            const Vec3 at = side > 0 ? front : frame.antipode(front);
            const double reach = distance(at, centre_);
            if (reach > cap_)
                capped_ = true;
            else if (!twoWalls)
                vertices_.push_back({at, reach, std::max(previous, knot.next)});
            else
                vertices_.push_back(
                    {at, reach, side > 0 ? previous : knot.next, side > 0 ? knot.next : previous});
        }
        previous = knot.next;
    }
}

bool Cell::hasWall(int neighbour) const {
    return std::any_of(walls_.begin(), walls_.end(),
                       [&](const Wall& wall) { return wall.neighbour == neighbour; });
}

void Cell::addWall(const Positions& sites, int neighbour) {
    const Vec3 normal = unit(sites[neighbour] - centre_);
    walls_.push_back({neighbour, normal, dot(normal, (sites[neighbour] + centre_) * 0.5)});
}

/// The bisector with a site at the antipode is the horizon, which neither chart shows.
void Cell::addHorizonWall(const Frame& frame, const Positions& sites, const PointTree& tree) {
    const PointTree::Hit opposite = tree.nearest(frame.antipode(centre_));
    if (opposite.distance * frame.curvature() < 10 / horizon && !hasWall(opposite.index))
        addWall(sites, opposite.index);
}

void Cell::addFarPoints(const Frame& frame, const Positions& sites) {
    const auto add = [&](const Vec3& opposite, int second) {
        const Vec3 at = frame.antipode(opposite);
        const auto excludes = [&](const Wall& wall) {
            return wall.neighbour != second && wall.height(at) > 0;
        };
        if (distance(at, centre_) <= cap_ && std::none_of(walls_.begin(), walls_.end(), excludes))
            vertices_.push_back({at, distance(at, centre_), second});
    };
    add(centre_, -1);
    for (const Wall& wall : walls_) {
        // Between antipodes the middle is lost in rounding, and any point of the bisector will do.
        const Vec3 up = frame.normal((centre_ + sites[wall.neighbour]) * 0.5);
        const Vec3 middle = up - wall.normal * dot(up, wall.normal);
        add(frame.fromNormal(norm(middle) > 1e-12 ? unit(middle) : axes_.u), wall.neighbour);
    }
}

} // namespace facilitycover
