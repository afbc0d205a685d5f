/* The kernels, eight points at a time. rules.mk compiles this file alone for AVX-512. */
#include "evaluate/kernels/kernels.h"

#if defined(__AVX512F__) && defined(__FMA__)

#include <immintrin.h>

typedef __m512d lanes;
enum { LANES = 8 };

static inline lanes lanes_of(double x) {
    return _mm512_set1_pd(x);
}
static inline lanes lanes_load(const double *x) {
    return _mm512_loadu_pd(x);
}
static inline void lanes_store(double *to, lanes x) {
    _mm512_storeu_pd(to, x);
}
static inline lanes lanes_fma(lanes a, lanes b, lanes c) {
    return _mm512_fmadd_pd(a, b, c);
}
static inline lanes lanes_abs(lanes a) {
    return _mm512_abs_pd(a);
}
static inline lanes lanes_min(lanes a, lanes b) {
    return _mm512_min_pd(a, b);
}
static inline lanes lanes_if_equal(lanes a, lanes b, lanes yes, lanes no) {
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ), no, yes);
}
static inline lanes lanes_if_at_most(lanes a, lanes b, lanes yes, lanes no) {
    return _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LE_OQ), no, yes);
}
static inline bool lanes_any_nan(lanes a) {
    return _mm512_cmp_pd_mask(a, a, _CMP_UNORD_Q) != 0;
}

/* From every other lane's address. */
static inline lanes load_pairs(const double *const *from, slong shift) {
    __m256d low = _mm256_loadu2_m128d(from[2] + shift, from[0] + shift);
    return _mm512_insertf64x4(_mm512_castpd256_pd512(low),
                              _mm256_loadu2_m128d(from[6] + shift, from[4] + shift), 1);
}

static inline void lanes_gather(lanes *first, lanes *second, const double *const *from,
                                slong shift) {
    lanes even = load_pairs(from, shift);
    lanes odd = load_pairs(from + 1, shift);
    *first = _mm512_unpacklo_pd(even, odd);
    *second = _mm512_unpackhi_pd(even, odd);
}

#include "evaluate/kernels/bodies.h"

static const fast_kernels kernels = ALL_KERNELS;
const fast_kernels *const avx512_kernels = &kernels;

#else

const fast_kernels *const avx512_kernels = NULL;

#endif
