/* The inputs of operations. */
#include "fuzz/targets.h"

#include "operation/fit_file.h"

static void fuzz_fit(char *bytes, size_t length) {
    limits bounds = low_limits;
    bounds.host = &(kn_host){.inputs = &(kn_input){"fit", bytes, length, NULL}, .input_count = 1};
    bool periodic = length % 3 == 0;
    table_space space = {.given = periodic, .degree = (slong)(length % 4), .periodic = periodic};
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

const fuzz_target operation_targets[] = {{"fit", fuzz_fit}, {NULL, NULL}};
