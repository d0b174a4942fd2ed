#pragma once

#include "geometry/bundle.h"

namespace facilitycover {

/// What a site's cell needs of the outline. The lengths are those of ZoneDetail.
struct Lookout {
    struct Wall {
        Row4 normal;
        float offset = 0; ///< from the site
    };

    Vec3 site;
    std::vector<Wall> walls;
    int crossedWalls = 0; ///< crossings are wanted of only the first so many
    bool isCapped = false;
    float cap = 0;
    float tolerance = 0;
    float slope = 0;
    float level = 0;
    float floor = 0;
};

/// The strips whose chords stand for the outline in a cell, and may give it a corner.
struct Sighting {
    struct Chord {
        int strip = 0;
        bool hasStart = false; ///< whether its first vertex is wanted
        bool isWithin = false; ///< whether that is surely in the cell, and no crossing is wanted
    };

    std::vector<Chord> chords;
    bool isCoastal = false; ///< whether the outline may enter the cell
    int bundles = 0;        ///< how many were opened
};

} // namespace facilitycover
