#include "operation/sample.h"

#include "number/memory.h"

/* Balls get these many bits more than the arithmetic has, from the least to the most. */
enum { LEAST_EXTRA_BITS = 32, MOST_EXTRA_BITS = 4096, LARGEST_EXPONENT = 1000000 };

static bool is_narrow(const arb_t value, const arith *ar) {
    if (!arith_is_floating(ar)) {
        return arb_rel_accuracy_bits(value) >= ar->bits;
    }
    fmpq *ends = rationals_new(2);
    ball_ends(ends, ends + 1, value);
    bool alike = arith_round(ends, ar) && arith_round(ends + 1, ar) && fmpq_equal(ends, ends + 1);
    rationals_free(ends, 2);
    return alike;
}

/* Whether the ball's ends, as fractions, are of a size that memory holds. */
static bool is_moderate(const arb_t value) {
    const arf_struct *middle = arb_midref(value);
    return arb_is_finite(value) && arf_cmpabs_2exp_si(middle, LARGEST_EXPONENT) < 0 &&
           (arf_is_zero(middle) || arf_cmpabs_2exp_si(middle, -LARGEST_EXPONENT) > 0) &&
           mag_cmp_2exp_si(arb_radref(value), LARGEST_EXPONENT) < 0 &&
           (arb_is_exact(value) || mag_cmp_2exp_si(arb_radref(value), -2L * LARGEST_EXPONENT) > 0);
}

static bool enclose(arb_t value, const expression *f, const fmpq_t x, const arith *ar) {
    for (slong extra = LEAST_EXTRA_BITS; extra <= MOST_EXTRA_BITS; extra *= 2) {
        expression_ball(value, f, x, arith_precision(ar) + extra);
        if (is_moderate(value) && is_narrow(value, ar)) {
            return true;
        }
    }
    bool nearly_zero = mag_cmp_2exp_si(arb_radref(value), -MOST_EXTRA_BITS / 2) < 0;
    return is_moderate(value) &&
           (nearly_zero || arb_rel_accuracy_bits(value) > arith_precision(ar));
}

kn_status sample_expression(void *values, slong index, const expression *f, const fmpq_t x,
                            const arith *ar, kn_error *error) {
    fmpq_t value;
    arb_t ball;
    fmpq_init(value);
    arb_init(ball);
    kn_status status = KN_OK;
    if (expression_exact(value, f, x)) {
        values_set(values, index, value, ar);
    } else if (!enclose(ball, f, x, ar)) {
        status = FAIL(error, KN_UNDEFINED, "the value is undefined, or far too large or too small");
    } else if (ar->kind == ARITH_BALL) {
        arb_set((arb_struct *)values + index, ball);
    } else if (arith_is_floating(ar)) {
        arf_get_fmpq(value, arb_midref(ball));
        if (arb_contains_zero(ball)) {
            fmpq_zero(value);
        }
        values_set(values, index, value, ar);
    } else {
        status = FAIL(error, KN_INVALID,
                      "the value is not known to be rational; give --round or --arith");
    }
    fmpq_clear(value);
    arb_clear(ball);
    return status == KN_OK ? KN_OK
                           : FAIL_AT(error, status, "'%s' at x = %s",
                                     excerpt_of(f->source, strlen(f->source)).text,
                                     excerpt_of_rational(x).text);
}
