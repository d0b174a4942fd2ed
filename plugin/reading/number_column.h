#pragma once

#include "reading/feature_stream.h"

#include <QCoreApplication>
#include <QSet>

#include <optional>

namespace facilitycover::plugin {

/// The index of the field that a parameter names. Throws QgsProcessingException when there is none.
int fieldNamedBy(const QString& parameter, const QString& field, const QString& layer,
                 const QgsFields& fields);

/// A field of numbers that may be stored as text, with decimal commas or separators of thousands. What
/// "1,250" means is settled by the other rows, so read them all before asking for such a value.
class NumberColumn {
    Q_DECLARE_TR_FUNCTIONS(NumberColumn)

public:
    struct Cell {
        QVariant given;
        QgsFeatureId row = 0;
        bool isEmpty = false;
        std::optional<double> number = {}; ///< with its doubtful mark taken for decimals
        QChar doubtfulMark = {};
    };

    /// `parameter` names the `field` of the parameter `layer`. Throws as fieldNamedBy() does.
    NumberColumn(QString parameter, const QString& field, const QString& layer, const FeatureStream& stream);

    int index() const { return index_; }
    Cell read(const QgsFeature& feature);
    /// Throws QgsProcessingException for a cell that is no number, or can be read in two ways.
    double valueOf(const Cell& cell) const;
    /// The warning for a cell whose point is taken for decimals only because that is usual; or nothing.
    QString doubtAbout(const Cell& cell) const;
    /// Throws QgsProcessingException with the cell's row and text, and then the sentence `problem`.
    [[noreturn]] void refuse(const Cell& cell, const QString& problem) const;

private:
    enum class Mark { Decimal, Group, Unsettled, Conflicting };

    /// What the other rows say of a doubtful mark.
    Mark meaningOf(QChar mark) const;
    QString describe(const Cell& cell) const;

    QString parameter_;
    int index_;
    bool fromTable_;
    bool fromSheet_;
    QChar delimiter_;
    StoredTexts texts_;
    QSet<QChar> decimalMarks_;
    QSet<QChar> groupMarks_;
};

} // namespace facilitycover::plugin
