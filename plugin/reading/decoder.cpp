#include "reading/decoder.h"

#include <qgsexception.h>

#include <QCoreApplication>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

namespace facilitycover::plugin {
namespace {

constexpr auto conversionFailed = static_cast<std::size_t>(-1);

/// On the way straight to UTF-8, iconv lets numbers pass that are beyond Unicode.
constexpr const char* qtEncoding = Q_BYTE_ORDER == Q_LITTLE_ENDIAN ? "UTF-16LE" : "UTF-16BE";

bool isOpen(iconv_t converter) {
    return reinterpret_cast<std::intptr_t>(converter) != -1;
}

/// The code page leaves five bytes unassigned, and those keep their own numbers.
const QByteArray& guessAt(unsigned char byte) {
    static const auto characters = [] {
        std::array<QByteArray, 256> all;
        for (std::size_t code = 0; code < all.size(); ++code) {
            Decoder decoder(Decoder::guessedEncoding);
            const QByteArray one(1, static_cast<char>(code));
            const QByteArray known = decoder.convert(one);
            all[code] = decoder.metStrayBytes() ? QString::fromLatin1(one).toUtf8() : known;
        }
        return all;
    }();
    return characters[byte];
}

} // namespace

bool Decoder::knows(const QString& encoding) {
    // To iconv no name means the system's encoding, and a slash starts an option.
    if (encoding.isEmpty() || encoding.contains('/'))
        return false;
    iconv_t converter = iconv_open(qtEncoding, qUtf8Printable(encoding));
    return isOpen(converter) && iconv_close(converter) == 0;
}

Decoder::Decoder(const QString& encoding)
    : converter_(iconv_open(qtEncoding, encoding.isEmpty() ? "UTF-8" : qUtf8Printable(encoding))),
      guesses_(encoding.isEmpty()), unitBytes_(encoding.startsWith(QLatin1String("UTF-32"))   ? 4
                                               : encoding.startsWith(QLatin1String("UTF-16")) ? 2
                                                                                              : 1) {
    if (!isOpen(converter_))
        throw QgsProcessingException(
            QCoreApplication::translate("Decoder",
                                        "This system cannot read text in %1. Save the file as UTF-8.")
                .arg(encoding));
}

Decoder::~Decoder() {
    iconv_close(converter_);
}

QByteArray Decoder::convert(const QByteArray& block, bool last) {
    pending_ += block;
    char* source = pending_.data();
    auto left = static_cast<std::size_t>(pending_.size());
    QByteArray text;
    // Returns the error, or 0.
    const auto step = [&](char** from, std::size_t* bytes) {
        std::array<QChar, 512> buffer;
        char* target = reinterpret_cast<char*>(buffer.data());
        std::size_t room = sizeof buffer;
        const int error = iconv(converter_, from, bytes, &target, &room) == conversionFailed ? errno : 0;
        text += QString(buffer.data(), static_cast<int>(buffer.size() - room / sizeof(QChar))).toUtf8();
        return error;
    };
    while (left > 0) {
        const int error = step(&source, &left);
        if (error == EINVAL && !last)
            break;
        if (error == 0 || error == E2BIG)
            continue;
        metStrayBytes_ = true;
        text +=
            guesses_ && left > 0 ? guessAt(static_cast<unsigned char>(*source)) : QByteArray("\xEF\xBF\xBD");
        const std::size_t skipped = std::min(left, static_cast<std::size_t>(unitBytes_));
        source += skipped;
        left -= skipped;
    }
    // Some code pages hold a letter back in case an accent follows.
    if (last)
        step(nullptr, nullptr);
    pending_ = pending_.right(static_cast<int>(left));
    return text;
}

bool isAscii(const QByteArray& text) {
    return std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; });
}

QStringList damagedTextWarning(const QVector<QVariant>& values) {
    const auto isDamaged = [](const QVariant& value) {
        return value.userType() == QMetaType::QString &&
               value.toString().contains(QChar::ReplacementCharacter);
    };
    if (std::none_of(values.begin(), values.end(), isDamaged))
        return {};
    return {QCoreApplication::translate(
        "Decoder",
        "Some text is not in the layer's encoding, so it is copied damaged, and different values may "
        "fall into one group. Set the encoding in the layer's properties, or give the file's path and "
        "its true ENCODING.")};
}

QString guessedEncodingWarning() {
    return QCoreApplication::translate(
               "Decoder", "The file does not declare the encoding of its text, which was read as %1 (Western "
                          "Europe). If names look wrong, give the true one as ENCODING, such as CP1251.")
        .arg(Decoder::guessedEncoding);
}

} // namespace facilitycover::plugin
