#include "operation/fit.h"

#include "spline/greville.h"
#include "operation/interpolate.h"
#include "operation/sample.h"
#include "number/memory.h"
#include "scheme/evaluator.h"

const char *const fit_method_names[FIT_METHODS] = {"interpolation", "schoenberg"};

/* The problem as the arithmetic reads it. */
typedef struct {
    const kn_spline *data;
    kn_spline *rounded; /* `data`, if the arithmetic is floating */
    fmpq *sites[MAX_AXES];
    collocation systems[MAX_AXES];
    fmpq *denominators;
} prepared_fit;

static void prepared_fit_clear(prepared_fit *self) {
    for (int a = 0; a < self->data->axes; a++) {
        rationals_free(self->sites[a], self->data->axis[a].points);
        collocation_clear(self->systems + a);
    }
    if (self->denominators != NULL) {
        rationals_free(self->denominators, spline_point_count(self->data));
    }
    spline_free(self->rounded);
}

static kn_status check_greville(const fmpq *sites, const axis *a, kn_error *error) {
    fmpq *abscissae = greville_abscissae(a);
    kn_status status = KN_OK;
    for (slong j = 0; status == KN_OK && j < a->points; j++) {
        if (!fmpq_equal(sites + j, abscissae + j)) {
            status = FAIL(error, KN_INVALID,
                          "Schoenberg's approximation takes values at the Greville abscissae, but "
                          "site %ld is %s and not %s",
                          j, excerpt_of_rational(sites + j).text,
                          excerpt_of_rational(abscissae + j).text);
        }
    }
    rationals_free(abscissae, a->points);
    return status;
}

static kn_status prepare_axis(prepared_fit *self, const fit_problem *problem, int along,
                              const arith *ar, const limits *bounds, kn_error *error) {
    const axis *a = self->data->axis + along;
    const fmpq *given = problem->sites[along];
    fmpq *sites = given != NULL ? rationals_copy(given, a->points) : greville_abscissae(a);
    self->sites[along] = sites;
    for (slong j = 0; j < a->points; j++) {
        if (!arith_round(sites + j, ar)) {
            return FAIL(error, KN_INVALID, "site %ld, %s, overflows %s", j,
                        excerpt_of_rational(sites + j).text, arith_name(ar).text);
        }
    }
    if (problem->method == FIT_SCHOENBERG) {
        return given != NULL ? check_greville(given, problem->data->axis + along, error) : KN_OK;
    }
    kn_status status =
        collocation_init(self->systems + along, a, sites, problem->outside, bounds, error);
    if (status == KN_INVALID && arith_is_floating(ar)) {
        error_prefix(error, "rounded to %s", arith_name(ar).text);
    }
    return status == KN_INVALID && given == NULL
               ? FAIL_AT(error, status, "with the Greville abscissae as sites")
               : status;
}

/* The site of point `index`; borrowed. */
static void site_of(fmpq at[MAX_AXES], const prepared_fit *self, slong index) {
    slong columns = self->data->axis[1].points;
    for (int a = 0; a < MAX_AXES && self->sites[a] != NULL; a++) {
        at[a] = self->sites[a][a == 0 ? index / columns : index % columns];
    }
}

/* Exactly, since a site at a pole has to be refused. */
static kn_status find_denominators(prepared_fit *self, outside_rule outside, const limits *bounds,
                                   kn_error *error) {
    kn_spline denominator = *self->data;
    denominator.dimension = 1;
    denominator.points = denominator.weights;
    denominator.weights = NULL;
    self->denominators = rationals_new(spline_point_count(self->data));
    evaluator *exact = NULL;
    kn_status status = evaluator_new(&exact, &denominator, &(query){.outside = outside}, NULL,
                                     &(arith){.kind = ARITH_EXACT}, bounds, error);
    for (slong i = 0; status == KN_OK && i < spline_point_count(self->data); i++) {
        fmpq at[MAX_AXES];
        evaluation found;
        site_of(at, self, i);
        status = evaluator_at(&found, exact, at, NULL, error);
        if (status == KN_OK && fmpq_is_zero(found.values)) {
            (void)fail_at_pole(at, self->data->axes, error);
            status = FAIL_AT(error, KN_UNDEFINED, "site %ld", i);
        } else if (status == KN_OK) {
            fmpq_set(self->denominators + i, found.values);
        }
    }
    evaluator_free(exact);
    return status;
}

static kn_status prepare(prepared_fit *self, const fit_problem *problem, const arith *ar,
                         const limits *bounds, kn_error *error) {
    *self = (prepared_fit){.data = problem->data};
    if (problem->data->dimension == 0 && problem->function_count == 0) {
        return FAIL(error, KN_INVALID, "there is nothing to fit: give \"values\" or --function");
    }
    if (problem->data->axes == 2 && problem->function_count > 0) {
        return FAIL(error, KN_INVALID, "a function of x can be fitted by a curve, not a surface");
    }
    if (problem->outside == OUTSIDE_EXTEND) {
        return FAIL(error, KN_INVALID, "sites beyond the domain need --outside sum, not extend");
    }
    kn_status status = spline_require_polynomial(problem->data, "fitting", error);
    if (status == KN_OK) {
        status = limit_check(
            bounds, LIMIT_COUNT,
            saturating_product(spline_point_count(problem->data), problem->function_count),
            "the count of values", error);
    }
    if (status == KN_OK && arith_is_floating(ar)) {
        status = spline_rounded(&self->rounded, problem->data, ar, error);
        self->data = status == KN_OK ? self->rounded : self->data;
    }
    for (int a = 0; status == KN_OK && a < self->data->axes; a++) {
        status = prepare_axis(self, problem, a, ar, bounds, error);
        if (status != KN_OK && self->data->axes == 2) {
            error_prefix(error, "along %c", "uv"[a]);
        }
    }
    if (status == KN_OK && problem->method == FIT_INTERPOLATION && self->data->weights != NULL) {
        status = find_denominators(self, problem->outside, bounds, error);
    }
    return status;
}

static kn_status load_values(construction *result, const prepared_fit *self,
                             const fit_problem *problem, const arith *ar, kn_error *error) {
    const kn_spline *data = self->data;
    slong count = spline_point_count(data);
    slong dimension = problem->function_count > 0 ? problem->function_count : data->dimension;
    construction_init(result, count, dimension, data->weights != NULL, ar);
    for (slong i = 0; data->weights != NULL && i < count; i++) {
        values_set(result->weights, i, data->weights + i, ar);
    }
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < count * dimension; i++) {
        if (problem->function_count == 0) {
            values_set(result->points, i, data->points + i, ar);
        } else {
            status = sample_expression(result->points, i, problem->functions[i % dimension],
                                       self->sites[0] + i / dimension, ar, error);
        }
    }
    return status;
}

static kn_status solve(construction *result, const prepared_fit *self, const fit_problem *problem,
                       const arith *ar, const limits *bounds, kn_error *error) {
    static interpolator *const interpolate[ARITH_KINDS] = TYPED_TABLE(interpolate);
    const kn_spline *data = self->data;
    arith_meter meter;
    arith metered = arith_metered(ar, &meter, bounds);
    kn_status status = load_values(result, self, problem, ar, error);
    if (status == KN_OK && problem->method == FIT_INTERPOLATION) {
        status = interpolate[ar->kind](result, self->systems, data->axes, self->denominators,
                                       &metered, error);
    }
    if (check_work(&metered, bounds, error) != KN_OK) {
        return KN_LIMIT;
    }
    return status == KN_OK ? construction_finish(result, spline_data_of(data), error) : status;
}

kn_status spline_fit(construction *result, const fit_problem *problem, const arith *ar,
                     const limits *bounds, kn_error *error) {
    *result = (construction){0};
    prepared_fit prepared;
    kn_status status = prepare(&prepared, problem, ar, bounds, error);
    if (status == KN_OK) {
        status = solve(result, &prepared, problem, ar, bounds, error);
    }
    prepared_fit_clear(&prepared);
    return status;
}

enum { UNDERFLOW_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG - 2 };

/* A ball around 0 that underflows to 0 of either sign gets 0 as its representative. */
static bool balls_round_alike(construction *made, rounding target) {
    text shown = {0};
    bool alike = true;
    for (slong i = 0; alike && i < made->point_count * made->dimension; i++) {
        const arb_struct *ball = (const arb_struct *)made->points + i;
        double rounded = 0;
        alike = target.digits > 0 ? print_rounded_ball(text_reset(&shown), ball, target)
                                  : round_ball_binary(&rounded, ball, target.format);
        if (!alike && target.digits == 0 && arb_contains_zero(ball) &&
            mag_cmp_2exp_si(arb_radref(ball), UNDERFLOW_EXPONENT) < 0) {
            fmpq_zero(made->spline->points + i);
            alike = true;
        }
    }
    text_free(&shown);
    return alike;
}

static bool takes_values(const kn_spline *guess, const fmpq *values, const prepared_fit *self,
                         outside_rule outside, const limits *bounds) {
    evaluator *exact = NULL;
    bool takes = evaluator_new(&exact, guess, &(query){.outside = outside}, NULL,
                               &(arith){.kind = ARITH_EXACT}, bounds, NULL) == KN_OK;
    for (slong i = 0; takes && i < spline_point_count(guess); i++) {
        fmpq at[MAX_AXES];
        evaluation found;
        site_of(at, self, i);
        takes = evaluator_at(&found, exact, at, NULL, NULL) == KN_OK;
        for (slong c = 0; takes && c < guess->dimension; c++) {
            takes = fmpq_equal((const fmpq *)found.values + c, values + i * guess->dimension + c);
        }
    }
    evaluator_free(exact);
    return takes;
}

/* Data from a polynomial or a spline give zeros and ties among short control points, whereas exact
 * elimination would still pass through long numbers. So this tries the simplest fraction of each
 * ball as the solution, which is unique; `made` holds those fractions afterwards. */
static bool guess_solution(construction *made, const prepared_fit *self, const fit_problem *problem,
                           const limits *bounds) {
    construction values;
    bool solved = load_values(&values, self, problem, &(arith){.kind = ARITH_EXACT}, NULL) == KN_OK;
    fmpq *ends = rationals_new(2);
    for (slong i = 0; solved && i < made->point_count * made->dimension; i++) {
        ball_ends(ends, ends + 1, (const arb_struct *)made->points + i);
        fmpq_simplest_between(made->spline->points + i, ends, ends + 1);
    }
    kn_spline guess = *made->spline;
    guess.weights = self->data->weights;
    solved = solved && takes_values(&guess, values.points, self, problem->outside, bounds);
    rationals_free(ends, 2);
    construction_free(&values);
    return solved;
}

/* Balls settle all but zeros and ties, if they are narrow enough; after these many doublings of the
 * precision, one of those is the likelier cause. */
enum { DOUBLINGS = 6, SPARE_BITS = 128 };

kn_status spline_fit_for_rounding(kn_spline **result, const fit_problem *problem, rounding target,
                                  const limits *bounds, kn_error *error) {
    *result = NULL;
    const arith exact = {.kind = ARITH_EXACT};
    prepared_fit prepared;
    kn_status status = prepare(&prepared, problem, &exact, bounds, error);
    for (int step = 0; status == KN_OK && *result == NULL; step++) {
        arith balls = {.kind = ARITH_BALL, .bits = (SPARE_BITS + 4 * target.digits) << step};
        bool last = step > DOUBLINGS || balls.bits > limit_of(bounds, LIMIT_PRECISION);
        construction made;
        status = solve(&made, &prepared, problem, last ? &exact : &balls, bounds, error);
        bool guessable = step == 1 && problem->method == FIT_INTERPOLATION;
        if (status == KN_OK && (last || balls_round_alike(&made, target) ||
                                (guessable && guess_solution(&made, &prepared, problem, bounds)))) {
            spline_data data = spline_data_of(made.spline);
            data.weights = problem->data->weights; /* a midpoint could round otherwise */
            status = spline_new(result, &data, &no_limits, error);
        } else if (status == KN_UNDECIDED && !last) {
            status = KN_OK;
        } else if (status == KN_INVALID) {
            status = FAIL(error, KN_UNDECIDED,
                          "balls cannot tell how a control point rounds, as happens if it is 0, "
                          "and the values are not known to be rational; use --arith ball:BITS");
        }
        construction_free(&made);
    }
    prepared_fit_clear(&prepared);
    return status;
}
