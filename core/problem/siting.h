#pragma once

#include "region/polygon_set.h"
#include "region/region_data.h"

#include <facilitycover/cover.h>

#include <memory>
#include <vector>

namespace facilitycover {

/// The ground on which new sites may stand. Of large rules it knows only what lies in the region's Environs.
class Siting {
public:
    /// An allowed point.
    struct Candidate {
        Vec3 at;
        Point position;
        int source = 0; ///< index into Rules::allowed
    };

    /// Anywhere at all.
    explicit Siting(const RegionData& region) : region_(&region) {}
    /// Throws Error when the rules leave no ground.
    Siting(const RegionData& region, const Rules& rules, const std::function<bool()>& cancelled);

    /// The outline of the allowed ground; null when there is no restriction.
    const Shape* outline() const { return outline_; }
    /// Whether the allowed ground lies outside the outline's polygons, so on the right of its rings.
    bool isComplement() const { return complement_; }
    /// The number of rings, lines and points of the allowed ground, with those too far away for the outline.
    int pieceCount() const { return (outline_ != nullptr ? sizeOf(outline_->chains()) : 0) + farPieces_; }
    /// Whether p is inside an allowed area. Lines and points have no inside.
    bool encloses(const Vec3& p) const { return outline_ == nullptr || outline_->contains(p) != complement_; }
    /// The nearest allowed position.
    Vec3 project(const Vec3& p) const {
        return encloses(p) ? p : region_->frame().toSurface(outline_->nearest(p).at);
    }

    /// The same by true distance, where the frame's stretch could put another position first.
    Vec3 projectOnGround(const Vec3& p) const;

    /// The allowed points, without repeats.
    const std::vector<Candidate>& candidates() const { return candidates_; }
    /// Whether nothing but points is allowed.
    bool isDiscrete() const { return discrete_; }

    /// Writes allowed positions in the layer's coordinates, such that they obey the rules there exactly.
    std::vector<Site> toSites(const Positions& positions) const;

private:
    void allowNearby(const std::function<bool()>& cancelled);
    /// Both return false when no ground is left.
    bool allowGround(const Vicinity& vicinity, const std::function<bool()>& cancelled);
    bool allowAllButExcluded(const Vicinity& vicinity, const std::function<bool()>& cancelled);
    void setOutline(const GEOSGeometry* ground, const std::function<bool()>& cancelled);
    [[noreturn]] void refuse() const;
    bool isOnFarExclusion(Point position) const;
    const GroundData& ground() const { return ground_.value().data(); }

    const RegionData* region_;
    std::optional<PreparedGround> ground_;
    bool anywhere_ = false;
    const Shape* outline_ = nullptr;
    std::shared_ptr<const Shape> ownOutline_;
    bool complement_ = false;
    bool discrete_ = false;
    std::vector<Candidate> candidates_;
    Wkb areas_; ///< the allowed polygons, when they are not the region's
    Wkb excluded_;
    double clearance_ = 0;
    int farPieces_ = 0;
    Vicinity known_; ///< where the outline is that of all the rules
    Vec3 standIn_;   ///< an allowed position that is better than any beyond `known_`
};

} // namespace facilitycover
