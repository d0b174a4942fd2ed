#pragma once

#include "algorithms/parameter_values.h"
#include "algorithms/parameters.h"
#include "algorithms/run_description.h"
#include "input/settings.h"
#include "support/run_log.h"

#include <qgsprocessingalgorithm.h>

#include <exception>

namespace facilitycover::plugin {

/// What a run takes from the project before it leaves the project's thread.
struct Request {
    Settings settings;
    std::unique_ptr<Question> question;
    Sources sources;
    QgsExpressionContext expressionContext;
    std::vector<ParameterText> parameterTexts;
};

/// What all of the provider's algorithms have in common: their look, the reading of their settings, and the
/// promise that nothing but a Processing error leaves them.
class CoverAlgorithm : public QgsProcessingAlgorithm {
    Q_DECLARE_TR_FUNCTIONS(CoverAlgorithm)

public:
    QIcon icon() const override;
    QString svgIconPath() const override;
    QStringList tags() const final;
    QString shortHelpString() const final;
    QString helpUrl() const final;
    bool checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                              QString* message) const final;

protected:
    /// Comma-separated search words, beyond those that all the algorithms have.
    virtual QString ownTags() const = 0;
    /// The paragraphs of help that are this algorithm's alone.
    virtual QStringList ownHelp() const = 0;
    virtual void defineParameters(Parameters& parameters) const = 0;
    /// The outputs that are not destinations.
    virtual void defineOutputs();
    virtual QgsProcessingOutputNumber* boundOutput() const;
    /// Throws QgsProcessingException when the values ask nothing that can be answered.
    virtual std::unique_ptr<Question> ask(const ParameterValues& values) const = 0;
    virtual QVariantMap cover(Request& request, const QVariantMap& parameters, QgsProcessingContext& context,
                              RunLog& log) = 0;
    /// Those that defineParameters() added.
    const std::vector<LayerKind>& layers() const { return layers_; }

private:
    void initAlgorithm(const QVariantMap& configuration) final;
    bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                          QgsProcessingFeedback* feedback) final;
    QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                 QgsProcessingFeedback* feedback) final;
    QVariantMap postProcessAlgorithm(QgsProcessingContext& context, QgsProcessingFeedback* feedback) final;
    void warnOfIdleSettings(const Request& request, RunLog& log) const;

    std::vector<LayerKind> layers_;
    std::unique_ptr<Request> request_;
    QStringList writtenFiles_;
    /// QGIS would replace the message of a failure to prepare by a general one, so it waits for the run.
    std::exception_ptr failure_;
};

} // namespace facilitycover::plugin
