#pragma once

/// \file
/// What OpenStreetMap's tags say about a line, from fields of their own or from `other_tags`.

#include "input/road_settings.h"

#include <qgsfeature.h>

#include <array>
#include <optional>

namespace facilitycover::plugin {

struct TaggedWay {
    enum class Use { Road, NoRoad, Forbidden };

    Use use = Use::Road;
    std::optional<double> speed = {};        ///< km/h
    std::optional<Direction> direction = {}; ///< empty when no tag speaks of it
    bool served = true;
    bool open = true;
    bool hasOddLimit = false; ///< `maxspeed` holds no number
};

class RoadTags {
public:
    RoadTags(const QgsFields& fields, RoadRules rules);

    /// Whether the layer has a field `highway` or `fclass`. Without one, every line is a plain road.
    bool arePresent() const { return columns_[Highway] >= 0 || columns_[Fclass] >= 0; }
    /// The fields that wayOf() reads.
    QgsAttributeList columns() const;
    TaggedWay wayOf(const QgsFeature& feature) const;

private:
    enum Key {
        Highway,
        Fclass,
        Route,
        Motorcar,
        MotorVehicle,
        Vehicle,
        Access,
        Maxspeed,
        Oneway,
        Junction,
        Tunnel,
        KeyCount
    };
    using Values = std::array<QString, KeyCount>;

    Values valuesOf(const QgsFeature& feature) const;
    static std::optional<Direction> directionOf(const Values& tags, const QString& kind);

    RoadRules rules_;
    std::array<int, KeyCount> columns_{};
    int otherTags_;
};

} // namespace facilitycover::plugin
