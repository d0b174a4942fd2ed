#include "presentation/site_renderer.h"

#include "presentation/site_colours.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsrendercontext.h>
#include <qgssymbol.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>

#include <map>

namespace facilitycover {
namespace {

/// A legend's line names so many sites of one colour.
constexpr int mostNamedSites = 6;

/// The sites of a layer. Each file of a folder gives its own ids, so there a site is known by both.
struct SiteSurvey {
    struct Seen {
        QString region;
        QString number;
        Box box = {};
    };

    bool byFile = false;
    std::map<std::pair<QString, qlonglong>, Seen> sites;
    bool hasUnreached = false;
};

SiteSurvey surveySites(const QgsVectorLayer& layer, const QString& filter) {
    const QgsFields fields = layer.fields();
    const int site = fields.lookupField("site_id");
    const int file = fields.lookupField("layer") >= 0 ? fields.lookupField("file") : -1;
    SiteSurvey survey{file >= 0, {}};
    QgsFeatureRequest request;
    const int region = fields.lookupField("region");
    // A table that the sites were added to may lack their numbers.
    const int number = fields.lookupField("site_no") >= 0 ? fields.lookupField("site_no") : site;
    QgsAttributeList columns{site, file, region, number};
    columns.removeAll(-1);
    request.setSubsetOfAttributes(columns);
    if (!filter.isEmpty())
        request.setFilterExpression(filter);
    QgsFeatureIterator features = layer.getFeatures(request);
    for (QgsFeature feature; features.nextFeature(feature);) {
        if (feature.attribute(site).isNull()) {
            survey.hasUnreached = true;
            continue;
        }
        SiteSurvey::Seen& seen =
            survey.sites[{feature.attribute(file).toString(), feature.attribute(site).toLongLong()}];
        seen.region = feature.attribute(region).toString();
        seen.number = feature.attribute(number).toString();
        if (const QgsRectangle extent = feature.geometry().boundingBox(); feature.hasGeometry())
            seen.box.add(Box{{extent.xMinimum(), extent.yMinimum()}, {extent.xMaximum(), extent.yMaximum()}});
    }
    return survey;
}

/// Keeps each part's opacity. An outline that has a hue of its own takes the colour too.
QgsSymbol* recoloured(const QgsSymbol& symbol, const char* name) {
    const auto like = [&](const QColor& old) {
        QColor colour(name);
        colour.setAlpha(old.alpha());
        return colour;
    };
    constexpr int greySaturation = 64; // of 255
    QgsSymbol* copy = symbol.clone();
    for (QgsSymbolLayer* part : copy->symbolLayers()) {
        part->setColor(like(part->color()));
        if (part->strokeColor().saturation() > greySaturation)
            part->setStrokeColor(like(part->strokeColor()));
    }
    return copy;
}

QString labelOf(const QStringList& sites) {
    QStringList names = sites.mid(0, mostNamedSites);
    if (sites.size() > mostNamedSites)
        names << QStringLiteral("…");
    return (sites.size() == 1 ? QCoreApplication::translate("Layers", "Site %1")
                              : QCoreApplication::translate("Layers", "Sites %1"))
        .arg(names.join(QStringLiteral(", ")));
}

} // namespace

std::unique_ptr<QgsFeatureRenderer> colouredBySite(QgsVectorLayer& layer, const QString& filter,
                                                   QVariantHash& colours) {
    const SiteSurvey survey = surveySites(layer, filter);
    QVariantList sites;
    std::vector<Territory> territories;
    QSet<QString> regions;
    for (const auto& [site, seen] : survey.sites)
        regions << site.first + '\n' + seen.region;
    QStringList names;
    for (const auto& [site, seen] : survey.sites) {
        names << (regions.size() == 1
                      ? seen.number
                      : QCoreApplication::translate("Layers", "%1 of %2").arg(seen.number, seen.region));
        sites << (survey.byFile ? QVariant(site.first + ' ' + QString::number(site.second))
                                : QVariant(site.second));
        territories.push_back({seen.box, colours.value(sites.last().toString(), -1).toInt()});
    }
    colourTerritories(territories);
    std::map<int, QVariantList> sitesOfColour;
    std::map<int, QStringList> namesOfColour;
    for (int k = 0; k < sites.size(); ++k) {
        const int colour = territories[static_cast<std::size_t>(k)].colour;
        colours.insert(sites[k].toString(), colour);
        sitesOfColour[colour] << sites[k];
        namesOfColour[colour] << names[k];
    }

    QgsRenderContext context;
    const QgsSymbolList symbols = layer.renderer()->symbols(context);
    // A category for each colour keeps the legend short, however many sites there are.
    QgsCategoryList categories;
    for (const auto& [colour, own] : sitesOfColour)
        categories << QgsRendererCategory(
            own.size() == 1 ? own.first() : QVariant(own),
            recoloured(*symbols.first(), siteColours.at(static_cast<std::size_t>(colour))),
            labelOf(namesOfColour[colour]));
    if (survey.hasUnreached)
        categories << QgsRendererCategory({}, symbols.last()->clone(),
                                          QCoreApplication::translate("Layers", "Unreached"));
    auto renderer = std::make_unique<QgsCategorizedSymbolRenderer>(
        survey.byFile ? QStringLiteral("coalesce(\"file\", '') || ' ' || \"site_id\"")
                      : QStringLiteral("site_id"),
        categories);
    renderer->setUsingSymbolLevels(survey.hasUnreached); // draws them on top
    return renderer;
}

} // namespace facilitycover
