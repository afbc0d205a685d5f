#include "scheme/rows.h"
#include "number/num.h"

static void copy(void *to, const void *from, slong count) {
    nums_set(to, from, count);
}

static void scale(void *to, const void *from, slong count, const fmpq *above, const fmpq *below,
                  bool adds, const arith *ar) {
    num factor;
    num term;
    num_init(&factor, ar);
    num_init(&term, ar);
    num_set_rational(&factor, above, ar);
    if (below != NULL) {
        num_set_rational(&term, below, ar);
        /* An overflow must show, and not make the factor 0. */
        num_div(&factor, num_is_finite(&term) ? &factor : &term, &term, ar);
    }
    for (slong c = 0; c < count; c++) {
        num *result = (num *)to + c;
        num_mul(adds ? &term : result, &factor, (const num *)from + c, ar);
        if (adds) {
            num_add(result, &term, result, ar);
        }
    }
    num_clear(&factor);
    num_clear(&term);
}

static void weigh(void *point, slong dimension, bool divides, const arith *ar) {
    const num *weight = (num *)point + dimension;
    for (num *c = point; !num_is_zero(weight) && c < weight; c++) {
        (divides ? num_div : num_mul)(c, c, weight, ar);
    }
}

const row_operations TYPED(row_operations) = {sizeof(num), copy, scale, weigh};
