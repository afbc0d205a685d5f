#include "tchebycheff/refine.h"

#include "number/memory.h"
#include "tchebycheff/run.h"
#include "tchebycheff/true_values.h"

static kn_status plan_axis(insertion_plan *plan, const axis *a, refinement wanted, const arith *ar,
                           const limits *bounds, kn_error *error) {
    fmpq *knots = rationals_copy(wanted.knots, wanted.count);
    wanted.knots = knots;
    bool finite = true;
    for (slong i = 0; i < wanted.count; i++) {
        finite = finite && arith_round(knots + i, ar);
    }
    kn_status status = finite ? insertion_plan_init(plan, a, &wanted, bounds, error)
                              : FAIL(error, KN_INVALID, "a knot overflows %s", arith_name(ar).text);
    plan->open.weight_functions = a->weight_functions;
    plan->result.weight_functions = a->weight_functions;
    rationals_free(knots, wanted.count);
    return status;
}

/* Refines the net along axis a: `net` is replaced, and sizes[a] with it. */
static kn_status refine_axis(void **net, slong sizes[MAX_AXES], slong dimension, int a,
                             const insertion_plan *plan, const arith *ar, const limits *bounds,
                             kn_error *error) {
    weight_system system;
    weight_system_init_trusted(&system, &plan->open);
    cell_request request = {&system, plan->open.degree, ar, bounds};
    net_shape shape = a == 0 ? (net_shape){1, sizes[0], sizes[1] * dimension}
                             : (net_shape){sizes[0], sizes[1], dimension};
    void *refined = values_new(shape.before * plan->result.points * shape.after, ar);
    kn_status status = basis_for(ar)->insert(refined, *net, shape, &request, plan, error);
    values_free(*net, sizes[0] * sizes[1] * dimension, ar);
    *net = refined;
    sizes[a] = plan->result.points;
    weight_system_clear(&system);
    return status == KN_UNDECIDED && ar->kind == ARITH_EXACT
               ? fail_not_rational("a ratio of areas", error)
               : status;
}

static kn_status carry_out(construction *result, const kn_spline *spline,
                           const insertion_plan plans[MAX_AXES], const arith *ar,
                           const limits *bounds, kn_error *error) {
    slong sizes[MAX_AXES] = {spline->axis[0].points, spline->axis[1].points};
    kn_status status = insertion_check_size(spline, plans, bounds, error);
    if (status != KN_OK) {
        return status;
    }
    arith_meter meter;
    arith metered = arith_metered(ar, &meter, bounds);
    construction_init(result, sizes[0] * sizes[1], spline->dimension, false, ar);
    for (slong e = 0; e < sizes[0] * sizes[1] * spline->dimension; e++) {
        values_set(result->points, e, spline->points + e, ar);
    }
    for (int a = 0; status == KN_OK && spline->dimension > 0 && a < spline->axes; a++) {
        status = refine_axis(&result->points, sizes, spline->dimension, a, plans + a, &metered,
                             bounds, error);
        result->point_count = sizes[0] * sizes[1];
    }
    return status == KN_OK ? check_work(&metered, bounds, error) : status;
}

/* Whether balls are good enough for a rounding; a NULL rounding takes any. Those that are taken
 * for 0 become it. */
static bool settle_points(construction *made, const kn_spline *spline, const rounding *target) {
    slong count = made->point_count * made->dimension;
    arb_ptr balls = made->points;
    for (slong e = 0; made->ar.kind == ARITH_BALL && e < count; e++) {
        if (!ball_is_moderate(balls + e)) {
            return false;
        }
    }
    if (target == NULL) {
        return true;
    }
    slong largest = WORD_MIN / 2;
    for (slong e = 0; e < spline_point_count(spline) * spline->dimension; e++) {
        const fmpq *c = spline->points + e;
        slong size = (slong)fmpz_bits(fmpq_numref(c)) - (slong)fmpz_bits(fmpq_denref(c));
        largest = fmpq_is_zero(c) ? largest : FLINT_MAX(largest, size);
    }
    text shown = {0};
    bool settled = true;
    for (slong e = 0; settled && e < count; e++) {
        slong tiny = largest - 2 * rounding_bits(*target) - 8;
        slong own = arb_contains_zero(balls + e) ? 0 : arb_rel_accuracy_bits(balls + e);
        if (arb_contains_zero(balls + e)) {
            settled = mag_cmp_2exp_si(arb_radref(balls + e), tiny) < 0;
            arb_zero(balls + e);
        } else if (!print_rounded_ball(text_reset(&shown), balls + e, *target)) {
            settled = own > 2 * rounding_bits(*target);
        }
    }
    text_free(&shown);
    return settled;
}

static kn_status refine(construction *result, const kn_spline *spline,
                        const refinement along[MAX_AXES], const arith *ar, const rounding *target,
                        const limits *bounds, kn_error *error) {
    *result = (construction){0};
    kn_spline *rounded = NULL;
    kn_status status = spline_rounded(&rounded, spline, ar, error);
    if (status != KN_OK) {
        return status;
    }
    insertion_plan plans[MAX_AXES] = {0};
    spline_data shape = spline_data_of(spline);
    problem certified;
    status = problem_init(&certified, rounded, NULL, bounds, error);
    problem_clear(&certified);
    for (int a = 0; status == KN_OK && a < spline->axes; a++) {
        status = plan_axis(plans + a, rounded->axis + a, along[a], ar, bounds, error);
        shape.axis[a] = plans[a].result;
        if (status != KN_OK && spline->axes == 2) {
            error_prefix(error, "along %c", "uv"[a]);
        }
    }
    if (status == KN_OK) {
        status = carry_out(result, rounded, plans, ar, bounds, error);
    }
    if (status == KN_OK && !settle_points(result, spline, target)) {
        status = FAIL(error, KN_UNDECIDED,
                      "%s cannot bound a control point; raise the precision, or use --round DIGITS",
                      arith_name(ar).text);
    }
    if (status == KN_OK) {
        status = construction_finish(result, shape, error);
    }
    for (int a = 0; a < MAX_AXES; a++) {
        insertion_plan_clear(plans + a);
    }
    spline_free(rounded);
    return status;
}

kn_status tchebycheff_refine(construction *result, const kn_spline *spline,
                             const refinement along[MAX_AXES], const arith *ar,
                             const limits *bounds, kn_error *error) {
    return refine(result, spline, along, ar, NULL, bounds, error);
}

kn_status tchebycheff_refine_rounded(kn_spline **result, const kn_spline *spline,
                                     const refinement along[MAX_AXES], rounding target,
                                     const limits *bounds, kn_error *error) {
    construction made;
    kn_status status =
        refine(&made, spline, along, &(arith){.kind = ARITH_EXACT}, NULL, bounds, NULL);
    *result = construction_release(&made);
    for (slong bits = 2 * rounding_bits(target) + 96; status != KN_OK; bits *= 2) {
        if (limit_check(bounds, LIMIT_PRECISION, bits, "the precision needed", error) != KN_OK) {
            return KN_UNDECIDED;
        }
        arith balls = {.kind = ARITH_BALL, .bits = bits};
        status = refine(&made, spline, along, &balls, &target, bounds, error);
        *result = construction_release(&made);
        if (status != KN_UNDECIDED) {
            break;
        }
    }
    return status;
}
