#include "setcover/branching.h"
#include "setcover/simplex.h"
#include "setcover/swapping.h"
#include "support/regions.h"

#include <QTest>

#include <numeric>
#include <set>

using namespace facilitycover;
using namespace facilitycover::test;

namespace {

/// Each set holds the elements near one place on a ring, a few of them left out, as discs would.
Family randomFamily(Random& random, int elements, int sets, int width) {
    Family family(elements);
    for (int set = 0; set < sets; ++set) {
        const int start = (set * elements / sets + random.below(2)) % elements;
        for (int element = 0; element < elements; ++element) {
            if ((element + elements - start) % elements < width && !random.chance(1.5 / width))
                family.add(element);
        }
        family.close();
    }
    return family;
}

/// The edges of several rings of five elements: each needs three edges, or two and a half in shares.
Family pentagons(int count) {
    Family family(5 * count);
    for (int first = 0; first < family.elementCount(); ++first)
        family.append(std::set<int>{first, first / 5 * 5 + (first + 1) % 5});
    return family;
}

bool isCover(const Family& sets, const std::vector<int>& chosen) {
    std::set<int> covered;
    for (const int set : chosen)
        covered.insert(sets[set].begin(), sets[set].end());
    return sizeOf(covered) == sets.elementCount() &&
           std::set<int>(chosen.begin(), chosen.end()).size() == chosen.size();
}

/// Tries every holder of the first uncovered element.
bool bruteCover(const Family& sets, const Family& holders, std::vector<int> covers, int count) {
    const auto open = std::find(covers.begin(), covers.end(), 0);
    if (open == covers.end() || count == 0)
        return open == covers.end();
    const Family::Members options = holders[static_cast<int>(open - covers.begin())];
    return std::any_of(options.begin(), options.end(), [&](int set) {
        std::vector<int> next = covers;
        for (const int element : sets[set])
            next[element] = 1;
        return bruteCover(sets, holders, std::move(next), count - 1);
    });
}

} // namespace

class SetCoverTest : public QObject {
    Q_OBJECT

    Run run_{quick()};

private slots:
    void branchingAgreesWithBruteForce() {
        Random random(1);
        std::array<int, 2> verdicts{};
        for (int trial = 0; trial < 120; ++trial) {
            // The large ones do not fit the signatures by which sets are compared.
            const int elements = trial % 4 == 0 ? 300 : 15 + random.below(20);
            const Family sets = randomFamily(random, elements, 15 + random.below(20), elements / 4 + 1);
            for (int count = 3; count <= 7; ++count) {
                Allowance allowance(infinity, run_);
                const Decision decision =
                    decideCover(sets, count, trial % 3 == 0 ? Root::Simplex : Root::Approximate, allowance);
                const bool possible = bruteCover(sets, sets.transposed(), std::vector<int>(elements), count);
                QCOMPARE(decision.verdict, possible ? Verdict::Covered : Verdict::Impossible);
                QVERIFY(!possible || (isCover(sets, decision.chosen) && sizeOf(decision.chosen) <= count));
                ++verdicts[possible ? 1 : 0];
            }
        }
        QVERIFY(verdicts[0] > 100 && verdicts[1] > 100);
    }

    void separateGroupsEachNeedWholeSets() {
        Allowance allowance(1e6, run_);
        QCOMPARE(decideCover(pentagons(40), 119, Root::Approximate, allowance).verdict, Verdict::Impossible);
        QVERIFY(isCover(pentagons(40), decideCover(pentagons(40), 120, Root::Approximate, allowance).chosen));
    }

    void lackOfWorkProvesNothing() {
        for (int work = 0; work < 300; work += 5) {
            Allowance allowance(work, run_);
            QVERIFY(decideCover(pentagons(4), 12, Root::Simplex, allowance).verdict != Verdict::Impossible);
        }
        Allowance none(0, run_);
        QCOMPARE(decideCover(pentagons(4), 11, Root::Simplex, none).verdict, Verdict::Undecided);
    }

    void swappingFindsACoverOnlyWhereThereIsOne() {
        const Family sets = pentagons(10);
        for (const int count : {29, 30}) {
            std::vector<int> chosen(count);
            std::iota(chosen.begin(), chosen.end(), 0);
            std::vector<int> urgency(sets.elementCount(), 1);
            Random random(1);
            Allowance allowance(1e4, run_);
            QCOMPARE(coverBySwapping(sets, sets.transposed(), chosen, urgency, random, allowance),
                     count == 30);
            QCOMPARE(isCover(sets, chosen), count == 30);
        }
    }

    void simplexSolvesTheRelaxationOnSeveralThreads() {
        Options options;
        options.threads = 4;
        Run run(options);
        std::vector<double> totals(40);
        run.forEach(sizeOf(totals), [&](int k) {
            Allowance allowance(infinity, run);
            const std::vector<double> weights = solveRelaxation(pentagons(k + 1), allowance).value().weights;
            totals[k] = std::accumulate(weights.begin(), weights.end(), 0.0);
        });
        for (int k = 0; k < sizeOf(totals); ++k)
            VERIFY_NEAR(totals[k], 2.5 * (k + 1), 1e-9);
    }

    void anErrorInGlpkDoesNotEndTheProcess() {
        Family twice(3);
        twice.append(std::vector<int>{0, 0});
        Allowance allowance(infinity, run_);
        QVERIFY(!solveRelaxation(twice, allowance));
        QVERIFY(!solveRelaxation(Family(), allowance));
        QVERIFY(solveRelaxation(pentagons(1), allowance));
    }
};

QTEST_APPLESS_MAIN(SetCoverTest)
#include "set_cover_test.moc"
