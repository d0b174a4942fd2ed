#include "roads/spread.h"

#include <tuple>

namespace facilitycover {

Spread::Spread(const Graph& graph, const std::vector<int>& links)
    : graph_(graph), sweep_(graph), wanted_(graph.nodeCount()), firstSource_(graph.links.size(), -1) {
    for (const int link : links)
        wanted_[graph.links[link].from] = wanted_[graph.links[link].to] = 1;
    wantedCount_ = static_cast<int>(std::count(wanted_.begin(), wanted_.end(), 1));
}

void Spread::from(std::vector<Source> sources, const std::function<void()>& poll) {
    for (int k = 0; k + 1 < sizeOf(sources_); ++k)
        firstSource_[sources_[k].place.link] = -1;
    sources_ = std::move(sources);
    std::stable_sort(sources_.begin(), sources_.end(), [](const Source& a, const Source& b) {
        return std::tie(a.place.link, a.place.share) < std::tie(b.place.link, b.place.share);
    });
    sweep_.clear();
    for (int k = sizeOf(sources_) - 1; k >= 0; --k) {
        const auto& [place, label] = sources_[k];
        const Link& link = graph_.links[place.link];
        firstSource_[place.link] = k;
        sweep_.offer(link.from, label.plus(link.cost(place.share, 0)));
        sweep_.offer(link.to, label.plus(link.cost(place.share, 1)));
    }
    sources_.emplace_back();

    constexpr char settled = 2;
    int missing = wantedCount_, steps = 0;
    double enough = infinity;
    std::vector<int> done;
    sweep_.run(&Arc::out, [&](int node, double cost) {
        if (++steps % stepsPerPoll == 0)
            poll();
        if (wanted_[node] == 1) {
            wanted_[node] = settled;
            done.push_back(node);
            enough = --missing == 0 ? cost * (1 + 2 * Label::tie) : enough;
        }
        return cost <= enough;
    });
    for (const int node : done)
        wanted_[node] = 1;
}

Label Spread::at(RoadPlace place) const {
    const Link& link = graph_.links[place.link];
    Label best;
    const auto consider = [&](const Label& label, double share) {
        if (const Label way = label.plus(link.cost(share, place.share)); way.beats(best))
            best = way;
    };
    consider(sweep_[link.from], 0);
    consider(sweep_[link.to], 1);
    for (int k = firstSource_[place.link]; isOn(k, place.link); ++k)
        consider(sources_[k].label, sources_[k].place.share);
    return best;
}

double Spread::meetingOf(const Link& link, const Source& start, const Source& end) {
    const double from = start.place.share, to = end.place.share;
    const double onward = link.way.onward, back = link.way.back;
    if (start.label.site < 0 || back == infinity)
        return to;
    if (onward == infinity)
        return from;
    // Where one end is served through the other, rounding must not leave a speck for a second ramp.
    if (!end.label.beats(start.label.plus(link.cost(from, to))))
        return to;
    if (!start.label.beats(end.label.plus(link.cost(to, from))) || onward + back == 0)
        return from;
    return std::clamp(from + (end.label.cost - start.label.cost + (to - from) * back) / (onward + back), from,
                      to);
}

} // namespace facilitycover
