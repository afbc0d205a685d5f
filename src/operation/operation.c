#include "operation/operation.h"

#include "number/memory.h"

/* clang-format off */
#define EACH_OPERATION(ROW) \
    ROW(evaluate) ROW(basis) ROW(insert) ROW(remove) ROW(elevate) ROW(lower) ROW(reverse) \
    ROW(restrict) ROW(bezier) ROW(slice) ROW(derive) ROW(antiderivative) ROW(integrate) \
    ROW(roots) ROW(extent) ROW(length) ROW(nearest) ROW(interpolate) ROW(least_squares)
/* clang-format on */

#define DECLARE(name) extern const operation name##_operation;
#define LIST(name) &name##_operation,
EACH_OPERATION(DECLARE)
static const operation *const table[] = {EACH_OPERATION(LIST)};

enum { OPERATION_COUNT = sizeof table / sizeof(const operation *) };

const operation *operation_at(slong index) {
    return index < OPERATION_COUNT ? table[index] : NULL;
}

kn_status parse_operation(const operation **what, const char *name, kn_error *error) {
    const char *names[OPERATION_COUNT];
    for (int i = 0; i < OPERATION_COUNT; i++) {
        names[i] = table[i]->command.name;
    }
    int choice = 0;
    TRY(parse_choice(&choice, name, names, OPERATION_COUNT, error));
    *what = table[choice];
    return KN_OK;
}

const operation *operation_named(const char *name) {
    const operation *what = NULL;
    return parse_operation(&what, name, &(kn_error){{0}}) == KN_OK ? what : NULL;
}

const command *operation_command_at(slong index) {
    for (int i = 0; i < OPERATION_COUNT; i++) {
        if (table[i]->command.run != NULL && index-- == 0) {
            return &table[i]->command;
        }
    }
    return NULL;
}

/* Tells an overflow, or a pivot that rounding made 0, from a request that has no answer. */
static bool has_answer_in_balls(const operation_request *request, operation_mode mode) {
    operation_answer answer = {0};
    kn_error unread;
    mode.ar = (arith){.kind = ARITH_BALL, .bits = DBL_MANT_DIG};
    kn_status status = request->what->answer(&answer, request, &mode, &unread);
    answer_clear(&answer);
    return status != KN_UNDEFINED;
}

kn_status operation_apply(operation_answer *answer, const operation_request *request,
                          const operation_mode *mode, kn_error *error) {
    *answer = (operation_answer){0};
    TRY(request_check(request, error));
    if (mode->ar.kind != ARITH_EXACT && (request->what->traits & IS_LINEAR) == 0) {
        return FAIL(error, KN_INVALID, "%s is not linear, so it takes --round but no --arith",
                    request->what->command.name);
    }
    if (!arith_is_floating(&mode->ar)) {
        return request->what->answer(answer, request, mode, error);
    }
    operation_request rounded;
    kn_status status = request_rounded(&rounded, request, &mode->ar, error);
    status = status == KN_OK ? request->what->answer(answer, &rounded, mode, error) : status;
    if (status == KN_UNDEFINED && has_answer_in_balls(&rounded, *mode)) {
        status = KN_INVALID;
    }
    request_clear(&rounded);
    return status;
}
