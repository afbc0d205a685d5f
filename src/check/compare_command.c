#include "command/command.h"
#include "check/compare_report.h"
#include "number/memory.h"

/* An option's numbers, of which there must be `wanted`; NULL if it was not given. */
static kn_status read_numbers(fmpq **numbers, const invocation *call, const char *name,
                              slong wanted, number_format inputs, kn_error *error) {
    slong count = 0;
    if (call_value(call, name) == NULL) {
        return KN_OK;
    }
    kn_status status = call_numbers(numbers, &count, call, name, inputs, error);
    if (status == KN_OK && count != wanted) {
        rationals_free(*numbers, count);
        *numbers = NULL;
        return FAIL(error, KN_INVALID, "--%s takes %s", name,
                    wanted == 1 ? "one number" : "two numbers, A,B, or the word common");
    }
    return status;
}

static kn_status load_curves(kn_spline *curves[2], const invocation *call, kn_error *error) {
    if (strcmp(call->operands[0], "-") == 0 && strcmp(call->operands[1], "-") == 0) {
        return FAIL(error, KN_INVALID, "only one of the two files can be standard input");
    }
    invocation second = *call;
    if (call_value(call, "second-id") != NULL) {
        second.settings.id = (char *)call_value(call, "second-id");
    }
    number_format inputs = settings_inputs(&call->settings, FORMAT_WRITTEN);
    kn_status status = call_load_spline(curves, call, call->operands[0], inputs, error);
    return status == KN_OK ? call_load_spline(curves + 1, &second, call->operands[1], inputs, error)
                           : status;
}

static kn_status compare(invocation *call, const kn_spline *const curves[2],
                         const comparison_request *request, kn_error *error) {
    comparison found;
    kn_status status =
        compare_curves(&found, curves[0], curves[1], request, &call->settings.bounds, error);
    if (status == KN_OK) {
        report *r = report_begin(call->out, call->settings.format);
        report_comparison(r, &found, curves, request,
                          settings_inputs(&call->settings, FORMAT_WRITTEN));
        report_end(r);
        call->outcome = found.pass ? OUTCOME_YES : OUTCOME_NO;
    } else {
        error_prefix(error, "%s and %s", source_name_of(call->operands[0]),
                     source_name_of(call->operands[1]));
    }
    comparison_clear(&found);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    kn_spline *curves[2] = {NULL, NULL};
    fmpq *tolerance = NULL;
    fmpq *interval = NULL;
    bool common = call_value(call, "on") != NULL && strcmp(call_value(call, "on"), "common") == 0;
    kn_status status = read_numbers(&tolerance, call, "tolerance", 1, FORMAT_WRITTEN, error);
    if (status == KN_OK && !common) {
        status = read_numbers(&interval, call, "on", 2,
                              settings_inputs(&call->settings, FORMAT_WRITTEN), error);
    }
    if (status == KN_OK) {
        status = load_curves(curves, call, error);
    }
    if (status == KN_OK) {
        status = compare(call, (const kn_spline *const[]){curves[0], curves[1]},
                         &(comparison_request){common, interval, tolerance}, error);
    }
    spline_free(curves[0]);
    spline_free(curves[1]);
    rationals_free(tolerance, 1);
    rationals_free(interval, 2);
    return status;
}

static const command_option options[] = {
    {"tolerance", "T", "pass curves that are nowhere further apart than T", false},
    {"on", "A,B", "compare only from A to B; `common` is where both are defined", false},
    {"second-id", "ID", "which spline of the second file, if not the one that --id names", false},
    {0}};

const command compare_command = {
    .name = "compare",
    .rank = 60,
    .operands = "A B",
    .summary = "decide whether two curves are the same function",
    .details =
        "Decides exactly, whatever their knots, degrees and weights. If they differ, encloses the\n"
        "largest Euclidean distance between points of equal parameter, and shows where it is.\n"
        "To judge files that a double program wrote, give --inputs f64 and a --tolerance.\n"
        "The exit status is 0 if they are the same, or within the tolerance, and 1 if not.",
    .examples = "knotary compare examples/arc.json examples/arc_elevated.json",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .shared = "inputs id homogeneous format",
    .run = run,
};
