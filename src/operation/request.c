#include "operation/operation.h"

#include "number/memory.h"

static const char *const axis_names[] = {"u", "v", "w", NULL};
static const char *const end_names[] = {"not-a-knot", "natural", "clamped", "periodic", NULL};

const argument_type argument_types[ARGUMENT_KINDS] = {
    [ARG_ALONG] = {"along", .role = ROLE_CHOICE, .length = 1, .choices = axis_names},
    [ARG_AT] = {"at", .role = ROLE_PARAMETER},
    [ARG_DERIVATIVE] = {"derivative", .role = ROLE_COUNT},
    [ARG_KNOT] = {"knot", .role = ROLE_PARAMETER},
    [ARG_TIMES] = {"times", .role = ROLE_COUNT, .length = 1, .least = 1, .preset = 1},
    [ARG_BY] = {"by", .role = ROLE_COUNT, .length = 1, .preset = 1},
    [ARG_INTERVAL] = {"interval", .role = ROLE_PARAMETER, .length = 2},
    [ARG_VALUE] = {"value", .role = ROLE_PARAMETER, .length = 1},
    [ARG_LEVEL] = {"level", .role = ROLE_COORDINATE, .length = 1},
    [ARG_POINT] = {"point", .role = ROLE_COORDINATE},
    [ARG_DEGREE] = {"degree", .role = ROLE_COUNT, .length = 1, .preset = 3},
    [ARG_KNOTS] = {"knots", .role = ROLE_PARAMETER},
    [ARG_SITES] = {"sites", .role = ROLE_PARAMETER},
    [ARG_VALUES] = {"values", .role = ROLE_COORDINATE},
    [ARG_SITE_WEIGHTS] = {"site_weights", .role = ROLE_WEIGHT},
    [ARG_ENDS] = {"ends", .role = ROLE_CHOICE, .length = 1, .choices = end_names},
    [ARG_LEFT] = {"left", .role = ROLE_CONDITION},
    [ARG_RIGHT] = {"right", .role = ROLE_CONDITION},
};

void request_clear(operation_request *request) {
    spline_free(request->spline);
    for (int kind = 0; kind < ARGUMENT_KINDS; kind++) {
        rationals_free(request->arguments[kind].at, request->arguments[kind].count);
    }
    *request = (operation_request){0};
}

void request_set(operation_request *request, argument_kind kind, const fmpq *numbers, slong count,
                 slong width) {
    argument_list old = request->arguments[kind];
    request->arguments[kind] =
        (argument_list){count > 0 ? rationals_copy(numbers, count) : NULL, count, width};
    rationals_free(old.at, old.count);
}

void request_set_integer(operation_request *request, argument_kind kind, slong value) {
    fmpq_t number;
    fmpq_init(number);
    fmpq_set_si(number, value, 1);
    request_set(request, kind, number, 1, 1);
    fmpq_clear(number);
}

slong request_integer(const operation_request *request, argument_kind kind) {
    const fmpq *given = request->arguments[kind].at;
    return given != NULL ? whole_value(given) : argument_types[kind].preset;
}

unsigned request_axes(const operation_request *request) {
    return request->arguments[ARG_ALONG].count > 0
               ? 1U << (unsigned)request_integer(request, ARG_ALONG)
               : all_axes(request->spline);
}

/* Whether that number is a choice, a count or an order, which no arithmetic rounds. */
static bool argument_is_whole(const argument_list *list, argument_kind kind, slong index) {
    argument_role role = argument_types[kind].role;
    return role == ROLE_CHOICE || role == ROLE_COUNT ||
           (role == ROLE_CONDITION && index % list->width == 0);
}

kn_status request_rounded(operation_request *result, const operation_request *request,
                          const arith *ar, kn_error *error) {
    *result = (operation_request){.what = request->what};
    for (argument_kind kind = 0; kind < ARGUMENT_KINDS; kind++) {
        const argument_list *list = request->arguments + kind;
        request_set(result, kind, list->at, list->count, list->width);
        for (slong i = 0; i < list->count; i++) {
            TRY_AT(rationals_round(result->arguments[kind].at + i,
                                   !argument_is_whole(list, kind, i), "the number", ar, error),
                   error, "\"%s\"", argument_types[kind].name);
        }
    }
    return request->spline != NULL ? spline_rounded(&result->spline, request->spline, ar, error)
                                   : KN_OK;
}

kn_status request_read_as(operation_request *result, const operation_request *request,
                          number_format inputs, kn_error *error) {
    arith ar = arith_of_format(inputs);
    return request_rounded(result, request, &ar, error);
}

static kn_status check_argument(const argument_list *list, argument_kind kind, kn_error *error) {
    const argument_type *type = argument_types + kind;
    if (type->length > 0 && list->count > 0 && list->count != type->length) {
        return FAIL(error, KN_INVALID, "expected %s, but found %ld",
                    type->length == 1 ? "one number" : "two numbers", list->count);
    }
    for (slong i = 0; i < list->count; i++) {
        const fmpq *x = list->at + i;
        if (argument_is_whole(list, kind, i) &&
            (!fmpz_is_one(fmpq_denref(x)) || fmpq_cmp_si(x, type->least) < 0 ||
             fmpq_cmp_si(x, INT32_MAX) > 0)) {
            return FAIL(error, KN_INVALID, "%s is not a whole number from %ld to %d",
                        excerpt_of_rational(x).text, type->least, INT32_MAX);
        }
        if (type->role == ROLE_WEIGHT && fmpq_sgn(x) < 0) {
            return FAIL(error, KN_INVALID, "weight %ld, %s, is negative", i,
                        excerpt_of_rational(x).text);
        }
    }
    return KN_OK;
}

static kn_status check_spline(const operation_request *request, kn_error *error) {
    const kn_spline *spline = request->spline;
    const char *name = request->what->command.name;
    const char *kind = spline_kinds[spline->axes];
    unsigned traits = request->what->traits;
    if ((traits & TAKES_WEIGHT_FUNCTIONS) == 0) {
        TRY(spline_require_polynomial(spline, name, error));
    }
    if ((traits & TAKES_BASIS) == 0 && spline->dimension == 0) {
        return FAIL(error, KN_INVALID, "%s needs \"points\"", name);
    }
    if ((traits & (spline->axes == 1 ? NEEDS_SEVERAL_AXES : NEEDS_CURVE)) != 0) {
        return FAIL(error, KN_INVALID, "%s is for %s, and this is a %s", name,
                    spline->axes == 1 ? "a surface or a volume" : "a curve", kind);
    }
    if ((traits & NEEDS_SCALAR) != 0 && spline->dimension > 1) {
        return FAIL(error, KN_INVALID, "%s needs a scalar spline, but a point has %ld coordinates",
                    name, spline->dimension);
    }
    slong along = request_integer(request, ARG_ALONG);
    if (along >= spline->axes) {
        return FAIL(error, KN_INVALID, "a %s has no axis %c to go along", kind,
                    AXIS_LETTERS[FLINT_MIN(along, MAX_AXES - 1)]);
    }
    bool takes_along = ((request->what->optional | request->what->required) & ARG(ALONG)) != 0;
    if (takes_along && (traits & TAKES_ALL_AXES) == 0 && spline->axes > 1 &&
        request->arguments[ARG_ALONG].count == 0) {
        return FAIL(error, KN_INVALID, "on a %s, say with \"along\" (--along) which axis to %s",
                    kind, name);
    }
    return KN_OK;
}

kn_status request_check(const operation_request *request, kn_error *error) {
    const operation *what = request->what;
    for (argument_kind kind = 0; kind < ARGUMENT_KINDS; kind++) {
        const argument_list *list = request->arguments + kind;
        const char *name = argument_types[kind].name;
        unsigned bit = 1U << (unsigned)kind;
        if (list->count > 0 ? ((what->required | what->optional) & bit) == 0
                            : (what->required & bit) != 0) {
            return FAIL(error, KN_INVALID, "%s %s \"%s\"", what->command.name,
                        list->count > 0 ? "takes no" : "needs", name);
        }
        TRY_AT(check_argument(list, kind, error), error, "\"%s\"", name);
    }
    if ((request->spline == NULL) != ((what->traits & NEEDS_NO_SPLINE) != 0)) {
        return FAIL(error, KN_INVALID, "%s %s spline", what->command.name,
                    request->spline == NULL ? "needs a" : "takes no");
    }
    return request->spline != NULL ? check_spline(request, error) : KN_OK;
}

kn_status request_orders(slong orders[MAX_AXES], const operation_request *request, slong preset,
                         kn_error *error) {
    const argument_list *given = request->arguments + ARG_DERIVATIVE;
    int axes = request->spline->axes;
    bool has_along = request->arguments[ARG_ALONG].count > 0;
    slong order = given->count > 0 ? whole_value(given->at) : preset;
    bool is_single = given->count <= 1 && (has_along || axes == 1 || order == 0);
    if (!is_single && (given->count != axes || has_along)) {
        return FAIL(error, KN_INVALID, "\"derivative\": a %s needs one order for each axis%s",
                    spline_kinds[axes],
                    (request->what->optional & ARG(ALONG)) != 0 && axes > 1
                        ? ", or one order and \"along\" (--along)"
                        : "");
    }
    for (int a = 0; a < MAX_AXES; a++) {
        orders[a] = is_single  ? order * (a == request_integer(request, ARG_ALONG))
                    : a < axes ? whole_value(given->at + a)
                               : 0;
    }
    return KN_OK;
}
