#include "evaluate/evaluator.h"
#include "evaluate/sampling.h"

static kn_status add_areas(report *r, results *out, evaluator *source, const kn_spline *spline,
                           kn_error *error) {
    for (int a = 0; a < spline->axes; a++) {
        const axis *knots = spline->axis + a;
        slong before = knots->periodic ? axis_point_of(knots, 0) : 0;
        for (slong i = 0; i < knots->points; i++) {
            TRY(evaluator_area(out, source, a, (i - before + knots->points) % knots->points,
                               error));
            if (spline->axes > 1) {
                report_cell(r, parameter_name(spline->axes, a));
            }
            report_cell_integer(r, i);
            report_cell(r, text_string(out->texts));
        }
    }
    return KN_OK;
}

/* A table of the integral of each basis function of each axis. */
static kn_status report_areas(const invocation *call, const kn_spline *spline, kn_error *error) {
    static const char *const columns[] = {"along", "i", "area"};
    const settings *given = &call->settings;
    evaluator *source = NULL;
    const scheme *method = given->method != scheme_named("bister-prautzsch") ? given->method : NULL;
    TRY(evaluator_new(&source, spline, NULL, method, &given->ar, &given->bounds, error));
    text area = {0};
    results out = {.texts = &area,
                   .round = rounding_as_set(spline, given),
                   .or_ball = !rounding_is_set(given->round)};
    report *r = report_begin(call->out, given->format);
    report_table_begin(r, "areas", columns + (spline->axes == 1), 3 - (spline->axes == 1));
    kn_status status = add_areas(r, &out, source, spline, error);
    report_table_end(r);
    report_end(r);
    text_free(&area);
    evaluator_free(source);
    return status;
}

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
    TRY(call_load_spline(&spline, call, call->operands[0], settings_inputs(given, FORMAT_WRITTEN),
                         error));
    kn_status status = report_areas(call, spline, error);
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
