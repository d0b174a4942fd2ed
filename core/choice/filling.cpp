#include "choice/chooser.h"

namespace facilitycover {
namespace {

/// A site must serve a point better by this share of its cost to be of any use to it.
constexpr double leastGain = 1e-6;

bool holds(const Spots& sites, const Spot& site) {
    return std::any_of(sites.begin(), sites.end(),
                       [&](const Spot& other) { return other.key() == site.key(); });
}

} // namespace

Choice Chooser::choiceOf(Spots sites, const Appraisal& survey) const {
    Choice choice{std::move(sites), survey.worstOfAll(), 0};
    for (int site = 0; site < survey.siteCount(); ++site)
        choice.unevenness += square(std::max(0.0, survey.worstOf(site).cost));
    return choice;
}

int Chooser::addSitesFor(const Appraisal& survey, double above, int most, Spots& sites,
                         Allowance& allowance) {
    std::vector<Priced> points{survey.worst().back()};
    for (int site = 0; site < survey.siteCount(); ++site)
        points.push_back(survey.worstOf(site));
    // The other directions count only where a zone's worst point cannot be helped.
    const int firstChoices = sizeOf(points);
    points.insert(points.end(), survey.worst().begin(), survey.worst().end());
    const auto worstFirst = [](const Priced& a, const Priced& b) { return a.cost > b.cost; };
    std::stable_sort(points.begin(), points.begin() + firstChoices, worstFirst);
    std::stable_sort(points.begin() + firstChoices, points.end(), worstFirst);

    std::set<Spot> taken(sites.begin(), sites.end());
    int added = 0;
    for (int k = 0; k < sizeOf(points) && added < (k < firstChoices ? most : 1); ++k) {
        if (points[k].cost <= above)
            continue;
        allowance.run().poll();
        const Priced site = costs_.nearestSite(points[k].spot, allowance);
        if (site.cost < points[k].cost * (1 - leastGain) && taken.insert(site.spot).second) {
            sites.push_back(site.spot);
            watch_.add(points[k].spot);
            ++added;
        }
    }
    return added;
}

/// For when no worst point can be helped: a site that serves some point better, and failing that any at all.
void Chooser::addAnySite(Spots& sites, Allowance& allowance) {
    constexpr int tries = 20;
    for (int k = 0; k < tries; ++k) {
        allowance.run().poll();
        const Spot point = costs_.anyPoint(random_);
        const Priced site = costs_.nearestSite(point, allowance);
        if (site.cost < costs_.fromExisting(point) && !holds(sites, site.spot)) {
            sites.push_back(site.spot);
            return;
        }
    }
    if (costs_.hasFreeGround()) {
        sites.push_back(costs_.freeGround()->anySite(random_));
        return;
    }
    const std::set<Spot> taken(sites.begin(), sites.end());
    const Spots& candidates = costs_.candidates();
    sites.push_back(*std::find_if(candidates.begin(), candidates.end(),
                                  [&](const Spot& candidate) { return taken.count(candidate) == 0; }));
}

Choice Chooser::filled(Spots sites, int count, Allowance& allowance) {
    while (true) {
        const Appraisal survey = costs_.survey(sites, 0, allowance);
        if (sizeOf(sites) >= count)
            return choiceOf(std::move(sites), survey);
        // A survey for each site would take too long. Each piece of a network needs its own first.
        const int batch = survey.worstOfAll().cost == infinity
                              ? 1
                              : std::min(count - sizeOf(sites), 1 + survey.siteCount() / 4);
        if (addSitesFor(survey, 0, batch, sites, allowance) > 0)
            continue;
        for (int k = 0; k < batch; ++k)
            addAnySite(sites, allowance);
    }
}

Choice Chooser::filledTo(double limit, int most, Allowance& allowance) {
    for (Spots sites;;) {
        const Appraisal survey = costs_.survey(sites, 0, allowance);
        Choice choice = choiceOf(sites, survey);
        if (choice.radius() <= limit)
            return choice;
        choice.isAtFloor = costs_.nearestSite(choice.worst.spot, allowance).cost > limit;
        if (choice.isAtFloor || sizeOf(sites) >= most)
            return choice;
        if (addSitesFor(survey, limit, std::min(most - sizeOf(sites), 1 + survey.siteCount() / 2), sites,
                        allowance) == 0) {
            choice.isAtFloor = true;
            return choice;
        }
    }
}

double Chooser::noteFloor(Choice& choice, Allowance& allowance) {
    const double floor = std::min(costs_.nearestSite(choice.worst.spot, allowance).cost,
                                  costs_.fromExisting(choice.worst.spot));
    choice.isAtFloor = floor >= choice.radius() - costs_.resolution(choice.radius());
    refuted_ = std::max(refuted_, floor);
    return floor;
}

} // namespace facilitycover
