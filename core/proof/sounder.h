#pragma once

#include "geometry/shape.h"

namespace facilitycover {

/// Measures how far the middles of ever smaller squares are from an outline. Each square hands down the few
/// stretches that can be nearest within it, which is far quicker than Shape::nearest.
class Sounder {
public:
    struct Sounding {
        double least = 0; ///< the distance is at least this, or else beyond `range` from all of the square
        double most = infinity;
        int begin = 0; ///< of its stretches
        int end = 1;
    };

    /// Distances beyond `range` are of no interest.
    Sounder(const Shape& shape, double range) : shape_(shape), range_(range), stretches_{{&shape.root()}} {}

    /// For a square within `spread` of `middle`, and within the square of `parent`. A new Sounding stands
    /// for the whole surface.
    Sounding sound(const Sounding& parent, const Vec3& middle, double spread);
    /// Frees the memory of this sounding and all later ones.
    void release(const Sounding& sounding) { stretches_.resize(sounding.begin); }
    /// The stretches measured so far.
    double work() const { return work_; }

private:
    struct Stretch {
        const Shape::Node* node = nullptr;
        double least = 0;
    };

    void measure(const Shape::Node& node, const Vec3& middle, double spread, double& most);

    const Shape& shape_;
    double range_;
    std::vector<Stretch> stretches_;
    double work_ = 0;
};

} // namespace facilitycover
