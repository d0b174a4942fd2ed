#pragma once

/// \file
/// Reads a coordinate as people write it.

#include <QString>

#include <optional>

namespace facilitycover::plugin {

enum class Axis { X, Y };

struct Coordinate {
    double value = 0;
    /// It has minutes, a degree sign or a hemisphere.
    bool isAngle = false;
    /// What its letter says, as in "50.02 N".
    std::optional<Axis> axis = {};
    /// The point or comma that it shows to stand before decimals, and the one between thousands; or null.
    QChar decimalMark = {};
    QChar groupMark = {};
    /// The mark of "530,123", which may be either. `value` takes it for decimals.
    QChar doubtfulMark = {};
};

/// Takes decimal points and commas, grouped thousands, exponents, and degrees with minutes and seconds.
/// Empty for anything else.
std::optional<Coordinate> readCoordinate(const QString& cell);

/// The halves of a cell such as "50.02, 10.02".
std::optional<std::pair<QString, QString>> splitCoordinates(const QString& cell);

} // namespace facilitycover::plugin
