/// \file
/// Sort-tile-recursive packing, written into the tables behind SQLite's R*Tree.

#include "output/packed_index.h"

#include "support/gdal_support.h"

#include <QtEndian>

#include <sqlite3.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

namespace facilitycover::plugin {
namespace {

/// A node holds its depth and its number of cells, and a cell an id and a box. All is big-endian.
constexpr int nodeHeaderBytes = 4;
constexpr int nodeCellBytes = 24;
constexpr qint64 rootNode = 1;

using Statement = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

Statement statementOf(sqlite3* database, const QByteArray& sql) {
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(database, sql.constData(), -1, &statement, nullptr);
    return {statement, sqlite3_finalize};
}

bool runOnce(const Statement& statement) {
    return sqlite3_step(statement.get()) == SQLITE_DONE && sqlite3_reset(statement.get()) == SQLITE_OK;
}

QByteArray identifierOf(QByteArray name) {
    return '"' + name.replace('"', "\"\"") + '"';
}

/// The nearest float on one side: -1 below, 1 above.
float floatBeside(double value, float side) {
    constexpr float most = std::numeric_limits<float>::max();
    const auto near = static_cast<float>(std::clamp<double>(value, -most, most));
    return (near - value) * side >= 0 ? near : std::nextafter(near, side * most);
}

} // namespace

bool PackedIndex::isWorthwhile(GDALDatasetH dataset, qint64 rows) {
    return rows >= 2000 && driverOf(dataset) == QLatin1String("GPKG") &&
           GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 8, 0);
}

bool PackedIndex::start(GDALDatasetH dataset, OGRLayerH layer) {
    // GDAL now makes the empty index, and the triggers that would fill it.
    if (OGR_L_SyncToDisk(layer) != OGRERR_NONE)
        return false;
    database_ = static_cast<sqlite3*>(GDALGetInternalHandle(dataset, "SQLITE_HANDLE"));
    name_ = QByteArray("rtree_") + OGR_L_GetName(layer) + '_' + OGR_L_GetGeometryColumn(layer);
    const Statement list = statementOf(
        database_,
        "SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ? AND instr(name, ?) = 1");
    sqlite3_bind_text(list.get(), 1, OGR_L_GetName(layer), -1, nullptr);
    sqlite3_bind_text(list.get(), 2, name_.constData(), -1, nullptr);
    QByteArrayList names;
    int step = SQLITE_OK;
    while ((step = sqlite3_step(list.get())) == SQLITE_ROW) {
        names << reinterpret_cast<const char*>(sqlite3_column_text(list.get(), 0));
        triggers_ << reinterpret_cast<const char*>(sqlite3_column_text(list.get(), 1));
    }
    return step == SQLITE_DONE && std::all_of(names.cbegin(), names.cend(), [&](const QByteArray& name) {
               return runOnce(statementOf(database_, "DROP TRIGGER " + identifierOf(name)));
           });
}

void PackedIndex::add(OGRFeatureH storedRow) {
    OGRGeometryH shape = OGR_F_GetGeometryRef(storedRow);
    if (triggers_.isEmpty() || shape == nullptr || OGR_G_IsEmpty(shape) != 0)
        return;
    OGREnvelope box;
    OGR_G_GetEnvelope(shape, &box);
    rows_.push_back({OGR_F_GetFID(storedRow),
                     {floatBeside(box.MinX, -1), floatBeside(box.MaxX, 1), floatBeside(box.MinY, -1),
                      floatBeside(box.MaxY, 1)}});
}

bool PackedIndex::finish() {
    if (!rows_.empty()) {
        Statement size = statementOf(database_, "SELECT length(data) FROM " + identifierOf(name_ + "_node"));
        const int nodeBytes = sqlite3_step(size.get()) == SQLITE_ROW ? sqlite3_column_int(size.get(), 0) : 0;
        size.reset();
        if (nodeBytes < nodeHeaderBytes + 2 * nodeCellBytes)
            return false;
        qint64 nextNode = rootNode + 1;
        for (int depth = 0; depth == 0 || rows_.size() > 1; ++depth) {
            if (!store(rows_, depth, nodeBytes, nextNode))
                return false;
        }
    }
    return std::all_of(triggers_.cbegin(), triggers_.cend(),
                       [&](const QByteArray& sql) { return runOnce(statementOf(database_, sql)); });
}

/// Stores one level, and replaces the entries with its nodes.
bool PackedIndex::store(std::vector<Entry>& entries, int depth, int nodeBytes, qint64& nextNode) {
    const std::ptrdiff_t inNode = (nodeBytes - nodeHeaderBytes) / nodeCellBytes;
    const auto count = static_cast<std::ptrdiff_t>(entries.size());
    const auto along = [](std::size_t axis) {
        return [axis](const Entry& a, const Entry& b) {
            return std::pair(a.box[axis] / 2 + a.box[axis + 1] / 2, a.id) <
                   std::pair(b.box[axis] / 2 + b.box[axis + 1] / 2, b.id);
        };
    };
    const std::ptrdiff_t inSlice =
        inNode * std::lround(1 + std::sqrt(static_cast<double>(count) / static_cast<double>(inNode)));
    const auto at = [&](std::ptrdiff_t index) { return entries.begin() + std::min(index, count); };
    std::sort(entries.begin(), entries.end(), along(0));
    for (std::ptrdiff_t first = 0; first < count; first += inSlice)
        std::sort(at(first), at(first + inSlice), along(2));

    const Statement addNode =
        statementOf(database_, "INSERT OR REPLACE INTO " + identifierOf(name_ + "_node") + " VALUES (?, ?)");
    std::vector<Entry> nodes;
    std::vector<std::pair<qint64, qint64>> owners;
    for (std::ptrdiff_t first = 0; first < count; first += inNode) {
        Entry& node = nodes.emplace_back(Entry{count <= inNode ? rootNode : nextNode++, at(first)->box});
        QByteArray bytes(nodeBytes, '\0');
        qToBigEndian(static_cast<quint16>(node.id == rootNode ? depth : 0), bytes.data());
        qToBigEndian(static_cast<quint16>(at(first + inNode) - at(first)), bytes.data() + 2);
        char* cell = bytes.data() + nodeHeaderBytes;
        for (auto entry = at(first); entry != at(first + inNode); ++entry, cell += nodeCellBytes) {
            qToBigEndian(entry->id, cell);
            for (std::size_t side = 0; side < entry->box.size(); ++side) {
                const float edge = entry->box[side];
                qToBigEndian(edge, cell + sizeof(qint64) + side * sizeof(float));
                node.box[side] =
                    side % 2 == 0 ? std::min(node.box[side], edge) : std::max(node.box[side], edge);
            }
            owners.emplace_back(entry->id, node.id);
        }
        sqlite3_bind_int64(addNode.get(), 1, node.id);
        sqlite3_bind_blob(addNode.get(), 2, bytes.constData(), nodeBytes, nullptr);
        if (!runOnce(addNode))
            return false;
    }
    entries = std::move(nodes);

    std::sort(owners.begin(), owners.end());
    const Statement addOwner =
        statementOf(database_, "INSERT INTO " + identifierOf(name_ + (depth == 0 ? "_rowid" : "_parent")) +
                                   " VALUES (?, ?)");
    return std::all_of(owners.begin(), owners.end(), [&](const std::pair<qint64, qint64>& owner) {
        sqlite3_bind_int64(addOwner.get(), 1, owner.first);
        sqlite3_bind_int64(addOwner.get(), 2, owner.second);
        return runOnce(addOwner);
    });
}

} // namespace facilitycover::plugin
