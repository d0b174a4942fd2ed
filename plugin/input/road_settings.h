#pragma once

#include <facilitycover/roads.h>

#include <QString>

namespace facilitycover::plugin {

/// Which of OpenStreetMap's ways are roads.
enum class RoadRules { Car, Foot, CarAndTracks };
/// In the order of QGIS's network analysis.
enum class Direction { Forward, Backward, Both };

/// The parameters that go with ROADS. The names of fields may be empty.
struct RoadSettings {
    static constexpr double usualSpeed = 50;
    static constexpr double usualMargin = 100;

    RoadOptions options;
    RoadRules rules = RoadRules::Car;
    QString directionField;
    QString forwardValue;
    QString backwardValue;
    QString bothValue;
    Direction defaultDirection = Direction::Both;
    QString speedField;
    double defaultSpeed = usualSpeed;
    QString costField;
    double margin = usualMargin;

    bool isFastest() const { return options.strategy == Strategy::Fastest; }
    bool needsSpeeds() const { return isFastest() && costField.isEmpty(); }
};

} // namespace facilitycover::plugin
