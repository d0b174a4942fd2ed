#include "support.h"
#include "support/compat.h"

#include <qgsapplication.h>
#include <qgsprocessingregistry.h>

#include <QRegularExpression>

/// What was written against a release, or stored with it, keeps working. released/format1.gpkg is what
/// release 5903bdf made of coverfolder FOLDER=regions EXISTING=depots.geojson COUNT=2 EFFORT=0, with smaller
/// pages.
class PromisesTest : public QObject {
    Q_OBJECT

    static QString copyOfReleased(const QString& name) {
        return writeFile(name, readFile(QString(RELEASED_PATH) + '/' + name));
    }

    static QString describe(const QgsProcessingParameterDefinition& parameter) {
        const auto* choice = dynamic_cast<const QgsProcessingParameterEnum*>(&parameter);
        const QString standard = parameter.defaultValue().toString();
        return QStringList{parameter.type(), isOptional(parameter) ? "optional" : "required",
                           standard.isEmpty() ? "-" : standard,
                           QString::number(choice != nullptr ? choice->options().size() : 0)}
            .join(' ');
    }

    static bool isOptional(const QgsProcessingParameterDefinition& parameter) {
        return parameter.flags() & facilitycover::compat::optionalFlag;
    }

private slots:
    void everyReleasedParameterAndOutputIsStillThere() {
        const QStringList lines =
            QString(readFile(RELEASED_PATH "/interface.txt")).trimmed().split('\n').mid(1);
        QCOMPARE(lines.size(), 158);
        QMap<const QgsProcessingAlgorithm*, QStringList> released;
        for (const QString& line : lines) {
            const QStringList words = line.split(' ');
            const QgsProcessingAlgorithm* algorithm =
                QgsApplication::processingRegistry()->algorithmById("facilitycover:" + words[0]);
            QVERIFY2(algorithm != nullptr, qPrintable(line));
            if (words[2] == "output") {
                QVERIFY2(algorithm->outputDefinition(words[1]) != nullptr, qPrintable(line));
                continue;
            }
            const QgsProcessingParameterDefinition* parameter = algorithm->parameterDefinition(words[1]);
            QVERIFY2(parameter != nullptr, qPrintable(line));
            released[algorithm] << words[1];
            // A parameter may become optional, and gain options at the end.
            const QStringList now = describe(*parameter).split(' ');
            QVERIFY2(now[0] == words[2] && (now[1] == words[3] || now[1] == "optional") &&
                         now[2] == words[4] && now[3].toInt() >= words[5].toInt(),
                     qPrintable(line + " is now " + now.join(' ')));
        }
        for (auto known = released.begin(); known != released.end(); ++known) {
            for (const QgsProcessingParameterDefinition* parameter : known.key()->parameterDefinitions())
                QVERIFY2(known->contains(parameter->name()) || isOptional(*parameter) ||
                             parameter->defaultValue().isValid(),
                         qPrintable(parameter->name() + " is new, and a saved model would lack it"));
        }
    }

    void aFormat1FileResumes() {
        const QString output = copyOfReleased("format1.gpkg");
        copyOfReleased("regions/east.geojson");
        copyOfReleased("regions/west.geojson");
        const QStringList arguments{"FOLDER=" + scratch("regions"),
                                    "EXISTING=" + copyOfReleased("depots.geojson"),
                                    "COUNT=2",
                                    "EFFORT=0",
                                    "RESUME=true",
                                    "OUTPUT=" + output};
        const QStringList layers{"sites", "buffers", "zones", "summary"};
        QMap<QString, QStringList> stored;
        for (const QString& layer : layers)
            stored[layer] = contentOf(featuresOf(output + "|layername=" + layer));
        QCOMPARE(stored["sites"].size(), 5);

        const Result unchanged = runQgisProcess("facilitycover:coverfolder", arguments);
        CHECK_RAN(unchanged);
        CHECK_HAS(unchanged.log, "done: 2. Files that are missing or changed: 0");
        QCOMPARE(unchanged.values["SITE_COUNT"].toInt(), 4);
        writeLayer("regions/north.gpkg", utm, {{box(0, 9000, 4000, 3000)}});
        QCOMPARE(runQgisProcess("facilitycover:coverfolder", arguments).values["SITE_COUNT"].toInt(), 6);
        for (const QString& layer : layers) {
            const QgsFeatureList features = featuresOf(output + "|layername=" + layer);
            if (layer != "summary")
                QCOMPARE(column(features, "site_no").join(' '), "1 2 1 2 3 1 2");
            const QStringList rows =
                contentOf(features).replaceInStrings(QRegularExpression(", site_no=\\d"), {});
            QCOMPARE(rows.mid(0, stored[layer].size()), stored[layer]);
            QCOMPARE(rows.size() - stored[layer].size(), layer == "summary" ? 1 : 2);
        }
    }
};

const bool promisesSuite = addSuite<PromisesTest>("promises");
#include "promises_test.moc"
