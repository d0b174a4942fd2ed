#include "reading/outlines.h"

#include "support/shapes.h"

#include <qgscurve.h>
#include <qgscurvepolygon.h>
#include <qgsmultisurface.h>

#include <QCoreApplication>

#include <deque>
#include <utility>

namespace facilitycover::plugin {
namespace {

struct LineLengths {
    double closed = 0;
    double open = 0;
    int openLines = 0;
};

/// Null when none of the geometry's lines is closed.
QgsGeometry enclosedByLines(const QgsGeometry& geometry, LineLengths& lengths) {
    auto surfaces = std::make_unique<QgsMultiSurface>();
    for (const QgsGeometry& part : geometry.asGeometryCollection()) {
        const auto* line = dynamic_cast<const QgsCurve*>(part.constGet());
        if (line == nullptr || line->isEmpty())
            continue;
        // CAD rounds the end of an arc, and a height does not open a ring.
        const double gap = line->startPoint().distance(line->endPoint());
        const bool closed =
            gap <= 1e-9 * line->length() && line->numPoints() > (line->hasCurvedSegments() ? 2 : 3);
        (closed ? lengths.closed : lengths.open) += line->length();
        lengths.openLines += closed ? 0 : 1;
        if (!closed)
            continue;
        auto polygon = std::make_unique<QgsCurvePolygon>();
        polygon->setExteriorRing(line->clone());
        surfaces->addGeometry(polygon.release());
    }
    return surfaces->isEmpty() ? QgsGeometry() : QgsGeometry(std::move(surfaces));
}

/// Holds features back until it meets a polygon or the end.
class OutlineReader {
public:
    explicit OutlineReader(const FeatureStream& stream) : next_(stream.next), remarks_(stream.remarks) {}

    bool next(QgsFeature& feature) {
        if (!std::exchange(started_, true))
            lookAhead();
        if (waiting_.empty())
            return !ended_ && next_(feature);
        feature = waiting_.front();
        waiting_.pop_front();
        return true;
    }

private:
    void lookAhead() {
        std::size_t vertices = 0;
        for (QgsFeature feature; next_(feature);) {
            waiting_.push_back(feature);
            vertices += feature.hasGeometry()
                            ? static_cast<std::size_t>(feature.geometry().constGet()->nCoordinates())
                            : 1;
            if (hasPart(feature.geometry(), compat::polygonGeometry) || vertices > maxVertices)
                return;
        }
        ended_ = true;
        closeLines();
    }

    void closeLines() {
        LineLengths lengths;
        std::vector<std::pair<QgsFeature*, QgsGeometry>> outlines;
        int openParts = 0;
        for (QgsFeature& feature : waiting_) {
            const int before = lengths.openLines;
            if (const QgsGeometry area = enclosedByLines(feature.geometry(), lengths); !area.isNull()) {
                outlines.emplace_back(&feature, area);
                openParts += lengths.openLines - before;
            }
        }
        if (outlines.empty() || lengths.closed < lengths.open)
            return;
        for (const auto& [feature, area] : outlines)
            feature->setGeometry(area);
        remarks_->notes << QCoreApplication::translate(
                               "Outlines", "Features whose closed lines are taken as outlines: %L1. One "
                                           "inside another makes no hole.")
                               .arg(outlines.size());
        if (openParts > 0)
            remarks_->warnings << QCoreApplication::translate(
                                      "Outlines",
                                      "Open lines skipped in features that also have closed ones: %L1.")
                                      .arg(openParts);
    }

    std::function<bool(QgsFeature&)> next_;
    std::shared_ptr<Remarks> remarks_;
    std::deque<QgsFeature> waiting_;
    bool started_ = false;
    bool ended_ = false;
};

} // namespace

FeatureStream withOutlines(FeatureStream stream) {
    stream.next = [reader = std::make_shared<OutlineReader>(stream)](QgsFeature& feature) {
        return reader->next(feature);
    };
    return stream;
}

} // namespace facilitycover::plugin
