#pragma once

#include <facilitycover/types.h>

#include <qgsprocessingfeedback.h>

#include <QSet>
#include <QStringList>

#include <algorithm>
#include <utility>

namespace facilitycover::plugin {

/// The run's feedback, with the warnings kept for the report. Only isCancelled() may be called from a thread
/// other than the algorithm's.
class RunLog {
public:
    explicit RunLog(QgsProcessingFeedback& feedback) : feedback_(feedback) {}

    void info(const QString& text) { feedback_.pushInfo(text); }
    /// For what every file of a folder would repeat.
    void infoOnce(const QString& text) {
        if (!said_.contains(text))
            info(text);
        said_.insert(text);
    }
    /// Gives each warning once.
    void warn(const QString& text) {
        if (said_.contains(text))
            return;
        said_.insert(text);
        feedback_.pushWarning(text);
        warnings_ << text;
    }
    const QStringList& warnings() const { return warnings_; }

    bool isCancelled() const { return feedback_.isCanceled(); }
    void throwIfCancelled() const {
        if (isCancelled())
            throw Cancelled();
    }
    /// Reading the inputs takes the start of the progress bar. `share` is from 0 to 1.
    void showReading(double share) const {
        constexpr double readingPercent = 15;
        if (!isSearching_)
            feedback_.setProgress(std::max(feedback_.progress(), readingPercent * std::min(share, 1.0)));
    }
    /// Leaves the bar to the search, beside which a folder goes on reading. Returns where it stands.
    double startSearching() {
        isSearching_ = true;
        return feedback_.progress();
    }
    /// Writing takes the bar from here on, and each output a part of that, in shares from 0 to 1.
    static constexpr double writingPercent = 90;
    void startWriting(double from, double to) { writing_ = {from, to}; }
    /// Throws Cancelled. `share` is of the current output.
    void showWriting(double share) const {
        throwIfCancelled();
        const auto [from, to] = writing_;
        const double percent = writingPercent + (100 - writingPercent) * (from + (to - from) * share);
        if (to > from && percent >= feedback_.progress() + 0.1)
            feedback_.setProgress(percent);
    }
    QgsProcessingFeedback& feedback() { return feedback_; }

private:
    QgsProcessingFeedback& feedback_;
    QStringList warnings_;
    QSet<QString> said_;
    bool isSearching_ = false;
    std::pair<double, double> writing_;
};

} // namespace facilitycover::plugin
