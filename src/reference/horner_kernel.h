/* The body of kernels.h. Its includer defines `lanes`, a double or a vector of LANES of them, with
 * lanes_fma, lanes_abs, lanes_load, lanes_gather and lanes_store. proofs/README.md, "The fast
 * reference", has the error analysis. */
#ifndef REFERENCE_HORNER_KERNEL_H
#define REFERENCE_HORNER_KERNEL_H

static inline lanes lanes_two_sum(lanes *error, lanes a, lanes b) {
    lanes sum = a + b;
    lanes b_part = sum - a;
    *error = (a - (sum - b_part)) + (b - b_part);
    return sum;
}

/* Compensated Horner evaluation. With T_k the sum of |a_j| |s|^(j-k) over j >= k, step k leaves
 * |high| <= T_k and |low| <= 3u T_k + |s| |previous low|, to first order. */
static void horner(twofold *values, const horner_table *const *tables, const double *x, slong count,
                   horner_slice slice) {
    for (slong i = 0; i < count; i += LANES) {
        lanes centre;
        lanes scale;
        lanes unused;
        lanes_gather(&centre, &scale, &unused, tables + i, 0);
        lanes s_low;
        lanes s = lanes_two_sum(&s_low, lanes_load(x + i), -centre) * scale; /* exact, with s_low */
        s_low *= scale;
        lanes size = lanes_abs(s);

        size_t first = sizeof(horner_table) + (size_t)slice.first_term * sizeof(horner_term);
        size_t offset = first + (size_t)(slice.length - 1) * sizeof(horner_term);
        lanes high;
        lanes low;
        lanes bound;
        lanes_gather(&high, &low, &bound, tables + i, offset);
        while (offset > first) {
            offset -= sizeof(horner_term);
            lanes term_high;
            lanes term_low;
            lanes term_bound;
            lanes_gather(&term_high, &term_low, &term_bound, tables + i, offset);
            lanes product = high * s;
            lanes product_error = lanes_fma(high, s, -product); /* exact */
            lanes sum_error;
            lanes sum = lanes_two_sum(&sum_error, product, term_high); /* exact */
            /* Three roundings, of at most 3u^2 T_k each. */
            lanes rest = lanes_fma(high, s_low, (product_error + sum_error) + term_low);
            /* One rounding, u |low|, and as much again for leaving out low * s_low. */
            low = lanes_fma(low, s, rest);
            high = sum;
            bound = lanes_fma(bound, size, term_bound);
        }
        high = lanes_two_sum(&low, high, low);
        lanes_store(values + i * slice.stride, slice.stride, high, low, bound);
    }
}

static void dot(twofold *sum, const twofold *a, const twofold *b, slong stride, slong count) {
    twofold total = twofold_mul(a[0], b[0]);
    for (slong i = 1; i < count; i++) {
        total = twofold_add(total, twofold_mul(a[i], b[i * stride]));
    }
    *sum = total;
}

#endif
