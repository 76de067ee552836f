#!/usr/bin/env python3
"""Cases beyond weights.txt, where the solvers need more than their first working type.

    hard_cases.py > hard_weights.txt
"""

from typing import Dict, List

from oracle import given, one_rate, print_case, uniform


def main() -> None:
    for order, intervals in ((16, 40), (24, 23), (24, 40)):
        print_case(f"paper_m{order}_n{intervals}", one_rate(order, 1.0), uniform(intervals))
    spaces: Dict[str, List[complex]] = {
        "fast": one_rate(6, 400.0),
        "fast_growth": one_rate(4, -400.0),
        "both_ends": [0, 0, 200, -200],
        "two_fast": [0, 0, 0, 150, 100],
        "undamped": [0, 20j, -20j],
        "growing_ring": [0, 3, -4 + 25j, -4 - 25j, 0, 0, 0, 0],
    }
    tight = 2.0**-20
    clustered = [0, 1 / 64, 1 / 32, 1 / 8, 1 / 4, 1 / 4 + tight, 1 / 4 + 2 * tight, 3 / 8, 1 / 2]
    clustered += [5 / 8, 3 / 4, 3 / 4 + tight, 7 / 8, 31 / 32, 1]
    for name, rates in spaces.items():
        print_case(f"{name}_n16", rates, uniform(16))
        print_case(f"{name}_clustered", rates, given(clustered))


if __name__ == "__main__":
    main()
