#pragma once

#include "region/figures.h"
#include "support/regions.h"

/// The maps that every drawing is tried on.
namespace facilitycover::test {

struct Case {
    const char* name;
    const char* crs; ///< null in the plane
    const char* wkt;
    bool tearsDiscs = false; ///< at a seam or a horizon, which makes them slow to draw
};

inline const char* const fiji = "MULTIPOLYGON(((177 -19,180 -19,180 -16,177 -17,177 -19)),"
                                "((-180 -19,-178 -18,-179 -16,-180 -16,-180 -19)))";

inline const Case cases[] = {
    {"holes and islands", nullptr,
     "MULTIPOLYGON(((0 0,8 0,8 3,3 3,3 8,0 8,0 0),(1 1,2 1,2 2,1 2,1 1)),((6 6,7 6,7 7,6 6)))"},
    {"far from the origin", nullptr, "POLYGON((5e8 7e8,500000010 7e8,5e8 700000010,5e8 7e8))"},
    {"garden", "EPSG:4326", "POLYGON((20 52,20.0002 52,20.0002 52.0001,20 52.0001,20 52))"},
    {"country", "EPSG:4326", "POLYGON((14 51,19 49,24 50,23 54,14 54,14 51),(18 51,20 51,19 53,18 51))"},
    {"Fiji", "EPSG:4326", fiji},
    {"an islet on the antimeridian", "EPSG:4326",
     "MULTIPOLYGON(((179.99 -17,180 -17,180 -16.99,179.99 -16.99,179.99 -17)),"
     "((-180 -17,-179.99 -17,-179.99 -16.99,-180 -16.99,-180 -17)))"},
    {"Fiji to 360", "EPSG:4326", "POLYGON((177 -19,182 -18,181 -16,177 -17,177 -19))"},
    {"Fiji's grid", "EPSG:3460", "POLYGON((18e5 38e5,23e5 38e5,23e5 41e5,18e5 41e5,18e5 38e5))"},
    {"Fiji in Web Mercator", "EPSG:3857",
     "MULTIPOLYGON(((197e5 -21e5,20037508.342789244 -21e5,20037508.342789244 -18e5,197e5 -21e5)),"
     "((-20037508.342789244 -21e5,-198e5 -2e6,-20037508.342789244 -18e5,-20037508.342789244 -21e5)))"},
    {"Russia", "EPSG:4326",
     "MULTIPOLYGON(((28 56,47 41,135 43,180 62,180 70,100 81,30 69,28 56)),"
     "((-180 62,-170 66,-180 70,-180 62)))"},
    {"Russia in a cone", "+proj=aea +lat_1=50 +lat_2=70 +lat_0=56 +lon_0=100 +datum=WGS84",
     "POLYGON((-4e6 0,0 -7e5,3e6 -5e5,3e6 35e5,0 28e5,-3e6 3e6,-4e6 0))", true},
    {"France with overseas parts", "EPSG:4326",
     "MULTIPOLYGON(((-4 43,8 43,8 51,-4 49,-4 43)),((-54 2,-52 2,-53 6,-54 2)),"
     "((55 -22,56 -22,56 -21,55 -22)),((164 -20,167 -23,166 -20,164 -20)))"},
    {"Antarctica", "EPSG:4326",
     "POLYGON((-180 -90,180 -90,180 -78,100 -65,-30 -77,-60 -63,-180 -78,-180 -90))"},
    {"Antarctica, polar", "EPSG:3031", "POLYGON((-25e5 15e5,-1e6 -15e5,2e6 -2e6,25e5 15e5,-25e5 15e5))"},
    {"Arctic", "EPSG:4326", "POLYGON((-180 80,180 80,180 90,-180 90,-180 80))"},
    {"tropics", "EPSG:4326", "POLYGON((-180 -20,180 -20,180 20,-180 20,-180 -20))"},
    {"whole Earth", "EPSG:4326", wholeEarth},
    {"whole Earth to 360", "EPSG:4326", "POLYGON((0 -90,360 -90,360 90,0 90,0 -90))"},
    {"world in Web Mercator", "EPSG:3857", "POLYGON((-2e7 -15e6,2e7 -15e6,2e7 15e6,-2e7 15e6,-2e7 -15e6))"},
    {"world in Equal Earth", "EPSG:8857",
     "POLYGON((-17e6 0,-1e7 -8e6,1e7 -8e6,17e6 0,1e7 8e6,-1e7 8e6,-17e6 0))", true},
    {"world in Mollweide", "ESRI:54009", "POLYGON((-18e6 0,-9e6 -7e6,9e6 -7e6,18e6 0,0 9e6,-18e6 0))", true},
    {"globe", "+proj=ortho +lat_0=40 +lon_0=10 +datum=WGS84", "POLYGON((-6e6 0,0 -6e6,6e6 0,0 6e6,-6e6 0))",
     true},
    {"Europe", "EPSG:3035", "POLYGON((25e5 15e5,65e5 15e5,55e5 55e5,3e6 4e6,25e5 15e5))"},
    {"another datum", "EPSG:27700", "POLYGON((1e5 0,65e4 1e5,3e5 1e6,1e5 9e5,1e5 0))"},
    {"a square of a national grid", "EPSG:27700",
     "POLYGON((530e3 180e3,531e3 180e3,531e3 181e3,530e3 181e3,530e3 180e3))"},
    {"a plot in UTM", "EPSG:32633", "POLYGON((5e5 55e5,500020 55e5,500020 5500020,5e5 5500020,5e5 55e5))"},
    {"an inverse by series", "EPSG:6933",
     "POLYGON((1e6 5e6,1000300 5e6,1000300 5000300,1e6 5000300,1e6 5e6))"},
    {"grads", "EPSG:4807", "POLYGON((-5 48,6 48,6 56,-5 54,-5 48))"},
    {"feet", "EPSG:2263", "POLYGON((91e4 12e4,107e4 15e4,102e4 27e4,91e4 12e4))"},
};

inline Region regionOf(const char* crs, const char* wkt) {
    return crs ? onGround(wkt, crs) : inPlane(wkt);
}

/// A geometry that answers whether it holds a point. No bytes make an empty one.
struct Figure {
    explicit Figure(const Wkb& wkb)
        : geometry(wkb.empty() ? multipolygonOf({}) : geos::read(wkb)),
          prepared(geos::prepare(geometry.get())) {}

    bool holds(Point point) const { return geos::intersects(prepared, point); }
    bool isValidMultipolygon() const {
        return GEOSGeomTypeId_r(geos::context(), geometry.get()) == GEOS_MULTIPOLYGON &&
               GEOSisValid_r(geos::context(), geometry.get()) == 1;
    }

    geos::Geometry geometry;
    geos::Prepared prepared;
};

} // namespace facilitycover::test
