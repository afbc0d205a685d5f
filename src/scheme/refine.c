#include "scheme/refine.h"

#include "spline/insertion_plan.h"
#include "number/memory.h"

static kn_status plan_axis(insertion_plan *plan, const axis *a, refinement wanted, const arith *ar,
                           const limits *bounds, kn_error *error) {
    fmpq *knots = rationals_copy(wanted.knots, wanted.count);
    wanted.knots = knots;
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < wanted.count; i++) {
        if (!arith_round(knots + i, ar)) {
            status = FAIL(error, KN_INVALID, "the knot %s overflows %s",
                          excerpt_of_rational(knots + i).text, arith_name(ar).text);
        }
    }
    if (status == KN_OK) {
        status = insertion_plan_init(plan, a, &wanted, bounds, error);
    }
    rationals_free(knots, wanted.count);
    return status;
}

static kn_status carry_out(construction *result, const kn_spline *spline,
                           const insertion_plan plans[MAX_AXES], const arith *ar,
                           const limits *bounds, kn_error *error) {
    static boehm_function *const refine[ARITH_KINDS] = TYPED_TABLE(boehm_refine);
    spline_data shape = {.axes = spline->axes};
    slong points = 1;
    for (int a = 0; a < FLINT_MIN(spline->axes, MAX_AXES); a++) {
        shape.axis[a] = plans[a].result;
        points = saturating_product(points, plans[a].result.points);
    }
    kn_status status = insertion_check_size(spline, plans, bounds, error);
    if (status != KN_OK) {
        return status;
    }
    arith_meter meter;
    arith metered = arith_metered(ar, &meter, bounds);
    construction_init(result, points, spline->dimension, spline->weights != NULL, ar);
    if (spline->dimension > 0 || spline->weights != NULL) {
        refine[ar->kind](result, spline, plans, &metered);
    }
    status = check_work(&metered, bounds, error);
    return status == KN_OK ? construction_finish(result, shape, error) : status;
}

kn_status spline_refine(construction *result, const kn_spline *spline,
                        const refinement along[MAX_AXES], const arith *ar, const limits *bounds,
                        kn_error *error) {
    *result = (construction){0};
    insertion_plan plans[MAX_AXES] = {0};
    kn_spline *rounded = NULL;
    kn_status status = spline_require_polynomial(
        spline, along[0].bezier || along[1].bezier ? "Bezier extraction" : "Boehm's insertion",
        error);
    if (status == KN_OK) {
        status = spline_rounded(&rounded, spline, ar, error);
    }
    for (int a = 0; status == KN_OK && a < spline->axes; a++) {
        status = plan_axis(plans + a, rounded->axis + a, along[a], ar, bounds, error);
        if (status != KN_OK && spline->axes == 2) {
            error_prefix(error, "along %c", "uv"[a]);
        }
    }
    if (status == KN_OK) {
        status = carry_out(result, rounded, plans, ar, bounds, error);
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
    kn_status status = limit_check(bounds, LIMIT_COUNT, saturating_product(spans, each),
                                   "the count of new knots", error);
    if (status != KN_OK) {
        return status;
    }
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
    const refinement wanted[MAX_AXES] = {{.bezier = true}, {.bezier = true}};
    return refine_exactly(result, spline, wanted, bounds, error);
}
