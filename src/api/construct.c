/* `insert`, `fit` and `compare` on arrays. */
#include <knotary/construct.h>

#include "api/api.h"
#include "check/compare_report.h"
#include "files/spline_file.h"
#include "number/memory.h"
#include "operation/fit.h"
#include "operation/answer_report.h"

/* A request from the caller's arrays, and its answer. */
typedef struct {
    settings given;
    operation_mode mode;
    operation_request request;
    operation_answer answer;
} array_call;

static kn_status begin(array_call *call, kn_spline **result, const char *name,
                       const kn_options *options, kn_error *error) {
    *call = (array_call){.given = settings_of(options), .request.what = operation_named(name)};
    call->mode = (operation_mode){.ar = call->given.ar,
                                  .outside = call->given.ask.outside,
                                  .exact_points = true,
                                  .bounds = &call->given.bounds};
    TRY(require_pointer(result, "the place for the spline", error));
    *result = NULL;
    return call->given.ar.kind == ARITH_BALL
               ? FAIL(error, KN_INVALID, "a spline cannot hold balls; choose another \"arith\"")
               : KN_OK;
}

/* Rows of numbers, under the reading of inputs. */
static kn_status read_array(array_call *call, argument_kind kind, const double *numbers,
                            size_t rows, size_t width, const char *what, kn_error *error) {
    argument_list *list = call->request.arguments + kind;
    slong count = 0;
    if (numbers == NULL && rows > 0) {
        return FAIL(error, KN_INVALID, "the array of %s is NULL", what);
    }
    TRY(count_from(&count, rows, what, &call->given, error));
    TRY(count_from(&list->width, width, "coordinates", &call->given, error));
    TRY(count_from(&count, (size_t)saturating_product(count, list->width), what, &call->given,
                   error));
    list->count = count;
    TRY(rationals_from(&list->at, numbers, count, what, error));
    for (slong i = 0; i < count; i++) {
        if (!round_rational(list->at + i, call->given.inputs)) {
            return FAIL(error, KN_INVALID, "%s[%ld] overflows %s", what, i,
                        number_format_names[call->given.inputs]);
        }
    }
    return KN_OK;
}

static kn_status finish(array_call *call, kn_spline **result, kn_status status) {
    if (status == KN_OK && result != NULL) {
        *result = construction_release(&call->answer.made);
    }
    request_clear(&call->request);
    answer_clear(&call->answer);
    return status;
}

static kn_status insert(array_call *call, kn_spline **refined, const kn_spline *spline,
                        size_t along, const double *knots, size_t count, const kn_options *options,
                        kn_error *error) {
    TRY(begin(call, refined, "insert", options, error));
    TRY(require_pointer(spline, "the spline", error));
    if (along >= (size_t)spline->axes) {
        return FAIL(error, KN_INVALID, "the spline has no axis %zu", along);
    }
    request_set_integer(&call->request, ARG_ALONG, (slong)along);
    TRY(spline_file_read_as(&call->request.spline, spline, call->given.inputs, error));
    TRY(read_array(call, ARG_KNOT, knots, count, 1, "knots", error));
    return call->request.what->answer(&call->answer, &call->request, &call->mode, error);
}

kn_status kn_insert(kn_spline **refined, const kn_spline *spline, size_t along, const double *knots,
                    size_t count, const kn_options *options, kn_error *error) {
    ambient saved;
    array_call call;
    return GUARDED(&saved,
                   finish(&call, refined,
                          insert(&call, refined, spline, along, knots, count, options, error)));
}

static kn_status interpolate(array_call *call, kn_spline **curve, int degree, const double *knots,
                             size_t knot_count, const double *sites, const double *values,
                             size_t count, size_t dimension, const kn_options *options,
                             kn_error *error) {
    TRY(begin(call, curve, "interpolate", options, error));
    if (degree < 0 || count == 0 || dimension == 0 || (knots != NULL && knot_count == 0)) {
        return FAIL(error, KN_INVALID,
                    "interpolation needs a site, a coordinate, a degree that is not negative, and "
                    "knots or NULL");
    }
    request_set_integer(&call->request, ARG_DEGREE, degree);
    TRY(read_array(call, ARG_SITES, sites, count, 1, "sites", error));
    TRY(read_array(call, ARG_VALUES, values, count, dimension, "values", error));
    TRY(read_array(call, ARG_KNOTS, knots, knots != NULL ? knot_count : 0, 1, "knots", error));
    return answer_fit_request(&call->answer, &call->request, &call->mode, false, error);
}

kn_status kn_interpolate(kn_spline **curve, int degree, const double *knots, size_t knot_count,
                         const double *sites, const double *values, size_t count, size_t dimension,
                         const kn_options *options, kn_error *error) {
    ambient saved;
    array_call call;
    return GUARDED(&saved, finish(&call, curve,
                                  interpolate(&call, curve, degree, knots, knot_count, sites,
                                              values, count, dimension, options, error)));
}

static kn_status read_argument(array_call *call, const kn_argument *given, kn_error *error) {
    TRY(require_pointer(given->name, "its name", error));
    const char *names[ARGUMENT_KINDS];
    for (int kind = 0; kind < ARGUMENT_KINDS; kind++) {
        names[kind] = argument_types[kind].name;
    }
    int kind = 0;
    TRY(parse_choice(&kind, given->name, names, ARGUMENT_KINDS, error));
    if (call->request.arguments[kind].at != NULL) {
        return FAIL(error, KN_INVALID, "\"%s\" is given twice", given->name);
    }
    if (given->text != NULL && given->count == 0) {
        return request_parse_argument(&call->request, (argument_kind)kind, given->text,
                                      call->mode.bounds, error);
    }
    if (given->text != NULL || argument_types[kind].role == ROLE_CHOICE) {
        return FAIL(error, KN_INVALID, "\"%s\" takes %s", given->name,
                    given->text != NULL ? "numbers or text, not both" : "text");
    }
    return given->count > 0 ? read_array(call, (argument_kind)kind, given->numbers, given->count, 1,
                                         given->name, error)
                            : KN_OK;
}

/* Flat arrays get their rows from the spline's axes and the count of sites. */
static kn_status shape_rows(operation_request *request, kn_error *error) {
    argument_list *given = request->arguments;
    slong dimension = FLINT_MAX(given[ARG_VALUES].count / FLINT_MAX(given[ARG_SITES].count, 1), 1);
    given[ARG_AT].width = request->spline != NULL ? request->spline->axes : 1;
    given[ARG_VALUES].width = dimension;
    given[ARG_LEFT].width = given[ARG_RIGHT].width = dimension + 1;
    for (int kind = 0; kind < ARGUMENT_KINDS; kind++) {
        if (given[kind].count > 0 && given[kind].count % given[kind].width != 0) {
            return FAIL(error, KN_INVALID, "\"%s\" has %ld numbers, which do not make rows of %ld",
                        argument_types[kind].name, given[kind].count, given[kind].width);
        }
    }
    if (given[ARG_LEFT].count + given[ARG_RIGHT].count > 0) {
        if (given[ARG_ENDS].count > 0) {
            return FAIL(error, KN_INVALID,
                        "give \"ends\", or \"left\" and \"right\", but not both");
        }
        request_set_integer(request, ARG_ENDS, ENDS_GIVEN);
    }
    return KN_OK;
}

static kn_status read_request(array_call *call, const char *name, const kn_spline *spline,
                              const kn_argument *arguments, size_t count, kn_error *error) {
    TRY(require_pointer(name, "the operation", error));
    TRY(parse_operation(&call->request.what, name, error));
    if (count > ARGUMENT_KINDS || (count > 0 && arguments == NULL)) {
        return FAIL(error, KN_INVALID, "the arguments are NULL, or their count is impossible");
    }
    for (size_t i = 0; i < count; i++) {
        TRY_AT(read_argument(call, arguments + i, error), error, "arguments[%zu]", i);
    }
    operation_request written = call->request;
    written.spline = (kn_spline *)spline;
    kn_status status = shape_rows(&written, error);
    call->request = (operation_request){0};
    status = status == KN_OK ? request_read_as(&call->request, &written, call->given.inputs, error)
                             : status;
    written.spline = NULL;
    request_clear(&written);
    return status;
}

static kn_status give_numbers(double *values, size_t *count, size_t room, const array_call *call,
                              kn_error *error) {
    TRY(require_pointer(count, "the answer is numbers, but the place for their count", error));
    *count = (size_t)call->answer.count;
    if (*count > room) {
        return FAIL(error, KN_LIMIT, "the answer has %zu numbers, but there is room for %zu",
                    *count, room);
    }
    for (size_t i = 0; i < *count; i++) {
        values[i] = round_binary(call->answer.values + i, call->mode.round.format);
    }
    return KN_OK;
}

static kn_status apply(array_call *call, kn_spline **result, double *values, size_t *count,
                       const char *name, const kn_spline *spline, const kn_argument *arguments,
                       size_t argument_count, const kn_options *options, kn_error *error) {
    size_t room = count != NULL && values != NULL ? *count : 0;
    if (count != NULL) {
        *count = 0;
    }
    TRY(begin(call, result != NULL ? result : &(kn_spline *){NULL}, "evaluate", options, error));
    TRY(read_request(call, name, spline, arguments, argument_count, error));
    TRY(mode_of_settings(&call->mode, &call->given, error));
    call->mode.exact_points = true;
    if (!gives_spline(&call->request)) {
        call->mode.round =
            (rounding){.format = FLINT_MAX(call->mode.round.format, (number_format)FORMAT_F64)};
        TRY(operation_apply(&call->answer, &call->request, &call->mode, error));
        return give_numbers(values, count, room, call, error);
    }
    TRY(require_pointer(result, "the answer is a spline, but the place for it", error));
    return operation_apply(&call->answer, &call->request, &call->mode, error);
}

kn_status kn_apply(kn_spline **result, double *values, size_t *count, const char *name,
                   const kn_spline *spline, const kn_argument *arguments, size_t argument_count,
                   const kn_options *options, kn_error *error) {
    ambient saved;
    array_call call;
    kn_error unread;
    return GUARDED(&saved, finish(&call, result,
                                  apply(&call, result, values, count, name, spline, arguments,
                                        argument_count, options, error != NULL ? error : &unread)));
}

typedef struct {
    const kn_spline *curves[2];
    comparison_request request;
    number_format inputs;
    comparison found;
} compared_pair;

static void write_comparison(report *r, const void *result) {
    const compared_pair *pair = result;
    report_comparison(r, &pair->found, pair->curves, &pair->request, pair->inputs);
}

static double bound_as_double(const comparison *found, mpfr_rnd_t direction) {
    MPFR_DECL_INIT(bound, DBL_MANT_DIG);
    fmpq_get_mpfr(bound, direction == MPFR_RNDD ? found->lower : found->upper, direction);
    return found->unbounded ? (double)INFINITY : mpfr_get_d(bound, direction);
}

static kn_status conclude(kn_report **made, double distance[2], compared_pair *pair,
                          const limits *bounds, kn_error *error) {
    comparison *found = &pair->found;
    kn_status status =
        compare_curves(found, pair->curves[0], pair->curves[1], &pair->request, bounds, error);
    if (status == KN_OK) {
        const char *verdict = !found->pass ? "different" : found->same ? "same" : "close";
        status = report_of_result(made, write_comparison, pair,
                                  found->pass ? OUTCOME_YES : OUTCOME_NO, verdict, NULL, 0, error);
    }
    if (status == KN_OK && distance != NULL) {
        distance[0] = bound_as_double(found, MPFR_RNDD);
        distance[1] = bound_as_double(found, MPFR_RNDU);
    }
    comparison_clear(found);
    return status;
}

static kn_status compare(kn_report **made, double distance[2], const kn_spline *first,
                         const kn_spline *second, double tolerance, const kn_options *options,
                         kn_error *error) {
    settings given = settings_of(options);
    compared_pair pair = {.curves = {first, second}, .inputs = given.inputs};
    kn_spline *owned[2] = {NULL, NULL};
    fmpq *allowed = NULL;
    TRY(require_pointer(made, "the place for the report", error));
    *made = NULL;
    TRY(require_pointer(first, "the first spline", error));
    TRY(require_pointer(second, "the second spline", error));
    kn_status status = rationals_from(&allowed, &tolerance, 1, "tolerance", error);
    pair.request.tolerance = tolerance != 0 ? allowed : NULL;
    for (int k = 0; status == KN_OK && k < 2; k++) {
        status = spline_under(pair.curves + k, owned + k, pair.curves[k], given.inputs, error);
    }
    if (status == KN_OK) {
        status = conclude(made, distance, &pair, &given.bounds, error);
    }
    spline_free(owned[0]);
    spline_free(owned[1]);
    rationals_free(allowed, 1);
    return status;
}

kn_status kn_compare(kn_report **outcome, double distance[2], const kn_spline *first,
                     const kn_spline *second, double tolerance, const kn_options *options,
                     kn_error *error) {
    ambient saved;
    return GUARDED(&saved, compare(outcome, distance, first, second, tolerance, options, error));
}
