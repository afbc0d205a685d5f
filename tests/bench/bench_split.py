"""Poles beside PARI/GP's polrootsreal, and the time of the fewest pieces."""

import random
import subprocess
from fractions import Fraction
from math import lcm

from knotary_cli import KNOTARY, run_json, write
from measure import command_seconds, heading, program_figures, scratch, show
from split_oracle import function, positive_denominator, times


def integers(polynomial):
    common = lcm(*(Fraction(c).denominator for c in polynomial))
    return [int(c * common) for c in polynomial]


def families(degree):
    source = random.Random(degree)

    def dense(length):
        return [source.randint(-2**31, 2**31) for _ in range(length)]

    before, chebyshev = [1], [-1, 2]
    for _ in range(degree - 1):
        doubled = times(chebyshev, [-2, 4])
        before, chebyshev = chebyshev, [a - b for a, b in zip(doubled, before + [0, 0])]
    yield "random coefficients", dense(degree + 1)
    yield "no pole, many dips", positive_denominator(source, degree, 5)
    yield "all poles (Chebyshev)", chebyshev
    pair = times([-1, 0, 2], [-1 - Fraction(3, 10**30), 0, 2])
    yield "poles 1e-30 apart", times(pair, dense(degree - 3))


def pari(polynomial):
    """The count of roots in [0, 1], and the processor time of one call."""
    script = (f"p = Polrev({polynomial}); runs = 0; start = getabstime();\n"
              "until(getabstime() - start >= 200, found = polrootsreal(p, [0, 1]); runs++);\n"
              'print(#found, " ", getabstime() - start, " ", runs)\n')
    output = subprocess.run(["gp", "-q", "-f", "-s", "1000000000"], input=script, text=True,
                            check=True, stdout=subprocess.PIPE).stdout
    count, milliseconds, runs = map(int, output.split())
    return count, milliseconds / 1000 / runs


def main():
    with scratch() as folder:
        heading("Poles in [0, 1], isolated and refined to 128 bits: our time over polrootsreal's")
        for degree in (10, 50, 200):
            for name, polynomial in families(degree):
                polynomial = integers(polynomial)
                path = write(folder, "poles.json", function(list(map(str, polynomial))))
                ours = program_figures("poles", path)
                count, theirs = pari(polynomial)
                assert count == ours["roots"], (name, degree, count, ours)
                show(f"degree {degree}, {name}", ours["refine"] / theirs,
                     f"{ours['refine'] * 1e3:.3g} ms, PARI {theirs * 1e3:.3g} ms; isolation alone "
                     f"{ours['isolate'] * 1e3:.3g} ms, with minimal polynomials "
                     f"{ours['minimise'] * 1e3:.3g} ms", at_most=2)
        heading("`split`, the whole command: the time of --method fewest over that of paper")
        for degree in (10, 20, 50):
            for deepest in (5, 40):
                denominator = positive_denominator(random.Random(degree), degree, deepest)
                path = write(folder, "split.json", function(denominator))
                fewest, paper = (command_seconds([KNOTARY, "split", path, "--method", method], 1)
                                 for method in ("fewest", "paper"))
                show(f"degree {degree}, a dip to 1e-{deepest}", fewest / paper,
                     f"{fewest:.3g} s for {run_json('split', path)['count']} pieces")


if __name__ == "__main__":
    main()
