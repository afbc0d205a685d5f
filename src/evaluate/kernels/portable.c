/* The portable kernels, the choice between them and the others, and the bound that both evaluate.
 */
#include "evaluate/kernels/kernels.h"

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

static inline lanes lanes_of(double x) {
    return x;
}

static inline void lanes_store(double *to, lanes x) {
    *to = x;
}
static inline lanes lanes_min(lanes a, lanes b) {
    return a < b ? a : b;
}
static inline lanes lanes_if_equal(lanes a, lanes b, lanes yes, lanes no) {
    return a == b ? yes : no;
}
static inline lanes lanes_if_at_most(lanes a, lanes b, lanes yes, lanes no) {
    return a <= b ? yes : no;
}
static inline bool lanes_any_nan(lanes a) {
    return isnan(a);
}
static inline void lanes_gather(lanes *first, lanes *second, const double *const *from,
                                slong shift) {
    *first = from[0][shift];
    *second = from[0][shift + 1];
}

#include "evaluate/kernels/bodies.h"

static const fast_kernels portable_kernels = ALL_KERNELS;

const fast_kernels *kernels_up_to(kernel_set most) {
#if defined(__x86_64__)
    if (most >= KERNELS_AVX512 && avx512_kernels != NULL && __builtin_cpu_supports("avx512f")) {
        return avx512_kernels;
    }
    if (most >= KERNELS_AVX2 && avx2_kernels != NULL && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma")) {
        return avx2_kernels;
    }
#endif
    (void)most;
    return &portable_kernels;
}

/* Theorem table_variable_small. */
void horner_table_place(horner_table *table, double left, double right) {
    double width = right - left;
    table->centre = left / 2 + right / 2;
    table->scale = width > 0x1p-900 && width < 0x1p900 ? ldexp(0.5, -ilogb(width)) : (double)NAN;
}

/* Theorem horner_holds: the roundings of horner() add up to less than 4(k + 1)(k + 5) u^2 |a_k|
 * |s|^k for each k, and the inflation covers those of the bound itself. */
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
