#include "presentation/report_map.h"

#include "presentation/map_view.h"
#include "presentation/readable.h"
#include "presentation/report_sections.h"
#include "presentation/rules_map.h"
#include "presentation/service_map.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace facilitycover {
namespace {

/// With more than these, the marks would hide the map.
constexpr int mostLabels = 120;
constexpr int mostNames = 30;
constexpr int longestName = 40;
constexpr int mostBuffers = 12000;
constexpr int mostOverviewSites = 1500;

constexpr std::array<const char*, 5> shades = {"#eef5fb", "#c6def1", "#92c0e3", "#5b9bd0", "#2c6fad"};

QString moveTo(QPointF pixel) {
    return 'M' + svgNumber(pixel.x()) + ' ' + svgNumber(pixel.y());
}

Html siteMark(QPointF pixel, double size, bool existing) {
    if (!existing)
        return element("circle",
                       {{"cx", svgNumber(pixel.x())}, {"cy", svgNumber(pixel.y())}, {"r", svgNumber(size)}});
    const QString side = svgNumber(2 * size);
    return element(
        "path", {{"d", moveTo(pixel - QPointF(size, size)) + 'h' + side + 'v' + side + "h-" + side + 'z'}});
}

/// Goes to the side of the pixel that is free of the map's edge and of the labels `taken`. Where neither is,
/// the name is left to the table.
Html siteLabel(QPointF pixel, double gap, int number, const QString& name, std::vector<QRectF>& taken) {
    constexpr double letterWidth = 8, lineHeight = 13;
    const QString bare = QString::number(number);
    const auto label = [&](const QString& text, bool onRight) {
        return element("text",
                       {{"x", svgNumber(pixel.x() + (onRight ? gap : -gap))},
                        {"y", svgNumber(pixel.y())},
                        {"text-anchor", onRight ? "" : "end"}},
                       text);
    };
    if (name.isEmpty() || name.size() > longestName)
        return label(bare, true);
    const double width = letterWidth * static_cast<double>(bare.size() + 1 + name.size());
    for (const bool onRight : {true, false}) {
        const QRectF box(pixel.x() + (onRight ? gap : -gap - width), pixel.y() - lineHeight, width,
                         lineHeight);
        if (box.left() > 0 && box.right() < MapView::width &&
            std::none_of(taken.begin(), taken.end(),
                         [&](const QRectF& other) { return other.intersects(box); })) {
            taken.push_back(box);
            return label(bare + ' ' + name, onRight);
        }
    }
    return label(bare, true);
}

Html worstMark(QPointF pixel) {
    return element("path", {{"class", "worst"}, {"d", moveTo(pixel) + "m0-7l7 12h-14z"}});
}

bool isByRoad(const ReportEntry& entry) {
    return entry.service && entry.service->byRoad;
}

void addSites(MapLayers& map, const MapView& view, const ReportEntry& entry, const Headway& headway) {
    // By road, the radius is no distance on the map, and demand may be in a few corners of it.
    const double spacing = entry.service ? view.height() / std::sqrt(entry.cover.sites.size() + 1.0) / 2
                                         : view.pixels(entry.cover.radius);
    const double size = std::clamp(spacing / 5, 0.8, 5.5);
    const QString crowding = size < 3 ? " dense" : "";
    // Among dots of demand, one more coloured dot would be lost.
    const bool amongDots = !entry.serviceSketch.demand.empty();
    const QString newLook = amongDots ? "new ringed" : "new";
    Html added, existing, labels;
    const bool showsNames = entry.names.size() - entry.names.count(QString()) <= mostNames;
    std::vector<QRectF> taken;
    int number = 0;
    for (const Site& site : entry.cover.sites) {
        headway(number++ / static_cast<double>(entry.cover.sites.size()));
        const std::optional<QPointF> position = sketchPosition(site.position, entry.crs);
        if (!position)
            continue;
        const QPointF at = view.pixel(*position);
        (site.existing ? existing : added) += siteMark(at, size, site.existing);
        const QString name = showsNames ? entry.names.value(number - 1) : QString();
        if (entry.cover.sites.size() <= mostLabels || !name.isEmpty())
            labels += siteLabel(at - QPointF(0, size), size + (amongDots ? 3 : 1), number, name, taken);
    }
    if (!existing.isEmpty())
        map.add(group("existing" + crowding, existing), group("existing", siteMark({}, 5, true)),
                Report::tr("Existing site"));
    if (!added.isEmpty())
        map.add(group(newLook + crowding, added), group(newLook, siteMark({}, 5.5, false)),
                Report::tr("New site"));
    map.content += entry.service ? group("bold", labels) : labels;
}

/// The palest is for no shortfall at all, and the others are equal steps from there to the worst.
std::size_t shadeOf(double shortfall, double worst) {
    constexpr double rounding = 1e-9;
    const double share = worst > 0 ? shortfall / worst : 0;
    return share > rounding ? static_cast<std::size_t>(std::ceil(share * (shades.size() - 1))) : 0;
}

} // namespace

QPolygonF sitePositions(const ReportEntry& entry, bool existing) {
    QPolygonF positions;
    for (std::size_t k = 0; k < entry.cover.sites.size(); ++k) {
        const Site& site = entry.cover.sites[k];
        const bool serves = site.reach > 0 || (k < entry.loads.size() && entry.loads[k] > 0);
        if (site.existing != existing || (existing && !serves))
            continue;
        if (const std::optional<QPointF> position = sketchPosition(site.position, entry.crs))
            positions << *position;
    }
    return positions;
}

Html coverMap(const ReportEntry& entry, double resolution, const Headway& headway) {
    const bool onGround = entry.crs.has_value();
    const Sketch outline = sketch(entry.shape, entry.crs, resolution);
    const QPolygonF sites = sitePositions(entry, true) + sitePositions(entry, false);
    // Beside gaps, only discs of the distance that made them explain the picture.
    const bool showsGaps = entry.gaps && entry.maxDistance;
    const bool isOfRadius = entry.cover.goal == Goal::Radius;
    const bool showsDiscs = !isByRoad(entry) && (isOfRadius || entry.maxDistance);
    const double radius = showsGaps || !isOfRadius ? entry.maxDistance.value_or(0) : entry.cover.radius;
    const Unit unit = figuresOf(entry).unit();
    const MapView view(onGround, outline, sites, showsDiscs ? std::min(radius, entry.cover.radius) : 0,
                       [&](double share) { headway(share / 2); });

    MapLayers map;
    // Roads or demand need no region, and the outline is then only drawn around them.
    if (entry.service)
        map.addArea("land pale", view.path(outline), Report::tr("Area of the study"));
    else
        map.addArea("land", view.path(outline), Report::tr("Region"));
    const RuleLayers rules = drawRules(view, entry, resolution);
    map.add(rules.ground);
    if (showsDiscs && sites.size() <= mostBuffers && radius <= 2 * entry.cover.radius) {
        Html discs;
        for (const QPointF& site : sites)
            discs += view.disc(site, radius);
        const QString look = entry.service ? "buffer pale" : "buffer";
        map.add(group(look, discs), group(look, siteMark({}, 7, false)),
                Report::tr("Within %1 of a site").arg(readableCost(radius, unit, Rounding::Up)));
    }
    if (showsGaps && !entry.service) {
        QString gaps;
        for (const Piece& gap : entry.gaps->pieces)
            gaps += view.path(sketch(gap.shape, entry.crs, resolution));
        map.addArea("gap", gaps, Report::tr("Beyond the distance"));
    }
    if (entry.service)
        addService(map, view, entry, resolution);
    map.add(rules.candidates);
    addSites(map, view, entry, [&](double share) { headway((1 + share) / 2); });
    if (const std::optional<QPointF> worst = sketchPosition(entry.cover.worst, entry.crs))
        map.add(worstMark(view.pixel(*worst)), worstMark({}), Report::tr("Worst-served point"));
    return picture(MapView::width, view.height(), Report::tr("Map of the region and its sites"),
                   map.content + view.scaleBar(), map.legend);
}

Html overviewMap(const std::vector<const OverviewRegion*>& regions, bool onGround) {
    Sketch outlines;
    QPolygonF existingSites, newSites;
    for (const OverviewRegion* region : regions) {
        outlines.insert(outlines.end(), region->outline.begin(), region->outline.end());
        existingSites += region->existingSites;
        newSites += region->newSites;
    }
    const QPolygonF sites = existingSites + newSites;
    const MapView view(onGround, outlines, sites, 0);

    double worst = 0;
    for (const OverviewRegion* region : regions)
        worst = std::max(worst, region->shortfall.value);
    std::array<Figure, shades.size()> tops;
    std::array<Html, shades.size()> classes;
    for (const OverviewRegion* region : regions) {
        const QString tip = region->name + ": " + region->shortfall.text;
        const std::size_t shade = shadeOf(region->shortfall.value, worst);
        if (region->shortfall.value >= tops.at(shade).value)
            tops.at(shade) = region->shortfall;
        classes.at(shade) += element("path", {{"d", view.path(region->outline)}}, element("title", {}, tip));
    }
    MapLayers map;
    for (std::size_t i = 0; i < shades.size(); ++i)
        if (!classes[i].isEmpty())
            map.add(element("g", {{"class", "shaded"}, {"fill", shades[i]}}, classes[i]),
                    swatch("shaded", shades[i]), Report::tr("%1 up to %2").arg(tops[i].label, tops[i].text));
    for (const bool existing : {true, false}) {
        Html marks;
        for (const QPointF& site : existing ? existingSites : newSites)
            marks += siteMark(view.pixel(site), sites.size() <= mostLabels ? 3 : 1.6, existing);
        const QString look = existing ? "existing" : "new";
        if (!marks.isEmpty() && sites.size() <= mostOverviewSites)
            map.add(group(look + " dense", marks), group(look, siteMark({}, 4, existing)),
                    existing ? Report::tr("Existing site") : Report::tr("New site"));
    }
    return picture(MapView::width, view.height(), Report::tr("Map of all regions"),
                   map.content + view.scaleBar(), map.legend);
}

} // namespace facilitycover
