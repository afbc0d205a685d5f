/* An expression's value at a rational point: exactly, or in a ball. */
#include "number/expression.h"

#include "number/memory.h"

/* Exact results stop here, so that a short text cannot ask for a huge number. */
enum { MOST_EXACT_BITS = 1 << 22 };

const fmpq_poly_struct *expression_polynomial(const expression *self) {
    const expression_node *root = self->nodes + self->count - 1;
    return root->kind == NODE_POLYNOMIAL ? root->polynomial : NULL;
}

bool expression_is_constant(const expression *self) {
    for (slong i = 0; i < self->count; i++) {
        if (fmpq_poly_degree(self->nodes[i].polynomial) > 0) {
            return false;
        }
    }
    return true;
}

slong polynomial_bits(const fmpq_poly_t p) {
    return labs(_fmpz_vec_max_bits(p->coeffs, p->length)) + (slong)fmpz_bits(p->den);
}

void polynomial_about(fmpq_poly_t result, const fmpq_poly_t p, const fmpq_t centre,
                      const fmpq_t step) {
    fmpq_poly_t line;
    fmpq_poly_init(line);
    fmpq_poly_set_coeff_fmpq(line, 0, centre);
    fmpq_poly_set_coeff_fmpq(line, 1, step);
    fmpq_poly_compose(result, p, line);
    fmpq_poly_clear(line);
}

static bool exact_root(fmpz_t root, const fmpz_t n, slong degree) {
    fmpz_t power;
    fmpz_init(power);
    fmpz_root(root, n, degree);
    fmpz_pow_ui(power, root, (ulong)degree);
    bool exact = fmpz_equal(power, n) != 0;
    fmpz_clear(power);
    return exact;
}

bool rational_power(fmpq_t result, const fmpq_t base, const fmpq_t exponent) {
    if (fmpq_is_zero(exponent) || fmpq_is_one(base)) {
        fmpq_one(result);
        return true;
    }
    if (fmpq_is_zero(base)) {
        fmpq_zero(result);
        return fmpq_sgn(exponent) > 0;
    }
    const fmpz *top = fmpq_numref(exponent);
    const fmpz *bottom = fmpq_denref(exponent);
    slong bits = (slong)fmpq_height_bits(base);
    if (fmpz_cmp_si(bottom, bits) > 0 || fmpz_bits(top) > 30 ||
        (fmpq_sgn(base) < 0 && !fmpz_is_one(bottom)) ||
        bits / fmpz_get_si(bottom) * labs(fmpz_get_si(top)) > MOST_EXACT_BITS) {
        return false;
    }
    fmpq_t root;
    fmpq_init(root);
    bool exact = exact_root(fmpq_numref(root), fmpq_numref(base), fmpz_get_si(bottom)) &&
                 exact_root(fmpq_denref(root), fmpq_denref(base), fmpz_get_si(bottom));
    if (exact) {
        fmpq_pow_si(result, root, fmpz_get_si(top));
    }
    fmpq_clear(root);
    return exact;
}

/* A natural power is a product; otherwise a^r = a_0^r exp(r log(a/a_0)). */
static bool exact_power(fmpq_poly_t series, const fmpq_poly_t a, const fmpq_t first, const fmpq_t r,
                        slong length) {
    if (length > 1 && fmpz_is_one(fmpq_denref(r)) && fmpq_sgn(r) >= 0) {
        slong times = fmpz_fits_si(fmpq_numref(r)) ? fmpz_get_si(fmpq_numref(r)) : WORD_MAX;
        if (saturating_product(saturating_product(times, length), polynomial_bits(a)) >
            4 * (slong)MOST_EXACT_BITS) {
            return false;
        }
        fmpq_poly_pow_trunc(series, a, (ulong)times, length);
        return true;
    }
    fmpq_t scale;
    fmpq_init(scale);
    bool exact = (length == 1 || !fmpq_is_zero(first)) && rational_power(scale, first, r);
    fmpq_poly_one(series);
    if (exact && length > 1) {
        fmpq_poly_scalar_div_fmpq(series, a, first);
        fmpq_poly_log_series(series, series, length);
        fmpq_poly_scalar_mul_fmpq(series, series, r);
        fmpq_poly_exp_series(series, series, length);
    }
    fmpq_poly_scalar_mul_fmpq(series, series, scale);
    fmpq_clear(scale);
    return exact;
}

/* By Lindemann's theorem, each of these is rational at one rational point only. */
static bool exact_function(fmpq_poly_t series, node_kind kind, const fmpq_poly_t a,
                           const fmpq_t first, slong length) {
    static void (*const functions[])(fmpq_poly_t, const fmpq_poly_t, slong) = {
        [NODE_EXP] = fmpq_poly_exp_series,   [NODE_LOG] = fmpq_poly_log_series,
        [NODE_SIN] = fmpq_poly_sin_series,   [NODE_COS] = fmpq_poly_cos_series,
        [NODE_SINH] = fmpq_poly_sinh_series, [NODE_COSH] = fmpq_poly_cosh_series,
        [NODE_ATAN] = fmpq_poly_atan_series};
    if (kind == NODE_LOG ? !fmpq_is_one(first) : !fmpq_is_zero(first)) {
        return false;
    }
    functions[kind](series, a, length);
    return true;
}

bool node_exact_series(fmpq_poly_t series, const expression_node *node, const fmpq_poly_t left,
                       const fmpq_poly_t right, slong length) {
    fmpq_t first;
    fmpq_init(first);
    fmpq_poly_get_coeff_fmpq(first, right, 0);
    bool exact = true;
    switch (node->kind) {
    case NODE_ADD:
        fmpq_poly_add(series, left, right);
        break;
    case NODE_SUB:
        fmpq_poly_sub(series, left, right);
        break;
    case NODE_MUL:
        fmpq_poly_mullow(series, left, right, length);
        break;
    case NODE_DIV:
        exact = !fmpq_is_zero(first);
        if (exact) {
            fmpq_poly_div_series(series, left, right, length);
        }
        break;
    case NODE_POWER:
        exact = exact_power(series, left, first, node->exponent, length);
        break;
    case NODE_ABS:
        exact = length == 1 || !fmpq_is_zero(first);
        fmpq_poly_scalar_mul_si(series, left, fmpq_sgn(first));
        break;
    default:
        exact = exact_function(series, node->kind, left, first, length);
    }
    fmpq_clear(first);
    return exact && polynomial_bits(series) <= MOST_EXACT_BITS;
}

static void polynomial_series(fmpq_poly_t series, const fmpq_poly_t p, const fmpq_t x,
                              slong length) {
    fmpq_t value;
    fmpq_init(value);
    if (length == 1) {
        fmpq_poly_evaluate_fmpq(value, p, x);
        fmpq_poly_set_fmpq(series, value);
    } else {
        fmpq_one(value);
        polynomial_about(series, p, x, value);
        fmpq_poly_truncate(series, length);
    }
    fmpq_clear(value);
}

bool expression_exact_series(fmpq_poly_t series, const expression *self, const fmpq_t x,
                             slong length) {
    fmpq_poly_struct *values = allocate(self->count, sizeof *values);
    slong done = 0;
    bool exact = true;
    for (; exact && done < self->count; done++) {
        const expression_node *node = self->nodes + done;
        fmpq_poly_init(values + done);
        if (node->kind == NODE_POLYNOMIAL) {
            polynomial_series(values + done, node->polynomial, x, length);
        } else {
            exact =
                node->kind != NODE_PI && node_exact_series(values + done, node, values + node->left,
                                                           values + node->right, length);
        }
    }
    if (exact) {
        fmpq_poly_swap(series, values + done - 1);
    }
    for (slong i = 0; i < done; i++) {
        fmpq_poly_clear(values + i);
    }
    flint_free(values);
    return exact;
}

bool expression_exact(fmpq_t value, const expression *self, const fmpq_t x) {
    fmpq_poly_t series;
    fmpq_poly_init(series);
    bool exact = expression_exact_series(series, self, x, 1);
    fmpq_poly_get_coeff_fmpq(value, series, 0);
    fmpq_poly_clear(series);
    return exact;
}

static void ball_power(arb_t value, const arb_t base, const fmpq_t exponent, slong bits) {
    if (fmpz_is_one(fmpq_denref(exponent)) || arb_is_positive(base)) {
        arb_pow_fmpq(value, base, exponent, bits);
    } else if (arb_is_zero(base) && fmpq_sgn(exponent) > 0) {
        arb_zero(value);
    } else {
        arb_indeterminate(value);
    }
}

static void node_ball(arb_t value, const expression_node *node, const arb_t a, const arb_t b,
                      slong bits) {
    static void (*const operators[])(arb_t, const arb_t, const arb_t, slong) = {
        [NODE_ADD] = arb_add, [NODE_SUB] = arb_sub, [NODE_MUL] = arb_mul, [NODE_DIV] = arb_div};
    static void (*const functions[])(arb_t, const arb_t, slong) = {
        [NODE_EXP] = arb_exp,   [NODE_LOG] = arb_log,   [NODE_SIN] = arb_sin,  [NODE_COS] = arb_cos,
        [NODE_SINH] = arb_sinh, [NODE_COSH] = arb_cosh, [NODE_ATAN] = arb_atan};
    if (!arb_is_finite(a) || !arb_is_finite(b)) {
        arb_indeterminate(value); /* Arb would bound the sine of 1/0 */
    } else if (node->kind == NODE_POWER) {
        ball_power(value, a, node->exponent, bits);
    } else if (node->kind == NODE_ABS) {
        arb_abs(value, a);
    } else if (node->kind < NODE_POWER) {
        operators[node->kind](value, a, b, bits);
    } else {
        functions[node->kind](value, a, bits);
    }
}

void expression_ball(arb_t value, const expression *self, const fmpq_t x, slong bits) {
    arb_ptr values = _arb_vec_init(self->count);
    fmpq_t exact;
    fmpq_init(exact);
    for (slong i = 0; i < self->count; i++) {
        const expression_node *node = self->nodes + i;
        if (node->kind == NODE_POLYNOMIAL) {
            fmpq_poly_evaluate_fmpq(exact, node->polynomial, x);
            arb_set_fmpq(values + i, exact, bits);
        } else if (node->kind == NODE_PI) {
            arb_const_pi(values + i, bits);
        } else {
            node_ball(values + i, node, values + node->left, values + node->right, bits);
        }
    }
    arb_swap(value, values + self->count - 1);
    fmpq_clear(exact);
    _arb_vec_clear(values, self->count);
}
