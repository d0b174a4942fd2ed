#include "search/survey.h"

#include "problem/resize.h"

namespace facilitycover {
namespace {

constexpr double workPerNode = 0.022;
/// A few milliseconds.
constexpr double workBetweenReports = 5000;
/// Enough to be worth handing to a thread.
constexpr int zonesPerTask = 100;
constexpr int sectors = 64;
/// About so many zones change when one site moves.
constexpr int zonesPerMove = 10;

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

void Surveyor::survey(const Patch& patch, int zones, const ZoneDetail& detail, Survey& result,
                      const Precedent* precedent) {
    if (work() > reported_ + workBetweenReports)
        reportWork();
    result.terms.clear();
    result.ends.clear();
    result.peaks.clear();
    result.peak = 0;
    tree_.build(patch.sites, PointTree::gatheringLeaf);
    charge(0.5 + 0.04 * sizeOf(patch.sites));
    if (zones < 4 * zonesPerTask) {
        surveyZones(patch, tree_, 0, zones, detail, result,
                    precedent != nullptr && markChanges(patch, *precedent) ? &precedent->survey : nullptr);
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
        for (const int end : parts[k].ends)
            result.ends.push_back(sizeOf(result.terms) + end);
        result.peaks.insert(result.peaks.end(), parts[k].peaks.begin(), parts[k].peaks.end());
        result.terms.insert(result.terms.end(), parts[k].terms.begin(), parts[k].terms.end());
        result.peak = std::max(result.peak, parts[k].peak);
        charge(work[k]);
    }
}

/// A zone changes with its own site, and with one that was or is its neighbour. Returns false when so many
/// sites have moved that few zones would be spared.
bool Surveyor::markChanges(const Patch& patch, const Precedent& precedent) {
    const auto hasMoved = [&](int site) {
        return squaredDistance(patch.sites[site], precedent.sites[site]) > 0;
    };
    int moved = 0;
    for (int site = 0; site < patch.freeCount; ++site)
        moved += static_cast<int>(hasMoved(site));
    if (moved * zonesPerMove > patch.freeCount)
        return false;
    changed_.assign(patch.sites.size(), 0);
    const auto mark = [&](const Positions& sites, const PointTree& tree, int site) {
        cell_.build(problem_.frame(), sites, tree, site, patch.cap, infinity, true);
        changed_[site] = 1;
        for (const Cell::Wall& wall : cell_.walls())
            changed_[wall.neighbour] = 1;
        charge(1);
        // Coincident sites have one cell between them.
        return tree.nearest(sites[site], site).distance > 1e-9 * patch.cap;
    };
    for (int site = 0; site < patch.freeCount; ++site) {
        if (hasMoved(site) &&
            !(mark(precedent.sites, precedent.tree, site) && mark(patch.sites, tree_, site)))
            return false;
    }
    return true;
}

void Surveyor::surveyZones(const Patch& patch, const PointTree& tree, int first, int end, ZoneDetail detail,
                           Survey& result, const Survey* known) {
    run_.poll();
    detail.once = true;
    for (int site = first; site < end; ++site) {
        if (known != nullptr && changed_[site] == 0) {
            result.terms.insert(result.terms.end(),
                                known->terms.begin() + (site > 0 ? known->ends[site - 1] : 0),
                                known->terms.begin() + known->ends[site]);
            result.peaks.push_back(known->peaks[site]);
        } else {
            corners_.clear();
            result.peaks.push_back(finder_.find(patch.sites, tree, site, patch.cap, detail, corners_));
            if (sizeOf(corners_) > sectors)
                thinCorners(patch.sites[site]);
            for (const Corner& corner : corners_)
                addTerms(patch, corner, detail.floor, result.terms);
        }
        result.ends.push_back(sizeOf(result.terms));
        result.peak = std::max(result.peak, result.peaks.back());
    }
}

double Surveyor::lossOf(const Patch& patch, const PointTree& tree, int site, double radius) {
    corners_.clear();
    finder_.find(patch.sites, tree, site, patch.cap, {0.03 * radius}, corners_);
    charge(0.1 * sizeOf(corners_));
    return holeLeftBy(problem_, patch.sites, tree, site, corners_.data(), corners_.data() + corners_.size());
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
