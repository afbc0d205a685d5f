/* For direct tests of error bounds. KNOTARY_SWEEP=N runs N times as many cases, and
 * `unit-tests --verbose` shows how much of each bound the worst case used. */
#ifndef SUPPORT_BOUNDS_H
#define SUPPORT_BOUNDS_H

#include "support/unit.h"

#include "number/twofold.h"

static inline uint64_t swept(uint64_t cases) {
    const char *factor = getenv("KNOTARY_SWEEP"); /* NOLINT(concurrency-mt-unsafe) */
    return cases * (factor != NULL ? strtoull(factor, NULL, 10) : 1);
}

/* Rounding errors are largest, relatively, just above a power of two. */
static inline double awkward_double(generator *source, slong least_exponent, slong most_exponent) {
    double significand = 1 + ldexp(random_unit(source), -(int)random_integer(source, 0, 12));
    return ldexp(random_integer(source, 0, 1) == 0 ? significand : -significand,
                 (int)random_integer(source, least_exponent, most_exponent));
}

/* With a low part of nearly half an ulp. */
static inline twofold awkward_twofold(generator *source, slong least, slong most) {
    double high = awkward_double(source, least, most);
    double low = ldexp(1 - random_unit(source) / 16, ilogb(high) - 53);
    return two_sum(high, random_integer(source, 0, 1) == 0 ? low : -low);
}

/* The midpoint plus `side` times the radius. */
static inline void point_of_ball(fmpq_t point, twofold ball, slong side) {
    const double parts[] = {ball.high, ball.low, (double)side * ball.radius};
    fmpq_t part;
    fmpq_init(part);
    fmpq_zero(point);
    for (int i = 0; i < 3; i++) {
        rational_from_double(part, parts[i]);
        fmpq_add(point, point, part);
    }
    fmpq_clear(part);
}

/* Asserts that the ball holds the value, and raises *worst to the share of the radius used. */
static inline void assert_inside(double *worst, twofold ball, const fmpq_t value) {
    cr_assert(twofold_is_finite(ball));
    fmpq *q = rationals_new(2);
    point_of_ball(q, ball, 0);
    fmpq_sub(q, q, value);
    fmpq_abs(q, q);
    rational_from_double(q + 1, ball.radius);
    if (fmpq_cmp(q, q + 1) > 0) {
        cr_assert_fail("%a + %a is off by %g, past its radius %g", ball.high, ball.low,
                       round_binary(q, FORMAT_F64), ball.radius);
    }
    if (ball.radius > 0) {
        fmpq_div(q, q, q + 1);
        *worst = fmax(*worst, round_binary(q, FORMAT_F64));
    }
    rationals_free(q, 2);
}

/* Cases that came nowhere near the bound would not notice a wrong one. */
static inline void assert_used(const char *bound, double worst, double least) {
    cr_log_info("%s: the worst case uses %.3g of the bound", bound, worst);
    cr_assert_geq(worst, least, "%s: only %g of the bound is used", bound, worst);
}

#endif
