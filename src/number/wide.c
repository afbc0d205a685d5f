#include "number/wide.h"

wide wide_rescaled(double part, slong block) {
    if (part == 0 || !isfinite(part)) {
        return (wide){part, 0};
    }
    for (; fabs(part) >= 0x1p256; block++) {
        part *= 0x1p-512;
    }
    for (; fabs(part) < 0x1p-256; block--) {
        part *= 0x1p512;
    }
    return (wide){part, block};
}

wide wide_add_unlike(wide a, wide b) {
    if (a.part == 0 || !isfinite(b.part)) {
        return b;
    }
    if (b.part == 0 || !isfinite(a.part)) {
        return a;
    }
    wide high = a.block > b.block ? a : b;
    wide low = a.block > b.block ? b : a;
    /* Two blocks down, a number is below 2^-512 of the other. */
    return high.block - low.block > 1 ? high
                                      : wide_make(high.part + low.part * 0x1p-512, high.block);
}

wide wide_from_arf(const arf_t x) {
    if (arf_is_special(x)) {
        return wide_of(arf_get_d(x, ARF_RND_NEAR));
    }
    /* The exponent is clamped, to one that no format comes near. */
    slong block = FLINT_MAX(-(1L << 40), FLINT_MIN(arf_abs_bound_lt_2exp_si(x), 1L << 40)) / 512;
    arf_t part;
    arf_init(part);
    arf_mul_2exp_si(part, x, -512 * block);
    double size = fmin(fmax(fabs(arf_get_d(part, ARF_RND_NEAR)), DBL_MIN), DBL_MAX);
    arf_clear(part);
    return wide_make(arf_sgn(x) * size, block);
}

wide wide_from_rational(const fmpq_t x) {
    double small = 0;
    if (rational_is_double(&small, x)) {
        return wide_of(small);
    }
    arf_t near;
    arf_init(near);
    arf_set_fmpq(near, x, DBL_MANT_DIG, ARF_RND_NEAR);
    wide result = wide_from_arf(near);
    arf_clear(near);
    return result;
}
