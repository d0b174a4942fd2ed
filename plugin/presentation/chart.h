#pragma once

#include "presentation/html.h"

#include <QPolygonF>

namespace facilitycover {

/// A line chart. Values rise from 0, so that differences are seen in proportion.
class Chart {
public:
    Chart(double firstX, double lastX, double greatestY)
        : firstX_(firstX), lastX_(lastX), greatestY_(greatestY) {}

    void addTickX(double x, const QString& label);
    /// With a line of the grid.
    void addTickY(double y, const QString& label);
    void addTitleX(const QString& title);

    /// Vertices that the eye could not tell apart are dropped.
    void addLine(const QString& cssClass, const QPolygonF& values, const QString& meaning);
    void addDot(QPointF value, const QString& tip);
    /// Above a point and to its left, where a rising line leaves room.
    void addLabel(QPointF value, const QString& text);

    Html html(const QString& description) const;

private:
    QPointF pixel(QPointF value) const;

    double firstX_, lastX_, greatestY_;
    Html content_, legend_;
};

} // namespace facilitycover
