#include "api/request_checks.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace facilitycover {
namespace {

/// All covers together; each site takes about 100 bytes here, and far more in the layers that are written.
constexpr long long maxSitesInAll = 20LL * maxSites;

} // namespace

const Options& checked(const Options& options, const Rules& rules) {
    if (options.threads < 0 || !(options.timeLimit >= 0))
        throw Error(Error::Cause::BadArgument,
                    "The thread count and the time limit cannot be negative. Use 0 for no limit.");
    if (rules.prepared && (rules.allowed || !rules.excluded.empty()))
        throw Error(Error::Cause::BadArgument,
                    "The rules have prepared ground, and other allowed or excluded "
                    "ground too. Prepare all of it together.");
    if (!(rules.setback >= 0) || !std::isfinite(rules.setback))
        throw Error(Error::Cause::BadArgument, "The setback must be a number that is 0 or greater.");
    if (rules.existing.size() > static_cast<std::size_t>(maxSites))
        throw Error(Error::Cause::OverLimit,
                    "There are more than " + std::to_string(maxSites) +
                        " existing sites. Keep those near the region, or cover it in parts.");
    for (const Point site : rules.existing) {
        if (!std::isfinite(site.x) || !std::isfinite(site.y))
            throw Error(
                Error::Cause::BadGeometry,
                "An existing site has a coordinate that is not a finite number. Correct or remove it.");
    }
    return options;
}

void checkCount(int count, bool hasExisting, int mostSites) {
    const std::string asked = std::to_string(count);
    if (count < (hasExisting ? 0 : 1))
        throw Error(Error::Cause::BadArgument,
                    "The number of facilities is " + asked +
                        ". Ask for at least 1, or for 0 together with existing sites.");
    if (count > maxSites)
        throw Error(Error::Cause::OverLimit, asked + " facilities are more than the limit of " +
                                                 std::to_string(maxSites) +
                                                 " for one region. Ask for fewer, or split the region.");
    if (count > mostSites)
        throw Error(Error::Cause::Impossible,
                    "There are fewer candidates than sites: " + std::to_string(mostSites) +
                        " distinct allowed points for " + asked +
                        " facilities. Add candidates, or ask for fewer.");
}

void checkRange(int minCount, int maxCount, int existingCount) {
    if (minCount > maxCount)
        throw Error(Error::Cause::BadArgument, "The smallest count is greater than the largest. Swap them.");
    const int counts = maxCount - minCount + 1;
    if (counts * ((minCount + maxCount) / 2LL + existingCount) > maxSitesInAll)
        throw Error(Error::Cause::OverLimit, "The counts add up to more than " +
                                                 std::to_string(maxSitesInAll) +
                                                 " sites. Compare a narrower range.");
}

void checkLimit(double limit) {
    if (!(limit > 0) || !std::isfinite(limit))
        throw Error(Error::Cause::BadArgument, "The distance must be a number greater than 0.");
}

Error tooManySites() {
    return {Error::Cause::OverLimit,
            "This distance needs more than the limit of " + std::to_string(maxSites) +
                " facilities for one region. Raise the distance, check its unit, or split the region."};
}

void checkSitesToAssess(const std::vector<Point>& sites) {
    if (sites.empty())
        throw Error(Error::Cause::BadArgument, "There are no sites to assess. Give at least one point.");
}

double checkedBound(double bound, double radius) {
    constexpr double measuringError = 1e-6;
    if (bound > radius * (1 + measuringError))
        throw Error(Error::Cause::FailedCheck,
                    "The proven bound is above the measured radius, so one of them is wrong. Reproject the "
                    "region, and report this fault with the input.");
    return std::min(bound, radius);
}

} // namespace facilitycover
