#include "number/arith.h"

static const value_operations *const operations[ARITH_KINDS] = TYPED_TABLE(value_operations);

excerpt arith_name(const arith *ar) {
    static const char *const names[ARITH_KINDS] = {"exact", "f64",  "f32",  "f16",
                                                   "bf16",  "mpfr", "ball", "twofold"};
    excerpt name;
    if (ar->kind == ARITH_MPFR || ar->kind == ARITH_BALL) {
        (void)snprintf(name.text, sizeof name.text, "%s:%ld", names[ar->kind], ar->bits);
    } else {
        (void)snprintf(name.text, sizeof name.text, "%s", names[ar->kind]);
    }
    return name;
}

bool arith_round(fmpq_t x, const arith *ar) {
    if (ar->kind == ARITH_MPFR) {
        round_rational_to_bits(x, ar->bits);
    }
    return round_rational(x, arith_format(ar));
}

void *values_new(slong count, const arith *ar) {
    return operations[ar->kind]->create(count, ar);
}

void values_free(void *values, slong count, const arith *ar) {
    operations[ar->kind]->destroy(values, count);
}

void values_set(void *values, slong index, const fmpq_t x, const arith *ar) {
    operations[ar->kind]->set(values, index, x, ar);
}

bool values_get(fmpq_t x, const void *values, slong index, const arith *ar) {
    return operations[ar->kind]->get(x, values, index);
}

void values_print(text *out, const void *values, slong index, const arith *ar) {
    operations[ar->kind]->print(out, values, index, ar);
}

bool values_print_rounded(text *out, const void *values, slong index, const arith *ar,
                          rounding target) {
    if (rounding_is_set(target) && ar->kind == ARITH_BALL) {
        return print_rounded_ball(out, (arb_srcptr)values + index, target);
    }
    fmpq_t x;
    fmpq_init(x);
    if (rounding_is_set(target) && values_get(x, values, index, ar)) {
        print_rounded(out, x, target);
    } else {
        values_print(out, values, index, ar);
    }
    fmpq_clear(x);
    return true;
}
