#pragma once

/// \file
/// What the report says of a cover, by what its sites were chosen for.

#include "presentation/cover_figures.h"

namespace facilitycover {

/// A number, and how it reads.
struct Figure {
    QString label;
    double value = 0;
    QString text;
};

struct GoalFigures {
    Figure reached;              ///< the radius, the mean, the demand served or the new sites
    std::optional<Figure> bound; ///< empty when nothing was proved
    std::optional<Figure> gap;   ///< likewise
    QString meaning;             ///< of these figures, in sentences
};

GoalFigures goalFigures(const CoverFigures& outcome);

/// The radius, which with another goal is only the longest trip.
Figure radiusFigure(const CoverFigures& outcome);
/// Needs demand.
Figure meanFigure(const CoverFigures& outcome);
/// Within the limit; without one, all that is reached. Needs a service.
Figure servedFigure(const CoverFigures& outcome);
/// "15 min"; or "the limit", of regions whose limits differ.
QString readableLimit(const CoverFigures& outcome);
/// A weight of demand, or a length of road.
QString readableLoad(const CoverFigures& outcome, double weight);

/// By which regions are ranked and shaded, the worst served having the greatest: the radius, the mean, or the
/// share of the demand that is not served.
Figure shortfall(const CoverFigures& outcome);

} // namespace facilitycover
