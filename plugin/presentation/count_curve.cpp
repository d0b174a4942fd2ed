#include "presentation/count_curve.h"

#include "presentation/readable.h"
#include "presentation/report.h"

#include <algorithm>

namespace facilitycover {
namespace {

constexpr double chartWidth = 960, chartHeight = 400;
constexpr double plotLeft = 92, plotRight = 930, plotTop = 22, plotBottom = 344;
constexpr std::size_t mostDots = 100;

/// Where counts and distances are on the chart. Distances start at 0, so that gains are seen in proportion.
struct Axes {
    int firstCount;
    int lastCount;
    double greatestRadius;

    double x(int count) const {
        return plotLeft + 16 + (plotRight - plotLeft - 32) * (count - firstCount) / (lastCount - firstCount);
    }
    double y(double distance) const {
        return plotBottom - (plotBottom - plotTop) * distance / greatestRadius;
    }
};

Html axisLabel(double x, double y, const QString& anchor, const QString& text) {
    return element("text", {{"x", svgNumber(x)}, {"y", svgNumber(y)}, {"text-anchor", anchor}}, text);
}

Html drawAxes(const Axes& axes, Unit unit) {
    Html drawing;
    const double distanceStep = roundStepBelow(axes.greatestRadius / 4);
    for (int i = 0; i * distanceStep <= axes.greatestRadius; ++i) {
        const double y = axes.y(i * distanceStep);
        const QString line = 'M' + svgNumber(plotLeft) + ' ' + svgNumber(y) + 'H' + svgNumber(plotRight);
        drawing += element("path", {{"class", "grid"}, {"d", line}});
        drawing += axisLabel(plotLeft - 8, y + 4, "end", readableCost(i * distanceStep, unit));
    }
    const auto countStep =
        static_cast<int>(roundStepBelow(std::max(1.0, (axes.lastCount - axes.firstCount) / 10.0)));
    for (int count = axes.firstCount; count <= axes.lastCount; ++count)
        if (count % countStep == 0)
            drawing += axisLabel(axes.x(count), plotBottom + 20, "middle", QString::number(count));
    return drawing +
           axisLabel((plotLeft + plotRight) / 2, plotBottom + 44, "middle", Report::tr("New sites"));
}

Html curveLine(const QString& cssClass, const QString& points) {
    return element("polyline", {{"class", cssClass}, {"points", points}});
}

} // namespace

Html countCurve(const std::vector<CoverFigures>& outcomes) {
    const Unit unit = outcomes.front().unit();
    Axes axes{outcomes.front().newSites, outcomes.back().newSites, 0};
    for (const CoverFigures& outcome : outcomes)
        axes.greatestRadius = std::max(axes.greatestRadius, outcome.radius);
    if (!(axes.greatestRadius > 0))
        return {};

    QString radii, bounds;
    Html dots;
    for (const CoverFigures& outcome : outcomes) {
        const QString x = svgNumber(axes.x(outcome.newSites)), y = svgNumber(axes.y(outcome.radius));
        radii += x + ',' + y + ' ';
        bounds += x + ',' + svgNumber(axes.y(outcome.bound)) + ' ';
        const QString tip =
            QString::number(outcome.newSites) + ": " + readableCost(outcome.radius, unit, Rounding::Up);
        if (outcomes.size() <= mostDots)
            dots += element("circle", {{"class", "dot"}, {"cx", x}, {"cy", y}, {"r", "4"}},
                            element("title", {}, tip));
    }
    return picture(
        chartWidth, chartHeight, Report::tr("Chart of the radius against the number of new sites"),
        drawAxes(axes, unit) + curveLine("bound", bounds) + curveLine("radius", radii) + dots,
        legendItem(curveLine("radius", "-8,0 8,0"), Report::tr("Radius")) +
            legendItem(curveLine("bound", "-8,0 8,0"), Report::tr("Proven bound: no placement does better")));
}

} // namespace facilitycover
