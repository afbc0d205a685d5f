#include "audit/subject.h"

#include "number/memory.h"

const char *const reply_names[REPLY_KINDS] = {
    [REPLY_VALUES] = "values",         [REPLY_SKIP] = "skip",
    [REPLY_CRASH] = "crash",           [REPLY_HANG] = "hang",
    [REPLY_UNFLUSHED] = "not-flushed", [REPLY_FLOOD] = "flood",
    [REPLY_RUBBISH] = "rubbish",
};

cause breakdown_cause(reply_kind kind) {
    if (kind == REPLY_CRASH) {
        return CAUSE_CRASH;
    }
    return is_timeout(kind) ? CAUSE_TIMEOUT : CAUSE_BAD_REPLY;
}

kn_status subject_ask(reply *result, const subject *program, const audit_case *c, double patience,
                      kn_error *error) {
    slong count = c->count * c->dimension;
    *result = (reply){.values = allocate(count, sizeof(double))};
    for (slong i = 0; i < count; i++) {
        result->values[i] = NAN;
    }
    double start = elapsed_seconds();
    kn_status status = program->answer(result, program->context, c, patience, error);
    result->seconds = elapsed_seconds() - start;
    return status;
}

void reply_clear(reply *result) {
    flint_free(result->values);
    text_free(&result->detail);
    text_free(&result->messages);
    *result = (reply){0};
}
