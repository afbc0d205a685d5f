/* A program's answer to a request. */
#include "fuzz/targets.h"

#include "check/operation.h"

static void grade_answer(const operation_request *request, const char *bytes, size_t length,
                         number_format format) {
    kn_error error = {{0}};
    program_answer answer;
    chart charts[ANSWER_CHARTS] = {{.title = NULL}};
    grading_options options = {format, .bounds = &low_limits,
                               .charts = length % 16 == 0 ? charts : NULL};
    operation_verdict found;
    if (succeeded(program_answer_parse(&answer, bytes, length, "result", format,
                                       &(read_options){.bounds = &low_limits}, &error),
                  &error) &&
        succeeded(check_operation(&found, request, &answer, &options, &error), &error)) {
        REQUIRE(found.outcome == OUTCOME_YES ? found.excess <= 1 : found.detail.message[0] != '\0');
    }
    for (int i = 0; i < ANSWER_CHARTS; i++) {
        chart_clear(charts + i);
    }
    program_answer_clear(&answer);
}

/* The first line is the request, and the rest the answer. */
static void fuzz_answer(char *bytes, size_t length) {
    size_t first = length_until(bytes, '\n');
    size_t rest = FLINT_MIN(first + 1, length);
    number_format format = length % 3 == 0 ? FORMAT_F32 : FORMAT_F64;
    limits bounds = low_limits;
    bounds.host =
        &(kn_host){.inputs = &(kn_input){"request", bytes, first, NULL}, .input_count = 1};
    operation_request request;
    if (request_load(&request, NULL, "request", format, &(read_options){.bounds = &bounds}, NULL) ==
        KN_OK) {
        grade_answer(&request, bytes + rest, length - rest, format);
    }
    request_clear(&request);
}

const fuzz_target check_targets[] = {{"answer", fuzz_answer}, {NULL, NULL}};
