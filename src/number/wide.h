/* A double with an exponent of its own, for sizes that may leave a double's range. Each operation
 * rounds once to 53 bits, so the results are the same bits on every processor. */
#ifndef NUMBER_WIDE_H
#define NUMBER_WIDE_H

#include "number/round.h"

/* part * 2^(512 block), with 2^-256 <= |part| < 2^256: a product or quotient of two parts is a
 * normal double. 0, infinity and NaN are in block 0, so `(wide){0}` is 0. */
typedef struct {
    double part;
    slong block;
} wide;

/* The same number with its part in that range. */
wide wide_rescaled(double part, slong block);

static inline wide wide_make(double part, slong block) {
    if (fabs(part) >= 0x1p-256 && fabs(part) < 0x1p256) {
        return (wide){part, block};
    }
    return part == 0 ? (wide){0, 0} : wide_rescaled(part, block);
}

static inline wide wide_of(double x) {
    return wide_make(x, 0);
}

/* To within a relative 2^-52. */
wide wide_from_arf(const arf_t x);
wide wide_from_rational(const fmpq_t x);

/* Rounded; 0 or infinite beyond a double's range. */
static inline double wide_double(wide a) {
    return a.block == 0 ? a.part : ldexp(a.part, 512 * (int)FLINT_MAX(-9, FLINT_MIN(a.block, 9)));
}

static inline wide wide_abs(wide a) {
    return (wide){fabs(a.part), a.block};
}

static inline wide wide_mul(wide a, wide b) {
    return wide_make(a.part * b.part, a.block + b.block);
}

static inline wide wide_div(wide a, wide b) {
    return wide_make(a.part / b.part, a.block - b.block);
}

static inline wide wide_times(wide a, double factor) {
    return wide_mul(a, wide_of(factor));
}

wide wide_add_unlike(wide a, wide b);

static inline wide wide_add(wide a, wide b) {
    return a.block == b.block ? wide_make(a.part + b.part, a.block) : wide_add_unlike(a, b);
}

static inline wide wide_sub(wide a, wide b) {
    return wide_add(a, (wide){-b.part, b.block});
}

/* a <= b; false if either is NaN. */
static inline bool wide_at_most(wide a, wide b) {
    return a.block == b.block ? a.part <= b.part : wide_sub(a, b).part <= 0;
}

static inline wide wide_max(wide a, wide b) {
    return wide_at_most(a, b) ? b : a;
}

/* The power of two at or below a normal, positive double. */
static inline double binade_of(double size) {
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    bits &= 0x7FF0000000000000U;
    memcpy(&size, &bits, sizeof bits);
    return size;
}

/* The spacing of the format in the binade of `size`, and that of the subnormals from there to 0. */
static inline wide wide_ulp(wide size, number_format format) {
    bool normal = size.block >= 0 && fabs(size.part) >= smallest_normal(format);
    wide held =
        normal ? wide_abs(size) : wide_max(wide_abs(size), wide_of(smallest_normal(format)));
    return wide_make(binade_of(held.part) * 2 * unit_roundoff(format), held.block);
}

#endif
