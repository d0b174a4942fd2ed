#include "samples.h"

#include <QTextCodec>

#include <zip.h>

namespace {

QString ringText(double west, const QString& vertex, const QString& separator) {
    QStringList vertices;
    for (const auto& [x, y] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}, {0, 0}})
        vertices << vertex.arg(west + 0.1 * x).arg(50 + 0.1 * y);
    return vertices.join(separator);
}

bool isPlainNumber(const QString& cell) {
    return cell == QString::number(cell.toDouble(), 'g', 15);
}

Members odsMembers(const QList<QPair<QString, QList<QStringList>>>& sheets) {
    QString xml = R"(<?xml version="1.0" encoding="UTF-8"?><office:document-content xmlns:office="o" )"
                  R"(xmlns:table="t" xmlns:text="x"><office:body><office:spreadsheet>)";
    for (const auto& [name, rows] : sheets) {
        xml += QString(R"(<table:table table:name="%1">)").arg(name);
        for (const QStringList& row : rows) {
            xml += "<table:table-row>";
            for (const QString& cell : row.isEmpty() ? QStringList("") : row)
                xml +=
                    cell.isEmpty() ? QString("<table:table-cell/>")
                    : isPlainNumber(cell)
                        ? QString(R"(<table:table-cell office:value-type="float" office:value="%1"/>)")
                              .arg(cell)
                        : QString(
                              R"(<table:table-cell office:value-type="string"><text:p>%1</text:p></table:table-cell>)")
                              .arg(cell.toHtmlEscaped());
            xml += "</table:table-row>";
        }
        xml += "</table:table>";
    }
    return {{"mimetype", "application/vnd.oasis.opendocument.spreadsheet"},
            {"content.xml", xml.toUtf8() + "</office:spreadsheet></office:body></office:document-content>"}};
}

Members xlsxMembers(const QList<QPair<QString, QList<QStringList>>>& sheets) {
    Members members;
    QString listed, related;
    for (const auto& [name, rows] : sheets) {
        const QString number = QString::number(members.size() + 1);
        listed += QString(R"(<sheet name="%1" sheetId="%2" r:id="rId%2"/>)").arg(name, number);
        related += QString(R"(<Relationship Id="rId%1" Type="/worksheet" Target="worksheets/sheet%1.xml"/>)")
                       .arg(number);
        QString xml = "<worksheet><sheetData>";
        for (int row = 0; row < rows.size(); ++row) {
            QString cells;
            for (int column = 0; column < rows[row].size(); ++column) {
                const QString& cell = rows[row][column];
                const QString place = QChar('A' + column) + QString::number(row + 1);
                if (isPlainNumber(cell))
                    cells += QString(R"(<c r="%1"><v>%2</v></c>)")
                                 .arg(place, QString::number(cell.toDouble(), 'g', 17));
                else if (!cell.isEmpty())
                    cells += QString(R"(<c r="%1" t="inlineStr"><is><t>%2</t></is></c>)")
                                 .arg(place, cell.toHtmlEscaped());
            }
            if (!cells.isEmpty())
                xml += QString(R"(<row r="%1">%2</row>)").arg(QString::number(row + 1), cells);
        }
        members << qMakePair("xl/worksheets/sheet" + number + ".xml",
                             QByteArray(xml.toUtf8() + "</sheetData></worksheet>"));
    }
    return members +
           Members{
               {"[Content_Types].xml",
                R"(<Types><Override PartName="/xl/worksheets/sheet1.xml" ContentType=)"
                R"("application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"/></Types>)"},
               {"xl/workbook.xml",
                QString(R"(<workbook xmlns:r="r"><sheets>%1</sheets></workbook>)").arg(listed).toUtf8()},
               {"xl/_rels/workbook.xml.rels",
                QString("<Relationships>%1</Relationships>").arg(related).toUtf8()}};
}

QStringList withDefaults(QStringList arguments, const QStringList& defaults) {
    for (const QString& standard : defaults) {
        if (arguments.filter(QRegularExpression('^' + standard.section('=', 0, 0) + '=')).isEmpty())
            arguments << standard;
    }
    return arguments;
}

} // namespace

QString squareWkt(double west) {
    return "POLYGON((" + ringText(west, "%1 %2", ",") + "))";
}

QString writeSquare(const QString& name) {
    return writeLayer(name, "EPSG:4326", {{squareWkt(squareA)}});
}

QString jsonSquare(double west, bool heights) {
    return R"({"type": "Polygon", "coordinates": [[)" +
           ringText(west, heights ? "[%1, %2, 0]" : "[%1, %2]", ",") + "]]}";
}

QString jsonFeatures(const QStringList& features) {
    const QString start = R"({"type": "Feature", "geometry": )";
    return R"({"type": "FeatureCollection", "features": [)" + start +
           features.join("}, " + start).replace('\'', '"') + "}]}";
}

QString kmlRing(double west) {
    return "<coordinates>" + ringText(west, "%1,%2,0", " ") + "</coordinates>";
}

QString kmlSquare(double west) {
    return "<Polygon><outerBoundaryIs><LinearRing>" + kmlRing(west) +
           "</LinearRing></outerBoundaryIs></Polygon>";
}

QString kmlPoint(double lon, double lat) {
    return QString("<Point><coordinates>%1,%2,0</coordinates></Point>").arg(lon).arg(lat);
}

QString placemark(const QString& name, const QString& geometry) {
    return "<Placemark><name>" + name + "</name>" + geometry + "</Placemark>\n";
}

QString kmlFolder(const QString& name, const QString& content) {
    return "<Folder><name>" + name + "</name>" + content + "</Folder>\n";
}

QString kmlDocument(const QString& content, const QString& declaredEncoding) {
    return QString(R"(<?xml version="1.0" encoding="%1"?><kml xmlns="http://www.opengis.net/kml/2.2">)"
                   "<Document><name>Map</name>%2</Document></kml>")
        .arg(declaredEncoding, content);
}

QString writeZip(const QString& name, const Members& members) {
    zip_t* zip = zip_open(qUtf8Printable(scratch(name)), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    for (const auto& [member, bytes] : members) {
        zip_source_t* source =
            zip_source_buffer(zip, bytes.constData(), static_cast<zip_uint64_t>(bytes.size()), 0);
        const zip_int64_t index = zip_file_add(zip, qUtf8Printable(member), source, ZIP_FL_ENC_UTF_8);
        zip_set_file_compression(zip, static_cast<zip_uint64_t>(index), ZIP_CM_STORE, 0);
    }
    if (zip_close(zip) != 0)
        qFatal("Cannot write %s", qPrintable(name));
    return scratch(name);
}

Members zippedSquare(const QString& stem, double west) {
    const QString path = writeLayer("parts/square.shp", "EPSG:4326", {{squareWkt(west)}});
    Members members;
    for (const char* suffix : {"shp", "shx", "dbf", "prj"})
        members << qMakePair(stem + '.' + suffix, readFile(path.chopped(3) + suffix));
    return members;
}

QByteArray encode(const QString& text, const char* encoding) {
    // Qt's own UTF-32 always gains a mark.
    if (const auto wide = text.toUcs4(); QByteArray(encoding) == "UTF-32")
        return {reinterpret_cast<const char*>(wide.constData()), 4 * static_cast<int>(wide.size())};
    QTextCodec::ConverterState state(QTextCodec::IgnoreHeader);
    return QTextCodec::codecForName(encoding)->fromUnicode(text.constData(), static_cast<int>(text.size()),
                                                           &state);
}

QString writeSheets(const QString& name, const QList<QPair<QString, QList<QStringList>>>& sheets) {
    return writeZip(name, name.endsWith("ods") ? odsMembers(sheets) : xlsxMembers(sheets));
}

Result placeByCommand(const QString& input, const QStringList& more) {
    return runQgisProcess("facilitycover:placefacilities",
                          withDefaults(more, {"INPUT=" + input, "COUNT=1", "PLACEMENT=1", "EFFORT=0",
                                              "OUTPUT=" + scratch("out/sites.gpkg")}));
}

Result assessByCommand(const QString& input, const QString& existing, const QStringList& more) {
    return runQgisProcess("facilitycover:assesssites",
                          withDefaults(more, {"INPUT=" + input, "EXISTING=" + existing,
                                              "OUTPUT=" + scratch("out/sites.gpkg")}));
}
