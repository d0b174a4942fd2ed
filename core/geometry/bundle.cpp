#include "geometry/bundle.h"

namespace facilitycover {
namespace {

class Bundler {
public:
    Bundler(const std::vector<Strip>& strips, const Positions& vertices)
        : strips_(strips), vertices_(vertices) {}

    std::vector<Bundle> from(int root) {
        bundles_.reserve(strips_.size() / 8 + 1);
        add({root, infinity});
        return std::move(bundles_);
    }

private:
    struct Member {
        int strip = 0;
        double prominence = 0;
    };

    double bulk(const Strip& strip) const {
        return strip.isLeaf() ? -1 : strip.deviation + distance(vertices_[strip.a], vertices_[strip.b]) / 8;
    }

    /// Splits the bulkiest member until the lanes are full, and returns their number.
    int split(std::array<Member, laneCount>& members) const {
        std::array<double, laneCount> bulks{bulk(strips_[members[0].strip])};
        int count = 1;
        for (; count < laneCount; ++count) {
            const auto lane = std::max_element(bulks.begin(), bulks.begin() + count) - bulks.begin();
            const Strip& strip = strips_[members[lane].strip];
            if (strip.isLeaf())
                break;
            members[lane].strip = strip.left;
            members[count] = {strip.right, strip.group ? infinity : strip.deviation};
            bulks[lane] = bulk(strips_[strip.left]);
            bulks[count] = bulk(strips_[strip.right]);
        }
        return count;
    }

    int add(const Member& whole) {
        std::array<Member, laneCount> members{whole};
        const int count = split(members);
        const int index = sizeOf(bundles_);
        bundles_.emplace_back();
        Bundle bundle;
        bundle.origin = vertices_[strips_[whole.strip].a];
        std::fill(members.begin() + count, members.end(), members[0]);
        bundle.used = (1U << count) - 1;
        for (int lane = 0; lane < laneCount; ++lane) {
            const Strip& strip = strips_[members[lane].strip];
            const Vec3 start = vertices_[strip.a] - bundle.origin;
            const Vec3 end = vertices_[strip.b] - bundle.origin;
            const double reach = std::sqrt(std::max(squaredNorm(start), squaredNorm(end))) + strip.deviation;
            bundle.extent = std::max(bundle.extent, static_cast<float>(reach));
            bundle.leaves |= static_cast<unsigned>(strip.isLeaf()) << lane;
            bundle.groups |= static_cast<unsigned>(strip.group) << lane;
            bundle.starts.set(lane, rowOf(start));
            bundle.ends.set(lane, rowOf(end));
            bundle.deviations[lane] = static_cast<float>(strip.deviation);
            bundle.prominences[lane] = strip.group ? 0 : static_cast<float>(members[lane].prominence);
            bundle.strips[lane] = members[lane].strip;
            bundle.children[lane] = strip.isLeaf() || lane >= count ? -1 : add(members[lane]);
        }
        bundles_[index] = bundle;
        return index;
    }

    const std::vector<Strip>& strips_;
    const Positions& vertices_;
    std::vector<Bundle> bundles_;
};

} // namespace

std::vector<Bundle> bundlesOf(const std::vector<Strip>& strips, int root, const Positions& vertices) {
    return Bundler(strips, vertices).from(root);
}

} // namespace facilitycover
