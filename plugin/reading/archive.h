#pragma once

#include "support/run_log.h"

#include <QCoreApplication>
#include <QStringList>

#include <memory>
#include <vector>

struct zip;
class QFile;

namespace facilitycover::plugin {

/// The most that is unpacked from one file, with the ZIPs within it.
constexpr quint64 maxUnpackedBytes = 2ULL * 1000 * 1000 * 1000;

/// A ZIP whose members are checked against their sizes and checksums, which GDAL does not do. Whatever fails
/// throws QgsProcessingException.
class Archive {
    Q_DECLARE_TR_FUNCTIONS(Archive)

public:
    struct Member {
        QString name; ///< with forward slashes
        quint64 index = 0;
        quint64 bytes = 0;
    };

    Archive(const QString& path, const RunLog& log);

    /// Its files, in their stored order.
    const std::vector<Member>& members() const { return members_; }
    /// Counts members that will be unpacked against what is left of maxUnpackedBytes.
    static void spend(const std::vector<Member>& members, quint64& bytesLeft);

    void extract(const Member& member, const QString& path) const;
    /// Reads all members, and keeps none.
    void verify(quint64& bytesLeft) const;

private:
    void unpack(const Member& member, QFile* copy) const;

    QString path_;
    const RunLog& log_;
    std::unique_ptr<zip, void (*)(zip*)> zip_;
    std::vector<Member> members_;
};

} // namespace facilitycover::plugin
