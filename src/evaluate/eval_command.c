#include "evaluate/sampling.h"

static kn_status run(invocation *call, kn_error *error) {
    return call_sample(call, false, error);
}

const command eval_command = {
    .name = "eval",
    .rank = 20,
    .operands = "FILE --at A,B,...",
    .summary = "values and derivatives: exact, correctly rounded, or by any scheme",
    .details =
        "Prints the values of a curve, surface or volume. Numbers are read exactly as written,\n"
        "and values are exact fractions unless --round or --arith says otherwise. For the truth\n"
        "that a program in doubles should reach, give --inputs f64 --round f64.",
    .examples =
        "knotary eval examples/arc.json --at 0,1/3,0.5\n"
        "knotary eval examples/cubic.json --grid 5 --derivative 1 --round 30\n"
        "knotary eval examples/cubic.json --at 0.6 --arith f32 --scheme de-boor-tau --tableau\n"
        "knotary eval examples/tension.json --grid 5 --round 50\n"
        "knotary eval examples/saddle.json --at 1/2:1/4 --derivative 1:1",
    .least_operands = 1,
    .most_operands = 1,
    .options = (const command_option[]){SAMPLING_OPTIONS, {0}},
    .shared = SAMPLING_SETTINGS,
    .run = run,
};
