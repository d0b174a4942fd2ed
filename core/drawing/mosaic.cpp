#include "drawing/mosaic.h"

#include "base/cancellation.h"
#include "geometry/geodesy.h"
#include "region/overlay.h"

#include <array>

namespace facilitycover {
namespace {

/// Tiles this many halvings below the window are small enough for a few probes to speak for them.
constexpr int leastDepth = 4;
constexpr int greatestDepth = 40;
/// The steps along the edge of the domain, as shares of the radius and of the window.
constexpr double stepOfRadius = 1.0 / 100;
constexpr double stepOfWindow = 1.0 / 1000;
/// How much farther than its probes a tile may reach on the ground.
constexpr double reachSafety = 1.5;

class Mosaic {
public:
    Mosaic(const Sheet& sheet, LonLat centre, double radius, double tolerance,
           const std::function<bool()>& cancelled)
        : sheet_(sheet), centre_(centre), radius_(radius), tolerance_(tolerance), cancelled_(cancelled),
          step_(std::min(stepOfRadius * radius * sheet.typicalMetre(),
                         stepOfWindow * sheet.window().extent())) {}

    /// Adds the part of the disc in the tile. Returns true instead when that is the whole tile.
    bool fill(const Box& tile, int depth) {
        checkCancelled(cancelled_);
        if (depth >= leastDepth) {
            const Probes probes = probe(tile);
            const bool inDomain =
                std::all_of(probes.begin(), probes.end(), [](const Probe& p) { return p.position; });
            const Verdict verdict = inDomain ? judgeWithin(probes) : judgeAtEdge(tile, probes);
            if (verdict == Verdict::Straight)
                addPartWithin(probes);
            if (verdict != Verdict::Divide || depth == greatestDepth)
                return verdict == Verdict::Whole || verdict == Verdict::Divide;
        }
        std::vector<Box> whole;
        for (const double across : {0.0, 0.5}) {
            for (const double up : {0.0, 0.5}) {
                const Box quarter{tile.at(across, up), tile.at(across + 0.5, up + 0.5)};
                if (fill(quarter, depth + 1))
                    whole.push_back(quarter);
            }
        }
        if (whole.size() == 4)
            return true;
        for (const Box& quarter : whole)
            pieces.push_back(polygonOf(quarter.ring()));
        return false;
    }

    std::vector<geos::Geometry> pieces;

private:
    enum class Verdict { None, Whole, Straight, Divide };

    struct Probe {
        Point at;
        std::optional<LonLat> position;
        double beyond = infinity; ///< metres outside the circle
    };
    using Probes = std::array<Probe, 5>; ///< the corners anticlockwise, then the middle

    Probe probe(Point at) const {
        const std::optional<LonLat> position = sheet_.trueGround(at);
        return {at, position, position ? geodesic(centre_, *position).metres - radius_ : infinity};
    }

    Probes probe(const Box& tile) const {
        const Line corners = tile.ring();
        return {probe(corners[0]), probe(corners[1]), probe(corners[2]), probe(corners[3]),
                probe(tile.middle())};
    }

    Verdict judgeWithin(const Probes& probes) const {
        const Probe& middle = probes[4];
        double reach = 0;
        for (int k = 0; k < 4; ++k)
            reach = std::max(reach, reachSafety * roughMetres(*probes[k].position, *middle.position));
        if (middle.beyond > reach)
            return Verdict::None;
        if (middle.beyond + reach < tolerance_)
            return Verdict::Whole;
        const double bend = std::abs(probes[0].beyond + probes[2].beyond - 2 * middle.beyond) +
                            std::abs(probes[1].beyond + probes[3].beyond - 2 * middle.beyond);
        return bend < tolerance_ && reach < radius_ / 8 ? Verdict::Straight : Verdict::Divide;
    }

    Verdict judgeAtEdge(const Box& tile, const Probes& probes) const {
        double nearest = infinity;
        for (const Probe& own : probes)
            nearest = std::min(nearest, own.beyond);
        // The domain may bulge in between the tile's own probes.
        if (nearest == infinity)
            for (const double across : {-0.5, 0.5, 1.5})
                for (const double up : {-0.5, 0.5, 1.5})
                    nearest = std::min(nearest, probe(tile.at(across, up)).beyond);

        const double metres = 4 * tile.extent() / sheet_.typicalMetre();
        if (tile.extent() <= step_)
            return nearest < metres ? Verdict::Whole : Verdict::None;
        // At a horizon, a little of the sheet holds much ground.
        return nearest < metres + std::sqrt(metres * wgs84Radius) ? Verdict::Divide : Verdict::None;
    }

    /// Cuts the tile along the circle, which is as good as straight in it.
    void addPartWithin(const Probes& probes) {
        Line ring;
        for (int k = 0; k < 4; ++k) {
            const Probe &from = probes[k], &to = probes[(k + 1) % 4];
            if (from.beyond <= 0)
                ring.push_back(from.at);
            if ((from.beyond <= 0) != (to.beyond <= 0)) {
                const auto [in, out] = from.beyond <= 0 ? std::pair(from, to) : std::pair(to, from);
                ring.push_back(between(in.at, out.at, in.beyond / (in.beyond - out.beyond)));
            }
        }
        if (ring.empty())
            return;
        ring.push_back(ring.front());
        if (geos::Geometry part = polygonOf(ring); mapArea(part.get()) > 0)
            pieces.push_back(std::move(part));
    }

    const Sheet& sheet_;
    LonLat centre_;
    double radius_;
    double tolerance_;
    const std::function<bool()>& cancelled_;
    double step_;
};

} // namespace

geos::Geometry discMosaic(const Sheet& sheet, LonLat centre, double radius, double tolerance,
                          const std::function<bool()>& cancelled) {
    if (!(sheet.window().extent() > 0))
        return multipolygonOf({});
    const Point middle = sheet.window().middle();
    const Box tile = Box{middle, middle}.grown(sheet.window().extent() / 2);
    Mosaic mosaic(sheet, centre, radius, tolerance, cancelled);
    return mosaic.fill(tile, 0) ? polygonOf(tile.ring()) : unite(std::move(mosaic.pieces), cancelled);
}

} // namespace facilitycover
