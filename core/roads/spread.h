#pragma once

#include "roads/sweep.h"

namespace facilitycover {

/// A site's place on the roads, with the cost of its leg.
struct Source {
    RoadPlace place;
    Label label;
};

/// A stretch with one nearest site, along which the cost changes evenly. At its ends the costs are limits: on
/// a one-way road the end itself may be better served.
struct Ramp {
    Stretch stretch;
    int site = -1;
    double atFrom = infinity;
    double atTo = infinity;

    double worst() const { return std::max(atFrom, atTo); }
    RoadPlace worstPlace() const { return {stretch.link, atTo >= atFrom ? stretch.to : stretch.from}; }
    /// The share at which the cost has a value between those of the ends.
    double shareAt(double cost) const {
        return stretch.from + (stretch.to - stretch.from) * (cost - atFrom) / (atTo - atFrom);
    }
    /// The part that costs more than a limit, or has no site. It may have no length.
    Stretch beyond(double limit) const {
        if (site < 0 || std::min(atFrom, atTo) > limit)
            return stretch;
        if (worst() <= limit)
            return {stretch.link, stretch.to, stretch.to};
        return atTo > atFrom ? Stretch{stretch.link, shareAt(limit), stretch.to}
                             : Stretch{stretch.link, stretch.from, shareAt(limit)};
    }
};

/// The cost from the nearest of some sites to every point of some links.
class Spread {
public:
    /// The search stops once it has reached all of these links.
    Spread(const Graph& graph, const std::vector<int>& links);

    void from(std::vector<Source> sources, const std::function<void()>& poll);
    double work() const { return sweep_.work(); }

    Label at(RoadPlace place) const;

    /// Calls `visit(ramp)` for the parts of a stretch, in order.
    template <class Visit>
    void forRamps(const Stretch& stretch, const Visit& visit) const {
        const Link& link = graph_.links[stretch.link];
        Source start{{stretch.link, stretch.from}, at({stretch.link, stretch.from})};
        const auto rampsTo = [&](double share) {
            const Source end{{stretch.link, share}, at({stretch.link, share})};
            const double from = start.place.share, meeting = meetingOf(link, start, end);
            if (meeting > from)
                visit(Ramp{{stretch.link, from, meeting},
                           start.label.site,
                           start.label.cost,
                           start.label.cost + link.cost(from, meeting)});
            if (meeting < share)
                visit(Ramp{{stretch.link, meeting, share},
                           end.label.site,
                           end.label.cost + link.cost(share, meeting),
                           end.label.cost});
            start = end;
        };
        for (int k = firstSource_[stretch.link]; isOn(k, stretch.link); ++k) {
            if (const double share = sources_[k].place.share; share > start.place.share && share < stretch.to)
                rampsTo(share);
        }
        rampsTo(stretch.to);
    }

private:
    bool isOn(int source, int link) const { return source >= 0 && sources_[source].place.link == link; }
    /// Where the way on from one place of a link costs as much as the way back from a later one.
    static double meetingOf(const Link& link, const Source& start, const Source& end);

    const Graph& graph_;
    Sweep sweep_;
    std::vector<char> wanted_; ///< for each node
    int wantedCount_ = 0;
    std::vector<Source> sources_; ///< in order, with a last one on no link
    std::vector<int> firstSource_;
};

} // namespace facilitycover
