"""A table of cases, and whether each of its targets is met."""
from typing import Optional

from travel import Answer


class Targets:
    """Prints the rows as they come. A case without an answer misses every target."""

    def __init__(self, *columns: str) -> None:
        self.cases: dict[str, list[tuple[str, bool]]] = {}
        self.failed: list[str] = []
        self.print_row("case", *columns, "gap", "seconds", "MB")

    @staticmethod
    def print_row(case: str, *cells: str) -> None:
        print(f"  {case:44}" + "".join(f"{cell:>14}" for cell in cells[:-3])
              + "".join(f"{cell:>9}" for cell in cells[-3:]))

    def row(self, case: str, found: Answer, *cells: str) -> None:
        self.print_row(case, *cells, f"{found.gap:.2%}" if found.bound else "none", f"{found.seconds:.2f}",
                       f"{found.megabytes:.0f}")

    def got(self, case: str, found: Optional[Answer]) -> Optional[Answer]:
        if found is None:
            self.failed.append(case)
        return found

    def judge(self, case: str, targets: dict[str, bool]) -> None:
        for target, is_met in targets.items():
            self.cases.setdefault(target, []).append((case, is_met))

    def conclude(self) -> None:
        for target, results in self.cases.items():
            missed = [case for case, is_met in results if not is_met] + self.failed
            count = len(results) + len(self.failed)
            print(f"  {'MISSED' if missed else 'met'}: {target}, in {count - len(missed)} of {count}"
                  + (f"; not in {'; '.join(missed)}" if missed else ""))
        if self.failed and not self.cases:
            print("  MISSED: no case was answered")
