#include "search/minimax_step.h"

#include <Eigen/SparseCholesky>

#include <algorithm>

namespace facilitycover {
namespace {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::SparseMatrix<double>;

constexpr int maxIterations = 40;
/// A step is good enough when it is within this share of the best gain, or this near to it outright.
constexpr double relativeGap = 0.02;
constexpr double absoluteGap = 1e-13;

/// The limits as a sparse matrix A, whose last column is z, and the factor of A' D A + H.
class NormalEquations {
public:
    NormalEquations(const std::vector<StepLimit>& limits, const std::vector<double>& damping)
        : size_(2 * static_cast<int>(damping.size()) + 1), hessian_(Vector::Zero(size_)) {
        for (int k = 0; k + 1 < size_; ++k)
            hessian_[k] = damping[k / 2];
        std::vector<Eigen::Triplet<double>> pattern;
        for (int k = 0; k < size_; ++k)
            pattern.emplace_back(k, k, 0);
        for (const StepLimit& limit : limits) {
            Row& row = rows_.emplace_back();
            for (int k = 0; k < 2 * limit.count; ++k)
                row.add(2 * limit.sites[k / 2] + k % 2, limit.gradient[k]);
            if (limit.isCorner)
                row.add(size_ - 1, -1);
            row.forEachPair([&](int i, int j, double) { pattern.emplace_back(i, j, 0); });
        }
        matrix_.resize(size_, size_);
        matrix_.setFromTriplets(pattern.begin(), pattern.end());
        for (const auto& entry : pattern)
            slots_.push_back(
                static_cast<int>(&matrix_.coeffRef(entry.row(), entry.col()) - matrix_.valuePtr()));
        factor_.analyzePattern(matrix_);
    }

    int size() const { return size_; }
    const Vector& hessian() const { return hessian_; }

    bool factorise(const Vector& weights) {
        double* values = matrix_.valuePtr();
        std::fill_n(values, matrix_.nonZeros(), 0.0);
        auto slot = slots_.begin();
        for (int k = 0; k < size_; ++k)
            values[*slot++] = hessian_[k];
        Eigen::Index index = 0;
        for (const Row& row : rows_) {
            const double weight = weights[index++];
            row.forEachPair([&](int, int, double product) { values[*slot++] += weight * product; });
        }
        factor_.factorize(matrix_);
        return factor_.info() == Eigen::Success;
    }

    Vector solve(const Vector& right) const { return factor_.solve(right); }

    Vector times(const Vector& x) const {
        Vector result = Vector::Zero(static_cast<Eigen::Index>(rows_.size()));
        for (Eigen::Index index = 0; index < result.size(); ++index) {
            const Row& row = rows_[index];
            for (int k = 0; k < row.count; ++k)
                result[index] += row.values[k] * x[row.columns[k]];
        }
        return result;
    }

    Vector transposedTimes(const Vector& y) const {
        Vector result = Vector::Zero(size_);
        for (Eigen::Index index = 0; index < y.size(); ++index) {
            const Row& row = rows_[index];
            for (int k = 0; k < row.count; ++k)
                result[row.columns[k]] += row.values[k] * y[index];
        }
        return result;
    }

    double workPerIteration() const {
        const auto filled = static_cast<double>(factor_.matrixL().nestedExpression().nonZeros());
        return 1 + 0.07 * static_cast<double>(rows_.size()) + 0.008 * filled +
               0.0005 * filled * filled / size_;
    }

private:
    struct Row {
        int count = 0;
        std::array<int, 7> columns{};
        std::array<double, 7> values{};

        void add(int column, double value) {
            columns[count] = column;
            values[count++] = value;
        }
        /// Visits the lower triangle of the row's outer product.
        template <class Visit>
        void forEachPair(const Visit& visit) const {
            for (int p = 0; p < count; ++p) {
                for (int q = 0; q <= p; ++q)
                    visit(std::max(columns[p], columns[q]), std::min(columns[p], columns[q]),
                          values[p] * values[q]);
            }
        }
    };

    int size_;
    Vector hessian_;
    std::vector<Row> rows_;
    Matrix matrix_;
    std::vector<int> slots_; ///< where in the matrix each product goes
    Eigen::SimplicialLDLT<Matrix> factor_;
};

/// The longest step, up to 1, that keeps the values positive.
double longestStep(const Vector& values, const Vector& change) {
    return 1 / std::max(1.0, (-change.array() / values.array()).maxCoeff());
}

} // namespace

MinimaxStep solveMinimaxStep(const std::vector<StepLimit>& limits, const std::vector<double>& damping,
                             const std::function<bool()>& interrupted) {
    NormalEquations system(limits, damping);
    const auto rows = static_cast<Eigen::Index>(limits.size());
    const int last = system.size() - 1;
    Vector bounds(rows);
    for (Eigen::Index k = 0; k < rows; ++k)
        bounds[k] = limits[k].slack;

    constexpr double startingSlack = 2e-3;
    Vector x = Vector::Zero(system.size());
    x[last] = startingSlack;
    Vector slacks = bounds.array().max(0) + startingSlack;
    Vector multipliers = slacks.cwiseInverse() / slacks.cwiseInverse().sum();

    MinimaxStep result;
    for (int iteration = 0; iteration < maxIterations; ++iteration) {
        if (interrupted())
            return {};
        const double gap = slacks.dot(multipliers);
        if (iteration >= 3 && gap < std::max(absoluteGap, -relativeGap * x[last]))
            break;
        Vector dualError = system.hessian().cwiseProduct(x) + system.transposedTimes(multipliers);
        dualError[last] += 1;
        const Vector primalError = system.times(x) + slacks - bounds;
        if (!system.factorise(multipliers.cwiseQuotient(slacks)))
            break;
        result.work += system.workPerIteration() * (iteration == 0 ? 5 : 1);

        Vector dx;
        Vector dSlacks;
        Vector dMultipliers;
        const auto aimAt = [&](const Vector& excess) {
            dx = system.solve(system.transposedTimes(
                                  (excess - multipliers.cwiseProduct(primalError)).cwiseQuotient(slacks)) -
                              dualError);
            dSlacks = -primalError - system.times(dx);
            dMultipliers = -(excess + multipliers.cwiseProduct(dSlacks)).cwiseQuotient(slacks);
            return std::min(longestStep(slacks, dSlacks), longestStep(multipliers, dMultipliers));
        };
        const Vector products = slacks.cwiseProduct(multipliers);
        const double trial = aimAt(products);
        const double shrink = (slacks + trial * dSlacks).dot(multipliers + trial * dMultipliers) / gap;
        const double target = std::pow(shrink, 3) * gap / static_cast<double>(rows);
        const double length =
            0.995 * aimAt((products + trial * dSlacks.cwiseProduct(dMultipliers)).array() - target);
        if (!dx.allFinite() || !std::isfinite(length))
            break;
        x += length * dx;
        slacks += length * dSlacks;
        multipliers += length * dMultipliers;
    }
    result.moves = x.head(last);
    result.multipliers = multipliers;
    result.change = x[last];
    return result;
}

} // namespace facilitycover
