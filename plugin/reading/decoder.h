#pragma once

#include <QByteArray>
#include <QStringList>
#include <QVariant>
#include <QVector>

#include <iconv.h>

namespace facilitycover::plugin {

/// Turns text into UTF-8, whole or block by block. Use it from one thread.
class Decoder {
public:
    /// What text is taken for when it is not UTF-8 and nothing says what it is.
    static constexpr const char* guessedEncoding = "CP1252";

    static bool knows(const QString& encoding);

    /// Bytes that are not of the encoding become U+FFFD. With no name, it keeps what is valid UTF-8 and
    /// guesses the rest, such that no two bytes are read alike.
    explicit Decoder(const QString& encoding);
    ~Decoder();
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    /// Unless the block is the last, a character that it cuts waits for the next.
    QByteArray convert(const QByteArray& block, bool last = true);
    /// Whether any byte so far was not of the encoding.
    bool metStrayBytes() const { return metStrayBytes_; }

private:
    iconv_t converter_;
    bool guesses_;
    int unitBytes_;
    QByteArray pending_;
    bool metStrayBytes_ = false;
};

bool isAscii(const QByteArray& text);
/// The warning for a value with U+FFFD in it; none when there is no such value.
QStringList damagedTextWarning(const QVector<QVariant>& values);
/// The warning for text whose encoding was guessed.
QString guessedEncodingWarning();

} // namespace facilitycover::plugin
