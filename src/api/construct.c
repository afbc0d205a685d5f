/* `insert`, `fit` and `compare` on arrays. */
#include <knotary/construct.h>

#include "api/api.h"
#include "operation/fit.h"
#include "spline/greville.h"
#include "scheme/refine.h"
#include "check/compare_report.h"
#include "number/memory.h"
#include "tchebycheff/refine.h"

/* Numbers from the caller, under the reading of inputs. Release with rationals_free, either way. */
static kn_status read_array(fmpq **numbers, slong *length, const double *given_numbers,
                            size_t count, const char *what, const settings *given,
                            kn_error *error) {
    if (given_numbers == NULL && count > 0) {
        return FAIL(error, KN_INVALID, "the array of %s is NULL", what);
    }
    kn_status status = count_from(length, count, what, given, error);
    if (status == KN_OK) {
        status = rationals_from(numbers, given_numbers, *length, what, error);
    }
    for (slong i = 0; status == KN_OK && i < *length; i++) {
        if (!round_rational(*numbers + i, given->inputs)) {
            status = FAIL(error, KN_INVALID, "%s[%ld] overflows f32", what, i);
        }
    }
    return status;
}

static kn_status check_arithmetic(const settings *given, kn_error *error) {
    return given->ar.kind == ARITH_BALL
               ? FAIL(error, KN_INVALID, "a spline cannot hold balls; choose another \"arith\"")
               : KN_OK;
}

static kn_status insert(kn_spline **refined, const kn_spline *spline, size_t along,
                        const double *knots, size_t count, const kn_options *options,
                        kn_error *error) {
    settings given = settings_of(options);
    kn_spline *owned = NULL;
    fmpq *added = NULL;
    slong length = 0;
    construction made = {0};
    kn_status status = check_arithmetic(&given, error);
    if (status == KN_OK) {
        status = spline_under(&spline, &owned, spline, given.inputs, error);
    }
    if (status == KN_OK && along >= (size_t)spline->axes) {
        status = FAIL(error, KN_INVALID, "the spline has no axis %zu", along);
    }
    if (status == KN_OK) {
        status = read_array(&added, &length, knots, count, "knots", &given, error);
    }
    if (status == KN_OK) {
        refinement wanted[MAX_AXES] = {0};
        wanted[along] = (refinement){.knots = added, .count = length};
        status = (spline_has_weight_functions(spline) ? tchebycheff_refine : spline_refine)(
            &made, spline, wanted, &given.ar, &given.bounds, error);
    }
    *refined = construction_release(&made);
    rationals_free(added, length);
    spline_free(owned);
    return status;
}

kn_status kn_insert(kn_spline **refined, const kn_spline *spline, size_t along, const double *knots,
                    size_t count, const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, insert(refined, spline, along, knots, count, options, error));
}

typedef struct {
    int degree;
    const double *knots;
    size_t knot_count;
    const double *sites;
    const double *values;
    size_t count;
    size_t dimension;
} sample_arrays;

static kn_status read_samples(kn_spline **data, const sample_arrays *samples, const fmpq *sites,
                              slong count, const settings *given, kn_error *error) {
    spline_data shape = {.axes = 1, .axis = {{.degree = samples->degree, .points = count}}};
    fmpq *knots = NULL;
    fmpq *values = NULL;
    slong value_count = 0;
    slong *knot_count = &shape.axis[0].knot_count;
    kn_status status =
        count_from(&shape.dimension, samples->dimension, "coordinates", given, error);
    if (status == KN_OK && (samples->degree < 0 || count == 0 || shape.dimension == 0)) {
        status = FAIL(error, KN_INVALID,
                      "interpolation needs a site, a coordinate, and a degree "
                      "that is not negative");
    }
    if (status == KN_OK) {
        status =
            read_array(&values, &value_count, samples->values,
                       (size_t)saturating_product(count, shape.dimension), "values", given, error);
    }
    if (status == KN_OK) {
        status = samples->knots != NULL ? read_array(&knots, knot_count, samples->knots,
                                                     samples->knot_count, "knots", given, error)
                                        : knots_for_sites(&knots, knot_count, sites, count,
                                                          samples->degree, false, error);
    }
    if (status == KN_OK) {
        shape.axis[0].knots = knots;
        shape.points = values;
        status = spline_new(data, &shape, &given->bounds, error);
    }
    rationals_free(knots, *knot_count);
    rationals_free(values, value_count);
    return status;
}

static kn_status interpolate(kn_spline **curve, const sample_arrays *samples,
                             const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    fmpq *sites = NULL;
    slong count = 0;
    kn_spline *data = NULL;
    construction made = {0};
    kn_status status = check_arithmetic(&given, error);
    if (status == KN_OK) {
        status = read_array(&sites, &count, samples->sites, samples->count, "sites", &given, error);
    }
    if (status == KN_OK) {
        status = read_samples(&data, samples, sites, count, &given, error);
    }
    if (status == KN_OK) {
        fit_problem problem = {.data = data, .sites = {sites}, .outside = given.ask.outside};
        status = spline_fit(&made, &problem, &given.ar, &given.bounds, error);
    }
    *curve = construction_release(&made);
    rationals_free(sites, count);
    spline_free(data);
    return status;
}

kn_status kn_interpolate(kn_spline **curve, int degree, const double *knots, size_t knot_count,
                         const double *sites, const double *values, size_t count, size_t dimension,
                         const kn_options *options, kn_error *error) {
    ambient saved;
    sample_arrays samples = {degree, knots, knot_count, sites, values, count, dimension};
    return GUARDED(&saved, interpolate(curve, &samples, options, error));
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
        status =
            public_report_new(made, write_comparison, pair, found->pass, verdict, NULL, 0, error);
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
    *made = NULL;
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
