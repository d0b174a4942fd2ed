#include "proof/sounder.h"

namespace facilitycover {

Sounder::Sounding Sounder::sound(const Sounding& parent, const Vec3& middle, double spread) {
    Sounding sounding{infinity, infinity, sizeOf(stretches_), sizeOf(stretches_)};
    for (int k = parent.begin; k < parent.end; ++k)
        measure(*stretches_[k].node, middle, spread, sounding.most);
    for (int k = sounding.begin; k < sizeOf(stretches_); ++k) {
        sounding.least = std::min(sounding.least, stretches_[k].least);
        if (stretches_[k].least <= sounding.most + 2 * spread)
            stretches_[sounding.end++] = stretches_[k];
    }
    stretches_.resize(sounding.end);
    return sounding;
}

void Sounder::measure(const Shape::Node& node, const Vec3& middle, double spread, double& most) {
    ++work_;
    const double gap =
        std::sqrt(squaredDistanceToSegment(middle, shape_.vertex(node.a), shape_.vertex(node.b)));
    const double least = gap - node.deviation;
    if (least > std::min(range_, most + spread) + spread)
        return;
    most = std::min(most, gap + node.deviation);
    if (node.deviation > spread / 8 && !node.isLeaf()) {
        measure(shape_.node(node.left), middle, spread, most);
        measure(shape_.node(node.right), middle, spread, most);
    } else {
        stretches_.push_back({&node, least});
    }
}

} // namespace facilitycover
