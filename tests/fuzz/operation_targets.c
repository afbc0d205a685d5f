/* The inputs of operations. */
#include "fuzz/targets.h"

#include "operation/fit_file.h"
#include "operation/operation.h"

static void fuzz_fit(char *bytes, size_t length) {
    limits bounds = low_limits;
    bounds.host = &(kn_host){.inputs = &(kn_input){"fit", bytes, length, NULL}, .input_count = 1};
    bool periodic = length % 3 == 0;
    table_space space = {.given = periodic, .degree = (slong)(length % 4), .periodic = periodic};
    space.has_weights = length % 10 == 0;
    space.operation = length % 5 == 0 ? operation_named("least-squares") : NULL;
    kn_error error = {{0}};
    fit_input input;
    text notes = {0};
    (void)succeeded(fit_input_load(&input, &notes, "fit", &space,
                                   length % 2 == 0 ? FORMAT_WRITTEN : FORMAT_F32,
                                   &(read_options){.bounds = &bounds}, &error),
                    &error);
    text_free(&notes);
    fit_input_clear(&input);
}

/* A request that is read is also answered. */
static void fuzz_request(char *bytes, size_t length) {
    static const operation_mode modes[] = {{.round = {.format = FORMAT_F64}},
                                           {.ar = {.kind = ARITH_F32}},
                                           {.ar = {.kind = ARITH_BALL, .bits = 20}},
                                           {.side = SIDE_LEFT}};
    limits bounds = low_limits;
    bounds.host =
        &(kn_host){.inputs = &(kn_input){"request", bytes, length, NULL}, .input_count = 1};
    operation_mode mode = modes[length % 4];
    mode.bounds = &bounds;
    kn_error error = {{0}};
    operation_request request;
    operation_answer answer = {0};
    if (succeeded(request_load(&request, NULL, "request", FORMAT_WRITTEN,
                               &(read_options){.bounds = &bounds}, &error),
                  &error) &&
        succeeded(operation_apply(&answer, &request, &mode, &error), &error)) {
        REQUIRE(gives_spline(&request) == (answer.made.spline != NULL));
    }
    answer_clear(&answer);
    request_clear(&request);
}

const fuzz_target operation_targets[] = {
    {"fit", fuzz_fit}, {"request", fuzz_request}, {NULL, NULL}};
