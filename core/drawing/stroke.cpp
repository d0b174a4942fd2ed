#include "drawing/stroke.h"

namespace facilitycover {
namespace {

constexpr int maxDivisions = 24;
/// How closely a break is found, as a share of the tolerance.
constexpr double breakShare = 1.0 / 4;

class Pen {
public:
    Pen(const Sheet& sheet, const Curve& curve) : sheet_(sheet), curve_(curve) {}

    std::vector<Stroke> draw() {
        last_ = sample(0, curve_.at(0));
        if (last_.point)
            strokes_.push_back({{{*last_.point}}});
        for (int step = 1; step <= curve_.steps; ++step) {
            const double t = static_cast<double>(step) / curve_.steps;
            drawTo(sample(t, curve_.at(t)), 0);
        }
        return std::move(strokes_);
    }

private:
    struct Sample {
        double t = 0;
        LonLat position;
        std::optional<Point> point;
    };

    Sample sample(double t, LonLat position) const { return {t, position, sheet_.place(position)}; }

    /// The periods to add to the next point to bring it nearest to the last.
    int turnsTo(Point next) const {
        return sheet_.period() > 0
                   ? static_cast<int>(std::lround((last_.point->x - next.x) / sheet_.period()))
                   : 0;
    }

    /// How far from `expected` a straight line on the sheet would be half way, in metres.
    double strayTo(const Sample& next, LonLat expected) const {
        if (!last_.point || !next.point)
            return infinity;
        const Point end{next.point->x + turnsTo(*next.point) * sheet_.period(), next.point->y};
        const std::optional<LonLat> middle = sheet_.ground(between(*last_.point, end, 0.5));
        return middle ? roughMetres(*middle, expected) : infinity;
    }

    void drawTo(const Sample& next, int depth) {
        const double t = (last_.t + next.t) / 2;
        const LonLat middle = curve_.at(t);
        const double stray = strayTo(next, middle);
        const double tolerance = curve_.toleranceBetween
                                     ? std::min(curve_.tolerance, curve_.toleranceBetween(last_.t, next.t))
                                     : curve_.tolerance;
        if (stray <= tolerance) {
            joinTo(next);
        } else if ((last_.point || next.point) && depth < maxDivisions &&
                   roughMetres(last_.position, next.position) > breakShare * tolerance) {
            drawTo(sample(t, middle), depth + 1);
            drawTo(next, depth + 1);
        } else if (stray < leastTear) {
            joinTo(next);
        } else {
            jumpTo(next);
        }
    }

    void joinTo(const Sample& next) {
        std::vector<Stroke::Knot>& knots = strokes_.back().knots;
        knots.push_back({*next.point, knots.back().turns + turnsTo(*next.point)});
        last_ = next;
    }

    void jumpTo(const Sample& next) {
        if (last_.point)
            strokes_.back().brokenEnd = true;
        if (next.point)
            strokes_.push_back({{{*next.point}}, true});
        last_ = next;
    }

    const Sheet& sheet_;
    const Curve& curve_;
    Sample last_;
    std::vector<Stroke> strokes_;
};

} // namespace

std::vector<Line> Stroke::copiesMeeting(const Box& window, double period) const {
    const auto shifted = [&](int turns) {
        Line line;
        line.reserve(knots.size());
        for (const Knot& knot : knots)
            line.push_back({knot.at.x + (knot.turns + turns) * period, knot.at.y});
        return line;
    };
    const Box box = boxOf(shifted(0));
    if (period == 0)
        return box.meets(window) ? std::vector<Line>{shifted(0)} : std::vector<Line>();
    std::vector<Line> copies;
    if (box.low.y <= window.high.y && box.high.y >= window.low.y)
        for (auto turns = static_cast<int>(std::ceil((window.low.x - box.high.x) / period));
             box.low.x + turns * period <= window.high.x; ++turns)
            copies.push_back(shifted(turns));
    return copies;
}

std::vector<Stroke> drawCurve(const Sheet& sheet, const Curve& curve) {
    return Pen(sheet, curve).draw();
}

} // namespace facilitycover
