#include "presentation/count_curve.h"

#include "presentation/chart.h"
#include "presentation/readable.h"
#include "presentation/report.h"

#include <algorithm>

namespace facilitycover {

Html countCurve(const std::vector<CoverFigures>& outcomes) {
    constexpr int mostDots = 100;
    const Unit unit = outcomes.front().unit();
    const int firstCount = outcomes.front().newSites, lastCount = outcomes.back().newSites;
    QPolygonF radii, bounds;
    double greatestRadius = 0;
    for (const CoverFigures& outcome : outcomes) {
        radii << QPointF(outcome.newSites, outcome.radius);
        bounds << QPointF(outcome.newSites, outcome.bound);
        greatestRadius = std::max(greatestRadius, outcome.radius);
    }
    if (!(greatestRadius > 0))
        return {};

    Chart chart(firstCount, lastCount, greatestRadius);
    const double distanceStep = roundStepBelow(greatestRadius / 4);
    for (int i = 0; i * distanceStep <= greatestRadius; ++i)
        chart.addTickY(i * distanceStep, readableCost(i * distanceStep, unit));
    const auto countStep = static_cast<int>(roundStepBelow(std::max(1.0, (lastCount - firstCount) / 10.0)));
    for (int count = firstCount; count <= lastCount; ++count)
        if (count % countStep == 0)
            chart.addTickX(count, QString::number(count));
    chart.addTitleX(Report::tr("New sites"));
    chart.addLine("bound", bounds, Report::tr("Proven bound: no placement does better"));
    chart.addLine("curve", radii, Report::tr("Radius"));
    for (int k = 0; radii.size() <= mostDots && k < radii.size(); ++k)
        chart.addDot(radii[k],
                     QString::number(radii[k].x()) + ": " + readableCost(radii[k].y(), unit, Rounding::Up));
    return chart.html(Report::tr("Chart of the radius against the number of new sites"));
}

} // namespace facilitycover
