#include "folder/site_numbers.h"

#include "output/field_names.h"

#include <qgsogrutils.h>

namespace facilitycover::plugin {
namespace {

/// As SQL: the number of the site in a row of the table.
QString numberIn(const QString& table) {
    return QStringLiteral("(SELECT %1.site_id - id + 1 FROM first_sites AS own WHERE own.file IS %1.file AND "
                          "own.layer IS %1.layer AND own.region IS %1.region)")
        .arg(table);
}

/// Whether a column that has the name holds anything but our numbers.
bool isCopied(DatasetWriter& writer, const QString& table, OGRFieldDefnH field) {
    const GdalErrors errors;
    const auto others =
        queryPairs(writer.dataset(),
                   qUtf8Printable(QStringLiteral("SELECT site_no, site_id FROM %1 WHERE site_no IS NOT NULL "
                                                 "AND site_no IS NOT %2 LIMIT 1")
                                      .arg(table, numberIn(table))));
    writer.check(others.has_value(), errors);
    return OGR_Fld_GetType(field) != OFTInteger || (others && !others->isEmpty());
}

void addSuffix(DatasetWriter& writer, OGRLayerH layer, int column) {
    OGRFeatureDefnH schema = OGR_L_GetLayerDefn(layer);
    QgsFields taken;
    for (int k = 0; k < OGR_FD_GetFieldCount(schema); ++k)
        taken.append(compat::field(QString::fromUtf8(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(schema, k))),
                                   QMetaType::Int));
    const gdal::ogr_field_def_unique_ptr renamed(
        OGR_Fld_Create(qUtf8Printable(freeFieldName(taken.at(column).name(), taken)), OFTString));
    const GdalErrors errors;
    writer.check(OGR_L_AlterFieldDefn(layer, column, renamed.get(), ALTER_NAME_FLAG) == OGRERR_NONE, errors);
}

} // namespace

void numberSites(DatasetWriter& writer, const std::vector<LayerKind>& kinds) {
    writer.execute(QStringLiteral("CREATE TEMPORARY TABLE first_sites AS SELECT file, layer, region, "
                                  "min(site_id) AS id FROM sites GROUP BY file, layer, region"));
    writer.execute(
        QStringLiteral("CREATE INDEX temp.first_sites_index ON first_sites (file, layer, region)"));
    for (const LayerKind& kind : kinds) {
        if (!kind.isOfSites())
            continue;
        OGRLayerH layer = writer.find(kind.name);
        int column = OGR_L_FindFieldIndex(layer, "site_no", TRUE);
        if (column >= 0 &&
            isCopied(writer, kind.name, OGR_FD_GetFieldDefn(OGR_L_GetLayerDefn(layer), column)))
            addSuffix(writer, layer, std::exchange(column, -1));
        if (column < 0)
            writer.addField(layer, compat::field("site_no", QMetaType::Int));
        writer.execute(
            QStringLiteral("UPDATE %1 SET site_no = %2 WHERE site_no IS NULL AND site_id IS NOT NULL")
                .arg(kind.name, numberIn(kind.name)));
    }
    writer.execute(QStringLiteral("DROP TABLE temp.first_sites"));
}

} // namespace facilitycover::plugin
