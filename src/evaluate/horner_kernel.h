/* The body of kernels.h. Its includer defines `lanes`, a double or a vector of LANES of them, with
 * the lanes_ operations that are not defined here. proofs/README.md, "The fast
 * reference", has the error analysis. */
#ifndef EVALUATE_HORNER_KERNEL_H
#define EVALUATE_HORNER_KERNEL_H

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
        lanes_store(values + i * slice.stride, slice.stride, LANES, high, low, bound);
    }
}

/* Compensated sums of n products. With Z the sum of their sizes, |low| <= (n + 3) u Z. In units of
 * u^2, a product P errs by 2P and 3P in its cross terms and by P for the one left out, and the two
 * sums that take it into `low` by 3P + Z and (n + 3) Z: in all, less than (n + 3)^2 Z. */
static void dots(twofold *sums, const twofold *a, const twofold *b, slong count, dot_shape shape) {
    double roundings = (double)((shape.length + 3) * (shape.length + 3)) * TWOFOLD_U * TWOFOLD_U;
    double underflow = 0;
    for (slong i = 0; i < shape.length; i++) {
        underflow = twofold_is_zero(b[i * shape.b_stride]) ? underflow : TWOFOLD_TINY;
    }
    for (slong n = 0; n < count; n += LANES) {
        slong live = FLINT_MIN(count - n, LANES);
        lanes high = lanes_of(0);
        lanes low = high;
        lanes size = high;
        lanes radius = high;
        for (slong i = 0; i < shape.length; i++) {
            lanes x_high;
            lanes x_low;
            lanes x_radius;
            lanes_load_balls(&x_high, &x_low, &x_radius, a + n * shape.a_stride + i, shape.a_stride,
                             live);
            twofold y = b[i * shape.b_stride];
            lanes y_high = lanes_of(y.high);
            lanes product = x_high * y_high;
            lanes rest = lanes_fma(x_high, y_high, -product); /* exact */
            rest = lanes_fma(x_low, y_high, lanes_fma(x_high, lanes_of(y.low), rest));
            lanes sum_error;
            high = lanes_two_sum(&sum_error, high, product); /* exact */
            low += sum_error + rest;
            size += lanes_abs(product);
            radius += lanes_fma(lanes_abs(x_high), lanes_of(y.radius),
                                (fabs(y.high) + y.radius) * x_radius);
        }
        high = lanes_two_sum(&low, high, low);
        radius = lanes_fma(lanes_of(roundings), size, radius) * KERNEL_INFLATE + underflow;
        lanes_store(sums + n * shape.sum_stride, shape.sum_stride, live, high, low, radius);
    }
}

#endif
