#include "operation/operation.h"

static kn_status apply(invocation *call, operation_request *request, text *notes, kn_error *error) {
    const char *path = call->operands[0];
    read_options options = settings_read_options(&call->settings);
    TRY(request_load(request, notes, path, settings_inputs(&call->settings, FORMAT_WRITTEN),
                     &options, error));
    call_note(call, "%s", text_string(notes));
    if (request->what == operation_at(0) && request->arguments[ARG_AT].count == 0) {
        return FAIL(
            error, KN_INVALID,
            "%s: a request needs \"operation\", or \"at\" to evaluate; see `knotary apply --help`",
            source_name_of(path));
    }
    return call_apply(call, request, error);
}

static kn_status run(invocation *call, kn_error *error) {
    operation_request request = {0};
    text notes = {0};
    kn_status status = apply(call, &request, &notes, error);
    text_free(&notes);
    request_clear(&request);
    return status;
}

const command apply_command = {
    .name = "apply",
    .rank = 44,
    .operands = "REQUEST",
    .summary = "give the true answer to a request for any operation",
    .details = "REQUEST is a spline file with \"operation\" and its arguments, which are named as "
               "the options\n"
               "of that operation's command. For \"interpolate\" and \"least-squares\" it has "
               "\"degree\", \"sites\"\n"
               "and \"values\" in place of a spline. Prints a spline file, or numbers: exact where "
               "they are\n"
               "rational, and otherwise to 30 digits. Where there is no answer, says why and exits "
               "with 1.",
    .examples = "knotary apply examples/operations/elevate.json\n"
                "knotary apply examples/operations/natural.json --round f64",
    .least_operands = 1,
    .most_operands = 1,
    .shared = "arith round inputs side outside homogeneous format",
    .run = run,
};
