#include "support/failure.h"

#include <facilitycover/types.h>

#include <qgsexception.h>

#include <QCoreApplication>

#include <new>

namespace facilitycover::plugin {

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
        return message;
    } catch (const QgsException& error) {
        return error.what();
    } catch (const std::bad_alloc&) {
        return QCoreApplication::translate(
            "Failure", "Memory ran out. Use fewer sites or threads, or simplify the region.");
    } catch (const std::exception& error) {
        return QString::fromUtf8(error.what());
    } catch (...) {
        return QCoreApplication::translate("Failure", "An unknown error stopped the work.");
    }
}

} // namespace facilitycover::plugin
