#include "presentation/strokes.h"

#include <cmath>

namespace facilitycover {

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

Html stroked(const QString& data, const QString& colour) {
    return data.isEmpty() ? Html() : element("path", {{"stroke", colour}, {"d", data}});
}

Html strokes(const QString& cssClass, double width, const Html& content, double step) {
    if (content.isEmpty())
        return {};
    return element("g",
                   {{"class", cssClass},
                    {"stroke-width", QString::number(width / step, 'g', 3)},
                    {"transform", step == 1 ? QString() : "scale(" + QString::number(step) + ')'}},
                   content);
}

QString dotAt(QPointF pixel) {
    return 'M' + svgNumber(pixel.x()) + ' ' + svgNumber(pixel.y()) + "h.1";
}

} // namespace facilitycover
