#include "support/failure.h"

#include <facilitycover/types.h>

#include <qgsexception.h>

#include <QCoreApplication>
#include <QRegularExpression>

#include <new>

namespace facilitycover::plugin {
namespace {

constexpr const char* outOfMemory =
    QT_TRANSLATE_NOOP("Failure", "Memory ran out. Use fewer sites or threads, or simplify the region.");

} // namespace

bool mayPass(const QString& failure) {
    // Apart from ours, these are the words of the system, SQLite, GDAL and PROJ.
    static const QRegularExpression causes(
        QStringLiteral(
            "memory|bad_alloc|is locked|I/O error|Input/output error|Too many open files|No space left|"
            "File too large|quota|temporarily unavailable|Permission denied|timed out|\\bgrid\\b"),
        QRegularExpression::CaseInsensitiveOption);
    return failure.contains(causes) || failure.contains(QCoreApplication::translate("Failure", outOfMemory));
}

QString describeFailure() {
    try {
        throw;
    } catch (const Cancelled&) {
        throw;
    } catch (const Error& error) {
        QString message = QString::fromUtf8(error.what());
        if (error.cause() == Error::Cause::OutsideCrs || error.cause() == Error::Cause::BadCrs)
            message += ' ' + QCoreApplication::translate(
                                 "Failure", "Give the true CRS as ASSUME_CRS, or measure in the plane "
                                            "with MEASURE=1; both are among the advanced parameters.");
        else if (error.cause() == Error::Cause::BrokenRoads)
            message += ' ' + QCoreApplication::translate(
                                 "Failure", "Lines join only where they share a vertex. To join ends that "
                                            "nearly touch, set TOLERANCE, among the advanced parameters.");
        else if (error.cause() == Error::Cause::OffRoad)
            message += ' ' + QCoreApplication::translate(
                                 "Failure", "The longest way from a point to a road is POINT_TOLERANCE, "
                                            "among the advanced parameters.");
        else if (error.cause() == Error::Cause::NoRoom)
            message +=
                ' ' + QCoreApplication::translate(
                          "Failure", "SETBACK, among the advanced parameters, bars the ground near the "
                                     "region's edge and near EXCLUDED: a smaller one leaves more room.");
        return message;
    } catch (const QgsException& error) {
        return error.what();
    } catch (const std::bad_alloc&) {
        return QCoreApplication::translate("Failure", outOfMemory);
    } catch (const std::exception& error) {
        return QString::fromUtf8(error.what());
    } catch (...) {
        return QCoreApplication::translate("Failure", "An unknown error stopped the work.");
    }
}

} // namespace facilitycover::plugin
