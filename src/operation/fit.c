#include "operation/fit.h"

#include "spline/greville.h"
#include "operation/collocation.h"
#include "operation/sample.h"
#include "number/memory.h"
#include "positive/roots.h"
#include "evaluate/evaluator.h"

const char *const fit_method_names[FIT_METHODS] = {"interpolation", "schoenberg", "least-squares"};

/* The problem as the arithmetic reads it. */
typedef struct {
    const kn_spline *data;
    kn_spline *rounded; /* `data`, if the arithmetic is floating */
    fmpq *sites[MAX_AXES];
    slong counts[MAX_AXES];
    collocation systems[MAX_AXES];
    fmpq *denominators;
} prepared_fit;

static void prepared_fit_clear(prepared_fit *self) {
    for (int a = 0; a < self->data->axes; a++) {
        rationals_free(self->sites[a], self->counts[a]);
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
    slong count = self->counts[along] = problem->values != NULL ? problem->site_count : a->points;
    fmpq *sites = given != NULL ? rationals_copy(given, count) : greville_abscissae(a);
    self->sites[along] = sites;
    TRY(rationals_round(sites, count, "the site", ar, error));
    if (problem->method == FIT_SCHOENBERG) {
        return given != NULL ? check_greville(given, problem->data->axis + along, error) : KN_OK;
    }
    self->systems[along] = (collocation){a,
                                         count,
                                         problem->orders,
                                         problem->method == FIT_LEAST_SQUARES,
                                         problem->site_weights,
                                         .outside = problem->outside};
    kn_status status = collocation_init(self->systems + along, sites, bounds, error);
    if (status != KN_INVALID && status != KN_UNDEFINED) {
        return status;
    }
    if (arith_is_floating(ar)) {
        error_prefix(error, "rounded to %s", arith_name(ar).text);
    }
    if (given == NULL) {
        error_prefix(error, "with the Greville abscissae as sites");
    }
    return problem->singular_is_undefined ? status : KN_INVALID;
}

/* The site of point `index`; borrowed. */
static void site_of(fmpq at[MAX_AXES], const prepared_fit *self, slong index) {
    for (int a = 0; a < MAX_AXES && self->sites[a] != NULL; a++) {
        at[a] = self->sites[a][index / spline_stride(self->data, a) % self->data->axis[a].points];
    }
}

/* The exact values of a spline at the sites. */
static kn_status values_at_sites(fmpq *values, const kn_spline *spline, const prepared_fit *self,
                                 outside_rule outside, const limits *bounds, kn_error *error) {
    evaluator *exact = NULL;
    kn_status status =
        evaluator_new(&exact, spline, &(query){.outside = outside}, NULL, NULL, bounds, error);
    for (slong i = 0; status == KN_OK && i < spline_point_count(spline); i++) {
        fmpq at[MAX_AXES];
        site_of(at, self, i);
        status = evaluate(&(results){.rationals = values + i * spline->dimension}, exact,
                          (parameters){1, .exact = at}, error);
    }
    evaluator_free(exact);
    return status;
}

/* Exactly, since a site at a pole has to be refused. */
static kn_status find_denominators(prepared_fit *self, outside_rule outside, const limits *bounds,
                                   kn_error *error) {
    kn_spline denominator = *self->data;
    denominator.dimension = 1;
    denominator.points = denominator.weights;
    denominator.weights = NULL;
    self->denominators = rationals_new(spline_point_count(self->data));
    TRY(values_at_sites(self->denominators, &denominator, self, outside, bounds, error));
    for (slong i = 0; i < spline_point_count(self->data); i++) {
        if (fmpq_is_zero(self->denominators + i)) {
            fmpq at[MAX_AXES];
            site_of(at, self, i);
            TRY_AT(fail_at_pole(at, self->data->axes, error), error, "site %ld", i);
        }
    }
    return KN_OK;
}

static kn_status prepare(prepared_fit *self, const fit_problem *problem, const arith *ar,
                         const limits *bounds, kn_error *error) {
    const kn_spline *data = problem->data;
    *self = (prepared_fit){.data = data};
    if (data->dimension == 0 && problem->function_count == 0) {
        return FAIL(error, KN_INVALID, "there is nothing to fit: give \"values\" or --function");
    }
    if (data->axes > 1 && problem->function_count > 0) {
        return FAIL(error, KN_INVALID, "a function of x can be fitted by a curve, not a %s",
                    spline_kinds[data->axes]);
    }
    if (problem->outside == OUTSIDE_EXTEND) {
        return FAIL(error, KN_INVALID, "sites beyond the domain need --outside sum, not extend");
    }
    TRY(spline_require_polynomial(data, "fitting", error));
    TRY(limit_check(bounds, LIMIT_COUNT,
                    saturating_product(spline_point_count(data), problem->function_count),
                    "the count of values", error));
    if (arith_is_floating(ar)) {
        TRY(spline_rounded(&self->rounded, data, ar, error));
        self->data = self->rounded;
    }
    for (int a = 0; a < data->axes; a++) {
        TRY(placed_along(prepare_axis(self, problem, a, ar, bounds, error), data, a, error));
    }
    return problem->method == FIT_INTERPOLATION && data->weights != NULL
               ? find_denominators(self, problem->outside, bounds, error)
               : KN_OK;
}

static kn_status load_values(lattice *g, const prepared_fit *self, const fit_problem *problem,
                             const arith *ar, const limits *bounds, kn_error *error) {
    const kn_spline *data = self->data;
    slong dimension =
        problem->function_count > 0 ? problem->function_count : problem->data->dimension;
    const fmpq *values = problem->values != NULL ? problem->values : data->points;
    lattice_init(g, data, self->counts[0], dimension, ar, bounds);
    g->job.advice = "ask for rounded control points, as with --round f64";
    for (slong i = 0; i < g->points.rows * dimension; i++) {
        void *point = net_row(&g->points, i / dimension);
        if (problem->function_count == 0) {
            values_set(point, i % dimension, values + i, ar);
        } else {
            TRY(sample_expression(point, i % dimension, problem->functions[i % dimension],
                                  self->sites[0] + i / dimension, ar, error));
        }
    }
    return KN_OK;
}

static void set_weights(lattice *g, const fmpq *weights) {
    for (slong i = 0; weights != NULL && i < g->points.rows; i++) {
        values_set(net_row(&g->points, i), g->dimension, weights + i, &g->job.ar);
    }
}

/* With weights, the unknowns are w_i F_i, and each value is multiplied by the denominator there. */
static kn_status solve_values(construction *result, lattice *g, const prepared_fit *self,
                              fit_method method, kn_error *error) {
    if (method != FIT_SCHOENBERG) {
        set_weights(g, self->denominators);
        lattice_weigh(g, false);
        TRY(lattice_map(g, all_axes(self->data), collocation_solve, self->systems, error));
    }
    set_weights(g, self->data->weights);
    if (method != FIT_SCHOENBERG) {
        lattice_weigh(g, true);
    }
    return lattice_finish(result, g, error);
}

static kn_status solve(construction *result, const prepared_fit *self, const fit_problem *problem,
                       const arith *ar, const limits *bounds, kn_error *error) {
    lattice g;
    kn_status status = load_values(&g, self, problem, ar, bounds, error);
    status = status == KN_OK ? solve_values(result, &g, self, problem->method, error) : status;
    lattice_clear(&g);
    return status;
}

static bool balls_round_alike(construction *made, rounding target) {
    for (slong i = 0; i < made->point_count * made->dimension; i++) {
        if (!ball_settles(made->spline->points + i, (arb_srcptr)made->points + i, target)) {
            return false;
        }
    }
    return true;
}

/* Data from a polynomial or a spline give zeros and ties among short control points, whereas exact
 * elimination would still pass through long numbers. So this tries the simplest fraction of each
 * ball as the solution, which is unique; `made` holds those fractions afterwards. */
static bool guess_solution(construction *made, const prepared_fit *self, const fit_problem *problem,
                           const limits *bounds) {
    enum { CHANCE_BITS = 16 };
    slong count = made->point_count * made->dimension;
    fmpq *found = rationals_new(count + 2);
    for (slong i = 0; i < count; i++) {
        ball_ends(found, found + 1, (const arb_struct *)made->points + i);
        fmpq_simplest_between(made->spline->points + i, found, found + 1);
        /* Any ball holds a fraction of half its bits, so one that long is no find. */
        fmpq_sub(found, found + 1, found);
        if (!fmpq_is_zero(found) &&
            2 * (slong)fmpz_bits(fmpq_denref(made->spline->points + i)) + rough_log2(found) >
                -CHANCE_BITS) {
            rationals_free(found, count + 2);
            return false;
        }
    }
    kn_spline guess = *made->spline;
    guess.weights = self->data->weights;
    lattice values;
    bool solved =
        load_values(&values, self, problem, &(arith){.kind = ARITH_EXACT}, bounds, NULL) == KN_OK;
    if (guess.axes == 1 && guess.weights == NULL) {
        solved = solved && is_solution(guess.points, &values.points, self->systems);
    } else {
        solved =
            solved && values_at_sites(found, &guess, self, problem->outside, bounds, NULL) == KN_OK;
        for (slong i = 0; solved && i < count; i++) {
            const fmpq *point = net_row(&values.points, i / made->dimension);
            solved = fmpq_equal(found + i, point + i % made->dimension);
        }
    }
    rationals_free(found, count + 2);
    lattice_clear(&values);
    return solved;
}

/* Where exact elimination is too much work, the solution may still be short. */
static bool has_short_solution(construction *result, prepared_fit *self, const fit_problem *problem,
                               const limits *bounds) {
    enum { GUESS_BITS = 384 };
    for (int a = 0; a < MAX_AXES; a++) {
        self->systems[a].encloses = true;
    }
    construction made = {0};
    const arith balls = {.kind = ARITH_BALL, .bits = GUESS_BITS};
    bool found = solve(&made, self, problem, &balls, bounds, NULL) == KN_OK &&
                 guess_solution(&made, self, problem, bounds);
    if (found) {
        spline_data data = spline_data_of(made.spline);
        data.weights = problem->data->weights;
        construction_free(result);
        found = spline_new(&result->spline, &data, &no_limits, NULL) == KN_OK;
    }
    construction_free(&made);
    return found;
}

kn_status spline_fit(construction *result, const fit_problem *problem, const arith *ar,
                     const limits *bounds, kn_error *error) {
    *result = (construction){0};
    prepared_fit prepared;
    kn_status status = prepare(&prepared, problem, ar, bounds, error);
    if (status == KN_OK) {
        status = solve(result, &prepared, problem, ar, bounds, error);
        if (status == KN_LIMIT && ar->kind == ARITH_EXACT && problem->method != FIT_SCHOENBERG &&
            has_short_solution(result, &prepared, problem, bounds)) {
            status = KN_OK;
        }
    }
    prepared_fit_clear(&prepared);
    return status;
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
        arith balls = {.kind = ARITH_BALL, .bits = (SPARE_BITS + 4 * target.digits) << step / 2};
        bool last = step / 2 > DOUBLINGS || balls.bits > limit_of(bounds, LIMIT_PRECISION);
        /* An enclosure is narrow beside the largest point; elimination in balls, on a short band,
         * beside each. */
        for (int a = 0; a < MAX_AXES; a++) {
            prepared.systems[a].encloses = !last && step % 2 == 0;
        }
        construction made = {0};
        status = solve(&made, &prepared, problem, last ? &exact : &balls, bounds, error);
        bool guessable = step / 2 == 1 && problem->method != FIT_SCHOENBERG;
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

kn_status answer_fit(operation_answer *answer, const fit_problem *problem,
                     const operation_mode *mode, kn_error *error) {
    *answer = (operation_answer){.inexact_points = rounding_is_set(mode->round)};
    return answer->inexact_points
               ? spline_fit_for_rounding(&answer->made.spline, problem, mode->round, mode->bounds,
                                         error)
               : spline_fit(&answer->made, problem, &mode->ar, mode->bounds, error);
}
