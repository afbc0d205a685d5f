#include "command/command.h"
#include "check/compare_report.h"
#include "number/memory.h"

/* What the command holds. */
typedef struct {
    kn_spline *splines[2];
    fmpq *numbers[2]; /* of --tolerance and --on */
    slong counts[2];
    comparison_request request;
    comparison found;
    number_format inputs;
} job;

static void describe(report *r, const void *result) {
    const job *self = result;
    report_comparison(r, &self->found,
                      (const kn_spline *const[]){self->splines[0], self->splines[1]},
                      &self->request, self->inputs);
}

static kn_status read_request(job *self, const invocation *call, kn_error *error) {
    bool common = call_value(call, "on") != NULL && strcmp(call_value(call, "on"), "common") == 0;
    TRY(call_numbers(self->numbers, self->counts, call, "tolerance", FORMAT_WRITTEN, error));
    if (call_value(call, "tolerance") != NULL && self->counts[0] != 1) {
        return FAIL(error, KN_INVALID, "--tolerance takes one number");
    }
    if (call_value(call, "on") != NULL && !common) {
        TRY(call_numbers(self->numbers + 1, self->counts + 1, call, "on", self->inputs, error));
        if (self->counts[1] != 2L * self->splines[0]->axes) {
            return FAIL(error, KN_INVALID,
                        "--on takes two numbers, A,B, for each axis, or the word common");
        }
    }
    static const char *const changes[] = {"moved", "rescaled", "reversed"};
    int change = -1;
    if (call_value(call, "up-to") != NULL) {
        TRY_AT(parse_choice(&change, call_value(call, "up-to"), changes, LENGTH_OF(changes), error),
               error, "--up-to");
    }
    self->request = (comparison_request){common, self->numbers[1],
                                         self->counts[0] > 0 ? self->numbers[0] : NULL,
                                         (domain_change)(UP_TO_MOVED + change)};
    return KN_OK;
}

static kn_status compare(job *self, invocation *call, kn_error *error) {

    if (strcmp(call->operands[0], "-") == 0 && strcmp(call->operands[1], "-") == 0) {
        return FAIL(error, KN_INVALID, "only one of the two files can be standard input");
    }
    invocation second = *call;
    if (call_value(call, "second-id") != NULL) {
        second.settings.id = (char *)call_value(call, "second-id");
    }
    TRY(call_load_spline(self->splines, call, call->operands[0], self->inputs, error));
    TRY(call_load_spline(self->splines + 1, &second, call->operands[1], self->inputs, error));
    TRY(read_request(self, call, error));
    kn_status status = compare_curves(&self->found, self->splines[0], self->splines[1],
                                      &self->request, &call->settings.bounds, error);
    if (status == KN_OK) {
        call_report(call, describe, self);
        call->outcome = self->found.pass                                       ? OUTCOME_YES
                        : self->found.undecided && !self->found.domains_differ ? OUTCOME_UNDECIDED
                                                                               : OUTCOME_NO;
    } else {
        error_prefix(error, "%s and %s", source_name_of(call->operands[0]),
                     source_name_of(call->operands[1]));
    }
    comparison_clear(&self->found);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    job self = {.inputs = settings_inputs(&call->settings, FORMAT_WRITTEN)};
    kn_status status = compare(&self, call, error);
    for (int k = 0; k < 2; k++) {
        spline_free(self.splines[k]);
        rationals_free(self.numbers[k], self.counts[k]);
    }
    return status;
}

static const command_option options[] = {
    {"tolerance", "T", "pass splines that are nowhere further apart than T", false},
    {"on", "A,B", "compare only from A to B, on each axis; `common` is where both are defined",
     false},
    {"up-to", "moved|rescaled|reversed",
     "first do that to the second domain; each includes those before", false},
    {"second-id", "ID", "which spline of the second file, if not the one that --id names", false},
    {0}};

const command compare_command = {
    .name = "compare",
    .rank = 60,
    .operands = "A B",
    .summary = "decide whether two splines are the same function",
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
