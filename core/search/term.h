#pragma once

#include "geometry/frame.h"

#include <array>

namespace facilitycover {

/// A term's value, and its gradient in each of its sites.
struct TermValue {
    double value = 0;
    Vec3 pivot; ///< the corner, or a point straight below it
    double scale = 0;
    std::array<double, 3> weights{1, 0, 0}; ///< they sum to 1

    Vec3 gradient(int k, const Vec3& site) const { return (site - pivot) * (weights[k] * scale); }
};

/// A corner's distance from its sites, as a function of those sites while the zones keep their neighbours.
///
/// A corner with a negative weight is no local maximum, and its distance runs away as the sites line up.
/// There the term follows the least distance at which the sites' discs still meet, which keeps it convex and
/// smooth.
struct Term {
    enum class Kind : char {
        Fixed,      ///< a vertex of the region, at `anchor`
        Crossing,   ///< where a bisector crosses the line through `anchor` in the unit `direction`
        Triple,     ///< a Voronoi vertex
        WideTriple, ///< the same, near or beyond a quarter of the way round the sphere
        FarPair,    ///< the far point of a bisector on the sphere
    };

    Kind kind = Kind::Fixed;
    int count = 1;
    std::array<int, 3> sites{};
    Vec3 anchor;
    Vec3 direction;

    /// Returns false, and leaves the result incomplete, when the squared value is at most `squaredFloor`.
    bool evaluate(const Frame& frame, const Positions& at, double squaredFloor, TermValue& result) const {
        double squared = 0;
        double tilt = 1;
        switch (kind) {
        case Kind::Fixed:
            result.pivot = anchor;
            result.weights[0] = 1;
            squared = squaredDistance(at[sites[0]], anchor);
            break;
        case Kind::Crossing:
            squared = crossing(at[sites[0]], at[sites[1]], result);
            break;
        case Kind::Triple:
            squared = flatTriple(at[sites[0]], at[sites[1]], at[sites[2]], result);
            if (!frame.isPlane()) {
                tilt = std::sqrt(std::max(0.01, 1 - squared * square(frame.curvature())));
                squared *= 2 / (1 + tilt);
            }
            break;
        case Kind::WideTriple:
        case Kind::FarPair:
            squared = wide(frame, at, result);
            break;
        }
        if (squared <= squaredFloor)
            return false;
        result.value = std::sqrt(squared);
        result.scale = 1 / (result.value * tilt);
        return true;
    }

private:
    double crossing(const Vec3& a, const Vec3& b, TermValue& result) const {
        const Vec3 toA = a - anchor;
        const Vec3 toB = b - anchor;
        const double footA = dot(toA, direction);
        const double apart = dot(toB, direction) - footA;
        const double excess = (squaredNorm(toB) - squaredNorm(toA)) / 2 - footA * apart;
        const double share = std::clamp(excess / (apart * apart + 1e-300), 0.0, 1.0);
        result.pivot = anchor + direction * (footA + share * apart);
        result.weights = {1 - share, share, 0};
        return squaredDistance(share > 0.5 ? b : a, result.pivot);
    }

    /// The smallest circle around the three, in their own plane.
    static double flatTriple(const Vec3& a, const Vec3& b, const Vec3& c, TermValue& result) {
        const Vec3 u = b - a;
        const Vec3 v = c - a;
        const double uu = squaredNorm(u);
        const double vv = squaredNorm(v);
        const double uv = dot(u, v);
        double beta = 0.5;
        double gamma = 0.5;
        if (uv >= vv) {
            gamma = 0;
        } else if (uv >= uu) {
            beta = 0;
        } else if (uv > 0) {
            const double scale = 0.5 / (uu * vv - uv * uv);
            beta = vv * (uu - uv) * scale;
            gamma = uu * (vv - uv) * scale;
        }
        result.pivot = a + u * beta + v * gamma;
        result.weights = {1 - beta - gamma, beta, gamma};
        return squaredDistance(beta > 0 ? b : c, result.pivot);
    }

    double wide(const Frame& frame, const Positions& at, TermValue& result) const;
};

} // namespace facilitycover
