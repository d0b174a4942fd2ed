#include "presentation/layer_style.h"

#include "presentation/resources.h"

#include <qgslayertree.h>
#include <qgsprocessingcontext.h>
#include <qgsproject.h>
#include <qgsrulebasedrenderer.h>
#include <qgssymbol.h>
#include <qgsvectorlayer.h>

#include <QDomDocument>
#include <QUuid>

#include <set>

namespace facilitycover {
namespace {

/// Marks the layers of one run, which are stacked among themselves and never among the user's.
constexpr const char* runProperty = "facilitycover_run";
constexpr const char* roleProperty = "facilitycover_role";

struct Look {
    QString name;
    QString styleFile; ///< empty for a table
};

Look lookOf(LayerRole role) {
    switch (role) {
    case LayerRole::Worst:
        return {QCoreApplication::translate("Layers", "Worst-served point"), "worst"};
    case LayerRole::Sites:
        return {QCoreApplication::translate("Layers", "Sites"), "sites"};
    case LayerRole::Assigned:
        return {QCoreApplication::translate("Layers", "Assigned demand"), {}};
    case LayerRole::Links:
        return {QCoreApplication::translate("Layers", "Links"), {}};
    case LayerRole::Strays:
        return {QCoreApplication::translate("Layers", "Stray roads"), {}};
    case LayerRole::Served:
        return {QCoreApplication::translate("Layers", "Served roads"), {}};
    case LayerRole::Gaps:
        return {QCoreApplication::translate("Layers", "Gaps"), "gaps"};
    case LayerRole::Buffers:
        return {QCoreApplication::translate("Layers", "Buffers"), "buffers"};
    case LayerRole::Zones:
        return {QCoreApplication::translate("Layers", "Zones"), "zones"};
    case LayerRole::Summary:
        break;
    }
    return {QCoreApplication::translate("Layers", "Summary"), {}};
}

void applyStyle(QgsVectorLayer& layer, const QString& styleFile) {
    QDomDocument style;
    style.setContent(resourceText("styles/" + styleFile + ".qml"));
    QString error;
    layer.importNamedStyle(style, error, QgsMapLayer::Symbology | QgsMapLayer::Labeling);
}

bool anyFeatureMatches(const QgsVectorLayer& layer, const QString& filter) {
    QgsFeature feature;
    return layer.getFeatures(QgsFeatureRequest().setFilterExpression(filter).setLimit(1))
        .nextFeature(feature);
}

/// Translates the legend, and leaves out the kind of site that the layer does not have.
void fitSiteLegend(QgsVectorLayer& layer) {
    auto* renderer = dynamic_cast<QgsRuleBasedRenderer*>(layer.renderer());
    if (!renderer)
        return;
    const QgsRuleBasedRenderer::RuleList rules = renderer->rootRule()->children();
    for (QgsRuleBasedRenderer::Rule* rule : rules) {
        rule->setLabel(rule->ruleKey() == "existing" ? QCoreApplication::translate("Layers", "Existing site")
                                                     : QCoreApplication::translate("Layers", "New site"));
        if (!anyFeatureMatches(layer, rule->filterExpression()))
            renderer->rootRule()->removeChild(rule);
    }
}

/// Covers drawn on top of each other mean nothing, so each count gets a check box, and the greatest is shown.
void splitByCount(QgsVectorLayer& layer) {
    using Rule = QgsRuleBasedRenderer::Rule;
    std::set<int> counts;
    for (const QVariant& count : layer.uniqueValues(layer.fields().lookupField("count")))
        counts.insert(count.toInt());
    const std::unique_ptr<QgsRuleBasedRenderer> whole(
        QgsRuleBasedRenderer::convertFromRenderer(layer.renderer()));
    if (counts.size() < 2 || !whole)
        return;
    const QgsRuleBasedRenderer::RuleList kinds = whole->rootRule()->children();
    auto* root = new Rule(nullptr);
    for (const int count : counts) {
        auto* rule = new Rule(nullptr, 0, 0, QStringLiteral("\"count\" = %1").arg(count),
                              QCoreApplication::translate("Layers", "New sites: %L1").arg(count));
        rule->setActive(count == *counts.rbegin());
        if (kinds.size() == 1)
            rule->setSymbol(kinds.front()->symbol()->clone());
        else
            for (const Rule* kind : kinds)
                rule->appendChild(kind->clone());
        root->appendChild(rule);
    }
    layer.setRenderer(new QgsRuleBasedRenderer(root));
}

/// QGIS loads results in the order of their ids or file names, which can bury the sites.
void stackAmongItsRun(QgsMapLayer& layer, QgsProject& project) {
    QgsLayerTreeLayer* node = project.layerTreeRoot()->findLayer(&layer);
    if (!node)
        return;
    QgsLayerTreeGroup* group = QgsLayerTree::toGroup(node->parent());
    const QList<QgsLayerTreeNode*> siblings = group->children();
    int place = -1;
    for (int i = 0; i < siblings.size(); ++i) {
        const QgsMapLayer* other =
            QgsLayerTree::isLayer(siblings[i]) ? QgsLayerTree::toLayer(siblings[i])->layer() : nullptr;
        if (!other || other == &layer || other->property(runProperty) != layer.property(runProperty))
            continue;
        if (other->property(roleProperty).toInt() < layer.property(roleProperty).toInt())
            place = i + 1;
        else if (place < 0)
            place = i;
    }
    if (place < 0)
        return;
    // The copy goes in first, because a layer that leaves the tree is removed from the project.
    group->insertChildNode(place, node->clone());
    group->removeChildNode(node);
}

class Presenter : public QgsProcessingLayerPostProcessorInterface {
public:
    Presenter(LayerRole role, Covers covers) : role_(role), covers_(covers) {}

    void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& context,
                          QgsProcessingFeedback*) override {
        auto* vectors = qobject_cast<QgsVectorLayer*>(layer);
        if (!vectors)
            return;
        if (const QString styleFile = lookOf(role_).styleFile; !styleFile.isEmpty())
            applyStyle(*vectors, styleFile);
        if (role_ == LayerRole::Sites)
            fitSiteLegend(*vectors);
        if (covers_ == Covers::PerCount && vectors->renderer())
            splitByCount(*vectors);
        vectors->triggerRepaint();

        layer->setProperty(runProperty, runId(context));
        layer->setProperty(roleProperty, static_cast<int>(role_));
        if (context.project())
            stackAmongItsRun(*layer, *context.project());
    }

private:
    /// A context's address is reused by later runs, but its store of layers dies with it.
    static QString runId(QgsProcessingContext& context) {
        QObject* store = context.temporaryLayerStore();
        if (!store->property(runProperty).isValid())
            store->setProperty(runProperty, QUuid::createUuid().toString());
        return store->property(runProperty).toString();
    }

    LayerRole role_;
    Covers covers_;
};

} // namespace

void presentLayer(QgsProcessingContext& context, const QString& destination, LayerRole role,
                  const QString& caption, Covers covers) {
    if (!context.willLoadLayerOnCompletion(destination))
        return;
    QgsProcessingContext::LayerDetails& details = context.layerToLoadOnCompletionDetails(destination);
    if (!details.forceName) {
        const QString name = lookOf(role).name;
        details.name =
            caption.isEmpty() ? name : QCoreApplication::translate("Layers", "%1 (%2)").arg(name, caption);
    }
    details.setPostProcessor(new Presenter(role, covers)); // the context deletes it
}

QIcon pluginIcon() {
    return QIcon(pluginIconPath());
}

QString pluginIconPath() {
    return resourcePath("icon.svg");
}

} // namespace facilitycover
