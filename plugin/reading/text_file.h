#pragma once

#include "support/run_log.h"

#include <QCoreApplication>
#include <QFile>

#include <functional>

namespace facilitycover::plugin {

/// A file of text in any encoding. Its mark or its XML declaration decides; then UTF-8, if all of it is
/// that; then the user's encoding; and last a guess. Whatever fails throws QgsProcessingException.
class TextFile {
    Q_DECLARE_TR_FUNCTIONS(TextFile)

public:
    TextFile(const QString& path, const QString& usersEncoding, const RunLog& log);

    bool isUtf8() const { return encoding_ == QLatin1String("UTF-8") && !declaresAnother_; }
    bool isGuessed() const { return encoding_.isEmpty(); }

    /// Gives the text in UTF-8, without a mark, and with its declaration corrected.
    void read(const std::function<void(const QByteArray&)>& take);
    void copyTo(const QString& path);

private:
    void forEachBlock(const std::function<bool(const QByteArray&, bool last)>& visit);
    bool isValidUtf8();

    QFile file_;
    const RunLog& log_;
    QString encoding_;
    bool declaresAnother_ = false;
};

} // namespace facilitycover::plugin
