#include "command/command.h"
#include "operation/fit.h"
#include "operation/construction_write.h"
#include "operation/fit_file.h"
#include "operation/greville_report.h"
#include "number/memory.h"

static kn_status load(fit_input *input, const invocation *call, kn_error *error) {
    number_format inputs = settings_inputs(&call->settings, FORMAT_WRITTEN);
    table_space space = {.degree = DEFAULT_FIT_DEGREE,
                         .periodic = call_value(call, "periodic") != NULL};
    fmpq *knots = NULL;
    kn_status status = call_integer(&space.degree, call, "degree", 0, INT32_MAX, error);
    if (status == KN_OK) {
        status = call_numbers(&knots, &space.knot_count, call, "knots", inputs, error);
    }
    space.knots = knots;
    space.given = space.periodic || space.knot_count > 0 || call_value(call, "degree") != NULL;
    if (status == KN_OK) {
        text notes = {0};
        read_options reading = settings_read_options(&call->settings);
        status = fit_input_load(input, &notes, call->operands[0], &space, inputs, &reading, error);
        call_note(call, "%s", text_string(&notes));
        text_free(&notes);
    }
    rationals_free(knots, space.knot_count);
    return status;
}

static kn_status write_fit(invocation *call, const fit_problem *problem, kn_error *error) {
    const settings *given = &call->settings;
    construction made = {0};
    kn_status status =
        rounding_is_set(given->round)
            ? spline_fit_for_rounding(&made.spline, problem, given->round, &given->bounds, error)
            : spline_fit(&made, problem, &given->ar, &given->bounds, error);
    if (status == KN_OK) {
        status = write_construction(call->out, &made, given->round, error);
    }
    construction_free(&made);
    return status == KN_OK ? KN_OK
                           : FAIL_AT(error, status, "%s", source_name_of(call->operands[0]));
}

static kn_status fit(invocation *call, fit_problem problem, kn_error *error) {
    const char *written = call_value(call, "function");
    char *list = written != NULL ? string_copy(written) : NULL;
    expression **functions = NULL;
    slong capacity = 0;
    kn_status status = KN_OK;
    for (char *rest = list; status == KN_OK && rest != NULL; problem.function_count++) {
        functions = reserve(functions, &capacity, problem.function_count + 1, sizeof(expression *));
        status = expression_parse(functions + problem.function_count, cut_at(&rest, ','),
                                  &call->settings.bounds, error);
    }
    problem.functions = functions;
    status =
        status == KN_OK ? write_fit(call, &problem, error) : FAIL_AT(error, status, "--function");
    for (slong i = 0; i < problem.function_count; i++) {
        expression_free(functions[i]);
    }
    flint_free(functions);
    flint_free(list);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    bool greville = call_value(call, "greville") != NULL;
    int method = FIT_INTERPOLATION;
    if (call_value(call, "method") != NULL &&
        parse_choice(&method, call_value(call, "method"), fit_method_names, FIT_METHODS, error) !=
            KN_OK) {
        return FAIL_AT(error, KN_INVALID, "--method");
    }
    if (greville && given->ar.kind != ARITH_EXACT) {
        return FAIL(error, KN_INVALID,
                    "--greville is exact; for decimals give --round, not --arith");
    }
    fit_input input = {0};
    kn_status status = greville ? KN_OK : check_spline_output(given, error);
    if (status == KN_OK) {
        status = load(&input, call, error);
    }
    if (status == KN_OK && greville) {
        report *r = report_begin(call->out, given->format);
        report_greville(r, input.data, given->round);
        report_end(r);
    } else if (status == KN_OK) {
        fit_problem problem = {.method = (fit_method)method,
                               .data = input.data,
                               .sites = {input.sites[0].at, input.sites[1].at},
                               .outside = given->ask.outside};
        status = fit(call, problem, error);
    }
    fit_input_clear(&input);
    return status;
}

static const command_option options[] = {
    {"method", "interpolation|schoenberg",
     "take the values at the sites (default), or use them as control points", false},
    {"function", "F,G,...", "take the values from expressions in x, one for each coordinate", true},
    {"degree", "N", "the degree, for a table (default: 3)", false},
    {"knots", "A,B,...", "all knots, for a table (default: not-a-knot, from the sites)", true},
    {"periodic", NULL, "for a table: without --knots, its last row ends the period", false},
    {"greville", NULL, "print the Greville abscissae, and fit nothing", false},
    {0}};

const command fit_command = {
    .name = "fit",
    .rank = 50,
    .operands = "FILE",
    .summary = "interpolate values, or form Schoenberg's approximation",
    .details =
        "FILE is a table, each row a site and its values; or a spline file with \"values\" in "
        "place\n"
        "of \"points\", and with \"sites\", \"knots\" or both. Sites default to the Greville\n"
        "abscissae, and knots to not-a-knot ones. Prints a spline file. A singular system is\n"
        "refused, naming the site that breaks the Schoenberg-Whitney condition.",
    .examples = "knotary fit examples/samples.csv\n"
                "knotary fit examples/interpolate.json --round f64\n"
                "knotary fit examples/cubic.json --method schoenberg --function x^2\n"
                "knotary fit examples/cubic.json --greville",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .shared = "arith round inputs outside id decimal format",
    .run = run,
};
