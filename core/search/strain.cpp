#include "search/strain.h"

#include "geometry/bundle.h"

#define FACILITYCOVER_KERNEL "search/strain_kernel.h"
#include "base/lanes_dispatch.h"

namespace facilitycover {
namespace {

/// Appends terms to blocks of one kind.
template <std::size_t Sites, std::size_t Vectors>
class Packer {
public:
    Packer(std::vector<TermBlock<Sites, Vectors>>& blocks, int stillSite)
        : blocks_(blocks), stillSite_(stillSite) {
        blocks_.clear();
    }

    void add(const std::array<int, 3>& sites, const std::array<Vec3, Vectors>& vectors) {
        if (lane_ == 0) {
            for (auto& lanes : blocks_.emplace_back().sites)
                lanes.fill(stillSite_);
        }
        for (std::size_t k = 0; k < Sites; ++k)
            blocks_.back().sites[k][lane_] = sites[k];
        for (std::size_t k = 0; k < Vectors; ++k)
            blocks_.back().vectors[k].set(lane_, rowOf(vectors[k]));
        lane_ = (lane_ + 1) % laneCount;
    }

private:
    std::vector<TermBlock<Sites, Vectors>>& blocks_;
    int stillSite_;
    int lane_ = 0;
};

} // namespace

void StrainModel::build(const Frame& frame, const std::vector<Term>& terms, const Positions& sites,
                        int freeCount, Level level) {
    frame_ = &frame;
    level_ = level;
    surveyed_ = sites;
    termCount_ = sizeOf(terms);
    moves_.assign(sites.size() + 1, {});
    forces_.resize(moves_.size());
    blocks_.knee = static_cast<float>(level.knee());
    blocks_.squaredCurvature = static_cast<float>(square(frame.curvature() * level.radius));
    wide_.clear();
    Packer free(blocks_.sites, sizeOf(sites));
    for (int site = 0; site < freeCount; ++site) {
        const Tangents axes = frame.tangents(sites[site]);
        free.add({site}, {axes.u, axes.v, frame.normal(sites[site]) * (-frame.curvature() * level.radius)});
    }
    Packer fixed(blocks_.fixed, sizeOf(sites));
    Packer crossings(blocks_.crossings, sizeOf(sites));
    Packer triples(blocks_.triples, sizeOf(sites));
    const double perLevel = 1 / level.radius;
    for (const Term& term : terms) {
        const auto from = [&](const Vec3& origin, int k) {
            return (sites[term.sites[k]] - origin) * perLevel;
        };
        if (term.kind == Term::Kind::Triple)
            triples.add(term.sites, {from(sites[term.sites[0]], 1), from(sites[term.sites[0]], 2)});
        else if (term.kind == Term::Kind::Fixed)
            fixed.add(term.sites, {from(term.anchor, 0)});
        else if (term.kind == Term::Kind::Crossing)
            crossings.add(term.sites, {from(term.anchor, 0), from(term.anchor, 1), term.direction});
        else
            wide_.push_back(term);
    }
}

void StrainModel::place(const Moves& moves) {
    std::fill_n(moves_.begin(), std::min(moves_.size(), laneCount * blocks_.sites.size()), Row4{});
    FACILITYCOVER_ON_LANES(placeSites)(blocks_, moves, moves_.data());
}

StrainModel::Totals StrainModel::evaluate() {
    std::fill(forces_.begin(), forces_.end(), Row4{});
    Totals totals = FACILITYCOVER_ON_LANES(strainOfBlocks)(blocks_, moves_.data(), forces_.data());
    placed_.resize(surveyed_.size());
    TermValue corner;
    for (const Term& term : wide_) {
        for (int k = 0; k < term.count; ++k)
            placed_[term.sites[k]] = position(term.sites[k]);
        if (!term.evaluate(*frame_, placed_, square(level_.radius), corner))
            continue;
        const double excess = corner.value / level_.radius - 1;
        const auto [strain, load] = level_.strainBy(excess);
        totals = {totals.strain + strain, totals.load + load, totals.loadedExcess + load * excess};
        for (int k = 0; k < term.count; ++k)
            addForce(term.sites[k], corner.gradient(k, placed_[term.sites[k]]) * load);
    }
    return totals;
}

void StrainModel::addForce(int site, const Vec3& force) {
    const Row4 added = rowOf(force);
    forces_[site] = {forces_[site].x + added.x, forces_[site].y + added.y, forces_[site].z + added.z};
}

double StrainModel::finish(const Moves& moves, Moves& gradient) const {
    gradient.resize(moves.size());
    return FACILITYCOVER_ON_LANES(gradientOf)(blocks_, moves, forces_.data(), gradient);
}

} // namespace facilitycover
