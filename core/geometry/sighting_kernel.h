// The kernel that follows the outline through a cell; see base/lanes.h.

/// A bundle as a cell sees it.
struct View {
    Lanes startHeight; ///< above the wall that it is highest above
    Lanes endHeight;
    Lanes crossedHeight; ///< of either end, among the walls whose crossings are wanted
    Lanes beyond;        ///< how far the whole chord is outside one wall
};

inline View viewOf(const Lookout& lookout, const Lanes3& start, const Lanes3& end) {
    const Lanes none = all(-std::numeric_limits<float>::infinity());
    View view{none, none, none, none};
    for (int k = 0; k < sizeOf(lookout.walls); ++k) {
        const Lanes3 normal = all(lookout.walls[k].normal);
        const Lanes offset = all(lookout.walls[k].offset);
        const Lanes first = dot(start, normal) - offset;
        const Lanes last = dot(end, normal) - offset;
        view.startHeight = max(view.startHeight, first);
        view.endHeight = max(view.endHeight, last);
        view.beyond = max(view.beyond, min(first, last));
        if (k < lookout.crossedWalls)
            view.crossedHeight = max(view.startHeight, view.endHeight);
    }
    return view;
}

inline void sight(const std::vector<Bundle>& bundles, const Lookout& lookout, Sighting& sighting) {
    struct Waiting {
        int bundle;
        float reach;
    };
    std::array<Waiting, maxWaitingBundles> waiting;
    waiting[0] = {0, 0};
    const Lanes zero = all(0);
    const Lanes cap = all(lookout.cap);
    const bool findsLevel = lookout.level == 0;
    float level = lookout.level;
    for (int size = 1; size > 0; ++sighting.bundles) {
        const Bundle& bundle = bundles[waiting[--size].bundle];
        const Row4 shift = rowOf(bundle.origin - lookout.site);
        const Lanes blur = all(bundle.blur(shift));
        const Lanes3 start = load(bundle.starts) + all(shift);
        const Lanes3 end = load(bundle.ends) + all(shift);
        const Lanes deviation = load(bundle.deviations);
        const Lanes doubt = deviation + blur;
        const View view = viewOf(lookout, start, end);
        unsigned live = bundle.used & ~bitsOf(view.beyond > doubt);
        if (lookout.isCapped)
            live &= ~bitsOf(distanceToSegment(start, end) > cap + doubt);
        if (live == 0)
            continue;

        const Lanes toStart = sqrt(dot(start, start));
        const Lanes far = max(toStart, sqrt(dot(end, end)));
        const unsigned low = live & bitsOf(far + doubt < all(lookout.floor));
        live &= ~low;
        const Mask startsWithin = view.startHeight + blur < zero;
        Lanes slack;
        Lanes startSlack;
        if (findsLevel) {
            // A group's centre is no vertex, and its prominence is 0.
            const Mask reached = startsWithin & (toStart + blur < cap) & (load(bundle.prominences) > zero);
            level = std::max(level, -lowest(select(reached, blur - toStart, zero)));
            slack = all(level) - far - blur;
            startSlack = all(level) - toStart - blur;
        } else {
            // Near a wall, the far end says nothing about where the stretch leaves the cell.
            const Mask leaves = max(view.startHeight, view.endHeight) + deviation > zero;
            slack = max(all(level) - far, select(leaves, zero, far - all(level)));
            startSlack = max(all(level) - toStart, toStart - all(level));
        }
        const Lanes tolerance = all(lookout.tolerance);
        const Lanes slope = all(lookout.slope);
        const unsigned rough = bitsOf(deviation > tolerance + slope * max(slack, zero));
        const unsigned open = live & (bundle.groups | (rough & ~bundle.leaves));
        const unsigned chords = live & ~open;
        sighting.isCoastal = sighting.isCoastal || (low | chords) != 0;

        unsigned starts = bitsOf(load(bundle.prominences) > tolerance + slope * max(startSlack, zero));
        if (findsLevel)
            starts |= bitsOf(startSlack < blur);
        starts &= ~bitsOf((view.startHeight > blur) | (toStart + blur < all(lookout.floor)));
        const unsigned crossing = ~bitsOf(view.crossedHeight + blur < zero);
        const unsigned within = bitsOf(startsWithin) & ~crossing;
        for (unsigned wanted = chords & (starts | crossing); wanted != 0;) {
            const int lane = takeLane(wanted);
            sighting.chords.push_back({bundle.strips[lane], hasLane(starts, lane), hasLane(within, lane)});
        }

        Eight reaches;
        store(far + deviation, reaches);
        const int first = size;
        for (unsigned lanes = open; lanes != 0; ++size) {
            const int lane = takeLane(lanes);
            waiting[size] = {bundle.children[lane], reaches[lane]};
            // The farthest comes first, to raise the level early.
            if (findsLevel && size > first && waiting[size - 1].reach > reaches[lane])
                std::swap(waiting[size - 1], waiting[size]);
        }
    }
}
