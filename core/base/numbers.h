#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace facilitycover {

constexpr double pi = 3.14159265358979323846;
constexpr double degree = pi / 180;
constexpr double infinity = std::numeric_limits<double>::infinity();

inline double square(double x) {
    return x * x;
}

/// The size of a container, for code that indexes with int.
template <class Container>
int sizeOf(const Container& container) {
    return static_cast<int>(container.size());
}

} // namespace facilitycover
