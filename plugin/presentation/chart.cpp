#include "presentation/chart.h"

#include "presentation/sketch.h"

namespace facilitycover {
namespace {

constexpr double chartWidth = 960, chartHeight = 400;
constexpr double plotLeft = 92, plotRight = 930, plotTop = 22, plotBottom = 344;
constexpr double plotInset = 16;
constexpr double finestLineStep = 0.5; ///< pixels

Html chartText(double x, double y, const QString& anchor, const QString& text) {
    return element("text", {{"x", svgNumber(x)}, {"y", svgNumber(y)}, {"text-anchor", anchor}}, text);
}

Html chartLine(const QString& cssClass, const QString& points) {
    return element("polyline", {{"class", cssClass}, {"points", points}});
}

} // namespace

QPointF Chart::pixel(QPointF value) const {
    return {plotLeft + plotInset +
                (plotRight - plotLeft - 2 * plotInset) * (value.x() - firstX_) / (lastX_ - firstX_),
            plotBottom - (plotBottom - plotTop) * value.y() / greatestY_};
}

void Chart::addTickX(double x, const QString& label) {
    content_ += chartText(pixel({x, 0}).x(), plotBottom + 20, "middle", label);
}

void Chart::addTickY(double y, const QString& label) {
    const double at = pixel({0, y}).y();
    const QString line = 'M' + svgNumber(plotLeft) + ' ' + svgNumber(at) + 'H' + svgNumber(plotRight);
    content_ +=
        element("path", {{"class", "grid"}, {"d", line}}) + chartText(plotLeft - 8, at + 4, "end", label);
}

void Chart::addTitleX(const QString& title) {
    content_ += chartText((plotLeft + plotRight) / 2, plotBottom + 44, "middle", title);
}

void Chart::addLine(const QString& cssClass, const QPolygonF& values, const QString& meaning) {
    QPolygonF line;
    for (const QPointF& value : values)
        line << pixel(value);
    QString points;
    for (const QPointF& at : thinned(line, finestLineStep))
        points += svgNumber(at.x()) + ',' + svgNumber(at.y()) + ' ';
    content_ += chartLine(cssClass, points);
    // The line that matters most is drawn last, and named first.
    legend_ = legendItem(chartLine(cssClass, "-8,0 8,0"), meaning) + legend_;
}

void Chart::addDot(QPointF value, const QString& tip) {
    const QPointF at = pixel(value);
    content_ += element("circle",
                        {{"class", "dot"}, {"cx", svgNumber(at.x())}, {"cy", svgNumber(at.y())}, {"r", "4"}},
                        element("title", {}, tip));
}

void Chart::addLabel(QPointF value, const QString& text) {
    const QPointF at = pixel(value);
    content_ += chartText(at.x() - 8, at.y() - 8, "end", text);
}

Html Chart::html(const QString& description) const {
    return picture(chartWidth, chartHeight, description, content_, legend_);
}

} // namespace facilitycover
