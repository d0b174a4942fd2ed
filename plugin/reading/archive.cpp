#include "reading/archive.h"

#include "reading/damage.h"
#include "support/gdal_support.h"

#include <QFile>

#include <cpl_vsi.h>
#include <zip.h>

namespace facilitycover::plugin {
namespace {

constexpr int unpackBlockBytes = 1 << 16;

/// Fills a buffer, and returns the number of bytes: 0 at the end, and less on failure.
using MemberReader = std::function<qint64(QByteArray&)>;

/// For Deflate64, which Windows writes and libzip lacks. GDAL checks the sum of what it inflates.
MemberReader readerThroughGdal(const QString& path) {
    const GdalErrors opening;
    VSILFILE* opened = VSIFOpenL(qUtf8Printable(path), "rb");
    if (opened == nullptr)
        return {};
    return [file = std::shared_ptr<VSILFILE>(opened, &VSIFCloseL)](QByteArray& block) -> qint64 {
        const GdalErrors errors;
        const std::size_t bytes =
            VSIFReadL(block.data(), 1, static_cast<std::size_t>(block.size()), file.get());
        return errors.first().isEmpty() ? static_cast<qint64>(bytes) : -1;
    };
}

} // namespace

Archive::Archive(const QString& path, const RunLog& log)
    : path_(path), log_(log), zip_(nullptr, &zip_discard) {
    if (QFile file(path); !file.open(QIODevice::ReadOnly))
        throw unreadableFile(file.errorString());
    zip_.reset(zip_open(qUtf8Printable(path), ZIP_RDONLY, nullptr));
    const zip_int64_t count = zip_ ? zip_get_num_entries(zip_.get(), 0) : 0;
    for (zip_int64_t k = 0; k < count; ++k) {
        zip_stat_t entry;
        if (zip_stat_index(zip_.get(), static_cast<zip_uint64_t>(k), 0, &entry) != 0)
            throw QgsProcessingException(
                tr("The ZIP's list of files is damaged. Copy or download it again."));
        const QString name = QString::fromUtf8(entry.name).replace('\\', '/');
        if (!name.endsWith('/'))
            members_.push_back({name, entry.index, entry.size});
    }
    if (members_.empty())
        throw QgsProcessingException(
            tr("The file is truncated, damaged or empty, or is not the ZIP that its name says. Copy or "
               "download it again."));
}

void Archive::spend(const std::vector<Member>& members, quint64& bytesLeft) {
    for (const Member& member : members) {
        if (member.bytes > bytesLeft)
            throw QgsProcessingException(
                tr("The file unpacks to more than the limit of %L1 GB. If you trust it, unpack it yourself "
                   "and give the file that you need.")
                    .arg(static_cast<double>(maxUnpackedBytes) / 1e9));
        bytesLeft -= member.bytes;
    }
}

void Archive::unpack(const Member& member, QFile* copy) const {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), member.index, 0),
                                                                 &zip_fclose);
    MemberReader read;
    const int refusal = file ? ZIP_ER_OK : zip_error_code_zip(zip_get_error(zip_.get()));
    if (file)
        read = [&](QByteArray& block) {
            return zip_fread(file.get(), block.data(), static_cast<zip_uint64_t>(block.size()));
        };
    else if (refusal == ZIP_ER_COMPNOTSUPP)
        read = readerThroughGdal(QStringLiteral("/vsizip/{%1}/%2").arg(path_, member.name));
    if (!read)
        throw QgsProcessingException(
            tr("%1 in the ZIP cannot be unpacked: %2. Unpack it yourself, or copy the ZIP again.")
                .arg(member.name, refusal == ZIP_ER_NOPASSWD ? tr("it has a password")
                                                             : QString::fromUtf8(zip_strerror(zip_.get()))));

    QByteArray block(unpackBlockBytes, Qt::Uninitialized);
    quint64 total = 0;
    qint64 bytes = 0;
    // The stated size is what was counted against the limit, and it may be a lie.
    while (total <= member.bytes && (bytes = read(block)) > 0) {
        log_.throwIfCancelled();
        total += static_cast<quint64>(bytes);
        if (copy != nullptr && copy->write(block.constData(), bytes) != bytes)
            throw noTemporaryRoom(copy->errorString());
    }
    if (bytes < 0 || total != member.bytes)
        throw QgsProcessingException(
            tr("%1 in the ZIP is damaged: it does not match its checksum or its size. Copy or download the "
               "file again.")
                .arg(member.name));
}

void Archive::extract(const Member& member, const QString& path) const {
    QFile copy(path);
    if (!copy.open(QIODevice::WriteOnly | QIODevice::Unbuffered))
        throw noTemporaryRoom(copy.errorString());
    unpack(member, &copy);
}

void Archive::verify(quint64& bytesLeft) const {
    spend(members_, bytesLeft);
    for (const Member& member : members_)
        unpack(member, nullptr);
}

} // namespace facilitycover::plugin
