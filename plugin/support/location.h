#pragma once

/// \file
/// Where a layer is kept.

#include <QString>
#include <QStringList>

namespace facilitycover::plugin {

/// A file, a layer within one, or a table on a server. Both `path` and `provider` are empty for a temporary
/// layer.
struct Location {
    QString parameter;
    QString path;
    QString layer = {};
    QString provider = {}; ///< for a database that is opened through a provider of its own
    QString uri = {};      ///< that provider's
    QString query = {};    ///< a filter or a statement, which may read other layers of the file

    bool hasSuffix(const QString& suffix) const { return path.endsWith('.' + suffix, Qt::CaseInsensitive); }
    bool isOnServer() const { return path.isEmpty() && !provider.isEmpty(); }
    bool isTemporary() const { return path.isEmpty() && provider.isEmpty(); }
    bool isSqlite() const;
    /// Whether it can gain a layer and keep the others as they are.
    bool isDatabaseFile() const { return isSqlite() || hasSuffix("gdb"); }
    /// For a message.
    QString name() const;
};

/// Reads a layer's source as its provider writes it.
Location locationOfSource(const QString& parameter, const QString& provider, const QString& source);

/// Whatever links lead to them, and whether or not they exist yet.
bool sameFile(const QString& path, const QString& other);
/// The file with those that its format keeps beside it, whether or not they exist.
QStringList filesOfDataset(const QString& path);

} // namespace facilitycover::plugin
