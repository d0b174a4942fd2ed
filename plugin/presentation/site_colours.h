#pragma once

/// \file
/// Colours that tell neighbouring sites apart, for layers and the report alike.

#include <facilitycover/box.h>

#include <array>
#include <vector>

namespace facilitycover {

/// Red and yellow are left for what is unserved, stray or worst.
constexpr std::array<const char*, 10> siteColours = {"#1f77b4", "#2ca02c", "#8e44c4", "#f0981a", "#17becf",
                                                     "#8c564b", "#ec6fbe", "#a8a800", "#14285a", "#00705f"};

/// Where a site serves, and its index into siteColours.
struct Territory {
    Box box;
    int colour = -1;
};

/// Gives each territory without a colour the one that is otherwise used farthest from it.
void colourTerritories(std::vector<Territory>& territories);

} // namespace facilitycover
