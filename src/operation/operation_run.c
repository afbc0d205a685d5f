/* The one command behind every row of the table: arguments from options, and the answer out. */
#include "operation/answer_report.h"

#include "number/memory.h"

kn_status request_parse_argument(operation_request *request, argument_kind kind,
                                 const char *written, const limits *bounds, kn_error *error) {
    if (argument_types[kind].role == ROLE_CHOICE) {
        return request_choose(request, kind, written, error);
    }
    number_list list = {0};
    number_budget budget = {.bounds = bounds};
    kn_status status = KN_OK;
    for (const char *item = written; status == KN_OK && item != NULL;) {
        size_t length = strcspn(item, ",:");
        status = number_list_parse(&list, item, length, &budget, error);
        item = item[length] != '\0' ? item + length + 1 : NULL;
    }
    request_set(request, kind, list.at, list.count, 1);
    number_list_free(&list);
    return status;
}

kn_status call_apply(invocation *call, const operation_request *request, kn_error *error) {
    operation_mode mode;
    operation_answer answer;
    TRY(mode_of_settings(&mode, &call->settings, error));
    const char *name = source_name_of(call->operands[0]);
    kn_status status = operation_apply(&answer, request, &mode, error);
    if (status == KN_OK) {
        status = call_write_answer(call, &answer, error);
    } else if (status == KN_UNDEFINED) {
        call_note(call, "%s: no answer: %s", name, error->message);
        if (call->json != NULL) {
            json_writer w = {.out = call->json};
            json_begin_object(&w, NULL, JSON_BLOCK);
            json_put_string(&w, "no_answer", error->message);
            json_end_object(&w);
        }
        call->output_path = NULL;
        call->outcome = OUTCOME_NO;
        status = KN_OK;
    }
    answer_clear(&answer);
    TRY_AT(status, error, "%s", name);
    return KN_OK;
}

static kn_status run(invocation *call, operation_request *written, operation_request *request,
                     kn_error *error) {
    const operation *what = written->what;
    for (argument_kind kind = 0; kind < ARGUMENT_KINDS; kind++) {
        const char *name = argument_types[kind].name;
        const char *value = call_value(call, name);
        if (value != NULL) {
            TRY_AT(request_parse_argument(written, kind, value, &call->settings.bounds, error),
                   error, "--%s", name);
        } else if ((what->required >> (unsigned)kind & 1U) != 0) {
            return FAIL(error, KN_INVALID, "%s needs --%s; see `knotary %s --help`",
                        what->command.name, name, what->command.name);
        }
    }
    number_format inputs = settings_inputs(&call->settings, FORMAT_WRITTEN);
    TRY(request_read_as(request, written, inputs, error));
    TRY(call_load_spline(&request->spline, call, call->operands[0], inputs, error));
    return call_apply(call, request, error);
}

kn_status operation_run(invocation *call, kn_error *error) {
    operation_request written = {.what = (const operation *)call->what};
    operation_request request = {0};
    kn_status status = run(call, &written, &request, error);
    request_clear(&written);
    request_clear(&request);
    return status;
}
