#include "search/survey.h"

namespace facilitycover {
namespace {

constexpr double workPerNode = 0.022;
/// A few milliseconds.
constexpr double workBetweenReports = 5000;
/// Enough to be worth handing to a thread.
constexpr int zonesPerTask = 100;
constexpr int sectors = 64;

} // namespace

double Surveyor::work() const {
    return work_ + workPerNode * static_cast<double>(finder_.work());
}

void Surveyor::chargeReported(double work) {
    work_ += work;
    reported_ += work;
}

void Surveyor::reportWork() {
    run_.spendWork(work() - reported_);
    reported_ = work();
}

void Surveyor::survey(const Patch& patch, int zones, const ZoneDetail& detail, Survey& result) {
    if (work() > reported_ + workBetweenReports)
        reportWork();
    result.terms.clear();
    result.peak = 0;
    tree_.build(patch.sites);
    charge(0.5 + 0.04 * sizeOf(patch.sites));
    if (zones < 4 * zonesPerTask) {
        surveyZones(patch, tree_, 0, zones, detail, result);
        return;
    }
    std::vector<Survey> parts((zones + zonesPerTask - 1) / zonesPerTask);
    std::vector<double> work(parts.size());
    run_.forEach(sizeOf(parts), [&](int k) {
        Surveyor own(problem_, run_);
        own.surveyZones(patch, tree_, k * zonesPerTask, std::min(zones, (k + 1) * zonesPerTask), detail,
                        parts[k]);
        work[k] = own.work();
    });
    for (int k = 0; k < sizeOf(parts); ++k) {
        result.terms.insert(result.terms.end(), parts[k].terms.begin(), parts[k].terms.end());
        result.peak = std::max(result.peak, parts[k].peak);
        charge(work[k]);
    }
}

void Surveyor::surveyZones(const Patch& patch, const PointTree& tree, int first, int end,
                           const ZoneDetail& detail, Survey& result) {
    run_.poll();
    for (int site = first; site < end; ++site) {
        corners_.clear();
        result.peak =
            std::max(result.peak, finder_.find(patch.sites, tree, site, patch.cap, detail, corners_));
        if (sizeOf(corners_) > sectors)
            thinCorners(patch.sites[site]);
        for (const Corner& corner : corners_) {
            const bool seenBefore =
                (corner.second >= 0 && corner.second < site) || (corner.third >= 0 && corner.third < site);
            if (!seenBefore)
                addTerms(patch, corner, detail.floor, result.terms);
        }
    }
}

/// A smooth, finely drawn coast can put thousands of corners at nearly one distance. The farthest in each
/// direction stands for the rest.
void Surveyor::thinCorners(const Vec3& site) {
    const Tangents axes = problem_.frame().tangents(site);
    std::array<Corner, sectors> farthest;
    std::vector<Corner> kept;
    for (const Corner& corner : corners_) {
        const double angle = std::atan2(dot(corner.at - site, axes.v), dot(corner.at - site, axes.u));
        Corner& best = farthest[static_cast<int>((angle + pi) / (2 * pi) * sectors) % sectors];
        if (corner.second >= 0)
            kept.push_back(corner);
        else if (corner.distance > best.distance)
            best = corner;
    }
    charge(0.03 * sizeOf(corners_));
    std::copy_if(farthest.begin(), farthest.end(), std::back_inserter(kept),
                 [](const Corner& corner) { return corner.distance > 0; });
    corners_ = std::move(kept);
}

void Surveyor::addTerms(const Patch& patch, const Corner& corner, double floor,
                        std::vector<Term>& terms) const {
    const Frame& frame = problem_.frame();
    const std::array<int, 3> sites{corner.site, corner.second, corner.third};
    if (corner.third >= 0) {
        terms.push_back(
            {corner.distance * frame.curvature() > 1 ? Term::Kind::WideTriple : Term::Kind::Triple,
             3,
             sites,
             {},
             {}});
        return;
    }
    if (!corner.isCrossing()) {
        const Term far{Term::Kind::FarPair, 2, sites, {}, {}};
        TermValue value;
        const bool isFar = corner.second >= 0 && far.evaluate(frame, patch.sites, 0, value) &&
                           distance(value.pivot, corner.at) < 1e-9;
        terms.push_back(isFar ? far : Term{Term::Kind::Fixed, 1, sites, corner.at, {}});
        return;
    }
    const Shape& shape = problem_.shape();
    const Vec3 along = unit(shape.vertex(corner.edgeEnd) - shape.vertex(corner.edgeStart));
    terms.push_back({Term::Kind::Crossing, 2, sites, corner.at, along});

    // At the head of a bay the crossing's distance has a kink, where optima like to sit. The next edge, drawn
    // on into the land, gives the other side of it.
    if (corner.edgeEnd != corner.edgeStart + 1)
        return;
    const bool atEnd = squaredDistance(corner.at, shape.vertex(corner.edgeEnd)) <
                       squaredDistance(corner.at, shape.vertex(corner.edgeStart));
    const int head = atEnd ? corner.edgeEnd : corner.edgeStart;
    if (squaredDistance(corner.at, shape.vertex(head)) > square(0.2 * corner.distance))
        return;
    const Vec3 onward = unit(shape.vertex(shape.step(head, atEnd ? 1 : -1)) - shape.vertex(head));
    if (dot(cross(along, onward), frame.normal(corner.at)) > -0.02)
        return;
    const Term other{Term::Kind::Crossing, 2, sites, shape.vertex(head), onward};
    TermValue value;
    if (other.evaluate(frame, patch.sites, square(floor), value) &&
        value.value <= corner.distance * (1 + 1e-12) && value.weights[0] > 0 && value.weights[1] > 0)
        terms.push_back(other);
}

} // namespace facilitycover
