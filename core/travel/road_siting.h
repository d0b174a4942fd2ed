#pragma once

#include "problem/exact_rules.h"
#include "travel/study_data.h"

namespace facilitycover {

/// Where new sites may stand by road. Use it from one thread.
class RoadSiting {
public:
    /// An allowed point, or the point that a parcel offers.
    struct Candidate {
        Site site;
        Mooring mooring;
    };

    /// Throws Error when the rules leave nowhere to stand.
    RoadSiting(const StudyData& study, const Rules& rules, const std::function<bool()>& cancelled);

    /// In order, and apart from each other.
    const std::vector<Stretch>& stretches() const { return stretches_; }
    const std::vector<Candidate>& candidates() const { return candidates_; }
    int unreachedCandidates() const { return unreached_; }

    bool allows(RoadPlace place) const;
    /// Coordinates for a place of the stretches, which obey the rules and lead back to it when they are read
    /// from a file.
    Point write(RoadPlace place) const;

private:
    void addCandidate(Point position, int source);
    void addOpen(const std::vector<Stretch>& stretches);
    void removeExcluded(const GEOSGeometry* excluded, const std::function<bool()>& cancelled);
    /// Whether moving a site along a one-way road would put behind it what it was meant to serve.
    bool passesServed(RoadPlace wanted, double share) const;
    bool isNearAnotherRoad(RoadPlace place) const;

    const StudyData& study_;
    const RoadView& roads_;
    std::vector<Stretch> stretches_;
    std::vector<Candidate> candidates_;
    std::vector<Stretch> moorings_; ///< of the customers on one-way roads
    int unreached_ = 0;
    double clearance_; ///< as a length
    std::optional<ExactRules> exact_;
};

/// The stretches of open roads that run along an allowed line, or across it.
std::vector<Stretch> stretchesAlong(const RoadView& roads, const Line& line, double width);

/// The point of some lines that is nearest to an open road, or several along a frontage that is equally near
/// throughout. There is none when a road comes within `width` of the lines.
std::vector<Point> pointsNearestRoad(const RoadView& roads, const std::vector<Line>& lines, double width);

} // namespace facilitycover
