#pragma once

#include <QByteArrayList>

#include <gdal.h>

#include <array>
#include <vector>

struct sqlite3;

namespace facilitycover::plugin {

/// Builds the spatial index of a new GeoPackage layer at one go, as GDAL does from 3.8 on. Before that it
/// inserts the rows one by one, which takes twice as long as writing them. Use it within a transaction.
class PackedIndex {
public:
    static bool isWorthwhile(GDALDatasetH dataset, qint64 rows);

    /// Takes over the index of an empty layer. Both return false when SQLite fails.
    bool start(GDALDatasetH dataset, OGRLayerH layer);
    bool finish();

    void add(OGRFeatureH storedRow);

private:
    /// A row, or a node of the level below.
    struct Entry {
        qint64 id;
        std::array<float, 4> box; ///< west, east, south, north
    };

    bool store(std::vector<Entry>& entries, int depth, int nodeBytes, qint64& nextNode);

    sqlite3* database_ = nullptr;
    QByteArray name_;
    QByteArrayList triggers_; ///< their SQL; none for a layer without an index
    std::vector<Entry> rows_;
};

} // namespace facilitycover::plugin
