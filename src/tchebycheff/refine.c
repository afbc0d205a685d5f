#include "tchebycheff/refine.h"

#include "number/memory.h"
#include "tchebycheff/inherited.h"
#include "tchebycheff/long_spans_proof.h"
#include "tchebycheff/run.h"
#include "tchebycheff/tchebycheff.h"

/* An insertion into a spline as one arithmetic sees it. */
typedef struct {
    kn_spline *seen;
    insertion_plan plans[MAX_AXES];
    ancestry *lines[MAX_AXES];
    const limits *bounds;
} insertion;

static kn_status insertion_init(insertion *self, const kn_spline *spline,
                                const refinement along[MAX_AXES], const arith *ar,
                                const limits *bounds, kn_error *error) {
    *self = (insertion){.bounds = bounds};
    TRY(spline_rounded(&self->seen, spline, ar, error));
    problem certified;
    kn_status status = problem_init(&certified, self->seen, NULL, bounds, error);
    problem_clear(&certified);
    TRY(status);
    TRY(refinement_plans(self->plans, self->seen, along, ar, bounds, error));
    for (int a = 0; a < spline->axes; a++) {
        insertion_plan *plan = self->plans + a;
        plan->result.weight_functions = plan->open.weight_functions =
            self->seen->axis[a].weight_functions;
    }
    return KN_OK;
}

static void insertion_clear(insertion *self) {
    for (int a = 0; a < MAX_AXES; a++) {
        insertion_plan_clear(self->plans + a);
        flint_free(self->lines[a]);
    }
    spline_free(self->seen);
}

static kn_status refine_net(net *result, const net *curve, const void *plans, kn_error *error) {
    const insertion_plan *plan = (const insertion_plan *)plans + curve->along;
    const arith *ar = &curve->job->ar;
    TRY(net_init_on(result, curve, plan->result, error));
    if (curve->width == 0) {
        return KN_OK;
    }
    if (plan->added_count > 0 && has_long_spans(result->axis)) {
        TRY_AT(certify_long_spans(result->axis, curve->job->bounds, error), error,
               "after the insertion");
    }
    weight_system system;
    weight_system_init_trusted(&system, &plan->open);
    cell_request request = {&system, plan->open.degree, ar, curve->job->bounds, false};
    kn_status status = basis_for(ar)->insert(result, curve, &request, plan, error);
    weight_system_clear(&system);
    TRY(status == KN_UNDECIDED && ar->kind == ARITH_EXACT
            ? fail_not_rational("a ratio of areas", error)
            : status);
    for (slong e = 0; ar->kind == ARITH_BALL && e < result->rows * result->width; e++) {
        if (!ball_is_moderate((arb_srcptr)result->values + e)) {
            return FAIL(
                error, KN_UNDECIDED,
                "%s cannot bound a control point; raise the precision, or use --round DIGITS",
                arith_name(ar).text);
        }
    }
    return KN_OK;
}

static kn_status carry_out(construction *made, const insertion *self, const arith *ar,
                           kn_error *error) {
    return spline_map(made, self->seen, all_axes(self->seen), refine_net, self->plans, ar,
                      self->bounds, error);
}

kn_status tchebycheff_refine(construction *result, const kn_spline *spline,
                             const refinement along[MAX_AXES], const arith *ar,
                             const limits *bounds, kn_error *error) {
    *result = (construction){0};
    insertion task;
    kn_status status = insertion_init(&task, spline, along, ar, bounds, error);
    status = status == KN_OK ? carry_out(result, &task, ar, error) : status;
    insertion_clear(&task);
    return status;
}

/* The coordinates whose rounding is open. */
typedef struct {
    slong count;
    slong first;
    double accuracy; /* the bits of the worst, beside the largest old coordinate */
} doubts;

/* Puts what structure proves in place of the balls' midpoints. */
static doubts settle_points(construction *made, const insertion *self, rounding target) {
    const kn_spline *old = self->seen;
    slong largest = WORD_MIN / 2;
    for (const fmpq *c = old->points; c < old->points + spline_point_count(old) * old->dimension;
         c++) {
        slong size = (slong)fmpz_bits(fmpq_numref(c)) - (slong)fmpz_bits(fmpq_denref(c));
        largest = fmpq_is_zero(c) ? largest : FLINT_MAX(largest, size);
    }
    doubts open = {.accuracy = HUGE_VAL};
    text shown = {0};
    fmpq_t proved;
    fmpq_init(proved);
    for (slong e = made->point_count * made->dimension - 1; e >= 0; e--) {
        arb_srcptr ball = (arb_srcptr)made->points + e;
        fmpq *coordinate = made->spline->points + e;
        if (print_rounded_ball(text_reset(&shown), ball, target)) {
            continue;
        }
        if (inherited_value(proved, old, self->plans, self->lines, e / old->dimension,
                            e % old->dimension) &&
            arb_contains_fmpq(ball, proved)) {
            fmpq_swap(coordinate, proved);
            continue;
        }
        if (arb_contains_zero(ball)) {
            fmpq_zero(coordinate);
        }
        if (target.digits > 0 || !ball_is_negligible(ball)) {
            double bits = (double)largest - fmpz_get_d(MAG_EXPREF(arb_radref(ball)));
            open = (doubts){open.count + 1, e, fmin(open.accuracy, bits)};
        }
    }
    fmpq_clear(proved);
    text_free(&shown);
    return open;
}

/* Doubles the precision until all is decided, or patience or a limit ends. */
static kn_status climb(kn_spline **result, insertion *self, rounding target, kn_error *error) {
    for (int a = 0; a < self->seen->axes; a++) {
        self->lines[a] = ancestry_of(self->plans + a);
    }
    slong narrow = 2 * rounding_bits(target) + 8;
    slong patience = narrow + limit_of(self->bounds, LIMIT_PRECISION) / PATIENCE_SHARE;
    doubts open = {0};
    kn_status status = KN_UNDECIDED;
    for (slong bits = narrow + 88;
         status == KN_UNDECIDED && open.accuracy < (double)patience &&
         limit_check(self->bounds, LIMIT_PRECISION, bits, "the precision needed", error) == KN_OK;
         bits *= 2) {
        construction made = {0};
        status = carry_out(&made, self, &(arith){.kind = ARITH_BALL, .bits = bits}, error);
        if (status == KN_OK) {
            open = settle_points(&made, self, target);
            status = open.count == 0 ? KN_OK : KN_UNDECIDED;
            spline_free(*result);
            *result = construction_release(&made);
        }
        construction_free(&made);
    }
    if (status == KN_OK) {
        return KN_OK;
    }
    if (*result == NULL || status == KN_STOPPED || open.accuracy < (double)narrow) {
        spline_free(*result);
        *result = NULL;
        return status;
    }
    slong dimension = self->seen->dimension;
    return FAIL(
        error, KN_UNDECIDED,
        "cannot decide how to round %ld coordinate%s, which may be exactly 0 or a tie; the "
        "first is coordinate %ld of point %ld, about %s. Other digits decide a tie, --round "
        "f64 a zero, and --limit precision=N looks further",
        open.count, open.count == 1 ? "" : "s", open.first % dimension, open.first / dimension,
        excerpt_of_rational((*result)->points + open.first).text);
}

kn_status tchebycheff_refine_rounded(kn_spline **result, const kn_spline *spline,
                                     const refinement along[MAX_AXES], rounding target,
                                     const limits *bounds, kn_error *error) {
    const arith exact = {.kind = ARITH_EXACT};
    refinement left[MAX_AXES] = {0};
    *result = NULL;
    kn_spline *partly = NULL; /* refined along the axes where that is exact */
    bool finished = true;
    for (int a = 0; a < spline->axes; a++) {
        refinement one[MAX_AXES] = {0};
        construction made;
        one[a] = along[a];
        kn_status status =
            tchebycheff_refine(&made, partly != NULL ? partly : spline, one, &exact, bounds, error);
        if (status == KN_OK) {
            spline_free(partly);
            partly = construction_release(&made);
        } else {
            left[a] = along[a];
            finished = false;
        }
        construction_free(&made);
        if (status == KN_STOPPED) {
            spline_free(partly);
            return status;
        }
    }
    if (finished) {
        *result = partly;
        return KN_OK;
    }
    insertion task;
    kn_status status =
        insertion_init(&task, partly != NULL ? partly : spline, left, &exact, bounds, error);
    status = status == KN_OK ? climb(result, &task, target, error) : status;
    insertion_clear(&task);
    spline_free(partly);
    return status;
}
