#include "presentation/service_map.h"

#include "presentation/report_sections.h"
#include "presentation/site_colours.h"

#include <QLineF>

#include <cmath>

namespace facilitycover {
namespace {

/// For each square step of the resolution. At 1,500 steps they make about 1.5 MB and 0.3 MB.
constexpr double edgesPerSquareStep = 0.09;
constexpr double customersPerSquareStep = 0.009;
constexpr double finestRoadStep = 0.25; ///< pixels

/// What is drawn in each of the colours, as the data of an SVG path.
using PathsByColour = std::array<QString, siteColours.size()>;

/// In pixels. On a world map, a line is broken where it leaves by one edge and comes back by the other.
LineGroups inPixels(const LineGroups& groups, const MapView& view) {
    LineGroups result;
    for (const std::vector<QPolygonF>& lines : groups) {
        std::vector<QPolygonF>& drawn = result.emplace_back();
        for (const QPolygonF& line : lines) {
            drawn.emplace_back();
            for (const QPointF& position : line) {
                const QPointF at = view.pixel(position);
                if (view.isWorld() && !drawn.back().isEmpty() &&
                    std::abs(at.x() - drawn.back().last().x()) > MapView::width / 2)
                    drawn.emplace_back();
                drawn.back() << at;
            }
        }
    }
    return result;
}

/// Whole numbers, each from the last, take a third of the room of coordinates.
QString compactPath(const std::vector<QPolygonF>& lines) {
    QString data;
    QPointF last;
    for (const QPolygonF& line : lines) {
        for (int k = 0; k < line.size(); ++k) {
            data += k > 0 ? ' ' : data.isEmpty() ? 'M' : 'm';
            // What follows an absolute move would be absolute too.
            if (k == 1 && &line == &lines.front())
                data += 'l';
            data += QString::number(qRound64(line[k].x() - last.x())) + ' ' +
                    QString::number(qRound64(line[k].y() - last.y()));
            last = line[k];
        }
    }
    return data;
}

Html stroked(const QString& data, const QString& colour = {}) {
    return data.isEmpty() ? Html() : element("path", {{"stroke", colour}, {"d", data}});
}

Html strokedInColours(const PathsByColour& paths) {
    Html drawn;
    for (std::size_t k = 0; k < paths.size(); ++k)
        drawn += stroked(paths[k], siteColours[k]);
    return drawn;
}

/// Lines of `width` pixels, whose coordinates are in steps.
Html strokes(const QString& cssClass, double width, const Html& content, double step = 1) {
    if (content.isEmpty())
        return {};
    return element("g",
                   {{"class", cssClass},
                    {"stroke-width", QString::number(width / step, 'g', 3)},
                    {"transform", step == 1 ? QString() : "scale(" + QString::number(step) + ')'}},
                   content);
}

/// WebKit draws no line of length 0.
QString dotAt(QPointF pixel) {
    return 'M' + svgNumber(pixel.x()) + ' ' + svgNumber(pixel.y()) + "h.1";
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
        // With demand, a road beyond the limit matters to no one.
        if (sketch.demandCount == 0)
            beyond_ = fit(sketch.beyond);
        demand_ = sampleOf(sketch.demand, most(customersPerSquareStep));

        for (std::size_t site = 0; site + 1 < roads_.groups.size(); ++site) {
            for (const QPolygonF& line : roads_.groups[site]) {
                for (int k = 0; k < line.size(); ++k) {
                    territories_.at(site).box.add(
                        Point{line[k].x() * roads_.step, line[k].y() * roads_.step});
                    ink_ += k > 0 ? QLineF(line[k - 1], line[k]).length() * roads_.step : 0;
                }
            }
        }
        for (ServiceSketch::Customer& customer : demand_) {
            customer.position = view.pixel(customer.position);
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
        const double width = std::clamp(inkShare * MapView::width * view_.height() / (ink_ + 1), 0.55, 1.3);
        const QString sample = QStringLiteral("M-7 3L7-3");
        PathsByColour paths;
        for (std::size_t site = 0; site + 1 < roads_.groups.size(); ++site)
            paths.at(colourOf(site)) += compactPath(roads_.groups[site]);
        const QString look = demand_.empty() ? "roads" : "roads faint";
        map.add(strokes(look, width, strokedInColours(paths), roads_.step),
                strokes(look, 2, stroked("M-7 3L0 0", siteColours[0]) + stroked("M0 0L7-3", siteColours[1])),
                Report::tr("Roads, in their site's colour"));
        if (!beyond_.groups.empty())
            map.add(strokes("roads beyond", width + 0.3, stroked(compactPath(beyond_.groups.front())),
                            beyond_.step),
                    strokes("roads beyond", 2, stroked(sample)), beyondText());
        map.add(
            strokes("roads unreached", width + 0.5, stroked(compactPath(roads_.groups.back())), roads_.step),
            strokes("roads unreached", 2, stroked(sample)), Report::tr("Roads without a site"));
    }

    void addDemand(MapLayers& map) const {
        PathsByColour dots;
        QString beyond, unreached;
        for (const ServiceSketch::Customer& customer : demand_) {
            if (customer.site < 0) {
                unreached += crossAt(customer.position);
                continue;
            }
            dots.at(colourOf(static_cast<std::size_t>(customer.site))) += dotAt(customer.position);
            if (customer.isBeyond)
                beyond += dotAt(customer.position);
        }
        const double size = std::clamp(160 / std::sqrt(demand_.size() + 1.0), 2.0, 7.0);
        map.add(strokes("demand beyond", size + 4, stroked(beyond)),
                strokes("demand beyond", 10, stroked(dotAt({}))), beyondText());
        const std::size_t count = entry_.serviceSketch.demandCount;
        map.add(strokes("demand", size, strokedInColours(dots)),
                strokes("demand", 6,
                        stroked(dotAt({-4, 2}), siteColours[0]) + stroked(dotAt({4, -2}), siteColours[1])),
                demand_.size() < count ? Report::tr("Demand, in its site's colour (%L1 of %L2 points)")
                                             .arg(demand_.size())
                                             .arg(count)
                                       : Report::tr("Demand, in its site's colour"));
        map.add(strokes("demand unreached", 1.8, stroked(unreached)),
                strokes("demand unreached", 1.8, stroked(crossAt({}))), Report::tr("Unreached demand"));
    }

private:
    std::size_t colourOf(std::size_t site) const {
        return static_cast<std::size_t>(territories_.at(site).colour);
    }
    QString beyondText() const {
        return Report::tr("Beyond %1")
            .arg(readableCost(entry_.maxDistance.value_or(0), figuresOf(entry_).unit()));
    }

    const MapView& view_;
    const ReportEntry& entry_;
    GridLines roads_;
    GridLines beyond_;
    std::vector<ServiceSketch::Customer> demand_; ///< in pixels
    std::vector<Territory> territories_;
    double ink_ = 0; ///< the roads' length in pixels
};

} // namespace

void addService(MapLayers& map, const MapView& view, const ReportEntry& entry, double resolution) {
    const ServicePainter painter(view, entry, resolution);
    painter.addRoads(map);
    painter.addDemand(map);
}

} // namespace facilitycover
