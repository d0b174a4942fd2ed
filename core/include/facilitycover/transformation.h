#pragma once

#include <facilitycover/crs.h>

#include <vector>

namespace facilitycover {

/// One operation between two CRSs, for all points and both ways: shapes do not tear where PROJ would change
/// to another datum shift, and backward() undoes forward() to within a micrometre. Easting or longitude comes
/// first. Cheap to copy and safe to share between threads.
///
///     const Transformation toDegrees = Transformation::best(grid, Crs("EPSG:4326"), {middleOfTheLayer});
///     const std::optional<Point> degrees = toDegrees.forward(cover.worst);
class Transformation {
public:
    struct Description {
        std::string name;         ///< of the datum shift; empty when the CRSs have one datum
        double accuracy = -1;     ///< in metres; negative when it is not known
        bool isGuess = false;     ///< the datums differ, and are taken as one for want of a shift
        std::string missingGrids; ///< of a guess: the files that a shift would need
    };

    /// The most accurate installed operation for the first of the source's points, among those that can take
    /// the most of both lists. Throws Error.
    static Transformation best(const Crs& source, const Crs& target, const std::vector<Point>& inSource,
                               const std::vector<Point>& inTarget = {});
    /// A PROJ pipeline, which leads from the target to the source if it is `reversed`. Throws Error.
    static Transformation given(const Crs& source, const Crs& target, const std::string& pipeline,
                                bool reversed = false);

    /// Both are empty where a CRS or the operation is not defined.
    std::optional<Point> forward(Point source) const;
    std::optional<Point> backward(Point target) const;

    /// True only for one operation between the same CRSs. Two that were found apart may not be seen as one.
    bool operator==(const Transformation& other) const;

    const Crs& source() const { return source_; }
    const Crs& target() const { return target_; }
    const Description& description() const { return description_; }

private:
    Transformation(Crs source, Crs target, std::shared_ptr<const Operation> operation,
                   Description description)
        : source_(std::move(source)), target_(std::move(target)), operation_(std::move(operation)),
          description_(std::move(description)) {}

    Crs source_;
    Crs target_;
    std::shared_ptr<const Operation> operation_;
    Description description_;
    std::string given_; ///< the pipeline and its direction, unless it is the catalogue's
};

} // namespace facilitycover
