#include "presentation/site_colours.h"

#include <qgsrectangle.h>
#include <qgsspatialindex.h>

#include <cmath>

namespace facilitycover {
namespace {

/// So many of the nearest territories are looked at, which is enough to meet every colour.
constexpr int neighbours = 4 * static_cast<int>(siteColours.size());

/// The distance between two boxes' middles, for their size: under 1 for boxes that meet.
double remoteness(const Box& a, const Box& b) {
    const double across = std::abs(a.middle().x - b.middle().x), up = std::abs(a.middle().y - b.middle().y);
    // A territory of one point is as large as its distance makes it seem.
    const double least = std::hypot(across, up) / neighbours;
    return least > 0 ? std::max(across / (least + (a.width() + b.width()) / 2),
                                up / (least + (a.height() + b.height()) / 2))
                     : 0;
}

} // namespace

void colourTerritories(std::vector<Territory>& territories) {
    const auto hasPlace = [&](std::size_t k) { return territories[k].box.width() >= 0; };
    const auto middleOf = [&](std::size_t k) {
        return QgsPointXY(territories[k].box.middle().x, territories[k].box.middle().y);
    };
    QgsSpatialIndex coloured;
    const auto enter = [&](std::size_t k) {
        coloured.addFeature(static_cast<QgsFeatureId>(k), QgsRectangle(middleOf(k), middleOf(k)));
    };
    for (std::size_t k = 0; k < territories.size(); ++k)
        if (territories[k].colour >= 0 && hasPlace(k))
            enter(k);

    for (std::size_t k = 0; k < territories.size(); ++k) {
        Territory& territory = territories[k];
        if (territory.colour >= 0)
            continue;
        territory.colour = static_cast<int>(k % siteColours.size());
        if (!hasPlace(k))
            continue;
        std::array<double, siteColours.size()> nearest{};
        nearest.fill(std::numeric_limits<double>::infinity());
        for (const QgsFeatureId id : coloured.nearestNeighbor(middleOf(k), neighbours)) {
            const Territory& other = territories[static_cast<std::size_t>(id)];
            double& least = nearest.at(static_cast<std::size_t>(other.colour));
            least = std::min(least, remoteness(territory.box, other.box));
        }
        territory.colour =
            static_cast<int>(std::max_element(nearest.begin(), nearest.end()) - nearest.begin());
        enter(k);
    }
}

} // namespace facilitycover
