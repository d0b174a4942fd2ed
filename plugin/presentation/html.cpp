#include "presentation/html.h"

#include <cmath>

namespace facilitycover {

Html Html::trusted(const QString& markup) {
    Html html;
    html.markup_ = markup;
    return html;
}

Html& Html::operator+=(const Html& other) {
    markup_ += other.markup_;
    return *this;
}

Html operator+(Html left, const Html& right) {
    left += right;
    return left;
}

Html element(const char* name, Attributes attributes, const Html& content) {
    const QLatin1String tag(name);
    QString start = '<' + tag;
    for (const auto& [key, value] : attributes)
        if (!value.isEmpty())
            start += ' ' + QLatin1String(key) + "=\"" + value.toHtmlEscaped() + '"';
    const bool hasNoEnd = tag == QLatin1String("meta") || tag == QLatin1String("input");
    return Html::trusted(hasNoEnd ? start + '>' : start + '>' + content.markup() + "</" + tag + '>');
}

QString svgNumber(double value) {
    return QString::number(std::round(value * 10) / 10, 'g', 9);
}

Html legendItem(const Html& sample, const QString& meaning) {
    return element("span", {},
                   element("svg", {{"viewBox", "-8 -8 16 16"}, {"aria-hidden", "true"}}, sample) + meaning);
}

Html swatch(const QString& cssClass, const QString& colour) {
    return element("path", {{"class", cssClass}, {"fill", colour}, {"d", "M-7-6h14v12h-14z"}});
}

Html group(const QString& cssClass, const Html& content) {
    return element("g", {{"class", cssClass}}, content);
}

Html picture(double width, double height, const QString& description, const Html& content,
             const Html& legend) {
    const QString box = "0 0 " + svgNumber(width) + ' ' + svgNumber(height);
    return element("figure", {},
                   element("svg", {{"viewBox", box}, {"role", "img"}, {"aria-label", description}}, content) +
                       element("figcaption", {}, legend));
}

void HtmlTable::addTextColumn(const QString& title) {
    header_ += element("th", {}, title);
    ++columns_;
}

void HtmlTable::addNumberColumn(const QString& title) {
    header_ += element("th", {{"class", "number"}}, title);
    ++columns_;
}

void HtmlTable::addText(const Html& content, const QString& cssClass) {
    addCell(element("td", {{"class", cssClass}}, content));
}

void HtmlTable::addNumber(double sortValue, const Html& content) {
    addCell(
        element("td", {{"class", "number"}, {"data-value", QString::number(sortValue, 'g', 9)}}, content));
}

void HtmlTable::addBar(double value, double greatest, const QString& text, const QString& cssClass) {
    const QString width = "width:" + svgNumber(greatest > 0 ? 100 * value / greatest : 0) + '%';
    addNumber(value, Html(text) + element("span", {{"class", "bar"}},
                                          element("span", {{"class", cssClass}, {"style", width}})));
}

void HtmlTable::addBlanks(int count) {
    for (int i = 0; i < count; ++i)
        addText({});
}

void HtmlTable::addCell(const Html& cell) {
    row_ += cell;
    if (++cellsInRow_ < columns_)
        return;
    rows_ += element("tr", {}, std::exchange(row_, {})) + QStringLiteral("\n");
    cellsInRow_ = 0;
}

Html HtmlTable::html() const {
    return element(
        "div", {{"class", "scroll"}},
        element("table", {}, element("thead", {}, element("tr", {}, header_)) + element("tbody", {}, rows_)));
}

} // namespace facilitycover
