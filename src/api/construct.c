/* `insert`, `fit` and `compare` on arrays. */
#include <knotary/construct.h>

#include "api/api.h"
#include "check/compare_report.h"
#include "number/memory.h"
#include "operation/fit.h"
#include "operation/operation.h"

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
            return FAIL(error, KN_INVALID, "%s[%ld] overflows f32", what, i);
        }
    }
    return KN_OK;
}

static kn_status finish(array_call *call, kn_spline **result, kn_status status) {
    if (status == KN_OK) {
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
    TRY(spline_read_as(&call->request.spline, spline, call->given.inputs, error));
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
