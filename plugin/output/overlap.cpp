#include "output/overlap.h"

#include "output/postgres.h"
#include "support/gdal_support.h"

#include <qgsdatasourceuri.h>

#include <QFileInfo>
#include <QRegularExpression>

#include <algorithm>

namespace facilitycover::plugin {
namespace {

bool sameName(const QString& a, const QString& b) {
    return a.compare(b, Qt::CaseInsensitive) == 0;
}

bool shareFile(const QString& path, const QStringList& others) {
    const QStringList files = filesOfDataset(path);
    return std::any_of(files.begin(), files.end(), [&](const QString& file) {
        return std::any_of(others.begin(), others.end(),
                           [&](const QString& other) { return sameFile(file, other); });
    });
}

bool sameLayer(const Location& a, const Location& b) {
    return a.layer.isEmpty() || b.layer.isEmpty() || sameName(a.layer, b.layer) || !sameFile(a.path, b.path);
}

bool sameTable(const Location& a, const Location& b) {
    if (a.provider != b.provider)
        return false;
    if (a.provider == QLatin1String("postgres"))
        return Postgres(a.uri).identity() == Postgres(b.uri).identity();
    const QgsDataSourceUri one(a.uri), other(b.uri);
    return one.service() == other.service() && one.host() == other.host() &&
           one.database() == other.database() && one.schema() == other.schema() &&
           sameName(one.table(), other.table());
}

bool mentions(const QString& sql, const QString& name) {
    const QString word = QStringLiteral("(?<!\\w)%1(?!\\w)").arg(QRegularExpression::escape(name));
    return sql.contains(QRegularExpression(word, QRegularExpression::CaseInsensitiveOption |
                                                     QRegularExpression::UseUnicodePropertiesOption));
}

/// The input's query, with the definitions of all the views that it reads.
QString sqlBehind(const Location& input) {
    const GdalErrors errors;
    const GdalDataset dataset = openVector(input.path);
    QMap<QString, QString> views;
    if (dataset)
        views = queryPairs(dataset.get(), "SELECT name, sql FROM sqlite_master WHERE type = 'view'")
                    .value_or(views);
    QString sql = input.layer + ' ' + input.query;
    for (auto view = views.begin(); view != views.end();) {
        if (!mentions(sql, view.key())) {
            ++view;
            continue;
        }
        sql += ' ' + view.value();
        views.erase(view);
        view = views.begin();
    }
    return sql;
}

} // namespace

bool collide(const Location& output, const Location& other) {
    if (output.isOnServer() || other.isOnServer())
        return output.isOnServer() && other.isOnServer() && sameTable(output, other);
    return shareFile(output.path, filesOfDataset(other.path)) && sameLayer(output, other);
}

bool feeds(const Location& output, const Location& input) {
    if (output.isOnServer() || input.isOnServer()) {
        if (collide(output, input))
            return true;
        return output.provider == QLatin1String("postgres") && input.provider == output.provider &&
               Postgres(input.uri).tablesRead().contains(Postgres(output.uri).identity());
    }
    QStringList read = filesOfDataset(input.path);
    read.erase(std::remove_if(read.begin() + 1, read.end(),
                              [](const QString& file) { return !QFileInfo::exists(file); }),
               read.end());
    if (!shareFile(output.path, read))
        return false;
    const bool hasSql = input.isSqlite() && (!input.query.isEmpty() || !input.layer.isEmpty());
    return sameLayer(output, input) || !input.isDatabaseFile() ||
           (hasSql && (mentions(input.query, output.layer) ||
                       mentions(sqlBehind(input).mid(input.layer.size()), output.layer)));
}

} // namespace facilitycover::plugin
