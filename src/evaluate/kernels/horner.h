/* Compensated Horner evaluation. Theorem horner_holds (proofs/Horner.v): the ball holds the value.
 */
#ifndef EVALUATE_KERNELS_HORNER_H
#define EVALUATE_KERNELS_HORNER_H

enum { TERM = sizeof(horner_term) / sizeof(double), HEAD = sizeof(horner_table) / sizeof(double) };

ALWAYS_INLINE void horner_of(number_block *out, horner_task task, slong count, bool one_table) {
    for (slong i = 0; i < count; i += LANES) {
        const double *const *tables = one_table ? task.tables : task.tables + i;
        lanes centre;
        lanes scale;
        lanes unused;
        fetch(&centre, &scale, tables, 0, one_table);
        lanes s_low;
        lanes s =
            lanes_two_sum(&s_low, lanes_load(task.x + i), -centre) * scale; /* exact, with s_low */
        s_low *= scale;
        lanes size = lanes_abs(s);

        slong first = HEAD + task.first_term * TERM;
        slong offset = first + (task.length - 1) * TERM;
        lanes high;
        lanes low;
        lanes bound;
        fetch(&high, &low, tables, offset, one_table);
        fetch(&bound, &unused, tables, offset + 2, one_table);
        while (offset > first) {
            offset -= TERM;
            lanes term_high;
            lanes term_low;
            lanes term_bound;
            fetch(&term_high, &term_low, tables, offset, one_table);
            fetch(&term_bound, &unused, tables, offset + 2, one_table);
            lanes product = high * s;
            lanes product_error = lanes_fma(high, s, -product); /* exact */
            lanes sum_error;
            lanes sum = lanes_two_sum(&sum_error, product, term_high); /* exact */
            lanes rest = lanes_fma(high, s_low, (product_error + sum_error) + term_low);
            low = lanes_fma(low, s, rest);
            high = sum;
            bound = lanes_fma(bound, size, term_bound);
        }
        high = lanes_two_sum(&low, high, low);
        store(out, i, (triple){high, low, bound});
    }
}

static void horner(number_block *out, const horner_task *task, slong count) {
    if (task->one_table) {
        horner_of(out, *task, count, true);
    } else {
        horner_of(out, *task, count, false);
    }
}

#endif
