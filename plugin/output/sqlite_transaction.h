#pragma once

#include <gdal.h>

struct sqlite3;

namespace facilitycover::plugin {

/// A transaction on a GeoPackage or SQLite dataset, which must outlive it. Unless it is committed, the
/// dataset can never again change its file: SQLite rolls back by itself after some errors, and GDAL would
/// then save the counts and extents of rows that are gone.
class SqliteTransaction {
public:
    explicit SqliteTransaction(GDALDatasetH dataset);
    ~SqliteTransaction();
    SqliteTransaction(const SqliteTransaction&) = delete;
    SqliteTransaction& operator=(const SqliteTransaction&) = delete;

    bool isOpen() const { return open_; }
    bool commit();

private:
    void allowCommits(bool allowed);

    GDALDatasetH dataset_;
    sqlite3* database_;
    bool open_ = false;
};

} // namespace facilitycover::plugin
