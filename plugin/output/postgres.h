#pragma once

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsdatasourceuri.h>

#include <memory>

namespace facilitycover::plugin {

/// Asks a PostgreSQL server about the table of a URI. What fails throws QgsException.
class Postgres {
public:
    explicit Postgres(const QString& uri);

    /// The URI, with the schema filled in.
    const QgsDataSourceUri& uri() const { return uri_; }
    /// The same whichever address, port or service leads to the server.
    QString identity() const { return identityOf(uri_.schema(), uri_.table()); }
    /// The identities of the tables behind a table, a view or a query, and behind its filter.
    QStringList tablesRead() const;

    /// The first column of the answer, as text.
    QStringList run(const QString& sql) const;
    static QString quoted(QString name);
    /// A table of the same schema, for SQL.
    QString qualified(const QString& table) const { return quoted(uri_.schema()) + '.' + quoted(table); }

private:
    QString identityOf(const QString& schema, const QString& table) const;

    QgsDataSourceUri uri_;
    std::unique_ptr<QgsAbstractDatabaseProviderConnection> connection_;
    QString database_;
};

} // namespace facilitycover::plugin
