/* Each kernel's ball holds the rational result, on inputs that make the error large; and every set
 * of kernels gives the same bits. */
#include "support/bounds.h"

#include "evaluate/evaluator.h"
#include "evaluate/kernels/kernels.h"

enum { MOST = 41, POINTS = BLOCK_STEP };

static void assert_same(twofold a, twofold b) {
    cr_assert(twofold_is_finite(a) ? a.high == b.high && a.low == b.low && a.radius == b.radius
                                   : !twofold_is_finite(b));
}

/* Place i of one block for each set of kernels. */
static twofold agreed(const number_block *blocks, slong stride, slong i) {
    for (int set = 1; set < KERNEL_SETS; set++) {
        assert_same(ball_in(blocks, i), ball_in(blocks + set * stride, i));
    }
    return ball_in(blocks, i);
}

static void put(number_block *block, slong i, twofold value) {
    block->high[i] = value.high;
    block->low[i] = value.low;
    block->bound[i] = value.radius;
}

typedef enum { ROUNDINGS, RADII, UNDERFLOW, STRAINS } strain;

static twofold strained(generator *source, strain kind) {
    twofold ball =
        kind == UNDERFLOW ? awkward_twofold(source, -1070, -1000) : awkward_twofold(source, -1, 0);
    ball.radius = kind == RADII ? fabs(awkward_double(source, -70, -60)) : 0;
    return ball;
}

Test(kernels, horner_stays_within_its_bound) {
    double worst[STRAINS] = {0};
    horner_table *table = allocate(1, sizeof *table + MOST * sizeof(horner_term));
    fmpq *q = rationals_new(3);
    for (uint64_t index = 0; index < swept(750); index++) {
        generator source = random_stream(41, index);
        strain kind = (strain)(index % STRAINS);
        slong length = random_integer(&source, 1, index % 10 == 0 ? MOST : 4);
        twofold coefficients[MOST];
        for (slong k = 0; k < length; k++) {
            coefficients[k] = strained(&source, kind);
        }
        *table = (horner_table){.centre = awkward_double(&source, -9, -5), .scale = 1};
        horner_terms_set(table->terms, coefficients, length);
        const double *tables[POINTS];
        double x[POINTS];
        for (int i = 0; i < POINTS; i++) {
            tables[i] = &table->centre;
            x[i] = 0.9 * awkward_double(&source, -1, -1);
        }
        number_block balls[KERNEL_SETS];
        for (int set = 0; set < KERNEL_SETS; set++) {
            horner_task task = {tables, index % 2 == 0, 0, length, x};
            kernels_up_to((kernel_set)set)->horner(balls + set, &task, POINTS);
        }
        for (int i = 0; i < POINTS; i++) {
            point_of_ball(q + 1, (twofold){x[i], -table->centre, 0}, 0);
            fmpq_zero(q);
            for (slong k = length - 1; k >= 0; k--) {
                point_of_ball(q + 2, coefficients[k], 1);
                fmpq_mul(q, q, q + 1);
                fmpq_add(q, q, q + 2);
            }
            assert_inside(worst + kind, agreed(balls, 1, i), q);
        }
    }
    assert_used("Horner", worst[ROUNDINGS], 0.02);
    assert_used("Horner, with radii", worst[RADII], 0.99);
    rationals_free(q, 3);
    flint_free(table);
}

typedef enum { DOUBLES, FRACTIONS, FAR_FRACTIONS, CLOSE_TO_A_KNOT, KNOT_KINDS } knot_kind;

/* One span, from about 0 to about 1; or a million away, with knots that are no doubles. */
static kn_spline *one_span(generator *source, slong p, knot_kind kind) {
    fmpq *knots = rationals_new(2 * p + 2);
    double reach[2] = {0, 0};
    for (slong k = 0; k < 2 * p + 2; k++) {
        slong side = k % 2;
        bool repeated = k > 1 && random_integer(source, 0, 3) == 0;
        bool zero = k == 0 && kind == CLOSE_TO_A_KNOT;
        reach[side] += repeated || zero ? 0 : fabs(awkward_double(source, k == 1 ? 0 : -9, 0));
        fmpq *knot = knots + (side == 0 ? p - k / 2 : p + 1 + k / 2);
        rational_from_double(knot, side == 0 ? -reach[0] : reach[1]);
        if (kind == FRACTIONS || kind == FAR_FRACTIONS) {
            fmpq_add_si(knot, knot, kind == FAR_FRACTIONS ? 1000000 : 0);
            fmpq_mul_si(knot, knot, 4);
            fmpq_div_fmpz(knot, knot, &(fmpz){3});
        }
    }
    kn_spline *curve = NULL;
    spline_data data = {.axes = 1,
                        .axis = {{.degree = p, .knots = knots, .knot_count = 2 * p + 2}}};
    ASSERT_OK(spline_new(&curve, &data, NULL, &error));
    rationals_free(knots, 2 * p + 2);
    return curve;
}

/* Returns how many balls were finite. */
static slong assert_basis(double *worst, generator *source, slong p, slong order, knot_kind kind) {
    kn_spline *curve = one_span(source, p, kind);
    span_index index;
    cr_assert(span_index_init(&index, curve->axis, SIDE_RIGHT));
    fmpq *at = rationals_new(POINTS);
    fmpq *exact = rationals_new(p + 1);
    double highs[POINTS];
    double lows[POINTS];
    for (slong i = 0; i < POINTS; i++) {
        double share = kind == CLOSE_TO_A_KNOT ? fabs(awkward_double(source, -1100 / p, -2))
                                               : 0.01 + 0.98 * random_unit(source);
        rational_from_double(at + i, index.least + share * (index.most - index.least));
        if (kind == FAR_FRACTIONS) {
            axis_grid_point(at + i, curve->axis, random_integer(source, 1, 996), 998);
        }
        highs[i] = twofold_from_rational(at + i).high;
        lows[i] = twofold_from_rational(at + i).low;
    }
    stations places;
    span_index_place(&places, &index, highs, 1, POINTS);
    places.one_span = p % 2 == 0;
    basis_task task = {&index,
                       p,
                       order,
                       false,
                       ldexp(1, -550 / (int)p),
                       0x1p20,
                       &places,
                       kind == FAR_FRACTIONS ? lows : NULL};
    number_block *balls = allocate(KERNEL_SETS * (p + 1), sizeof *balls);
    for (int set = 0; set < KERNEL_SETS; set++) {
        const fast_kernels *kernels = kernels_up_to((kernel_set)set);
        double doubts[BLOCK] = {0};
        number_block *own = balls + set * (p + 1);
        kernels->basis(own, doubts, &task, POINTS);
        for (slong k = 0; k <= p; k++) {
            kernels->enclose(own + k, own + k, basis_depth(p), doubts, POINTS);
        }
    }
    slong finite = 0;
    for (slong i = 0; i < POINTS; i++) {
        query ask = {.derivative = {order}, .basis = true};
        ASSERT_OK(evaluate_exactly(exact, curve, &ask, at + i, NULL, &error));
        for (slong k = 0; k <= p; k++) {
            twofold ball = agreed(balls + k, p + 1, i);
            if (kind != CLOSE_TO_A_KNOT || twofold_is_finite(ball)) {
                assert_inside(worst, ball, exact + k);
                finite++;
            }
        }
    }
    flint_free(balls);
    rationals_free(at, POINTS);
    rationals_free(exact, p + 1);
    span_index_clear(&index);
    spline_free(curve);
    return finite;
}

Test(kernels, bases_stay_within_their_bound) {
    double worst[KNOT_KINDS] = {0};
    slong near_knots = 0;
    for (uint64_t index = 0; index < swept(600); index++) {
        generator source = random_stream(42, index);
        knot_kind kind = (knot_kind)(index % KNOT_KINDS);
        slong p = random_integer(&source, 1, index % 25 == 0 ? 12 : 4);
        slong order = index % 3 == 0 ? random_integer(&source, 1, p + 1) : 0;
        slong finite = assert_basis(worst + kind, &source, p, order, kind);
        near_knots += kind == CLOSE_TO_A_KNOT ? finite : 0;
    }
    cr_assert_gt(near_knots, 1000);
    assert_used("a basis", worst[DOUBLES], 0.05);
    assert_used("a basis, with knots that are no doubles", worst[FAR_FRACTIONS], 0.01);
}

/* A pair of that depth whose low part and error are as large as it allows, and its number. */
static twofold deepest(fmpq_t number, generator *source, slong depth) {
    double high = awkward_double(source, -1, 0);
    double low = high * (double)depth * TWOFOLD_U * (1 - random_unit(source) / 64);
    twofold value = {high, low, fabs(high) * (double)(depth * depth) * TWOFOLD_U * TWOFOLD_U};
    point_of_ball(number, value, high > 0 ? 1 : -1);
    value.radius = fabs(high);
    return value;
}

Test(kernels, sums_stay_within_their_bound) {
    static number_block a[MOST];
    static number_block b[MOST];
    double worst = 0;
    fmpq *q = rationals_new(POINTS + 2);
    for (uint64_t index = 0; index < swept(300); index++) {
        generator source = random_stream(43, index);
        slong terms = random_integer(&source, 1, index % 10 == 0 ? MOST : 4);
        slong depths[2] = {random_integer(&source, 0, 40), random_integer(&source, 0, 40)};
        pair pairs[MOST * POINTS];
        slong offsets[POINTS];
        for (slong i = 0; i < POINTS; i++) {
            offsets[i] = i;
            fmpq_zero(q + i);
            for (slong k = 0; k < terms; k++) {
                put(a + k, i, deepest(q + POINTS, &source, depths[0]));
                put(b + k, i, deepest(q + POINTS + 1, &source, depths[1]));
                pairs[k * POINTS + i] = (pair){b[k].high[i], b[k].low[i]};
                fmpq_addmul(q + i, q + POINTS, q + POINTS + 1);
            }
        }
        number_block sums[2 * KERNEL_SETS];
        for (slong n = 0; n < LENGTH_OF(sums); n++) {
            const fast_kernels *kernels = kernels_up_to((kernel_set)(n % KERNEL_SETS));
            if (n < KERNEL_SETS) {
                kernels->sum(sums + n, a, b, terms, POINTS);
            } else {
                kernels->sum_pairs(sums + n, a, &(pair_source){pairs, offsets, false, POINTS},
                                   terms, POINTS);
            }
            kernels->enclose(sums + n, sums + n, sum_depth(depths[0], depths[1], terms),
                             (const double[BLOCK]){0}, POINTS);
        }
        for (slong i = 0; i < POINTS; i++) {
            assert_inside(&worst, agreed(sums, 1, i), q + i);
            assert_same(ball_in(sums, i), agreed(sums + KERNEL_SETS, 1, i));
        }
    }
    assert_used("a sum of products", worst, 0.7);
    rationals_free(q, POINTS + 2);
}

static twofold any_ball(generator *source) {
    slong kind = random_integer(source, 0, STRAINS + 2);
    twofold ball = strained(source, kind < STRAINS ? (strain)kind : ROUNDINGS);
    ball.radius = kind == STRAINS ? fabs(ball.high) * random_unit(source) : ball.radius;
    ball.low = kind == STRAINS + 1 ? 0 : ball.low;
    return kind == STRAINS + 2 ? (twofold){0, 0, 0} : ball;
}

/* tests/number/twofold.c tests the bounds of those. */
Test(kernels, balls_have_the_bits_of_twofolds) {
    for (uint64_t index = 0; index < swept(60); index++) {
        generator source = random_stream(44, index);
        const fast_kernels *kernels = kernels_up_to((kernel_set)(index % KERNEL_SETS));
        number_block in[3];
        for (slong i = 0; i < 3L * BLOCK; i++) {
            put(in + i / BLOCK, i % BLOCK, any_ball(&source));
        }
        number_block out[3] = {in[2], in[2], in[2]};
        double factor = (double)(index / KERNEL_SETS % 3 + 1);
        double rounded[BLOCK];
        kernels->invert(out, in, BLOCK);
        kernels->multiply(out + 1, in, in + 1, BLOCK);
        kernels->subtract(out + 2, factor, in, in + 1, BLOCK);
        for (slong i = 0; i < BLOCK; i += 2) { /* within 2^-100 of a tie */
            double near = in[2].high[i];
            twofold ball = two_sum(
                near, ldexp(1 + awkward_double(&source, -52, -48), ilogb(near + 0x1p-900) - 53));
            ball.radius = fabs(near * awkward_double(&source, -106, -101));
            put(in + 2, i, ball);
        }
        (void)kernels->round(rounded, 1, in + 2, BLOCK);
        for (slong i = 0; i < BLOCK; i++) {
            assert_same(twofold_div((twofold){1, 0, 0}, ball_in(in, i)), ball_in(out, i));
            twofold product = twofold_mul(ball_in(in, i), ball_in(in + 1, i));
            assert_same(product, ball_in(out + 1, i));
            product = factor == 1 ? product : twofold_mul((twofold){factor, 0, 0}, product);
            if (i % 2 == 1) {
                assert_same(twofold_add(ball_in(in + 2, i), twofold_neg(product)),
                            ball_in(out + 2, i));
            }
            double expected = 0;
            bool decided = twofold_round(&expected, ball_in(in + 2, i), FORMAT_F64);
            cr_assert(decided ? rounded[i] == expected : isnan(rounded[i]));
        }
    }
}

/* Each line's coefficients are what is left of two that nearly cancel. */
Test(kernels, a_line_of_a_grid_keeps_the_error_of_its_coefficients) {
    enum { LENGTH = 20 };
    double worst = 0;
    fmpq *knots = rationals_of(&(slong){0}, "0 0 3 3");
    fmpq *q = rationals_new(7);
    for (uint64_t index = 0; index < swept(40); index++) {
        generator source = random_stream(45, index);
        double u = 1 + random_unit(&source);
        for (int j = 0; j < 2; j++) {
            double first = awkward_double(&source, 0, 0);
            rational_from_double(q + j, first);
            rational_from_double(q + 2 + j, first * (u - 3) / u * (1 + 0x1p-20));
        }
        axis_data line = {1, knots, 4, 2, false, NULL};
        kn_spline *patch = NULL;
        ASSERT_OK(spline_new(&patch, &(spline_data){2, {line, line}, 1, q, NULL}, NULL, &error));
        double at[2 * LENGTH];
        for (slong i = 0; i < LENGTH; i++) {
            at[2 * i] = u;
            at[2 * i + 1] = random_unit(&source);
        }
        evaluator *truth = NULL;
        twofold balls[LENGTH];
        const query ask = {.basis = false};
        ASSERT_OK(evaluator_new(&truth, patch, &ask, NULL, NULL, NULL, &error));
        evaluator_enclose(balls, NULL, truth, at, LENGTH);
        for (slong i = 0; i < LENGTH; i++) {
            ASSERT_OK(parameter_from_doubles(q + 4, at + 2 * i, 2, &error));
            ASSERT_OK(evaluate_exactly(q + 6, patch, &ask, q + 4, NULL, &error));
            assert_inside(&worst, balls[i], q + 6);
        }
        evaluator_free(truth);
        spline_free(patch);
    }
    assert_used("a line of a grid", worst, 0.001);
    rationals_free(knots, 4);
    rationals_free(q, 7);
}
