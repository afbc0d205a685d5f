#include "command/command.h"
#include "files/rational_function_json.h"
#include "positive/split_report.h"
#include "number/memory.h"

static kn_status choose_method(split_request *request, const invocation *call, kn_error *error) {
    const char *name = call_value(call, "method");
    bool at = call_value(call, "at") != NULL;
    int choice = at ? SPLIT_AT : SPLIT_FEWEST;
    if (name != NULL && at) {
        return FAIL(error, KN_INVALID,
                    "--at gives the breakpoints, so it does not go with --method");
    }
    if (name != NULL && parse_choice(&choice, name, split_method_names, SPLIT_AT, error) != KN_OK) {
        return FAIL_AT(error, KN_INVALID, "--method");
    }
    request->method = (split_method)choice;
    return KN_OK;
}

/* The function has no coefficients unless the file is a rational function. */
static kn_status load(kn_spline **curve, rational_function *function, const invocation *call,
                      kn_error *error) {
    text notes = {0};
    read_options options = settings_read_options(&call->settings);
    kn_status status = curve_file_load(curve, function, &notes, call->operands[0], &options, error);
    call_note(call, "%s", text_string(&notes));
    text_free(&notes);
    return status;
}

static kn_status read_as(kn_spline **curve, rational_function *function, const settings *given,
                         kn_error *error) {
    if (given->inputs == FORMAT_WRITTEN) {
        return KN_OK;
    }
    kn_spline *written = *curve;
    *curve = NULL;
    kn_status status = KN_OK;
    if (function->coefficients == NULL) {
        status = spline_read_as(curve, written, given->inputs, error);
    } else {
        rational_function rounded;
        arith ar = {.kind = given->inputs == FORMAT_F32 ? ARITH_F32 : ARITH_F64};
        status = rational_function_rounded(&rounded, function, &ar, error);
        rational_function_clear(function);
        *function = rounded;
        if (status == KN_OK) {
            status = rational_function_spline(curve, function, &given->bounds, error);
        }
    }
    spline_free(written);
    return status;
}

static kn_status split(invocation *call, const kn_spline *curve, const rational_function *function,
                       const split_request *request, kn_error *error) {
    const settings *given = &call->settings;
    split_style style = {given->format, given->round, given->inputs,
                         given->ar.kind == ARITH_BALL ? given->ar.bits : 0};
    kn_status status = KN_OK;
    if (arith_is_floating(&given->ar)) {
        float_split result;
        status = float_split_run(&result, curve, function->coefficients != NULL ? function : NULL,
                                 request, &given->ar, error);
        if (status == KN_OK) {
            write_float_split(call->out, &result, &style);
            call->outcome = result.outcome == FLOAT_FINISHED && float_split_is_sound(&result)
                                ? OUTCOME_YES
                                : OUTCOME_NO;
        }
        float_split_clear(&result);
        return status;
    }
    split_result result;
    status = split_curve(&result, curve, request, error);
    if (status == KN_OK) {
        write_split(call->out, &result, &style);
        call->outcome =
            result.spline != NULL && result.spline->weights_positive ? OUTCOME_YES : OUTCOME_NO;
    }
    split_result_clear(&result);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    if (arith_is_floating(&given->ar) && rounding_is_set(given->round)) {
        return FAIL(
            error, KN_INVALID,
            "--round rounds the true split and --arith %s computes another; give one of them",
            arith_name(&given->ar).text);
    }
    split_request request = {.round = given->round, .bounds = &given->bounds};
    fmpq *at = NULL;
    kn_spline *curve = NULL;
    rational_function function = {0};
    kn_status status = choose_method(&request, call, error);
    if (status == KN_OK) {
        status = call_numbers(&at, &request.at_count, call, "at", given->inputs, error);
        request.at = at;
    }
    if (status == KN_OK) {
        status = load(&curve, &function, call, error);
    }
    if (status == KN_OK) {
        status = read_as(&curve, &function, given, error);
        status = status == KN_OK ? split(call, curve, &function, &request, error) : status;
        if (status != KN_OK) {
            error_prefix(error, "%s", source_name_of(call->operands[0]));
        }
    }
    rational_function_clear(&function);
    spline_free(curve);
    rationals_free(at, request.at_count);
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
        "With --arith f64, f32 or mpfr:BITS it splits as an ordinary program would, and the exact\n"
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
