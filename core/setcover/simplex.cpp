#include "setcover/simplex.h"

#include "base/numbers.h"

#include <glpk.h>

#include <csetjmp>
#include <mutex>

namespace facilitycover {
namespace {

/// GLPK keeps its state for each thread, or for the process if it was built without thread-local storage.
std::unique_lock<std::mutex> lockIfShared() {
    static std::mutex mutex;
    return glp_config("TLS") != nullptr ? std::unique_lock<std::mutex>() : std::unique_lock(mutex);
}

/// One linear program in GLPK, which prints and aborts on any error unless its hooks intervene.
class Program {
public:
    Program() : lock_(lockIfShared()), status_(glp_init_env()) {}
    Program(const Program&) = delete;
    Program& operator=(const Program&) = delete;
    ~Program() {
        if (status_ == created)
            glp_free_env();
    }

    /// Calls `action(problem)`, which must hold nothing with a destructor. Returns whether it succeeded.
    template <class Action>
    bool call(const Action& action) {
        // An error would cost a host program that uses GLPK on this thread all its own problems.
        if (status_ != created)
            return false;
        if (setjmp(escape_) != 0)
            return false;
        glp_term_hook([](void*, const char*) { return 1; }, nullptr);
        glp_error_hook([](void* self) { std::longjmp(static_cast<Program*>(self)->escape_, 1); }, this);
        if (problem_ == nullptr)
            problem_ = glp_create_prob();
        action(problem_);
        return true;
    }

private:
    static constexpr int created = 0;

    std::unique_lock<std::mutex> lock_;
    int status_;
    glp_prob* problem_ = nullptr; ///< freed with the environment
    std::jmp_buf escape_{};
};

bool load(Program& program, const Family& sets) {
    // GLPK counts from 1.
    std::vector<int> rows(sets.elementCount() + 1);
    const std::vector<double> ones(rows.size(), 1);
    return program.call([&](glp_prob* problem) {
        glp_add_rows(problem, sets.elementCount());
        for (int row = 1; row <= sets.elementCount(); ++row)
            glp_set_row_bnds(problem, row, GLP_LO, 1, 0);
        glp_add_cols(problem, sets.size());
        for (int set = 0; set < sets.size(); ++set) {
            std::transform(sets[set].begin(), sets[set].end(), rows.begin() + 1,
                           [](int element) { return element + 1; });
            glp_set_mat_col(problem, set + 1, sets[set].size(), rows.data(), ones.data());
            glp_set_col_bnds(problem, set + 1, GLP_LO, 0, 0);
            glp_set_obj_coef(problem, set + 1, 1);
        }
    });
}

} // namespace

std::optional<Relaxation> solveRelaxation(const Family& sets, Allowance& allowance) {
    Program program;
    allowance.spend(30 + 0.1 * sets.entries());
    if (!load(program, sets))
        return std::nullopt;

    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = GLP_DUALP;
    // The simplex method cannot be interrupted, so it runs in spells.
    constexpr double workPerSpell = 1e5;
    const double workPerPivot = 2 + 0.003 * sets.entries() + 0.2 * sets.elementCount();
    int outcome = GLP_EITLIM;
    int pivots = 0;
    while (outcome == GLP_EITLIM && !allowance.isSpent()) {
        settings.it_lim = 1 + static_cast<int>(std::min(workPerSpell, allowance.left()) / workPerPivot);
        const int before = pivots;
        if (!program.call([&](glp_prob* problem) {
                outcome = glp_simplex(problem, &settings);
                pivots = glp_get_it_cnt(problem);
            }))
            return std::nullopt;
        allowance.spend(workPerPivot * (5 + pivots - before));
    }

    Relaxation found{std::vector<double>(sets.size()), std::vector<double>(sets.elementCount())};
    bool optimal = false;
    const auto read = [&](glp_prob* problem) {
        optimal = glp_get_status(problem) == GLP_OPT;
        for (int set = 0; set < sets.size(); ++set)
            found.shares[set] = std::max(0.0, glp_get_col_prim(problem, set + 1));
        for (int element = 0; element < sets.elementCount(); ++element)
            found.weights[element] = std::max(0.0, glp_get_row_dual(problem, element + 1));
    };
    if (outcome != 0 || !program.call(read) || !optimal)
        return std::nullopt;
    return found;
}

} // namespace facilitycover
