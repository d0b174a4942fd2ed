#pragma once

#include "presentation/readable.h"
#include "solving/question.h"

namespace facilitycover::plugin {

/// A question of demand whose sites are chosen for another goal than the radius. The bound and the gap that
/// it writes and tells are on that goal, and the radius is only the longest trip.
class GoalQuestion : public Question {
    Q_DECLARE_TR_FUNCTIONS(GoalQuestion)

public:
    /// With a limit it speaks of the demand within that, and draws it. Without one it speaks of the mean.
    enum class Limit { None, Given };

    explicit GoalQuestion(Limit limit) : hasLimit_(limit == Limit::Given) {}

    void complete(Answer& answer, const Inquiry& inquiry) const override;
    bool drawsLimit() const override { return hasLimit_; }
    std::vector<Column> summaryColumns() const override;

    QString progressText(const Progress& /*best*/, Unit /*unit*/) const override { return {}; }
    QStringList details(const Outcome& outcome) const override;
    QString verdict(const Outcome& outcome) const override;
    QString caption(const Outcome& outcome) const override;
    QString brief(const Outcome& outcome) const override;
    QString spareSitesText(int regions) const override;
    void tally(const Outcome& outcome) override;
    QStringList conclusions(const Totals& totals) const override;
    /// Without a bound, whose name depends on the goal.
    QVariantMap results(const Totals& totals) const override;

protected:
    /// Picks the figure that Cover::goalBound is on, of one region or of many.
    virtual double score(const Weights& weights, double newSites) const = 0;
    /// A bound, and the layouts that it holds for.
    struct Claim {
        double bound = 0;
        double gapPercent = 0;
        Unit unit = Unit::Metres;
        bool besideExisting = false;
        bool inEachRegion = false;

        QString rivals() const { return rivalSitesText(besideExisting, inEachRegion); }
        QString gap() const { return readableGap(gapPercent); }
    };
    virtual QString boundText(const Claim& claim) const = 0;
    /// Of all regions together; null unless each one with demand has a bound.
    QVariant totalBound(const Totals& totals) const;

private:
    /// None without a bound, or when no site was placed.
    QStringList boundLines(const Outcome& outcome) const;

    bool hasLimit_;
    /// The bounds so far, both added as weights served are and weighted as means are.
    Weights bounds_;
    bool allOptimal_ = true;
    bool besideExisting_ = false;
};

} // namespace facilitycover::plugin
