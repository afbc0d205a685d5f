#include "cli/sampling.h"

static kn_status run(invocation *call, kn_error *error) {
    return cli_sample(call, true, error);
}

const command basis_command = {
    .name = "basis",
    .rank = 30,
    .operands = "FILE --at A,B,...",
    .summary = "the basis functions that are alive at a parameter",
    .details =
        "Prints the basis functions that are alive at each parameter, numbered from 0 like the\n"
        "points; with weights, the rational basis. The file needs no points.",
    .examples =
        "knotary basis examples/cubic.json --at 1/2\n"
        "knotary basis examples/arc.json --at 1/3 --scheme casciola-6 --tableau --format latex",
    .least_operands = 1,
    .most_operands = 1,
    .options = (const cli_option[]){SAMPLING_OPTIONS, {0}},
    .shared = SAMPLING_SETTINGS,
    .run = run,
};
