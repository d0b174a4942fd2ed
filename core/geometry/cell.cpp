#include "geometry/cell.h"

#define FACILITYCOVER_KERNEL "geometry/cell_kernel.h"
#include "base/lanes_dispatch.h"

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
/// Two lines that meet at a smaller sine give a corner with too few digits.
constexpr double leastSine = 1e-3;

} // namespace

void Cell::build(const Frame& frame, const Positions& sites, const PointTree& tree, int site, double cap,
                 double usualReach, bool once) {
    once_ = once;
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
    halfWidth_ =
        wide_ ? horizon / frame.curvature() : cap * std::sqrt(1 - squaredChord / 4) / (1 - squaredChord / 2);
    clipAll(tree, 1, wide_ ? -1 : wrap(sites, tree, 4 * square(std::min(cap, usualReach)) * (1 + 1e-12)));
    if (empty_)
        return;
    record(frame, sites, 1);
    if (wide_ && capped_) {
        clipAll(tree, -1);
        record(frame, sites, -1);
        addHorizonWall(frame, sites, tree);
        addFarPoints(frame, sites);
    }
}

/// Builds the polygon of the sites within a range at one go, from a guess at the order of its edges. Returns
/// the squared range, which it may have lowered; or -1 when the polygon is left to clipping.
double Cell::wrap(const Positions& sites, const PointTree& tree, double squaredRange) {
    PointTree::Gathered near;
    int found = tree.gather(centre_, squaredRange, near);
    for (int tries = 0; found > PointTree::mostGathered; ++tries) {
        if (tries == 3)
            return -1;
        double sum = 0;
        for (int k = 0; k < found; ++k)
            sum += squaredDistance(sites[near[k]], centre_);
        squaredRange = 0.6 * sum / found;
        found = tree.gather(centre_, squaredRange, near);
    }
    int count = 0;
    int nearest = 0;
    double steepest = 0;
    const auto add = [&](const Line& line) {
        rounded_.u[count / laneCount][count % laneCount] = static_cast<float>(line.u);
        rounded_.v[count / laneCount][count % laneCount] = static_cast<float>(line.v);
        const double steepness = square(line.u) + square(line.v);
        nearest = steepness > steepest ? count : nearest;
        steepest = std::max(steepest, steepness);
        lines_[count++] = line;
    };
    const double side = 1 / halfWidth_;
    for (const Line& line : {Line{side, 0}, Line{0, side}, Line{-side, 0}, Line{0, -side}})
        add(line);
    for (int k = 0; k < found; ++k) {
        const Vec3 towards = sites[near[k]] - centre_;
        const double squared = squaredNorm(towards);
        if (squared >= square(coincident))
            add({dot(towards, axes_.u) * (2 / squared), dot(towards, axes_.v) * (2 / squared), near[k]});
        else if (near[k] != site_)
            return -1;
    }
    rounded_.count = count;
    FACILITYCOVER_ON_LANES(findSuccessors)(rounded_);
    unsigned used = 0;
    if (!followSuccessors(nearest, used))
        return -1;
    const double farthest = cuttingRange() / 4;
    unsigned close = 0;
    for (int k = 0; k < count; ++k)
        close |= static_cast<unsigned>((square(lines_[k].u) + square(lines_[k].v)) * farthest >= 1) << k;
    for (unsigned others = close & ~used; others != 0;) {
        const Line& line = lines_[takeLane(others)];
        clip(line.neighbour, line.u, line.v, 1);
    }
    return squaredRange;
}

/// Returns whether the guessed edges make a convex polygon that goes once round the site. It is then just
/// what their lines enclose, however poor the guess was.
bool Cell::followSuccessors(int first, unsigned& used) {
    knots_.clear();
    int rounds = 0;
    bool isSound = true;
    for (int line = first; knots_.empty() || line != first;) {
        const int next = static_cast<int>(rounded_.successors[line / laneCount][line % laneCount]);
        if (next < 0 || hasLane(used, next))
            return false;
        used |= 1U << next;
        const Line& a = lines_[line];
        const Line& b = lines_[next];
        const double turn = a.u * b.v - a.v * b.u;
        isSound &= turn > leastSine * std::abs(a.u * b.u + a.v * b.v);
        // An edge runs forwards when the corner before it is inside the line after it.
        isSound &= knots_.empty() || knots_.back().u * b.u + knots_.back().v * b.v < 1;
        rounds += static_cast<int>(a.v < 0) & static_cast<int>(b.v >= 0);
        knots_.push_back({(b.v - a.v) / turn, (a.u - b.u) / turn, b.neighbour});
        line = next;
    }
    const Line& second = lines_[static_cast<int>(rounded_.successors[first / laneCount][first % laneCount])];
    return isSound && rounds == 1 && knots_.back().u * second.u + knots_.back().v * second.v < 1;
}

/// The squared distance within which a site could still cut the polygon.
double Cell::cuttingRange() const {
    double farthest = 0;
    for (const Knot& knot : knots_)
        farthest = std::max(farthest, knot.u * knot.u + knot.v * knot.v);
    return 4 * farthest;
}

/// `side` is 1 for the hemisphere around the site, and -1 for the opposite one. Unless `squaredDone` is
/// negative, the polygon is already that of the sites within it.
void Cell::clipAll(const PointTree& tree, double side, double squaredDone) {
    const double widest = 4 * square(cap_) * (1 + 1e-12);
    if (squaredDone < 0)
        knots_.assign({{-halfWidth_, -halfWidth_},
                       {halfWidth_, -halfWidth_},
                       {halfWidth_, halfWidth_},
                       {-halfWidth_, halfWidth_}});
    double limit = squaredDone < 0 || squaredDone >= widest ? widest : std::min(widest, cuttingRange());
    if (limit <= squaredDone)
        return;
    int visits = 0;
    const auto visit = [&](int other, const Vec3& at, double squared) {
        ++visits;
        if (squared <= squaredDone)
            return;
        if (squared < square(coincident)) {
            empty_ = empty_ || other < site_;
            return;
        }
        const Vec3 towards = at - centre_;
        if (clip(other, dot(towards, axes_.u), dot(towards, axes_.v), side * squared / 2) && side > 0)
            limit = std::min(widest, cuttingRange());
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
        if (once_ && !wide_ && std::min(previous, knot.next) < site_) {
            capped_ = capped_ || square(knot.u) + square(knot.v) > square(halfWidth_);
        } else if (twoWalls || (wide_ && (previous >= 0 || knot.next >= 0))) {
            // Walls that meet on the horizon are cut off by the square just short of it.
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
