#include "number/twofold.h"

twofold twofold_from_rational(const fmpq_t x) {
    double exact = 0;
    if (rational_is_double(&exact, x)) {
        return (twofold){exact, 0, 0};
    }
    if (fmpq_height_bits(x) <= DBL_MANT_DIG) { /* the remainder is then a double */
        double above = (double)*fmpq_numref(x);
        double below = (double)*fmpq_denref(x);
        double high = above / below;
        double low = fma(-high, below, above) / below;
        twofold result = two_sum(high, low);
        result.radius = TWOFOLD_U * fabs(low);
        return result;
    }
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, x, 128);
    twofold result = twofold_from_ball(ball);
    arb_clear(ball);
    return result;
}

twofold twofold_from_ball(const arb_t x) {
    if (!arb_is_finite(x) || arf_cmpabs_2exp_si(arb_midref(x), 1023) >= 0 ||
        mag_cmp_2exp_si(arb_radref(x), 990) >= 0) {
        return (twofold){NAN, NAN, NAN};
    }
    arb_t rest;
    arb_t part;
    mag_t size;
    arb_init(rest);
    arb_init(part);
    mag_init(size);
    arb_set(rest, x);
    double parts[2];
    for (int i = 0; i < 2; i++) {
        parts[i] = arf_get_d(arb_midref(rest), ARF_RND_NEAR);
        arb_set_d(part, parts[i]);
        arb_sub(rest, rest, part, 128);
    }
    twofold result = two_sum(parts[0], parts[1]);
    arb_get_mag(size, rest);
    result.radius = mag_get_d(size); /* an upper bound, and 2^-1000 for anything smaller but 0 */
    arb_clear(rest);
    arb_clear(part);
    mag_clear(size);
    return result;
}

void twofold_to_ball(arb_t result, twofold x) {
    if (!twofold_is_finite(x)) {
        arb_indeterminate(result);
        return;
    }
    arf_t low;
    arf_init(low);
    arf_set_d(low, x.low);
    arf_set_d(arb_midref(result), x.high);
    arf_add(arb_midref(result), arb_midref(result), low, ARF_PREC_EXACT, ARF_RND_DOWN);
    mag_set_d(arb_radref(result), x.radius);
    arf_clear(low);
}
