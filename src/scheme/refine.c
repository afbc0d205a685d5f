#include "scheme/refine.h"

#include "number/memory.h"

static kn_status plan_axis(insertion_plan *plan, const axis *a, refinement wanted, const arith *ar,
                           const limits *bounds, kn_error *error) {
    fmpq *knots = rationals_copy(wanted.knots, wanted.count);
    wanted.knots = knots;
    kn_status status = rationals_round(knots, wanted.count, "the knot", ar, error);
    status = status == KN_OK ? insertion_plan_init(plan, a, &wanted, bounds, error) : status;
    rationals_free(knots, wanted.count);
    return status;
}

kn_status refinement_plans(insertion_plan plans[MAX_AXES], const kn_spline *spline,
                           const refinement along[MAX_AXES], const arith *ar, const limits *bounds,
                           kn_error *error) {
    for (int a = 0; a < spline->axes; a++) {
        TRY(placed_along(plan_axis(plans + a, spline->axis + a, along[a], ar, bounds, error),
                         spline, a, error));
    }
    return insertion_check_size(spline, plans, bounds, error);
}

kn_status spline_refine(construction *result, const kn_spline *spline,
                        const refinement along[MAX_AXES], const arith *ar, const limits *bounds,
                        kn_error *error) {
    *result = (construction){0};
    kn_spline *rounded = NULL;
    TRY(spline_require_polynomial(
        spline, along[0].bezier ? "Bezier extraction" : "Boehm's insertion", error));
    TRY(spline_rounded(&rounded, spline, ar, error));
    insertion_plan plans[MAX_AXES] = {0};
    kn_status status = refinement_plans(plans, rounded, along, ar, bounds, error);
    if (status == KN_OK) {
        status =
            spline_map(result, rounded, all_axes(spline), boehm_refine, plans, ar, bounds, error);
    }
    for (int a = 0; a < MAX_AXES; a++) {
        insertion_plan_clear(plans + a);
    }
    spline_free(rounded);
    return status;
}

kn_status subdivision_knots(fmpq **knots, slong *count, const axis *a, slong halvings,
                            const limits *bounds, kn_error *error) {
    *knots = NULL;
    *count = 0;
    slong each = halvings < FLINT_BITS - 1 ? (WORD(1) << halvings) - 1 : WORD_MAX;
    slong spans = 0;
    for (const fmpq *t = axis_start(a); t < axis_end(a); t++) {
        spans += !fmpq_equal(t, t + 1);
    }
    TRY(limit_check(bounds, LIMIT_COUNT, saturating_product(spans, each), "the count of new knots",
                    error));
    *knots = rationals_new(spans * each);
    for (const fmpq *t = axis_start(a); t < axis_end(a); t++) {
        for (slong k = 1; k <= each && !fmpq_equal(t, t + 1); k++) {
            fmpq *x = *knots + (*count)++;
            fmpq_sub(x, t + 1, t);
            fmpq_mul_si(x, x, k);
            fmpq_div_2exp(x, x, (ulong)halvings);
            fmpq_add(x, x, t);
        }
    }
    return KN_OK;
}

static kn_status refine_exactly(kn_spline **result, const kn_spline *spline,
                                const refinement along[MAX_AXES], const limits *bounds,
                                kn_error *error) {
    construction made;
    kn_status status =
        spline_refine(&made, spline, along, &(arith){.kind = ARITH_EXACT}, bounds, error);
    *result = construction_release(&made);
    return status;
}

kn_status spline_insert_knots(kn_spline **result, const kn_spline *spline, int along,
                              const fmpq *knots, slong count, const limits *bounds,
                              kn_error *error) {
    refinement wanted[MAX_AXES] = {0};
    wanted[along] = (refinement){.knots = knots, .count = count};
    return refine_exactly(result, spline, wanted, bounds, error);
}

kn_status spline_to_bezier(kn_spline **result, const kn_spline *spline, const limits *bounds,
                           kn_error *error) {
    const refinement wanted[MAX_AXES] = {{.bezier = true}, {.bezier = true}, {.bezier = true}};
    return refine_exactly(result, spline, wanted, bounds, error);
}
