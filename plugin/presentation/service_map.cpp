#include "presentation/service_map.h"

#include "presentation/goal_figures.h"
#include "presentation/report_sections.h"
#include "presentation/site_colours.h"
#include "presentation/strokes.h"

#include <QLineF>

#include <cmath>
#include <functional>
#include <map>

namespace facilitycover {
namespace {

/// For each square step of the resolution. At 1,500 steps they make about 1.5 MB, 0.3 MB and 0.05 MB.
constexpr double edgesPerSquareStep = 0.09;
constexpr double customersPerSquareStep = 0.009;
constexpr double linksPerSquareStep = 0.0009;
constexpr double finestRoadStep = 0.25; ///< pixels

/// What is drawn in each of the colours, as the data of an SVG path.
using PathsByColour = std::array<QString, siteColours.size()>;

/// In pixels.
double lengthOf(const GridLines& grid) {
    double steps = 0;
    for (const std::vector<QPolygonF>& lines : grid.groups)
        for (const QPolygonF& line : lines)
            for (int k = 1; k < line.size(); ++k)
                steps += QLineF(line[k - 1], line[k]).length();
    return steps * grid.step;
}

Html strokedInColours(const PathsByColour& paths) {
    Html drawn;
    for (std::size_t k = 0; k < paths.size(); ++k)
        drawn += stroked(paths[k], siteColours[k]);
    return drawn;
}

QString crossAt(QPointF pixel) {
    return 'M' + svgNumber(pixel.x() - 3) + ' ' + svgNumber(pixel.y() - 3) + "l6 6m0-6l-6 6";
}

class ServicePainter {
public:
    ServicePainter(const MapView& view, const ReportEntry& entry, double resolution)
        : view_(view), entry_(entry), territories_(entry.cover.sites.size()) {
        const ServiceSketch& sketch = entry.serviceSketch;
        const auto most = [&](double share) {
            return static_cast<std::size_t>(share * resolution * resolution);
        };
        const auto fit = [&](const LineGroups& lines) {
            return onGrid(inPixels(lines, view), finestRoadStep, most(edgesPerSquareStep));
        };
        roads_ = fit(sketch.roads);
        beyond_ = fit(sketch.beyond);
        strays_ = fit(sketch.strays);
        demand_ = sketch.demand;
        for (ServiceSketch::Customer& customer : demand_)
            customer.position = view.pixel(customer.position);
        demand_ = gathered(demand_, most(customersPerSquareStep));
        linked_ = gathered(demand_, most(linksPerSquareStep));

        for (std::size_t site = 0; site + 1 < roads_.groups.size(); ++site)
            for (const QPolygonF& line : roads_.groups[site])
                for (const QPointF& vertex : line)
                    territories_.at(site).box.add(Point{vertex.x() * roads_.step, vertex.y() * roads_.step});
        for (const ServiceSketch::Customer& customer : demand_) {
            if (customer.site >= 0)
                territories_.at(static_cast<std::size_t>(customer.site))
                    .box.add(Point{customer.position.x(), customer.position.y()});
        }
        colourTerritories(territories_);
    }

    void addRoads(MapLayers& map) const {
        if (roads_.groups.empty())
            return;
        // Roads are as wide as lets them cover this share of the picture.
        constexpr double inkShare = 0.09;
        const double length = lengthOf(roads_) + lengthOf(beyond_) + 1;
        const double width = std::clamp(inkShare * MapView::width * view_.height() / length, 0.55, 1.3);
        PathsByColour paths;
        for (std::size_t site = 0; site + 1 < roads_.groups.size(); ++site)
            paths.at(colourOf(site)) += compactPath(roads_.groups[site]);
        const QString look = demand_.empty() ? "roads" : "roads faint";
        map.add(strokes(look, width, strokedInColours(paths), roads_.step),
                strokes(look, 2, stroked("M-7 3L0 0", siteColours[0]) + stroked("M0 0L7-3", siteColours[1])),
                Report::tr("Roads, in their site's colour"));
        const auto addKind = [&](const QString& kind, const GridLines& lines, double more,
                                 const QString& meaning) {
            if (!lines.groups.empty())
                map.add(strokes(kind, width + more, stroked(compactPath(lines.groups.back())), lines.step),
                        strokes(kind, 2, stroked("M-7 3L7-3")), meaning);
        };
        // With demand, red is kept for the people who are not served.
        if (demand_.empty())
            addKind("roads beyond", beyond_, 0.3, Report::tr("Beyond %1").arg(limitText()));
        else
            addKind("roads idle", beyond_, 0, Report::tr("Roads beyond %1").arg(limitText()));
        addKind("roads unreached", roads_, 0.5, Report::tr("Roads without a site"));
        addKind("roads stray", strays_, demand_.empty() ? 0.3 : 0, Report::tr("Stray roads, left out"));
    }

    void addLinks(MapLayers& map) const {
        std::vector<std::optional<QPointF>> sites;
        for (const Site& site : entry_.cover.sites) {
            const std::optional<QPointF> position = sketchPosition(site.position, entry_.crs);
            sites.push_back(position ? std::optional(view_.pixel(*position)) : std::nullopt);
        }
        std::array<std::vector<QPolygonF>, siteColours.size()> lines;
        for (const ServiceSketch::Customer& customer : linked_) {
            const auto site = static_cast<std::size_t>(customer.site);
            if (customer.site < 0 || customer.isBeyond || !sites.at(site))
                continue;
            // On a world map, a link across the edge would cross the whole map instead.
            if (!view_.isWorld() || std::abs(sites[site]->x() - customer.position.x()) < MapView::width / 2)
                lines.at(colourOf(site))
                    .push_back(QPolygonF() << inLinkSteps(*sites[site]) << inLinkSteps(customer.position));
        }
        PathsByColour paths;
        std::transform(lines.begin(), lines.end(), paths.begin(), compactPath);
        const double width = std::clamp(20 / std::sqrt(linked_.size() + 1.0), 0.5, 1.5);
        map.add(strokes("links", width, strokedInColours(paths), linkStep),
                strokes("links", 2, stroked("M-7 6L6-5L-7-2", siteColours[0])),
                linked_.size() < entry_.serviceSketch.demandCount
                    ? Report::tr("Links to the sites, one for each group of points")
                    : Report::tr("Links to the sites"));
    }

    void addDemand(MapLayers& map) const {
        double weight = 0;
        for (const ServiceSketch::Customer& customer : demand_)
            weight += customer.weight;
        const auto count = static_cast<double>(demand_.size());
        const double usualSize = std::clamp(190 / std::sqrt(count + 1), 2.0, 9.0);
        // By size, in steps of half a pixel. The large ones lie below.
        std::map<double, PathsByColour, std::greater<>> served;
        std::map<double, QString, std::greater<>> beyond;
        QString unreached;
        for (const ServiceSketch::Customer& customer : demand_) {
            const double size =
                std::round(2 * std::clamp(usualSize * std::sqrt(customer.weight / weight * count), 1.0,
                                          4 * usualSize)) /
                2;
            if (customer.site < 0)
                unreached += crossAt(customer.position);
            else if (customer.isBeyond)
                beyond[size] += dotAt(customer.position);
            else
                served[size].at(colourOf(static_cast<std::size_t>(customer.site))) +=
                    dotAt(customer.position);
        }
        Html servedDots, beyondDots;
        for (const auto& [size, paths] : served)
            servedDots += strokes("demand", size, strokedInColours(paths));
        for (const auto& [size, path] : beyond)
            beyondDots += strokes("demand beyond", size, stroked(path));
        map.add(servedDots,
                strokes("demand", 8, stroked(dotAt({-3, 2}), siteColours[0])) +
                    strokes("demand", 4, stroked(dotAt({5, -3}), siteColours[1])),
                served.size() > 1 ? Report::tr("Demand, sized by weight, in its site's colour")
                                  : Report::tr("Demand, in its site's colour"));
        map.add(beyondDots, strokes("demand beyond", 8, stroked(dotAt({}))),
                Report::tr("Demand beyond %1").arg(limitText()));
        map.add(strokes("demand unreached", 1.8, stroked(unreached)),
                strokes("demand unreached", 1.8, stroked(crossAt({}))), Report::tr("Unreached demand"));
        if (demand_.size() < entry_.serviceSketch.demandCount)
            map.legend +=
                element("span", {{"class", "aside"}},
                        Report::tr("The map gathers %L1 points into %L2 dots. The figures are of all points.")
                            .arg(entry_.serviceSketch.demandCount)
                            .arg(demand_.size()));
    }

private:
    static constexpr double linkStep = 0.5; ///< pixels
    static QPointF inLinkSteps(QPointF pixel) { return (pixel / linkStep).toPoint(); }

    std::size_t colourOf(std::size_t site) const {
        return static_cast<std::size_t>(territories_.at(site).colour);
    }
    QString limitText() const { return readableLimit(figuresOf(entry_)); }

    const MapView& view_;
    const ReportEntry& entry_;
    GridLines roads_;
    GridLines beyond_;
    GridLines strays_;
    std::vector<ServiceSketch::Customer> demand_; ///< in pixels
    std::vector<ServiceSketch::Customer> linked_; ///< the same, gathered into fewer
    std::vector<Territory> territories_;
};

} // namespace

void addService(MapLayers& map, const MapView& view, const ReportEntry& entry, double resolution) {
    const ServicePainter painter(view, entry, resolution);
    painter.addRoads(map);
    painter.addLinks(map);
    painter.addDemand(map);
}

} // namespace facilitycover
