#include "tchebycheff/closed_form.h"

#include "number/memory.h"

enum { MOST_TERMS = 128, MOST_FACTOR_BITS = 1 << 18 };

static void term_init(closed_term *term) {
    fmpq_init(term->factor);
    fmpq_init(term->power);
    fmpq_init(term->rate);
    fmpq_init(term->offset);
}

static void term_clear(closed_term *term) {
    fmpq_clear(term->factor);
    fmpq_clear(term->power);
    fmpq_clear(term->rate);
    fmpq_clear(term->offset);
}

static void term_set(closed_term *term, const closed_term *source) {
    fmpq_set(term->factor, source->factor);
    fmpq_set(term->power, source->power);
    fmpq_set(term->rate, source->rate);
    fmpq_set(term->offset, source->offset);
}

void closed_form_clear(closed_form *f) {
    for (slong i = 0; i < f->count; i++) {
        term_clear(f->terms + i);
    }
    flint_free(f->terms);
    *f = (closed_form){0};
}

static bool add_term(closed_form *f, const closed_term *term) {
    for (slong i = 0; i < f->count; i++) {
        closed_term *like = f->terms + i;
        if (fmpq_equal(like->power, term->power) && fmpq_equal(like->rate, term->rate) &&
            fmpq_equal(like->offset, term->offset)) {
            fmpq_add(like->factor, like->factor, term->factor);
            if (fmpq_is_zero(like->factor)) {
                term_clear(like);
                *like = f->terms[--f->count];
            }
            return true;
        }
    }
    if (!fmpq_is_zero(term->factor)) {
        f->terms = reserve(f->terms, &f->capacity, f->count + 1, sizeof *f->terms);
        term_init(f->terms + f->count);
        term_set(f->terms + f->count++, term);
    }
    return f->count <= MOST_TERMS && fmpq_height_bits(term->factor) <= MOST_FACTOR_BITS;
}

/* Adds sign * a * b, where NULL stands for 1. */
static bool add_product(closed_form *f, const closed_form *a, const closed_form *b, int sign) {
    closed_term term;
    term_init(&term);
    bool closed = true;
    for (slong i = 0; closed && i < a->count; i++) {
        for (slong j = 0; closed && j < (b != NULL ? b->count : 1); j++) {
            term_set(&term, a->terms + i);
            fmpq_mul_si(term.factor, term.factor, sign);
            if (b != NULL) {
                fmpq_mul(term.factor, term.factor, b->terms[j].factor);
                fmpq_add(term.power, term.power, b->terms[j].power);
                fmpq_add(term.rate, term.rate, b->terms[j].rate);
                fmpq_add(term.offset, term.offset, b->terms[j].offset);
            }
            closed = add_term(f, &term);
        }
    }
    term_clear(&term);
    return closed;
}

static bool is_small_natural(const fmpq_t x) {
    return fmpz_is_one(fmpq_denref(x)) && fmpq_sgn(x) >= 0 &&
           fmpz_cmp_si(fmpq_numref(x), MOST_TERMS) <= 0;
}

static bool add_polynomial(closed_form *f, const fmpq_poly_t p, const fmpq_t origin,
                           int direction) {
    closed_term term;
    fmpq_poly_t local;
    term_init(&term);
    fmpq_poly_init(local);
    fmpq_set_si(term.factor, direction, 1);
    polynomial_about(local, p, origin, term.factor);
    bool closed = true;
    for (slong j = 0; closed && j < local->length; j++) {
        fmpq_poly_get_coeff_fmpq(term.factor, local, j);
        fmpq_set_si(term.power, j, 1);
        closed = add_term(f, &term);
    }
    term_clear(&term);
    fmpq_poly_clear(local);
    return closed;
}

static bool set_power(closed_form *f, const closed_form *base, const fmpq_t exponent) {
    closed_term term;
    term_init(&term);
    bool closed = false;
    if (base->count == 1) {
        fmpq_mul(term.power, base->terms->power, exponent);
        fmpq_mul(term.rate, base->terms->rate, exponent);
        fmpq_mul(term.offset, base->terms->offset, exponent);
        closed = rational_power(term.factor, base->terms->factor, exponent) && add_term(f, &term);
    } else if (is_small_natural(exponent)) {
        fmpq_one(term.factor);
        closed = add_term(f, &term);
        for (slong times = fmpz_get_si(fmpq_numref(exponent)); closed && times > 0; times--) {
            closed_form lower = *f;
            *f = (closed_form){0};
            closed = add_product(f, &lower, base, 1);
            closed_form_clear(&lower);
        }
    }
    term_clear(&term);
    return closed;
}

static bool set_quotient(closed_form *f, const closed_form *a, const closed_form *b) {
    closed_form inverse = {0};
    bool closed = set_power(&inverse, b, &(fmpq){-1, 1}) && add_product(f, a, &inverse, 1);
    closed_form_clear(&inverse);
    return closed;
}

/* exp, sinh or cosh of a linear function. */
static bool set_exponential(closed_form *f, node_kind kind, const closed_form *argument) {
    closed_term term;
    term_init(&term);
    bool closed = true;
    for (slong i = 0; closed && i < argument->count; i++) {
        const closed_term *part = argument->terms + i;
        closed = fmpq_is_zero(part->rate) && fmpq_is_zero(part->offset) &&
                 (fmpq_is_zero(part->power) || fmpq_is_one(part->power));
        fmpq_set(fmpq_is_zero(part->power) ? term.offset : term.rate, part->factor);
    }
    fmpq_set_si(term.factor, 1, kind == NODE_EXP ? 1 : 2);
    closed = closed && add_term(f, &term);
    if (closed && kind != NODE_EXP) {
        fmpq_set_si(term.factor, kind == NODE_SINH ? -1 : 1, 2);
        fmpq_neg(term.rate, term.rate);
        fmpq_neg(term.offset, term.offset);
        closed = add_term(f, &term);
    }
    term_clear(&term);
    return closed;
}

static bool set_operation(closed_form *f, const expression_node *node, const closed_form *a,
                          const closed_form *b) {
    switch (node->kind) {
    case NODE_ADD:
    case NODE_SUB:
        return add_product(f, a, NULL, 1) &&
               add_product(f, b, NULL, node->kind == NODE_ADD ? 1 : -1);
    case NODE_MUL:
        return add_product(f, a, b, 1);
    case NODE_DIV:
        return set_quotient(f, a, b);
    case NODE_POWER:
        return set_power(f, a, node->exponent);
    case NODE_ABS:
        return a->count == 1 && add_product(f, a, NULL, fmpq_sgn(a->terms->factor));
    case NODE_EXP:
    case NODE_SINH:
    case NODE_COSH:
        return set_exponential(f, node->kind, a);
    default:
        return false;
    }
}

bool closed_form_of(closed_form *result, const expression *formula, const fmpq_t origin,
                    int direction) {
    closed_form *forms = allocate(formula->count, sizeof *forms);
    bool closed = true;
    for (slong i = 0; closed && i < formula->count; i++) {
        const expression_node *node = formula->nodes + i;
        closed = node->kind == NODE_POLYNOMIAL
                     ? add_polynomial(forms + i, node->polynomial, origin, direction)
                     : set_operation(forms + i, node, forms + node->left, forms + node->right);
    }
    *result = forms[formula->count - 1];
    for (slong i = 0; i < formula->count - 1; i++) {
        closed_form_clear(forms + i);
    }
    flint_free(forms);
    return closed;
}

/* Adds the antiderivative in t, by parts if there is an exponential. Spends the term. */
static bool add_antiderivative(closed_form *f, closed_term *term) {
    if (fmpq_is_zero(term->rate)) {
        fmpq_add_si(term->power, term->power, 1);
        if (fmpq_is_zero(term->power)) {
            return false; /* a logarithm */
        }
        fmpq_div(term->factor, term->factor, term->power);
        return add_term(f, term);
    }
    bool closed = is_small_natural(term->power);
    while (closed && !fmpq_is_zero(term->factor)) {
        fmpq_div(term->factor, term->factor, term->rate);
        closed = add_term(f, term);
        fmpq_mul(term->factor, term->factor, term->power);
        fmpq_neg(term->factor, term->factor);
        fmpq_sub_si(term->power, term->power, 1);
    }
    return closed;
}

bool closed_form_integral(closed_form *result, const closed_form *a, const closed_form *b,
                          int direction) {
    closed_form integrand = {0};
    bool closed = add_product(&integrand, a, b, direction);
    for (slong i = 0; closed && i < integrand.count; i++) {
        closed = add_antiderivative(result, integrand.terms + i);
    }
    closed_form_clear(&integrand);
    return closed;
}

bool node_singular_point(fmpq_t c, const expression *formula, slong node) {
    node_kind kind = formula->nodes[node].kind;
    const fmpq_poly_struct *p = formula->nodes[formula->nodes[node].right].polynomial;
    slong degree = fmpq_poly_degree(p);
    if ((kind != NODE_DIV && kind != NODE_POWER && kind != NODE_ABS) || degree < 1) {
        return false;
    }
    fmpq_poly_t local;
    fmpq_poly_init(local);
    fmpq_set_fmpz_frac(c, p->coeffs + degree - 1, p->coeffs + degree);
    fmpq_mul(c, c, &(fmpq){-1, degree}); /* the mean of the roots */
    polynomial_about(local, p, c, &(fmpq){1, 1});
    bool single = _fmpz_vec_is_zero(local->coeffs, degree) != 0;
    fmpq_poly_clear(local);
    return single;
}

static void exponent_at(fmpq_t exponent, const closed_term *term, const fmpq_t t) {
    fmpq_set(exponent, term->offset);
    fmpq_addmul(exponent, term->rate, t);
}

bool closed_term_exact(fmpq_t value, const closed_term *term, const fmpq_t t) {
    exponent_at(value, term, t);
    bool exact = fmpq_is_zero(value) && rational_power(value, t, term->power);
    fmpq_mul(value, value, term->factor);
    return exact;
}

void closed_term_ball(arb_t value, const closed_term *term, const fmpq_t t, slong bits) {
    fmpq_t exponent;
    arb_t part;
    fmpq_init(exponent);
    arb_init(part);
    exponent_at(exponent, term, t);
    arb_set_fmpq(part, exponent, bits + (slong)fmpz_bits(fmpq_numref(exponent)));
    arb_exp(value, part, bits);
    arb_set_fmpq(part, term->factor, bits);
    arb_mul(value, value, part, bits);
    if (fmpq_is_zero(t) && fmpq_sgn(term->power) > 0) {
        arb_zero(value);
    } else if (!fmpq_is_zero(term->power)) {
        arb_set_fmpq(part, t, bits);
        arb_pow_fmpq(part, part, term->power, bits);
        arb_mul(value, value, part, bits);
    }
    fmpq_clear(exponent);
    arb_clear(part);
}
