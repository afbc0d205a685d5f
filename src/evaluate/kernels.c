/* The portable kernels, the choice between them and the others, and the bound that both evaluate.
 */
#include "evaluate/kernels.h"

typedef double lanes;
enum { LANES = 1 };

static inline lanes lanes_fma(lanes a, lanes b, lanes c) {
    return fma(a, b, c);
}
static inline lanes lanes_abs(lanes a) {
    return fabs(a);
}
static inline lanes lanes_load(const double *x) {
    return *x;
}

static inline void lanes_gather(lanes *first, lanes *second, lanes *third,
                                const horner_table *const *tables, size_t offset) {
    double fields[3];
    memcpy(fields, (const char *)tables[0] + offset, sizeof fields);
    *first = fields[0];
    *second = fields[1];
    *third = fields[2];
}

static inline lanes lanes_of(double x) {
    return x;
}

static inline void lanes_load_balls(lanes *high, lanes *low, lanes *radius, const twofold *balls,
                                    slong stride, slong live) {
    const twofold *last = balls + (live - 1) * stride;
    *high = last->high;
    *low = last->low;
    *radius = last->radius;
}

static inline void lanes_store(twofold *values, slong stride, slong live, lanes high, lanes low,
                               lanes radius) {
    values[(live - 1) * stride] = (twofold){high, low, radius};
}

#include "evaluate/horner_kernel.h"

const fast_kernels portable_kernels = {horner, dots};

const fast_kernels *best_kernels(void) {
#if defined(__x86_64__)
    if (avx2_kernels != NULL && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return avx2_kernels;
    }
#endif
    return &portable_kernels;
}

/* The roundings of horner() add up to 3(k + 1)(k + 5) u^2 |a_k| |s|^k for each k. The factor 4
 * covers the terms of higher order, and the inflation the roundings of the bound itself. */
void horner_terms_set(horner_term *terms, const twofold *coefficients, slong length) {
    double slope = 0; /* at least |p'(s)| for |s| <= 1 */
    bool zero = true;
    for (slong k = 0; k < length; k++) {
        twofold a = coefficients[k];
        double roundings = (double)(4 * (k + 1) * (k + 5)) * TWOFOLD_U * TWOFOLD_U;
        terms[k] =
            (horner_term){a.high, a.low, (roundings * fabs(a.high) + a.radius) * KERNEL_INFLATE, 0};
        slope += (double)k * (fabs(a.high) + a.radius);
        zero = zero && twofold_is_zero(a);
    }
    /* Underflow: in any operation, and in s, which then moves by 2^-1074 at most. */
    terms[0].bound += zero ? 0 : TWOFOLD_TINY * (1 + slope);
}
