#include "support/unit.h"

#include "scheme/refine.h"
#include "evaluate/evaluator.h"
#include "check/compare.h"

enum { DIMENSION = 2 };

static kn_spline *refined_copy(const kn_spline *curve, generator *source) {
    fmpq *knots = rationals_new(3);
    for (slong i = 0; i < 3; i++) {
        random_parameter(knots + i, source, curve->axis);
    }
    refinement along[MAX_AXES] = {{knots, 3, random_integer(source, 0, 2) == 0}};
    construction made;
    ASSERT_OK(spline_refine(&made, curve, along, &(arith){.kind = ARITH_EXACT}, NULL, &error));
    rationals_free(knots, 3);
    return construction_release(&made);
}

/* False at a pole. */
static bool squared_distance(fmpq_t sum, const kn_spline *a, const kn_spline *b, const fmpq_t x,
                             knot_side side) {
    fmpq *values = rationals_new(2L * DIMENSION);
    query ask = {.side = side};
    kn_error error;
    bool defined = evaluate_exactly(values, a, &ask, x, NULL, &error) == KN_OK &&
                   evaluate_exactly(values + DIMENSION, b, &ask, x, NULL, &error) == KN_OK;
    fmpq_zero(sum);
    for (slong c = 0; c < DIMENSION; c++) {
        fmpq_sub(values + c, values + c, values + DIMENSION + c);
        fmpq_addmul(sum, values + c, values + c);
    }
    rationals_free(values, 2L * DIMENSION);
    return defined;
}

static void assert_enclosure(const comparison *found, const kn_spline *a, const kn_spline *b) {
    fmpq *x = rationals_new(3);
    fmpq *sample = x + 1;
    fmpq *bound = x + 2;
    fmpq_sub(bound, found->upper, found->lower);
    fmpq_mul_2exp(bound, bound, COMPARE_BITS);
    cr_assert(fmpq_sgn(bound) >= 0 && fmpq_cmp(bound, found->lower) <= 0);
    fmpq_mul(bound, found->lower, found->lower);
    if (squared_distance(sample, a, b, found->at, found->side)) {
        cr_assert(fmpq_cmp(sample, bound) >= 0);
    }
    fmpq_mul(bound, found->upper, found->upper);
    for (slong k = 1; k < 61; k++) {
        fmpq_sub(sample, found->to, found->from);
        fmpq_set_si(x, k, 61);
        fmpq_mul(x, x, sample);
        fmpq_add(x, x, found->from);
        cr_assert(!squared_distance(sample, a, b, x, SIDE_RIGHT) || fmpq_cmp(sample, bound) <= 0);
    }
    rationals_free(x, 3);
}

static bool passes(const kn_spline *a, const kn_spline *b, const fmpq_t tolerance) {
    comparison found;
    ASSERT_OK(
        compare_curves(&found, a, b, &(comparison_request){.tolerance = tolerance}, NULL, &error));
    bool pass = found.pass;
    comparison_clear(&found);
    return pass;
}

Test(compare, accepts_refinements_and_encloses_the_effect_of_a_moved_point) {
    slong enclosed = 0;
    slong unbounded = 0;
    for (slong index = 0; index < 360; index++) {
        generator source = random_stream(51, (uint64_t)index);
        kn_spline *a =
            random_spline(&source, (spline_recipe){.degree = index % 6,
                                                   .dimension = 1 + index / 18 % 2,
                                                   .weights = (weight_kind)(index / 6 % 3),
                                                   .doubles = index % 7 == 0,
                                                   .periodic = index % 5 == 0});
        kn_spline *b = refined_copy(a, &source);
        comparison found;
        kn_status status = compare_curves(&found, a, b, &(comparison_request){0}, NULL, NULL);
        cr_assert(status == KN_OK ? found.pass && found.same : !a->weights_positive);
        comparison_clear(&found);
        if (status == KN_OK) {
            for (slong moves = 0; moves < 2; moves++) {
                fmpq *moved =
                    b->points + random_integer(&source, 0, b->axis[0].points * b->dimension - 1);
                fmpq_add_si(moved, moved, 1);
            }
            ASSERT_OK(compare_curves(&found, a, b, &(comparison_request){0}, NULL, &error));
            cr_assert(!found.unbounded || found.has_poles[0] || found.has_poles[1]);
            unbounded += found.unbounded;
            if (!found.unbounded) {
                assert_enclosure(&found, a, b);
                cr_assert(passes(a, b, found.upper));
                fmpq_div_2exp(found.upper, found.lower, 200);
                fmpq_sub(found.lower, found.lower, found.upper);
                cr_assert(found.same || !passes(a, b, found.lower));
                enclosed += !found.same;
            }
            comparison_clear(&found);
        }
        spline_free(a);
        spline_free(b);
    }
    cr_assert(enclosed > 200 && unbounded > 10);
}

/* x^2 (1 - x^2) is largest at the irrational 1/sqrt(2), where it is exactly 1/4. */
Test(compare, tolerance_is_decided_below_the_width_of_the_enclosure) {
    kn_spline *bump = curve_of(4, "0 0 0 0 0 1 1 1 1 1", "0 0 1/6 1/2 0", NULL);
    kn_spline *zero = curve_of(0, "0 1", "0", NULL);
    fmpq *tolerance = rationals_new(2);
    set_rational(tolerance, "1/4");
    cr_assert(passes(bump, zero, tolerance));
    set_rational(tolerance + 1, "1e-300");
    fmpq_sub(tolerance, tolerance, tolerance + 1);
    cr_assert(!passes(bump, zero, tolerance));
    rationals_free(tolerance, 2);
    spline_free(bump);
    spline_free(zero);
}
