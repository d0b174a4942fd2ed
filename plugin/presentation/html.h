#pragma once

#include <QString>

#include <initializer_list>
#include <utility>

namespace facilitycover {

/// Markup. Any QString that is given where Html is wanted gets escaped, so text cannot become markup by
/// accident.
class Html {
public:
    Html() = default;
    Html(const QString& text) : markup_(text.toHtmlEscaped()) {}
    /// Only for the plugin's own constants.
    static Html trusted(const QString& markup);

    Html& operator+=(const Html& other);
    const QString& markup() const { return markup_; }
    bool isEmpty() const { return markup_.isEmpty(); }

private:
    QString markup_;
};

Html operator+(Html left, const Html& right);

/// Names and values. One with an empty value is left out.
using Attributes = std::initializer_list<std::pair<const char*, QString>>;

Html element(const char* name, Attributes attributes, const Html& content = {});

/// A coordinate of an SVG picture, to a tenth of a pixel.
QString svgNumber(double value);

/// One item of a picture's legend: a sample drawn in a box of 16 pixels around the origin, and its meaning.
Html legendItem(const Html& sample, const QString& meaning);

/// A sample of an area, for a legend.
Html swatch(const QString& cssClass, const QString& colour = {});

/// An SVG group.
Html group(const QString& cssClass, const Html& content);

/// A map as it is drawn, layer upon layer, with a legend item for each.
struct MapLayers {
    Html content;
    Html legend;

    void add(const Html& layer, const Html& sample, const QString& meaning) {
        if (layer.isEmpty())
            return;
        content += layer;
        legend += legendItem(sample, meaning);
    }
    void add(const MapLayers& above) {
        content += above.content;
        legend += above.legend;
    }
    /// Takes the data of an SVG path.
    void addArea(const QString& cssClass, const QString& path, const QString& meaning) {
        if (!path.isEmpty())
            add(element("path", {{"class", cssClass}, {"d", path}}), swatch(cssClass), meaning);
    }
};

/// An SVG picture above its legend. `description` is for those who cannot see it.
Html picture(double width, double height, const QString& description, const Html& content,
             const Html& legend);

/// A table that scrolls under its header, and that the page's script can sort.
class HtmlTable {
public:
    void addTextColumn(const QString& title);
    void addNumberColumn(const QString& title);

    /// Cells fill the rows from left to right.
    void addText(const Html& content, const QString& cssClass = {});
    void addNumber(double sortValue, const Html& content);
    /// A number beside a bar, which is full at `greatest`.
    void addBar(double value, double greatest, const QString& text, const QString& cssClass = {});
    void addBlanks(int count);

    Html html() const;

private:
    void addCell(const Html& cell);

    Html header_, rows_, row_;
    int columns_ = 0;
    int cellsInRow_ = 0;
};

} // namespace facilitycover
