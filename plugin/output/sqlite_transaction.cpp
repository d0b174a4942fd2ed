#include "output/sqlite_transaction.h"

#include "support/gdal_support.h"

#include <sqlite3.h>

namespace facilitycover::plugin {

SqliteTransaction::SqliteTransaction(GDALDatasetH dataset)
    : dataset_(dataset), database_(static_cast<sqlite3*>(GDALGetInternalHandle(dataset, "SQLITE_HANDLE"))) {
    open_ = database_ != nullptr && GDALDatasetStartTransaction(dataset, FALSE) == OGRERR_NONE;
    if (open_)
        allowCommits(false);
}

SqliteTransaction::~SqliteTransaction() {
    const GdalErrors errors;
    if (open_)
        GDALDatasetRollbackTransaction(dataset_);
}

void SqliteTransaction::allowCommits(bool allowed) {
    int (*const veto)(void*) = [](void*) { return 1; };
    sqlite3_commit_hook(database_, allowed ? nullptr : veto, nullptr);
}

bool SqliteTransaction::commit() {
    if (!open_ || sqlite3_get_autocommit(database_) != 0)
        return false;
    // GDAL writes some more before its COMMIT, and that may fail too.
    allowCommits(true);
    sqlite3_rollback_hook(
        database_, [](void* self) { static_cast<SqliteTransaction*>(self)->allowCommits(false); }, this);
    open_ = GDALDatasetCommitTransaction(dataset_) != OGRERR_NONE;
    sqlite3_rollback_hook(database_, nullptr, nullptr);
    if (open_)
        allowCommits(false);
    return !open_;
}

} // namespace facilitycover::plugin
