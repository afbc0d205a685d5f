#include "evaluate/sampling.h"
#include "evaluate/weighted_sampler.h"

static kn_status run_areas(invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    for (const command_option *option = call->what->options; option->name != NULL; option++) {
        if (strcmp(option->name, "areas") != 0 && call_value(call, option->name) != NULL) {
            return FAIL(error, KN_INVALID, "--areas does not go with --%s", option->name);
        }
    }
    if (given->derivative_orders > 0 ||
        (rounding_is_set(given->round) && arith_is_floating(&given->ar))) {
        return FAIL(error, KN_INVALID, "--areas does not go with %s",
                    given->derivative_orders > 0 ? "--derivative"
                                                 : "both --round and a floating --arith");
    }
    kn_spline *spline = NULL;
    kn_status status = call_load_spline(&spline, call, call->operands[0],
                                        settings_inputs(given, FORMAT_WRITTEN), error);
    if (status != KN_OK) {
        return status;
    }
    report *r = report_begin(call->out, given->format);
    status = report_areas(r, spline, given, error);
    report_end(r);
    spline_free(spline);
    return status == KN_OK ? KN_OK
                           : FAIL_AT(error, status, "%s", source_name_of(call->operands[0]));
}

static kn_status run(invocation *call, kn_error *error) {
    return call_value(call, "areas") != NULL ? run_areas(call, error)
                                             : call_sample(call, true, error);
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
        "knotary basis examples/tension.json --areas\n"
        "knotary basis examples/arc.json --at 1/3 --scheme casciola-6 --tableau --format latex",
    .least_operands = 1,
    .most_operands = 1,
    .options =
        (const command_option[]){
            SAMPLING_OPTIONS,
            {"areas", NULL, "print the integral of each basis function instead", false},
            {0}},
    .shared = SAMPLING_SETTINGS,
    .run = run,
};
