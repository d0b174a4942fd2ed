"""Times and radii side by side with those of the baseline."""
import statistics
from dataclasses import dataclass

from harness import EFFORTS, LEAST_SECONDS, Bench

# Each count, with its effort.
SIZES = ((20, 1), (100, 1), (1000, 1), (10_000, 0))


@dataclass
class Comparison:
    speedup: float
    radius_ratio: float
    gap: float  # ours, in percent


def summarise(name: str, cases: list[Comparison]) -> None:
    if cases:
        print(f"  {name}, {len(cases)} cases: "
              f"{statistics.geometric_mean(case.speedup for case in cases):.2f} times as fast, "
              f"mean radius ratio {statistics.mean(case.radius_ratio for case in cases):.5f}, "
              f"median gap {statistics.median(case.gap for case in cases):.2f}%")


def release(bench: Bench) -> None:
    """The twelve regions against the baseline, in turns: runs that write sites and buffers, less start-up."""
    if bench.baseline is None:
        raise SystemExit("This benchmark needs a baseline.")
    builds = (bench.environment, bench.baseline)
    found: dict[int, list[Comparison]] = {count: [] for count, _ in SIZES}
    for name in dict.fromkeys(row["region"] for row in bench.references):
        path = bench.region(name)
        cases = {f"{path.stem}, {count} sites, {EFFORTS[effort]}": (count, effort) for count, effort in SIZES}
        startups: list[float] = []
        for case in filter(bench.wants, cases):
            # Start-up drifts by as much as a small case takes, so each region has its own.
            startups = startups or [min(bench.idle_run(build) for _ in range(2)) for build in builds]
            count, effort = cases[case]
            runs = [bench.place(path, build, COUNT=count, EFFORT=effort) for build in builds]
            if not all(bench.expect(bool(run.results), case, run.log) for run in runs):
                continue
            now, before = (max(run.seconds - idle, LEAST_SECONDS) for run, idle in zip(runs, startups))
            radius, earlier = (run.results["RADIUS"] for run in runs)
            gap = 100 * (1 - runs[0].results["LOWER_BOUND"] / radius)
            found[count].append(Comparison(before / now, radius / earlier, gap))
            print(f"  {case}: {now:.2f} s against {before:.2f} s, {radius:.1f} m against {earlier:.1f} m, "
                  f"gap {gap:.2f}%")
    for count, comparisons in found.items():
        summarise(f"{count} sites", comparisons)
    summarise("all", [case for comparisons in found.values() for case in comparisons])
