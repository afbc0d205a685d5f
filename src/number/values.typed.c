/* Untyped vectors of values: the typed half of arith.h. */
#include "number/num.h"

static void *create(slong count, const arith *ar) {
    return nums_new(count, ar);
}

static void destroy(void *values, slong count) {
    nums_free(values, count);
}

static void set(void *values, slong index, const fmpq_t x, const arith *ar) {
    num_set_rational((num *)values + index, x, ar);
}

static bool get(fmpq_t x, const void *values, slong index) {
    const num *value = (const num *)values + index;
    if (num_is_finite(value)) {
        num_get_rational(x, value);
    }
    return num_is_finite(value);
}

static void print(text *out, const void *values, slong index, const arith *ar) {
    num_print(out, (const num *)values + index, ar);
}

const value_operations TYPED(value_operations) = {create, destroy, set, get, print};
