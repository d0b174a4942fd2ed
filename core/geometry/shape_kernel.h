// The kernel of Shape's queries; see base/lanes.h.

inline int countOf(unsigned bits) {
    bits = (bits & 0x55U) + (bits >> 1 & 0x55U);
    bits = (bits & 0x33U) + (bits >> 2 & 0x33U);
    return static_cast<int>((bits & 0xfU) + (bits >> 4));
}

/// Counts the crossings of the eastward ray. Rounding to floats keeps order, so only ties are left to
/// doubles.
inline int windingAbout(const Shape& shape, const Shape::Chart& chart, Shape::Flat at) {
    const Lanes x = all(static_cast<float>(at.x));
    const Lanes y = all(static_cast<float>(at.y));
    std::array<int, maxWaitingBundles> waiting;
    waiting[0] = 0;
    int winding = 0;
    for (int size = 1; size > 0;) {
        const int index = waiting[--size];
        const Shape::ChartBundle& boxes = chart.bundles[index];
        const Bundle& bundle = shape.bundles()[index];
        const unsigned met =
            bundle.used & ~bitsOf((load(boxes.south) > y) | (load(boxes.north) < y) | (load(boxes.east) < x));
        const Lanes start = load(boxes.startY);
        const Lanes end = load(boxes.endY);
        // A stretch wholly to the east crosses the ray just as its chord does.
        const unsigned east =
            met & bitsOf((load(boxes.west) > x) & ((start > y) | (start < y)) & ((end > y) | (end < y)));
        winding += countOf(east & bitsOf(end > y)) - countOf(east & bitsOf(start > y));
        for (unsigned open = met & ~east; open != 0;) {
            const int lane = takeLane(open);
            if (bundle.children[lane] >= 0) {
                waiting[size++] = bundle.children[lane];
                continue;
            }
            const Shape::Flat a = chart.vertices[shape.node(bundle.strips[lane]).a];
            const Shape::Flat b = chart.vertices[shape.node(bundle.strips[lane]).b];
            const int rise = static_cast<int>(b.y > at.y) - static_cast<int>(a.y > at.y);
            if (std::max(a.x, b.x) >= at.x &&
                (std::min(a.x, b.x) > at.x ||
                 rise * ((b.x - a.x) * (at.y - a.y) - (b.y - a.y) * (at.x - a.x)) > 0))
                winding += rise;
        }
    }
    return winding;
}

inline Foot nearestFoot(const Shape& shape, const Vec3& p, double limit) {
    struct Waiting {
        int bundle;
        float least;
    };
    std::array<Waiting, maxWaitingBundles> waiting;
    waiting[0] = {0, 0};
    Foot best;
    double squaredLimit = square(limit);
    float most = static_cast<float>(limit) * (1 + 1e-6F);
    for (int size = 1; size > 0;) {
        const Waiting next = waiting[--size];
        if (next.least > most)
            continue;
        const Bundle& bundle = shape.bundles()[next.bundle];
        const Row4 shift = rowOf(bundle.origin - p);
        const Lanes gap = distanceToSegment(load(bundle.starts) + all(shift), load(bundle.ends) + all(shift));
        const Lanes doubt = load(bundle.deviations) + all(bundle.blur(shift));
        most = std::min(most, lowest(gap + doubt));
        // A square may have overflowed.
        const Lanes least = select(gap < all(1e18F), gap - doubt, all(0));
        const unsigned near = bundle.used & ~bitsOf(least > all(most));
        for (unsigned edges = near & bundle.leaves; edges != 0;) {
            const Strip& edge = shape.node(bundle.strips[takeLane(edges)]);
            const double along = footOnSegment(p, shape.vertex(edge.a), shape.vertex(edge.b));
            const Vec3 at = between(shape.vertex(edge.a), shape.vertex(edge.b), along);
            if (const double squared = squaredDistance(p, at); squared < squaredLimit) {
                squaredLimit = squared;
                best = {at, edge.a, edge.b, along, std::sqrt(squared)};
            }
        }
        Eight leasts;
        store(least, leasts);
        const int first = size;
        for (unsigned open = near & ~bundle.leaves; open != 0; ++size) {
            const int lane = takeLane(open);
            waiting[size] = {bundle.children[lane], leasts[lane]};
            if (size > first && waiting[size - 1].least < leasts[lane])
                std::swap(waiting[size - 1], waiting[size]);
        }
    }
    return best;
}
