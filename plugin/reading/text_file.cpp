#include "reading/text_file.h"

#include "reading/damage.h"
#include "reading/decoder.h"

#include <QRegularExpression>

#include <array>
#include <optional>
#include <utility>

namespace facilitycover::plugin {
namespace {

constexpr qint64 textBlockBytes = 1 << 20;
constexpr int headBytes = 1024;

/// Empty unless the text has a byte-order mark, or the zeros of UTF-16.
QString wideEncodingOf(const QByteArray& head) {
    if (head.startsWith(QByteArray("\xFF\xFE\0\0", 4)))
        return QStringLiteral("UTF-32LE");
    if (head.startsWith(QByteArray("\0\0\xFE\xFF", 4)))
        return QStringLiteral("UTF-32BE");
    std::array<int, 2> zeros{};
    for (int k = 0; k < head.size(); ++k)
        zeros[k % 2] += head[k] == '\0' ? 1 : 0;
    const auto mostly = [&](int side) { return zeros[side] > head.size() / 10 + 4 * zeros[1 - side]; };
    if (head.startsWith("\xFF\xFE") || mostly(1))
        return QStringLiteral("UTF-16LE");
    return head.startsWith("\xFE\xFF") || mostly(0) ? QStringLiteral("UTF-16BE") : QString();
}

/// Its first group is the name of the encoding.
QRegularExpressionMatch declarationIn(const QByteArray& text) {
    static const QRegularExpression declaration(
        QStringLiteral(R"(^(?:\xEF\xBB\xBF)?\s*<\?xml[^>]*?encoding\s*=\s*["']([^"'>]*))"));
    return declaration.match(QString::fromLatin1(text.left(headBytes)));
}

} // namespace

TextFile::TextFile(const QString& path, const QString& usersEncoding, const RunLog& log)
    : file_(path), log_(log) {
    if (!file_.open(QIODevice::ReadOnly))
        throw unreadableFile(file_.errorString());
    const QByteArray head = file_.read(headBytes);
    encoding_ = wideEncodingOf(head);
    if (!encoding_.isEmpty())
        return;
    QString declared = declarationIn(head).captured(1).toUpper();
    declaresAnother_ = !declared.isEmpty() && declared != QLatin1String("UTF-8");
    // An editor leaves the declaration as it was when it saves in another encoding.
    if (declared.startsWith(QLatin1String("UTF")) || declared.contains(QLatin1String("ASCII")) ||
        !Decoder::knows(declared))
        declared.clear();
    if (isValidUtf8())
        encoding_ = QStringLiteral("UTF-8");
    else if (declared == QLatin1String("ISO-8859-1"))
        encoding_ = Decoder::guessedEncoding; // which Windows means by that name
    else
        encoding_ = declared.isEmpty() ? usersEncoding : declared;
}

void TextFile::forEachBlock(const std::function<bool(const QByteArray&, bool)>& visit) {
    file_.seek(0);
    for (bool last = false; !last;) {
        log_.throwIfCancelled();
        const QByteArray block = file_.read(std::min(textBlockBytes, file_.size()));
        if (file_.error() != QFile::NoError)
            throw unreadableFile(file_.errorString());
        last = block.isEmpty() || file_.atEnd();
        if (!visit(block, last))
            return;
    }
}

bool TextFile::isValidUtf8() {
    std::optional<Decoder> decoder;
    forEachBlock([&](const QByteArray& block, bool last) {
        if (!decoder && isAscii(block))
            return true;
        (decoder ? *decoder : decoder.emplace(QStringLiteral("UTF-8"))).convert(block, last);
        return !decoder->metStrayBytes();
    });
    return !decoder || !decoder->metStrayBytes();
}

void TextFile::read(const std::function<void(const QByteArray&)>& take) {
    Decoder decoder(encoding_);
    bool first = true;
    const auto withoutMark = [](const QByteArray& text) {
        return text.startsWith("\xEF\xBB\xBF") ? text.mid(3) : text;
    };
    forEachBlock([&](const QByteArray& block, bool last) {
        QByteArray text = decoder.convert(first ? withoutMark(block) : block, last);
        if (std::exchange(first, false)) {
            text = withoutMark(text);
            if (const QRegularExpressionMatch found = declarationIn(text); found.hasMatch())
                text.replace(found.capturedStart(1), found.capturedLength(1), "UTF-8");
        }
        take(text);
        return true;
    });
}

void TextFile::copyTo(const QString& path) {
    QFile copy(path);
    bool whole = copy.open(QIODevice::WriteOnly);
    read([&](const QByteArray& text) { whole = whole && copy.write(text) == text.size(); });
    if (!whole || !copy.flush())
        throw noTemporaryRoom(copy.errorString());
}

} // namespace facilitycover::plugin
