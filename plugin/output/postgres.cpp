#include "output/postgres.h"

#include <qgsexception.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>

#include <QCoreApplication>
#include <QDomDocument>

namespace facilitycover::plugin {

Postgres::Postgres(const QString& uri) : uri_(uri) {
    if (QgsProviderMetadata* provider = QgsProviderRegistry::instance()->providerMetadata("postgres"))
        connection_.reset(
            dynamic_cast<QgsAbstractDatabaseProviderConnection*>(provider->createConnection(uri, {})));
    try {
        database_ =
            run("SELECT extract(epoch FROM pg_postmaster_start_time()) || current_database()").value(0);
        if (uri_.schema().isEmpty())
            uri_.setSchema(run("SELECT coalesce(current_schema(), 'public')::text").value(0));
    } catch (const QgsProviderConnectionException&) {
        // QGIS's own message holds the password.
        throw QgsProcessingException(
            QCoreApplication::translate("Postgres",
                                        "The database of the table %1 cannot be reached. Check the "
                                        "connection and the login.")
                .arg(uri_.table()));
    }
}

QStringList Postgres::run(const QString& sql) const {
    if (!connection_)
        throw QgsProviderConnectionException(sql);
    QStringList column;
    for (const QList<QVariant>& row : connection_->executeSql(sql))
        column << row.value(0).toString();
    return column;
}

QString Postgres::quoted(QString name) {
    return '"' + name.replace('"', QLatin1String("\"\"")) + '"';
}

QString Postgres::identityOf(const QString& schema, const QString& table) const {
    return QStringList{database_, quoted(schema), quoted(table)}.join('.');
}

QStringList Postgres::tablesRead() const {
    const QString table =
        uri_.table().startsWith('(') ? uri_.table() + " AS source" : qualified(uri_.table());
    const QString filter = uri_.sql().isEmpty() ? QString() : " WHERE " + uri_.sql();
    QDomDocument plan;
    plan.setContent(run("EXPLAIN (VERBOSE, FORMAT XML) SELECT * FROM " + table + filter).join('\n'));
    QStringList tables;
    const QDomNodeList names = plan.elementsByTagName("Relation-Name");
    for (int k = 0; k < names.size(); ++k)
        tables << identityOf(names.at(k).parentNode().firstChildElement("Schema").text(),
                             names.at(k).toElement().text());
    return tables;
}

} // namespace facilitycover::plugin
