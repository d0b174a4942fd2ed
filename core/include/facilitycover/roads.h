#pragma once

/// \file
/// A network of roads, built once from lines and shared by all studies and threads.
///
///     RoadLines lines;
///     for (const MyRoad& road : myRoads)
///         lines.add({road.vertices}, {road.kmh});
///     RoadOptions options;
///     options.strategy = Strategy::Fastest;
///     const Network network = Network::onGround(std::move(lines), Crs("EPSG:4326"), options);
///
/// Lines join at every shared vertex, and nowhere else. Segments with the same two ends are one, with the
/// least cost each way. A *piece* is a set of roads that can all be driven to and from each other. Pieces
/// under 1% of the length of all roads, and links between pieces, are *strays*, and are left out.
///
/// Lengths are metres on the ground, and the lines' own units in the plane.

#include <facilitycover/box.h>
#include <facilitycover/crs.h>

#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace facilitycover {

struct NetworkData;

/// More are refused as they are added.
constexpr std::size_t maxRoadSegments = 100'000'000;

using Polyline = std::vector<Point>;

/// How one line is driven.
struct RoadTraits {
    double speed = 50; ///< km/h
    /// Of the whole line, shared along its length. It replaces the length or the time.
    std::optional<double> cost = std::nullopt;
    bool forward = true;
    bool backward = true;
    bool served = true; ///< false for a ferry, which is only a way to get somewhere
    bool open = true;   ///< whether a site may stand on it, and a leg may end at it
};

/// The lines of a network, in flat arrays.
class RoadLines {
public:
    struct Part {
        std::size_t end = 0; ///< in points(); it begins where the part before it ends
        std::size_t line = 0;
    };

    /// Adds a line of one or more parts. Throws Error for a speed that is not positive, a negative cost, a
    /// coordinate that is no number, and beyond maxRoadSegments.
    void add(const std::vector<Polyline>& parts, const RoadTraits& traits = {});

    const std::vector<Point>& points() const { return points_; }
    const std::vector<Part>& parts() const { return parts_; }
    const std::vector<RoadTraits>& traits() const { return traits_; }

private:
    std::vector<Point> points_;
    std::vector<Part> parts_;
    std::vector<RoadTraits> traits_;
};

/// Costs are lengths, or minutes.
enum class Strategy { Shortest, Fastest };
/// Deliveries, or visits. It matters where roads are one-way.
enum class Travel { FromSites, ToSites };

struct RoadOptions {
    Strategy strategy = Strategy::Shortest;
    Travel travel = Travel::FromSites;
    /// A line's end is joined to each road that is at most this far from it.
    double tolerance = 0;
    /// The longest *leg*, which is the straight way from a site or a demand point to the nearest open road.
    /// It counts in every cost; when fastest, at 5 km/h.
    double longestLeg = 5000;
};

struct NetworkFacts {
    Box box;                  ///< in the lines' coordinates
    std::size_t segments = 0; ///< strays included
    double length = 0;        ///< likewise
    int joinedEnds = 0;       ///< by RoadOptions::tolerance
    /// Dead ends that stop just short of another road, or on it without a shared vertex, and a tolerance
    /// that would join them all.
    int nearMisses = 0;
    double nearMissTolerance = 0;
};

/// Immutable, cheap to copy and safe to share between threads. Both factories throw Error or Cancelled.
class Network {
public:
    static Network onGround(RoadLines lines, const Crs& crs, const RoadOptions& options = {},
                            const std::function<bool()>& cancelled = {});
    /// The fastest way needs a cost for each line, since the plane has no kilometres.
    static Network inPlane(RoadLines lines, const RoadOptions& options = {},
                           const std::function<bool()>& cancelled = {});

    /// Empty for a network in the plane.
    const std::optional<Crs>& crs() const;
    const RoadOptions& options() const;
    const NetworkFacts& facts() const;

    /// For the library's own use.
    const NetworkData& data() const { return *data_; }

private:
    explicit Network(std::shared_ptr<const NetworkData> data) : data_(std::move(data)) {}
    std::shared_ptr<const NetworkData> data_;
};

} // namespace facilitycover
