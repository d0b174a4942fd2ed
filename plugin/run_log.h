#pragma once

#include <facilitycover/types.h>

#include <qgsprocessingfeedback.h>

#include <QStringList>

namespace facilitycover::plugin {

/// The run's feedback, with the warnings kept for the report. Only isCancelled() may be called from a thread
/// other than the algorithm's.
class RunLog {
public:
    explicit RunLog(QgsProcessingFeedback& feedback) : feedback_(feedback) {}

    void info(const QString& text) { feedback_.pushInfo(text); }
    void warn(const QString& text) {
        feedback_.pushWarning(text);
        warnings_ << text;
    }
    const QStringList& warnings() const { return warnings_; }

    bool isCancelled() const { return feedback_.isCanceled(); }
    void throwIfCancelled() const {
        if (isCancelled())
            throw Cancelled();
    }
    QgsProcessingFeedback& feedback() { return feedback_; }

private:
    QgsProcessingFeedback& feedback_;
    QStringList warnings_;
};

} // namespace facilitycover::plugin
