#include "command/command.h"
#include "files/spline_file.h"
#include "positive/split_report.h"
#include "number/memory.h"

static kn_status choose_method(split_request *request, const invocation *call, kn_error *error) {
    const char *name = call_value(call, "method");
    bool at = call_value(call, "at") != NULL;
    if (name != NULL && at) {
        return FAIL(error, KN_INVALID,
                    "--at gives the breakpoints, so it does not go with --method");
    }
    TRY_AT(parse_split_method(&request->method, name, error), error, "--method");
    request->method = at ? SPLIT_AT : request->method;
    return KN_OK;
}

/* What the command holds. */
typedef struct {
    split_request request;
    fmpq *at;
    kn_spline *curve;
    rational_function function; /* without coefficients, unless the file is one */
    split_result exact;
    float_split floating;
} split_job;

static kn_status split(split_job *self, invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    bool floating = arith_is_floating(&given->ar);
    const rational_function *function =
        self->function.coefficients != NULL ? &self->function : NULL;
    TRY(floating ? float_split_run(&self->floating, self->curve, function, &self->request,
                                   &given->ar, error)
                 : split_curve(&self->exact, self->curve, &self->request, error));
    FILE *const streams[] = {call->out, call->json};
    for (int i = 0; i < 2 && streams[i] != NULL; i++) {
        split_style style = {i == 0 ? given->format : OUTPUT_JSON, given->round, given->inputs,
                             given->ar.kind == ARITH_BALL ? given->ar.bits : 0};
        if (floating) {
            write_float_split(streams[i], &self->floating, &style);
        } else {
            write_split(streams[i], &self->exact, &style);
        }
    }
    bool positive =
        floating ? self->floating.outcome == FLOAT_FINISHED && float_split_is_sound(&self->floating)
                 : self->exact.spline != NULL && self->exact.spline->weights_positive;
    call->outcome = positive ? OUTCOME_YES : OUTCOME_NO;
    return KN_OK;
}

static kn_status run_job(split_job *self, invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    if (arith_is_floating(&given->ar) && rounding_is_set(given->round)) {
        return FAIL(
            error, KN_INVALID,
            "--round rounds the true split and --arith %s computes another; give one of them",
            arith_name(&given->ar).text);
    }
    TRY(choose_method(&self->request, call, error));
    TRY(call_numbers(&self->at, &self->request.at_count, call, "at", given->inputs, error));
    self->request.at = self->at;
    text notes = {0};
    read_options options = settings_read_options(given);
    kn_status status = spline_file_load_as(&self->curve, &self->function, &notes, call->operands[0],
                                           given->inputs, &options, error);
    call_note(call, "%s", text_string(&notes));
    text_free(&notes);
    TRY(status);
    TRY_AT(split(self, call, error), error, "%s", source_name_of(call->operands[0]));
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    split_job self = {.request = {.round = call->settings.round, .bounds = &call->settings.bounds}};
    kn_status status = run_job(&self, call, error);
    float_split_clear(&self.floating);
    split_result_clear(&self.exact);
    rational_function_clear(&self.function);
    spline_free(self.curve);
    rationals_free(self.at, self.request.at_count);
    return status;
}

static const command_option options[] = {
    {"method", "fewest|paper|monotone", "how to choose the breakpoints; fewest by default", false},
    {"at", "A,B,...", "split at these parameters, and report the signs of the weights", true},
    {0},
};

const command split_command = {
    .name = "split",
    .rank = 70,
    .operands = "FILE",
    .summary = "give a rational curve positive weights, or locate its poles",
    .details =
        "FILE is a curve with weights of any sign, or a rational function in the power basis.\n"
        "Prints the same curve, over the same parameter, as a spline file with positive weights.\n"
        "If there are poles it prints those, exactly, and the exit status is 1.\n"
        "  fewest    the least number of pieces, at short fractions, with a proof\n"
        "  paper     Bajaj and Xu's pseudo-code\n"
        "  monotone  their theorem's breakpoints, as a rule irrational; the weights are monotonic\n"
        "With --arith f64, f32, f16, bf16 or mpfr:BITS it splits as a program would, and the "
        "exact\n"
        "splitting judges the outcome. With ball:BITS it adds enclosures of the weights.",
    .examples = "knotary split examples/semicircle.json\n"
                "knotary split examples/bajaj-xu.json --method monotone --round f64\n"
                "knotary split examples/bajaj-xu.json --at 0.64 --format json\n"
                "knotary split examples/bajaj-xu.json --method paper --arith f32",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .shared = "arith round inputs id homogeneous format",
    .run = run,
};
