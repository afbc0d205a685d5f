#include "support/unit.h"

#include "scheme/refine.h"
#include "evaluate/evaluator.h"

enum { DIMENSION = 2, MOST_KNOTS = 6 };

static kn_spline *any_spline(generator *source, slong index) {
    return random_spline(source, (spline_recipe){.degree = index % 6,
                                                 .dimension = DIMENSION,
                                                 .weights = (weight_kind)(index / 6 % 3),
                                                 .surface = index % 7 == 0,
                                                 .periodic = index % 5 < 2});
}

/* Evaluation, which shares no code with insertion, finds the same values and the same poles. */
static void assert_same_values(const kn_spline *a, const kn_spline *b, generator *source) {
    fmpq *at = rationals_new(MAX_AXES);
    fmpq *values = rationals_new(2L * DIMENSION);
    for (int trial = 0; trial < 24; trial++) {
        for (int along = 0; along < a->axes; along++) {
            cr_assert(fmpq_equal(axis_start(a->axis + along), axis_start(b->axis + along)));
            cr_assert(fmpq_equal(axis_end(a->axis + along), axis_end(b->axis + along)));
            random_parameter(at + along, source, b->axis + along);
        }
        /* The end of a period is its start again, unless approached from inside. */
        bool at_end = fmpq_equal(at, axis_end(a->axis)) ||
                      (a->axes == 2 && fmpq_equal(at + 1, axis_end(a->axis + 1)));
        bool unrolled = a->axis[0].periodic != b->axis[0].periodic ||
                        a->axis[1].periodic != b->axis[1].periodic;
        if (unrolled && at_end) {
            continue;
        }
        query ask = {.side = unrolled ? SIDE_RIGHT : (knot_side)(trial % 2)};
        kn_error error;
        kn_status status = evaluate_exactly(values, a, &ask, at, NULL, &error);
        cr_assert(status == evaluate_exactly(values + DIMENSION, b, &ask, at, NULL, &error));
        for (slong c = 0; status == KN_OK && c < DIMENSION; c++) {
            cr_assert(fmpq_equal(values + c, values + DIMENSION + c));
        }
    }
    rationals_free(at, MAX_AXES);
    rationals_free(values, 2L * DIMENSION);
}

static void random_refinement(refinement along[MAX_AXES], fmpq *knots, generator *source,
                              const kn_spline *spline) {
    for (int a = 0; a < spline->axes; a++) {
        fmpq *own = knots + (slong)a * MOST_KNOTS;
        along[a] = (refinement){.knots = own, .count = random_integer(source, 0, MOST_KNOTS)};
        for (slong i = 0; i < along[a].count; i++) {
            slong kind = random_integer(source, 0, 5);
            random_parameter(own + i, source, spline->axis + a);
            if (kind < 2) {
                fmpq_set(own + i, (kind == 0 ? axis_start : axis_end)(spline->axis + a));
            } else if (kind == 2 && i > 0) {
                fmpq_set(own + i, own + i - 1);
            }
        }
    }
}

Test(insert, leaves_the_function_unchanged) {
    fmpq *knots = rationals_new(2L * MOST_KNOTS);
    for (slong index = 0; index < 1260; index++) {
        generator source = random_stream(31, (uint64_t)index);
        kn_spline *spline = any_spline(&source, index);
        refinement along[MAX_AXES] = {0};
        random_refinement(along, knots, &source, spline);
        along[0].bezier = index >= 630;
        construction made;
        ASSERT_OK(spline_refine(&made, spline, along, &(arith){.kind = ARITH_EXACT}, NULL, &error));
        for (int a = along[0].bezier; a < spline->axes; a++) {
            cr_assert(made.spline->axis[a].points == spline->axis[a].points + along[a].count);
            cr_assert(made.spline->axis[a].periodic == spline->axis[a].periodic);
        }
        assert_same_values(spline, made.spline, &source);
        construction_free(&made);
        spline_free(spline);
    }
    rationals_free(knots, 2L * MOST_KNOTS);
}

Test(insert, bezier_form_has_full_multiplicities) {
    for (slong index = 0; index < 210; index++) {
        generator source = random_stream(32, (uint64_t)index);
        kn_spline *spline = any_spline(&source, index);
        kn_spline *bezier = NULL;
        ASSERT_OK(spline_to_bezier(&bezier, spline, NULL, &error));
        for (const axis *a = bezier->axis; a < bezier->axis + bezier->axes; a++) {
            for (const fmpq *x = a->knots; x < a->knots + axis_knot_count(a); x++) {
                slong times = axis_knots_below(a, x, true) - axis_knots_below(a, x, false);
                bool end = fmpq_equal(x, axis_start(a)) || fmpq_equal(x, axis_end(a));
                cr_assert(times == a->degree + 1 || (!end && times == a->degree));
            }
        }
        assert_same_values(spline, bezier, &source);
        spline_free(spline);
        spline_free(bezier);
    }
}

Test(insert, uniform_cubic_has_the_known_bezier_points) {
    kn_spline *curve = curve_of(3, "0 1 2 3 4 5 6 7", "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1", NULL);
    kn_spline *bezier = NULL;
    ASSERT_OK(spline_to_bezier(&bezier, curve, NULL, &error));
    assert_rationals(bezier->axis[0].knots, "3 3 3 3 4 4 4 4");
    assert_rationals(bezier->points, "1/6 2/3 1/6 0 0 2/3 1/3 0 0 1/3 2/3 0 0 1/6 2/3 1/6");
    spline_free(curve);
    spline_free(bezier);
}

Test(insert, balls_enclose_and_mpfr_matches_the_hardware) {
    static const arith kinds[] = {{ARITH_EXACT, 0, NULL}, {ARITH_BALL, 80, NULL},
                                  {ARITH_F64, 0, NULL},   {ARITH_MPFR, 53, NULL},
                                  {ARITH_F32, 0, NULL},   {ARITH_MPFR, 24, NULL}};
    fmpq *knots = rationals_new(2L * MOST_KNOTS);
    for (slong index = 0; index < 100; index++) {
        generator source = random_stream(33, (uint64_t)index);
        kn_spline *spline = random_spline(&source, (spline_recipe){.degree = index % 6,
                                                                   .weights = POSITIVE_WEIGHTS,
                                                                   .surface = index % 4 == 0,
                                                                   .periodic = index % 5 == 0});
        refinement along[MAX_AXES] = {0};
        random_refinement(along, knots, &source, spline);
        construction made[LENGTH_OF(kinds)];
        for (slong k = 0; k < LENGTH_OF(kinds); k++) {
            ASSERT_OK(spline_refine(made + k, spline, along, kinds + k, NULL, &error));
        }
        for (slong i = 0; i < made[0].point_count; i++) {
            cr_assert(
                arb_contains_fmpq((arb_srcptr)made[1].points + i, made[0].spline->points + i));
            cr_assert(fmpq_equal(made[2].spline->points + i, made[3].spline->points + i));
            cr_assert(fmpq_equal(made[4].spline->points + i, made[5].spline->points + i));
        }
        for (slong k = 0; k < LENGTH_OF(kinds); k++) {
            construction_free(made + k);
        }
        spline_free(spline);
    }
    rationals_free(knots, 2L * MOST_KNOTS);
}
