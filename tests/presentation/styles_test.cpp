#include "presentation/layer_style.h"
#include "presentation/site_colours.h"

#include <qgsapplication.h>
#include <qgsexpressioncontextutils.h>
#include <qgsprocessingcontext.h>
#include <qgsrendercontext.h>
#include <qgsrenderer.h>
#include <qgssymbol.h>
#include <qgsvectorlayer.h>

#include <QTest>

#include <random>

using namespace facilitycover;

namespace {

struct Row {
    QVariant site;
    QPointF at;
    QVariant other = {};
};

/// A layer with a small shape for each row. `fields` follow site_id, and the first takes Row::other.
std::unique_ptr<QgsVectorLayer> layerOf(const QString& type, const std::vector<Row>& rows,
                                        const QString& fields = {}) {
    auto layer = std::make_unique<QgsVectorLayer>(type + "?field=site_id:integer" + fields, type, "memory");
    for (const Row& row : rows) {
        QgsFeature feature(layer->fields());
        feature.setAttribute(0, row.site);
        if (!fields.isEmpty())
            feature.setAttribute(1, row.other);
        const QRectF box(row.at, QSizeF(1, 1));
        feature.setGeometry(type == "Point" ? QgsGeometry::fromQPointF(box.center())
                            : type == "Polygon"
                                ? QgsGeometry::fromRect(box)
                                : QgsGeometry::fromPolylineXY({box.topLeft(), box.bottomRight()}));
        layer->dataProvider()->addFeature(feature);
    }
    return layer;
}

/// Presents the layer as QGIS does after a run, and gives each feature's colour; none for one not drawn.
QStringList coloursOf(QgsVectorLayer& layer, LayerRole role, QgsProcessingContext& run,
                      Covers covers = Covers::One) {
    run.addLayerToLoadOnCompletion(layer.id(), {});
    presentLayer(run, layer.id(), role, {}, covers);
    run.layerToLoadOnCompletionDetails(layer.id()).postProcessor()->postProcessLayer(&layer, run, nullptr);

    QgsRenderContext context;
    context.expressionContext().appendScope(QgsExpressionContextUtils::layerScope(&layer));
    layer.renderer()->startRender(context, layer.fields());
    QStringList colours;
    QgsFeatureIterator features = layer.getFeatures();
    for (QgsFeature feature; features.nextFeature(feature);) {
        context.expressionContext().setFeature(feature);
        const QgsSymbolList symbols = layer.renderer()->symbolsForFeature(feature, context);
        colours << (symbols.isEmpty() ? QString() : symbols.first()->color().name());
    }
    layer.renderer()->stopRender(context);
    return colours;
}

bool isSiteColour(const QString& name) {
    return std::count(siteColours.begin(), siteColours.end(), name) == 1;
}

} // namespace

class StylesTest : public QObject {
    Q_OBJECT

private slots:
    void neighboursDifferAndAllLayersAgree() {
        constexpr int across = 15;
        std::vector<Row> rows;
        for (int k = 0; k < across * across; ++k)
            rows.push_back({k + 1, QPoint(k % across, k / across)});
        std::vector<int> order(rows.size());
        std::iota(order.begin(), order.end(), 1);
        std::shuffle(order.begin(), order.end(), std::mt19937(1));
        for (std::size_t k = 0; k < rows.size(); ++k)
            rows[k].site = order[k];

        QgsProcessingContext run;
        const QStringList roads = coloursOf(*layerOf("LineString", rows), LayerRole::Served, run);
        for (int a = 0; a < roads.size(); ++a)
            for (int b = 0; b < a; ++b)
                QVERIFY(roads[a] != roads[b] || (rows[a].at - rows[b].at).manhattanLength() > 1);
        QCOMPARE(coloursOf(*layerOf("LineString", rows), LayerRole::Links, run), roads);
        for (const LayerRole role : {LayerRole::Zones, LayerRole::Buffers})
            QCOMPARE(coloursOf(*layerOf("Polygon", rows, "&field=load:double"), role, run), roads);
        rows.resize(40);
        QCOMPARE(coloursOf(*layerOf("Point", rows), LayerRole::Assigned, run), roads.mid(0, 40));
    }

    void theUnreachedStandOut() {
        QgsProcessingContext run;
        const std::vector<Row> rows{{1, {0, 0}}, {{}, {1, 0}}, {2, {2, 0}}};
        for (const auto& [type, role] :
             {std::pair("Point", LayerRole::Assigned), {"LineString", LayerRole::Served}}) {
            const QStringList colours = coloursOf(*layerOf(type, rows), role, run);
            QVERIFY(isSiteColour(colours[0]) && isSiteColour(colours[2]) && colours[0] != colours[2]);
            QVERIFY(!colours[1].isEmpty() && !isSiteColour(colours[1]));
        }
    }

    void zonesOfDiscsStayPlain() {
        QgsProcessingContext run;
        QCOMPARE(coloursOf(*layerOf("Polygon", {{1, {0, 0}}, {2, {1, 0}}}), LayerRole::Zones, run),
                 QStringList({"#ffffff", "#ffffff"}));
    }

    void onlyTheGreatestCountIsShown() {
        std::vector<Row> rows{{1, {0, 0}, 1}, {{}, {0, 0}, 1}, {{}, {0, 0}, 30}};
        for (int k = 0; k < 30; ++k)
            rows.push_back({k + 2, {1.0 * k, 0}, 30});
        QgsProcessingContext run;
        const QStringList colours = coloursOf(*layerOf("LineString", rows, "&field=count:integer"),
                                              LayerRole::Served, run, Covers::PerCount);
        QVERIFY(colours[0].isEmpty() && colours[1].isEmpty());
        QVERIFY(!colours[2].isEmpty() && !isSiteColour(colours[2]));
        for (int k = 3; k < colours.size(); ++k)
            QVERIFY(isSiteColour(colours[k]) && colours[k] != colours[k - 1]);
    }

    void eachFileOfAFolderHasItsOwnSites() {
        QgsProcessingContext run;
        const QStringList colours = coloursOf(*layerOf("LineString", {{1, {0, 0}, "it's"}, {1, {1, 0}, "b"}},
                                                       "&field=file:string&field=layer:string"),
                                              LayerRole::Served, run);
        QVERIFY(isSiteColour(colours[0]) && isSiteColour(colours[1]) && colours[0] != colours[1]);
    }
};

int main(int argc, char** argv) {
    const QTemporaryDir profile;
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qputenv("QGIS_CUSTOM_CONFIG_PATH", profile.path().toUtf8());
    const QgsApplication application(argc, argv, false, profile.path());
    QgsApplication::initQgis();
    StylesTest test;
    const int failures = QTest::qExec(&test, argc, argv);
    QgsApplication::exitQgis();
    return failures;
}

#include "styles_test.moc"
