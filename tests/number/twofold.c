/* Each operation's ball holds the rational result, on operands that make the error large. */
#include "support/bounds.h"

static const struct {
    const char *name;
    twofold (*fast)(twofold a, twofold b);
    void (*exact)(fmpq_t result, const fmpq_t a, const fmpq_t b);
    double least_use;
} operations[] = {{"sum", twofold_add, fmpq_add, 0.5},
                  {"product", twofold_mul, fmpq_mul, 0.4},
                  {"quotient", twofold_div, fmpq_div, 0.3}};

/* The extremes of each operation lie at the ends of the operands. */
static void assert_operation(double *worst, int which, twofold a, twofold b) {
    twofold result = operations[which].fast(a, b);
    fmpq *q = rationals_new(3);
    for (slong ends = 0; ends < (a.radius + b.radius > 0 ? 4 : 1); ends++) {
        point_of_ball(q, a, ends % 2 * 2 - 1);
        point_of_ball(q + 1, b, ends / 2 * 2 - 1);
        operations[which].exact(q + 2, q, q + 1);
        assert_inside(worst, result, q + 2);
    }
    rationals_free(q, 3);
}

Test(twofold, roundings_stay_within_the_radius) {
    for (int which = 0; which < LENGTH_OF(operations); which++) {
        double worst = 0;
        for (uint64_t index = 0; index < swept(4000); index++) {
            generator source = random_stream(31, index);
            twofold a = awkward_twofold(&source, -2, 2);
            assert_operation(&worst, which, a, awkward_twofold(&source, -2, 2));
        }
        assert_used(operations[which].name, worst, operations[which].least_use);
    }
}

Test(twofold, radii_carry_over) {
    for (int which = 0; which < LENGTH_OF(operations); which++) {
        double worst = 0;
        for (uint64_t index = 0; index < swept(300); index++) {
            generator source = random_stream(32, index);
            twofold a = awkward_twofold(&source, -2, 2);
            twofold b = awkward_twofold(&source, -2, 2);
            a.radius = index % 3 == 0 ? 0 : fabs(a.high * awkward_double(&source, -60, -4));
            b.radius = index % 3 == 1 ? 0 : fabs(b.high * awkward_double(&source, -60, -4));
            assert_operation(&worst, which, a, b);
        }
        assert_used("the operands' radii", worst, 0.99);
    }
}

Test(twofold, underflow_stays_within_the_radius) {
    double worst = 0;
    for (uint64_t index = 0; index < swept(600); index++) {
        generator source = random_stream(33, index);
        twofold a = awkward_twofold(&source, -1060, -900);
        twofold b = index % 3 == 0   ? awkward_twofold(&source, -1060, -900)
                    : index % 3 == 1 ? awkward_twofold(&source, -200, 0)
                                     : awkward_twofold(&source, -200, 200);
        assert_operation(&worst, (int)(index % 3), a, b);
    }
}

Test(twofold, conversions_hold_the_rational) {
    double worst = 0;
    fmpq_t x;
    fmpq_init(x);
    for (uint64_t index = 0; index < swept(2000); index++) {
        generator source = random_stream(34, index);
        slong above = (slong)random_bits(&source) / (1L << random_integer(&source, 1, 40));
        fmpq_set_si(x, above, (random_bits(&source) >> (ulong)random_integer(&source, 1, 40)) + 1);
        fmpq_div_2exp(x, x, index % 4 == 0 ? (ulong)random_integer(&source, 0, 1100) : 0);
        assert_inside(&worst, twofold_from_rational(x), x);
    }
    fmpq_clear(x);
    assert_used("conversion", worst, 0.9);
}

/* The ball is within 2^-100 of a tie, and just reaches it or just does not. */
Test(twofold, a_ball_is_rounded_only_if_its_ends_round_alike) {
    slong accepted = 0;
    fmpq_t end;
    fmpq_init(end);
    for (uint64_t index = 0; index < swept(6000); index++) {
        generator source = random_stream(35, index);
        number_format format = index % 2 == 0 ? FORMAT_F64 : FORMAT_F32;
        double near = awkward_double(&source, -3, 3);
        near = format == FORMAT_F32 ? (double)(float)near : near;
        double gap = ldexp(awkward_double(&source, -108, -101), ilogb(near));
        twofold tie = two_sum(near, ldexp(unit_roundoff(format), ilogb(near)));
        twofold ball = two_sum(tie.high, tie.low + gap);
        ball.radius = fabs(gap) * 2 * random_unit(&source);
        double rounded = 0;
        if (!twofold_round(&rounded, ball, format)) {
            continue;
        }
        accepted++;
        for (slong side = -1; side <= 1; side += 2) {
            point_of_ball(end, ball, side);
            cr_assert_eq(rounded, round_binary(end, format), "case %lu", index);
        }
    }
    fmpq_clear(end);
    cr_assert_gt(accepted, 300);
}
