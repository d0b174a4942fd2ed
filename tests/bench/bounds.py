"""How tight, how sound and how dear the lower bounds are."""
import statistics

from harness import EFFORTS, Bench, Figures, Row

# The records are printed to ten decimals, and the references to the metre.
RECORD_ROUNDING = 1e-10
REFERENCE_ROUNDING = 0.5


def checked_gap(bench: Bench, case: str, found: Figures, reached: float) -> float:
    # A bound is capped by the radius, so one that equals it may be too high.
    bench.expect(found["bound"] <= reached and found["bound"] < found["radius"], case,
                 f"{found}, and {reached} has been reached")
    return 100 * (1 - found["bound"] / found["radius"])


def region_gap(bench: Bench, name: str, count: int, placement: int, **values: object) -> float:
    found = bench.cover(bench.region(name), count=count, placement=placement, **values)
    reached = [float(row["anywhere_m" if placement else "inside_m"]) + REFERENCE_ROUNDING
               for row in bench.references if (row["region"], int(row["n"])) == (name, count)]
    return checked_gap(bench, f"{name} with {count}", found, min(reached, default=found["radius"]))


def shape_gap(bench: Bench, row: Row, **values: object) -> float:
    found = bench.cover(bench.shape(row), count=row["n"], plane=1, placement=1, **values)
    return checked_gap(bench, f"{row['shape']} with {row['n']}", found,
                       float(row["best_known"]) + RECORD_ROUNDING)


def gaps(bench: Bench) -> None:
    """The gap in percent over the regions, with sites anywhere: least, median and greatest."""
    names = sorted({row["region"] for row in bench.references})
    for effort, label in enumerate(EFFORTS):
        for count in (5, 10, 20, 100, 1000)[:5 - effort // 2]:
            found = [region_gap(bench, name, count, 1, effort=effort) for name in names]
            median = statistics.median(found)
            print(f"  {label}, {count} sites: {min(found):.3f} {median:.3f} {max(found):.3f}")


def square(bench: Bench) -> None:
    """The gap in percent on the square with 1 to 5 sites."""
    rows = [row for row in bench.records if row["shape"] == "square" and int(row["n"]) <= 5]
    for effort, label in enumerate(EFFORTS):
        print(f"  {label}:", *(f"{shape_gap(bench, row, effort=effort):.3f}" for row in rows))


def soundness(bench: Bench) -> None:
    """Every record and reference. Lebedev's covers are poor, which leaves a false bound room to show."""
    found = [shape_gap(bench, row, method=1) for row in bench.records]
    found += [region_gap(bench, row["region"], int(row["n"]), placement, method=1)
              for row in bench.references for placement in (0, 1)]
    print(f"  {len(found)} bounds checked")


def cost(bench: Bench) -> None:
    """What the bound adds on Great Britain, in percent: on the clock, and in processor time."""
    for effort, label in enumerate(EFFORTS):
        for count in (5, 20, 100, 1000)[:4 - effort // 2]:
            repeats = (15, 5, 1)[effort] if count < 100 else (5, 1, 1)[effort]
            pairs = [[bench.cover(bench.britain, count=count, effort=effort, bound=bound) for bound in (0, 1)]
                     for _ in range(repeats)]
            added = (statistics.median(100 * (proved[time] / plain[time] - 1) for plain, proved in pairs)
                     for time in ("seconds", "cpu"))
            print(f"  {label}, {count} sites:", *(f"{share:.0f}" for share in added))
