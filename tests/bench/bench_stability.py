"""Search beside sampling, the exhaustive mode beside the bare scheme, threads, and memory."""

from statistics import geometric_mean

from knotary_cli import KNOTARY, ROOT, run_json
from measure import (
    command_megabytes,
    command_seconds,
    commands_in_turn,
    heading,
    program_figures,
    show,
)

CUBIC = ROOT / "examples" / "cubic.json"
STABILITY = [KNOTARY, "stability"]


def search():
    heading("`stability --search`: its largest error over that of sampling, mean of 20 seeds")
    for options in ["--degree 3 --scheme de-boor", "--degree 15 --scheme de-boor",
                    "--degree 7 --weights 3 --basis --scheme casciola-4",
                    "--degree 3 --scheme de-boor --objective ulps", "FILE --scheme de-boor",
                    "FILE --scheme cox-de-boor --basis", "FILE --scheme de-boor --objective ulps"]:
        words = [CUBIC if word == "FILE" else word for word in options.split()]
        gains = [float(run_json("stability", *words, "--search", "--seed", seed)
                       ["results"][0]["search_gain"]) for seed in range(1, 21)]
        show(options, geometric_mean(gains), f"ahead with {sum(gain > 1 for gain in gains)} seeds",
             at_least=1)


def main():
    search()
    heading("`stability --exhaustive` on a plane cubic: its time over that of the f32 scheme alone")
    alone = program_figures("every_float", CUBIC)
    assert alone["floats"] == 1_065_353_217
    judged = command_seconds([*STABILITY, CUBIC, "--exhaustive", "--threads", 1], 1)
    show("all 1,065,353,217 floats of [0, 1]", judged / alone["seconds"],
         f"{judged:.3g} s, alone {alone['seconds']:.3g} s", at_most=3)

    heading("`stability`: the elapsed time on one thread over that on two")
    for label, options in [
            ("exhaustive, 2^26 floats", [CUBIC, "--exhaustive", "--range", "1/256:1"]),
            ("the default family", ["--cases", 5000]),
            ("search", ["--degree", 7, "--search", "--cases", 20000])]:
        command = [*STABILITY, *options, "--threads"]
        one, two = commands_in_turn([*command, 1], [*command, 2], rounds=3, wall=True)
        show(label, one / two, f"{one:.3g} s, {two:.3g} s", at_least=1.7)

    heading("`stability`: peak memory with 100 times the samples, over that before")
    for label, options, sizes in [
            ("sampling", ["--degree", 3, "--scheme", "de-boor", "--cases"], (10**4, 10**6)),
            ("exhaustive", [CUBIC, "--exhaustive", "--range"], ("0.98:1", "1/16:1"))]:
        few, many = (command_megabytes([*STABILITY, *options, size]) for size in sizes)
        show(label, many / few, f"{many:.3g} MB, before {few:.3g} MB", at_most=1.1)


if __name__ == "__main__":
    main()
