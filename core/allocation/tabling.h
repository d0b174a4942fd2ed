#pragma once

/// \file
/// From customers and places to the tables of median/.

#include "allocation/clientele.h"
#include "median/table.h"

namespace facilitycover {

/// The time of work that two cores share, which they do not quite halve.
constexpr double sharedWork = 0.55;

/// For each customer, the cost up to which places are worth listing while sites stand about as they do.
std::vector<double> depthsOf(const Clientele& clientele, const Assignment& now, Allowance& allowance);

/// What a row is like, by a sample of them.
struct RowSize {
    double entries = 0;
    double squaredEntries = 0;
    double work = 0;
};
RowSize rowSizeOf(const Clientele& clientele, const std::vector<double>& depths, const Finder& places,
                  Allowance& allowance);

/// Calls `list(line, found, lines)` to add the entries of each of `count` lines and return the work, on all
/// threads. `found` is room to work in. Empty if the time runs out.
std::optional<Lines> linesOf(int count, const std::function<double(int, std::vector<Reach>&, Lines&)>& list,
                             Allowance& allowance);

/// A row for each customer and a column for each place. `loss` is about what all of them lose now.
std::optional<Table> tableOf(const Clientele& rows, std::vector<double> depths, const Spots& places,
                             double loss, Allowance& allowance);

} // namespace facilitycover
