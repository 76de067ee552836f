#!/usr/bin/env python3
"""Sard-optimal weights for the integral of f(x) exp(-s x), from their definition.

    weighted_cases.py > weighted_weights.txt

The Lagrange system is that of oracle.py, with the weight under the integrals
of its right-hand side. A case has the five lines of weights.txt. Its `norm`
line holds s, and each complex number is written as (real,imaginary).
"""

from typing import Callable, List, Sequence, Tuple

from mpmath import exp, linspace, mp, mpc, mpf, nstr, quad

from oracle import impulse_response, one_rate, solve

DIGITS = 20


def weighted_rule(rates: Sequence[mpc], nodes: Sequence[mpf], s: mpc) -> List[mpc]:
    m, a, b = len(rates), nodes[0], nodes[-1]
    green = impulse_response([sign * r for r in rates for sign in (1, -1)], b - a)
    mode = impulse_response([-r for r in rates], b - a)
    # Gauss's rule on parts that have no kink, and within which the weight changes little.
    cuts = sorted({*nodes, *linspace(a, b, int(abs(s) * (b - a) / 8) + 2)})

    def weighted(f: Callable[[mpf], mpf]) -> mpc:
        return quad(lambda t: f(t) * exp(-s * t), cuts, method="gauss-legendre")

    def moment(x: mpf) -> mpc:
        return weighted(lambda t: green(abs(x - t), 0) / 2)

    def of_mode(k: int) -> mpc:
        return weighted(lambda t: mode(t - a, -k))

    exact_on = [[mode(x - a, -k) for x in nodes] for k in range(m)]
    system = [[green(abs(x - y), 0) / 2 for y in nodes] + [e[i] for e in exact_on]
              for i, x in enumerate(nodes)]
    system += [e + [mpf(0)] * m for e in exact_on]
    return solve(system, [*map(moment, nodes), *map(of_mode, range(m))])[: len(nodes)]


def main() -> None:
    mp.dps = 60
    equal = [i / 8 for i in range(9)]
    uneven = [0.25, 0.3125, 0.5, 0.5625, 0.625, 0.875, 1, 1.1875, 1.25]
    cases: List[Tuple[str, Sequence[complex], Sequence[float], complex]] = [
        ("paper_m1", one_rate(1, 1), equal, 3),
        ("paper_m2", one_rate(2, 1), uneven, -40),
        ("paper_m4", one_rate(4, 1), equal, 100j),
        ("paper_m6", one_rate(6, 1), uneven, 2 + 60j),
        ("polynomial_m8", one_rate(8, 0), uneven, 150),
        ("growth_m3", one_rate(3, -30), uneven, 5 - 20j),
        ("ringing_m4", [0, 0, 2 + 12j, 2 - 12j], equal, -1 + 12j),
    ]
    for name, rates, nodes, s in cases:
        weights = weighted_rule([mpc(r) for r in rates], [mpf(x) for x in nodes], mpc(s))
        print("case", name)
        print("rates", *(f"{complex(r).real!r} {complex(r).imag!r}" for r in rates))
        print("nodes", *nodes)
        print("norm", f"({complex(s).real!r},{complex(s).imag!r})")
        print("weights", *(f"({nstr(w.real, DIGITS)},{nstr(w.imag, DIGITS)})" for w in weights))


if __name__ == "__main__":
    main()
