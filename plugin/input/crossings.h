#pragma once

#include <facilitycover/transformation.h>

#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>
#include <qgsrectangle.h>

#include <QCoreApplication>

#include <vector>

namespace facilitycover::plugin {

/// The ways between a layer of regions and the other CRSs of a run. Each is chosen once and serves both
/// directions: the project's transformation, or else PROJ's best for the layer.
class Crossings {
    Q_DECLARE_TR_FUNCTIONS(Crossings)

public:
    Crossings(const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent,
              const QgsCoordinateTransformContext& context);

    /// Ground that the ways which are not yet chosen must be able to take, in either CRS.
    void include(const QgsCoordinateReferenceSystem& crs, const QgsRectangle& extent);

    /// Whether a wrong shift would misplace layers, or only the `lon` and `lat` fields.
    enum class Use { Layers, Fields };
    /// From the regions' CRS. Throws Error.
    Transformation to(const QgsCoordinateReferenceSystem& other, Use use);

    /// Sentences that name the datum shifts, and those about the doubtful ones.
    const QStringList& notes() const { return notes_; }
    const QStringList& warnings() const { return warnings_; }

private:
    std::vector<Point> placesIn(const QgsCoordinateReferenceSystem& crs) const;
    /// Empty when the project has none that can be used.
    std::optional<Transformation> projectsWayTo(const QgsCoordinateReferenceSystem& other,
                                                const Transformation& best);
    void describe(const Transformation& way, const QgsCoordinateReferenceSystem& other, Use use,
                  bool projects);

    QgsCoordinateReferenceSystem crs_;
    QgsCoordinateTransformContext context_;
    std::vector<std::pair<QgsCoordinateReferenceSystem, QgsRectangle>> extents_;
    std::vector<std::pair<QgsCoordinateReferenceSystem, Transformation>> chosen_;
    QStringList notes_;
    QStringList warnings_;
};

} // namespace facilitycover::plugin
