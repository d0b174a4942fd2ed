#include "presentation/layer_style.h"

#include "presentation/resources.h"
#include "presentation/site_renderer.h"

#include <qgslayertree.h>
#include <qgsprocessingcontext.h>
#include <qgsproject.h>
#include <qgsrulebasedrenderer.h>
#include <qgssymbol.h>
#include <qgsvectorlayer.h>

#include <QDomDocument>
#include <QUuid>

#include <functional>
#include <set>

namespace facilitycover {
namespace {

/// Marks the layers of one run, which are stacked among themselves and never among the user's.
constexpr const char* runProperty = "facilitycover_run";
constexpr const char* roleProperty = "facilitycover_role";
/// The colours that the run's layers have given to its sites so far.
constexpr const char* coloursProperty = "facilitycover_colours";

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
        return {QCoreApplication::translate("Layers", "Assigned demand"), "assigned"};
    case LayerRole::Links:
        return {QCoreApplication::translate("Layers", "Links"), "links"};
    case LayerRole::Strays:
        return {QCoreApplication::translate("Layers", "Stray roads"), "strays"};
    case LayerRole::Served:
        return {QCoreApplication::translate("Layers", "Served roads"), "served"};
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

/// Discs and their zones explain themselves. By road or with demand, when they have a load, only a colour
/// shows what belongs to which site.
bool isColouredBySite(const QgsVectorLayer& layer, LayerRole role) {
    if (layer.fields().lookupField("site_id") < 0)
        return false;
    if (role == LayerRole::Buffers || role == LayerRole::Zones)
        return layer.fields().lookupField("load") >= 0;
    return role == LayerRole::Served || role == LayerRole::Assigned || role == LayerRole::Links;
}

/// Makes the renderer for the features that pass a filter.
using RendererFor = std::function<std::unique_ptr<QgsFeatureRenderer>(const QString& filter)>;

/// Covers drawn on top of each other mean nothing, so each count gets a check box, and the greatest is shown.
std::unique_ptr<QgsFeatureRenderer> splitByCount(const QgsVectorLayer& layer,
                                                 const RendererFor& rendererFor) {
    using Rule = QgsRuleBasedRenderer::Rule;
    std::set<int> counts;
    for (const QVariant& count : layer.uniqueValues(layer.fields().lookupField("count")))
        counts.insert(count.toInt());
    if (counts.size() < 2)
        return rendererFor({});
    auto split = std::make_unique<QgsRuleBasedRenderer>(new Rule(nullptr));
    for (const int count : counts) {
        const QString filter = QStringLiteral("\"count\" = %1").arg(count);
        const std::unique_ptr<QgsRuleBasedRenderer> whole(
            QgsRuleBasedRenderer::convertFromRenderer(rendererFor(filter).get()));
        if (!whole)
            return rendererFor({});
        auto* rule = new Rule(nullptr, 0, 0, filter,
                              QCoreApplication::translate("Layers", "New sites: %L1").arg(count));
        rule->setActive(count == *counts.rbegin());
        const QgsRuleBasedRenderer::RuleList kinds = whole->rootRule()->children();
        if (kinds.size() == 1)
            rule->setSymbol(kinds.front()->symbol()->clone());
        else
            for (const Rule* kind : kinds)
                rule->appendChild(kind->clone());
        split->rootRule()->appendChild(rule);
    }
    return split;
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
        if (vectors->renderer())
            fitRenderer(*vectors, *context.temporaryLayerStore());
        vectors->triggerRepaint();

        layer->setProperty(runProperty, runId(context));
        layer->setProperty(roleProperty, static_cast<int>(role_));
        if (context.project())
            stackAmongItsRun(*layer, *context.project());
    }

private:
    void fitRenderer(QgsVectorLayer& layer, QObject& run) const {
        QVariantHash colours = run.property(coloursProperty).toHash();
        const RendererFor rendererFor = [&](const QString& filter) {
            return isColouredBySite(layer, role_)
                       ? colouredBySite(layer, filter, colours)
                       : std::unique_ptr<QgsFeatureRenderer>(layer.renderer()->clone());
        };
        layer.setRenderer(
            (covers_ == Covers::PerCount ? splitByCount(layer, rendererFor) : rendererFor({})).release());
        run.setProperty(coloursProperty, colours);
    }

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
