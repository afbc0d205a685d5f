"""How the time of cubic interpolation grows with the count of points."""

import random

from knotary_cli import KNOTARY
from measure import command_seconds, heading, in_turn, program_figures, scratch, show


def show_growth(label, count, seconds):
    small, large = in_turn(lambda: seconds(count), lambda: seconds(10 * count), rounds=3)
    show(f"{label}, {10 * count:,} / {count:,} points", large / small,
         f"{large:.3g} s / {small:.3g} s", at_most=15)


def library(periodic):
    return lambda count: program_figures("interpolation", count, periodic)["seconds"]


def command(*options):
    def seconds(count):
        source = random.Random(1)
        with scratch() as folder:
            path = folder / "samples.csv"
            path.write_text("".join(f"{j + source.random() / 2!r},{source.random()!r}\n"
                                    for j in range(count)))
            return command_seconds([KNOTARY, "fit", path, *options], 1)
    return seconds


heading("Cubic interpolation: time for ten times the points")
show_growth("library, f64", 10**4, library(0))
show_growth("library, f64", 10**5, library(0))
show_growth("library, f64, periodic", 10**4, library(1))
show_growth("fit --arith f64", 10**4, command("--arith", "f64"))
show_growth("fit --round f64", 10**4, command("--round", "f64"))
