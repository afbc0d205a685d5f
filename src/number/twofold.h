/* Balls whose midpoint is a double-double: about 104 bits, rigorous, and some ten times as fast as
 * Arb's. The theorems named here are in proofs/, whose models repeat each operation in its order.
 *
 * With u = 2^-53, a rounded sum z errs by at most u|z|, and a rounded product or quotient by at
 * most u|z| + 2^-1075. On overflow a field becomes infinite or NaN, and no test accepts the ball.
 */
#ifndef NUMBER_TWOFOLD_H
#define NUMBER_TWOFOLD_H

#include "number/round.h"

/* Every number within `radius` of high + low, where high = RN(high + low). */
typedef struct {
    double high;
    double low;
    double radius;
} twofold;

#define TWOFOLD_U 0x1p-53
/* Covers the at most 30 roundings in the computation of a radius itself. */
#define TWOFOLD_INFLATE (1 + 0x1p-48)
/* Covers every underflow in one operation; normal, as subnormals are slow on some processors. */
#define TWOFOLD_TINY 0x1p-1021

/* a + b exactly (Knuth's TwoSum). */
static inline twofold two_sum(double a, double b) {
    double sum = a + b;
    double b_part = sum - a;
    return (twofold){sum, (a - (sum - b_part)) + (b - b_part), 0};
}

static inline bool twofold_is_zero(twofold a) {
    return a.high == 0 && a.radius == 0;
}

static inline bool twofold_is_finite(twofold a) {
    return isfinite(a.high) && isfinite(a.low) && isfinite(a.radius);
}

static inline bool twofold_excludes_zero(twofold a) {
    return twofold_is_finite(a) && 2 * a.radius < fabs(a.high);
}

/* Whether the midpoint is good to the last bit of its low part, and that part's sign is sure. */
#define TWOFOLD_TIGHT 0x1.1p-106
static inline bool twofold_is_tight(twofold a) {
    return a.radius == 0 || (a.radius <= TWOFOLD_TIGHT * fabs(a.high) && a.radius < fabs(a.low));
}

static inline twofold twofold_neg(twofold a) {
    return (twofold){-a.high, -a.low, a.radius};
}

/* Theorem twofold_add_holds. It needs no TWOFOLD_TINY, so exact sums stay exact. */
static inline twofold twofold_add(twofold a, twofold b) {
    twofold highs = two_sum(a.high, b.high);
    double lows = a.low + b.low;
    double rest = highs.low + lows;
    twofold r = two_sum(highs.high, rest);
    /* Two rounded sums, and the second is exact if `lows` is 0. */
    double rounded = lows == 0 ? 0 : fabs(lows) + fabs(rest);
    r.radius = (a.radius + b.radius + TWOFOLD_U * rounded) * TWOFOLD_INFLATE;
    return r;
}

/* Theorem twofold_mul_holds. */
static inline twofold twofold_mul(twofold a, twofold b) {
    if (twofold_is_zero(a) || twofold_is_zero(b)) {
        return (twofold){0, 0, 0};
    }
    double product = a.high * b.high;
    double rest = fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high);
    twofold r = two_sum(product, rest);
    r.radius = (8 * TWOFOLD_U * TWOFOLD_U * fabs(product) + fabs(a.high) * b.radius +
                (fabs(b.high) + b.radius) * a.radius) *
                   TWOFOLD_INFLATE +
               TWOFOLD_TINY;
    return r;
}

/* a/b = q + (a - qb)/b for q = RN(a.high/b.high); the second quotient needs only one double.
 * Theorem twofold_div_holds. */
static inline twofold twofold_div(twofold a, twofold b) {
    double least = fabs(b.high) * (1 - 0x1p-50) - b.radius; /* at most |b|, to two roundings */
    if (!(b.radius <= 0.25 * fabs(b.high) && least >= TWOFOLD_TINY && isfinite(b.high))) {
        return (twofold){NAN, NAN, NAN};
    }
    if (twofold_is_zero(a)) {
        return a;
    }
    double first = a.high / b.high;
    twofold rest = twofold_add(a, twofold_mul((twofold){-first, 0, 0}, b));
    double second = rest.high / b.high;
    twofold r = two_sum(first, second);
    /* At least |rest - second * b|. */
    double missed =
        3 * TWOFOLD_U * fabs(rest.high) + rest.radius + fabs(second) * b.radius + TWOFOLD_TINY;
    r.radius = missed / least * TWOFOLD_INFLATE + TWOFOLD_TINY;
    return r;
}

/* The rounding test: true, with the result, if every point of the ball rounds alike.
 * Theorems twofold_round_correct and twofold_round_narrow_correct. */
static inline bool twofold_round(double *result, twofold a, number_format format) {
    /* Widened, so that a.low +- reach, though rounded, still brackets the ball. */
    double reach = (a.radius + 2 * TWOFOLD_U * fabs(a.low)) * TWOFOLD_INFLATE;
    double lower = a.high + (a.low - reach);
    double upper = a.high + (a.low + reach);
    if (format_is_narrow(format)) {
        /* A step outwards undoes the rounding to double, which may have landed on a tie. */
        double step = 0x1p-51 * fmax(fabs(lower), fabs(upper));
        lower = round_double(lower - step, format);
        upper = round_double(upper + step, format);
    }
    *result = lower + 0.0;
    /* A result of 0 has a sign that only an exact 0 settles. */
    return lower == upper && isfinite(lower) && (lower != 0 || twofold_is_zero(a));
}

twofold twofold_from_rational(const fmpq_t x);
twofold twofold_from_ball(const arb_t x);
void twofold_to_ball(arb_t result, twofold x);

#endif
