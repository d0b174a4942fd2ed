#include "reading/delimited_text.h"

#include <algorithm>
#include <optional>

namespace facilitycover::plugin {
namespace {

class Splitter {
public:
    Splitter(const QString& text, QChar delimiter)
        : at_(text.begin()), end_(text.end()), delimiter_(delimiter) {}

    bool atEnd() const { return at_ == end_; }

    /// Cells beyond `mostCells` are read and dropped.
    QStringList row(qint64 mostCells) {
        QStringList cells;
        for (bool more = true; more;) {
            if (delimiter_ == ' ')
                at_ = afterSpaces(at_);
            const std::optional<QString> quoted = quotedCell();
            const QString cell = quoted ? *quoted : plainCell();
            if (cells.size() <= mostCells && (quoted || !cell.isEmpty() || delimiter_ != ' '))
                cells << cell;
            more = at_ != end_ && *at_ == delimiter_;
            at_ += more ? 1 : 0;
        }
        for (const char ending : {'\r', '\n'})
            at_ += at_ != end_ && *at_ == ending ? 1 : 0;
        return cells;
    }

private:
    bool endsCell(const QChar* at) const {
        return at == end_ || *at == delimiter_ || *at == '\n' || *at == '\r';
    }

    const QChar* afterSpaces(const QChar* at) const {
        return std::find_if(at, end_, [](QChar letter) { return letter != ' '; });
    }

    QString plainCell() {
        const QChar* start = at_;
        while (!endsCell(at_))
            ++at_;
        return start == at_ ? QString() : QString(start, static_cast<int>(at_ - start));
    }

    /// A quote that is not closed at the end of a cell is a letter, or it would swallow the rows after it.
    std::optional<QString> quotedCell() {
        const QChar* at = afterSpaces(at_);
        if (at == end_ || *at != '"')
            return std::nullopt;
        QString cell;
        for (++at; at != end_; ++at) {
            if (*at == '"' && (++at == end_ || *at != '"')) {
                at = delimiter_ == ' ' ? at : afterSpaces(at);
                if (!endsCell(at))
                    return std::nullopt;
                at_ = at;
                return cell;
            }
            cell += *at;
        }
        return std::nullopt;
    }

    const QChar* at_;
    const QChar* end_;
    QChar delimiter_;
};

} // namespace

Grid splitText(const QString& text, QChar delimiter, std::size_t mostRows, qint64 mostCells) {
    Grid grid;
    Splitter splitter(text, delimiter);
    qint64 records = 0;
    for (qint64 number = 1; !splitter.atEnd() && grid.size() < mostRows && mostCells > 0; ++number) {
        const QStringList cells = splitter.row(mostCells);
        records += cells.size() > 1 || !cells.value(0).isEmpty() ? 1 : 0;
        if (isBlankRow(cells) && cells.size() <= mostCells)
            continue;
        mostCells -= cells.size();
        grid.push_back({number, cells, records});
    }
    return grid;
}

bool isBlankRow(const QStringList& cells) {
    return std::all_of(cells.begin(), cells.end(),
                       [](const QString& cell) { return cell.trimmed().isEmpty(); });
}

} // namespace facilitycover::plugin
