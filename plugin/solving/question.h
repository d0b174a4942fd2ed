#pragma once

#include "presentation/layer_style.h"
#include "solving/job.h"

#include <QCoreApplication>

namespace facilitycover::plugin {

/// One region, ready to be asked about.
struct Inquiry {
    const Study& study;
    const RegionInput& input;
    const Rules& rules;
    Options options; ///< whose progress is that of the step at hand
    const OutputFrame& frame;
    const Wanted& wanted;
    double margin; ///< of the polygons around roads
    bool isOneOfMany;
    bool onGround;

    bool byRoad() const { return study.scope().roads.has_value(); }
    bool hasService() const { return byRoad() || study.scope().demand; }
};

/// A field of our own in an output.
struct Column {
    QString name;
    QMetaType::Type type = QMetaType::Double;
};

/// The figures of a Service that add up over regions. Without demand, a weight is a length of road.
struct Weights {
    double all = 0;
    double unreached = 0;
    std::optional<double> served = {}; ///< within the limit, if there is one
    std::optional<double> mean = {};   ///< of the demand that is reached

    static Weights of(const Service& service, bool hasLimit);
    void add(const Weights& other);
};

/// The figures of a whole run. Of several answers for one region, the last stands for it.
struct Totals {
    int covered = 0;
    int failed = 0;
    qlonglong newSites = 0;
    double radius = 0;
    double bound = 0;
    Unit unit = Unit::Metres;
    Subject subject = Subject::Ground;
    Weights weights;       ///< unless the subject is the ground
    double lostWeight = 0; ///< the part of `weights` that is in regions that failed
    QString firstFailure;

    /// Counts a region that was covered.
    void add(int regionSites, double regionRadius, double regionBound);
};

/// What an algorithm asks of each region, and how it writes and tells the answers. The defaults suit one
/// that places sites, with one cover for each region.
class Question {
    Q_DECLARE_TR_FUNCTIONS(Question)

public:
    Question() = default;
    virtual ~Question() = default;
    Question(const Question&) = delete;
    Question& operator=(const Question&) = delete;

    // These two are called from several threads at once.
    virtual std::vector<Cover> findCovers(const Inquiry& inquiry) const = 0;
    /// Adds the notes, and the question's own figures and shapes.
    virtual void complete(Answer& answer, const Inquiry& inquiry) const;

    /// How many new sites will be written for a region, as far as that is known beforehand.
    virtual double sitesAskedFor(const RegionInput& region) const { return region.count.value_or(0); }
    /// At most.
    virtual int coversInRegion() const { return 1; }
    virtual Covers covers() const { return Covers::One; }
    /// Whether the buffers are of the limit, rather than of the radius.
    virtual bool drawsLimit() const { return false; }
    /// The last of the summary's own. Their values are Answer::figures, which may replace others too.
    virtual std::vector<Column> summaryColumns() const { return {}; }
    /// Why a layer that was asked for is not written; empty when it is.
    virtual QString reasonToSkip(const QString& /*layer*/) const { return {}; }

    /// For a run with one region: the best so far, if there is anything to tell; the lines of the log; the
    /// one that closes it; and the figure in the layers' names.
    virtual QString progressText(const Progress& best, Unit unit) const;
    virtual QStringList details(const Outcome& outcome) const;
    virtual QString verdict(const Outcome& outcome) const;
    virtual QString caption(const Outcome& outcome) const;
    /// For a run with many: a region's line in the log, and the one that counts those with spare sites.
    virtual QString brief(const Outcome& outcome) const;
    virtual QString spareSitesText(int regions) const;
    /// Sees each region that was covered, in order.
    virtual void tally(const Outcome& /*outcome*/) {}
    /// The sentences that close a run with many regions.
    virtual QStringList conclusions(const Totals& totals) const;
    /// The outputs that are numbers, and UNIT.
    virtual QVariantMap results(const Totals& totals) const;
};

} // namespace facilitycover::plugin
