/* One pass over the nodes computes each g as a series in t, with u = box + t. The first pass, at
 * u = 0, finds the valuations; later ones replay them. Cancelled zeros are divided out by shifting
 * the series. That is valid on a box too: if g has v zeros at 0, coefficient k of g/u^v at a point
 * is a mean of coefficient k + v of g over the segment from 0 to that point, and a box is convex.
 */
#include "tchebycheff/expansion.h"

#include "number/memory.h"
#include "tchebycheff/modulus.h"
#include "tchebycheff/sine_series.h"

enum { MOST_CANCELLED = 512, VALUATION_BITS = 60 };

typedef enum { STEP_DONE, STEP_NOT_REAL, STEP_SINGULAR, STEP_AGAIN } step_outcome;

typedef struct {
    const expansion *plan;
    expansion *learning; /* the plan again in the first pass, else NULL */
    acb_poly_struct *series;
    modulus *sizes; /* or NULL; only with a length of 1 */
    acb_poly_t u;
    acb_poly_t scratch[2];
    acb_t first;
    slong length;
    slong bits;
} pass;

static void times_power_of_u(acb_poly_t result, const acb_poly_t g, slong power, pass *p) {
    acb_poly_t factor;
    acb_poly_init(factor);
    acb_poly_pow_ui_trunc_binexp(factor, p->u, (ulong)power, p->length, p->bits);
    acb_poly_mullow(result, g, factor, p->length, p->bits);
    acb_poly_clear(factor);
}

static void polynomial_step(acb_poly_t g, const fmpq_poly_t local, pass *p) {
    slong root = p->plan->root;
    bool at_centre = acb_is_zero(p->u->coeffs) != 0;
    acb_poly_set_fmpq_poly(p->scratch[0], local, p->bits);
    slong degree = fmpq_poly_degree(local);
    if (at_centre) {
        for (slong j = FLINT_MIN(degree, (p->length - 1) / root); j >= 0; j--) {
            acb_poly_set_coeff_acb(g, j * root, p->scratch[0]->coeffs + j);
        }
        return;
    }
    acb_poly_pow_ui_trunc_binexp(p->scratch[1], p->u, (ulong)root, p->length, p->bits);
    for (slong j = degree; j >= 0; j--) {
        acb_poly_mullow(g, g, p->scratch[1], p->length, p->bits);
        acb_poly_get_coeff_acb(p->first, g, 0);
        acb_add(p->first, p->first, p->scratch[0]->coeffs + j, p->bits);
        acb_poly_set_coeff_acb(g, 0, p->first);
    }
}

/* Roots and logarithms are analytic in the right half-plane. */
static step_outcome require_positive(const acb_t value) {
    if (arb_is_positive(acb_realref(value))) {
        return STEP_DONE;
    }
    return arb_is_negative(acb_realref(value)) ? STEP_NOT_REAL : STEP_SINGULAR;
}

static step_outcome power_step(acb_poly_t g, const acb_poly_t base, const fmpq_t exponent,
                               pass *p) {
    if (!fmpz_is_one(fmpq_denref(exponent))) {
        step_outcome outcome = require_positive(p->first);
        if (outcome == STEP_DONE) {
            acb_set_fmpq(p->first, exponent, p->bits);
            acb_poly_pow_acb_series(g, base, p->first, p->length, p->bits);
        }
        return outcome;
    }
    if (fmpz_bits(fmpq_numref(exponent)) > VALUATION_BITS ||
        (fmpq_sgn(exponent) < 0 && acb_contains_zero(p->first))) {
        return STEP_SINGULAR;
    }
    if (fmpq_sgn(exponent) < 0) {
        acb_poly_inv_series(p->scratch[0], base, p->length, p->bits);
        base = p->scratch[0];
    }
    acb_poly_pow_ui_trunc_binexp(g, base, (ulong)labs(fmpz_get_si(fmpq_numref(exponent))),
                                 p->length, p->bits);
    return STEP_DONE;
}

static step_outcome function_step(acb_poly_t g, node_kind kind, const acb_poly_t operand,
                                  slong valuation, pass *p) {
    static void (*const functions[])(acb_poly_t, const acb_poly_t, slong, slong) = {
        [NODE_EXP] = acb_poly_exp_series,   [NODE_LOG] = acb_poly_log_series,
        [NODE_SIN] = sine_series,           [NODE_COS] = cosine_series,
        [NODE_SINH] = acb_poly_sinh_series, [NODE_COSH] = acb_poly_cosh_series,
        [NODE_ATAN] = acb_poly_atan_series};
    if (kind == NODE_LOG && require_positive(p->first) != STEP_DONE) {
        return require_positive(p->first);
    }
    if (valuation < 0 || (kind == NODE_LOG && valuation > 0)) {
        return STEP_SINGULAR;
    }
    times_power_of_u(p->scratch[0], operand, valuation, p);
    acb_poly_get_coeff_acb(p->first, p->scratch[0], 0);
    /* The cuts of atan run along the imaginary axis, from i and -i outwards. */
    if (kind == NODE_ATAN && arb_contains_zero(acb_realref(p->first))) {
        mag_t height;
        mag_init(height);
        arb_get_mag(height, acb_imagref(p->first));
        bool clear = mag_cmp_2exp_si(height, 0) < 0;
        mag_clear(height);
        if (!clear) {
            return STEP_SINGULAR;
        }
    }
    functions[kind](g, p->scratch[0], p->length, p->bits);
    return STEP_DONE;
}

static step_outcome series_step(slong i, pass *p) {
    const expression_node *node = p->plan->formula->nodes + i;
    const expanded_node *nodes = p->plan->nodes;
    acb_poly_struct *g = p->series + i;
    const acb_poly_struct *a = p->series + node->left;
    const acb_poly_struct *b = p->series + node->right;
    slong va = nodes[node->left].valuation;
    slong vb = nodes[node->right].valuation;
    acb_poly_get_coeff_acb(p->first, b, 0);
    switch (node->kind) {
    case NODE_POLYNOMIAL:
        polynomial_step(g, nodes[i].local, p);
        return STEP_DONE;
    case NODE_PI:
        acb_const_pi(p->first, p->bits);
        acb_poly_set_acb(g, p->first);
        return STEP_DONE;
    case NODE_ADD:
    case NODE_SUB:
        times_power_of_u(p->scratch[0], a, va - FLINT_MIN(va, vb), p);
        times_power_of_u(p->scratch[1], b, vb - FLINT_MIN(va, vb), p);
        (node->kind == NODE_ADD ? acb_poly_add : acb_poly_sub)(g, p->scratch[0], p->scratch[1],
                                                               p->bits);
        return STEP_DONE;
    case NODE_MUL:
        acb_poly_mullow(g, a, b, p->length, p->bits);
        return STEP_DONE;
    case NODE_DIV:
        if (acb_contains_zero(p->first)) {
            return STEP_SINGULAR;
        }
        acb_poly_div_series(g, a, b, p->length, p->bits);
        return STEP_DONE;
    case NODE_POWER:
        return power_step(g, a, node->exponent, p);
    case NODE_ABS:
        if (p->learning != NULL) {
            p->learning->nodes[i].sign = arf_sgn(arb_midref(acb_realref(p->first)));
        }
        (nodes[i].sign < 0 ? acb_poly_neg : acb_poly_set)(g, a);
        acb_poly_get_coeff_acb(p->first, g, 0);
        return require_positive(p->first) == STEP_DONE ? STEP_DONE : STEP_SINGULAR;
    default:
        return function_step(g, node->kind, a, va, p);
    }
}

/* A valuation that is no integer raises the root instead. */
static step_outcome learn_power(slong *valuation, const fmpq_t exponent, expansion *plan) {
    fmpq_t product;
    fmpq_init(product);
    fmpq_mul_si(product, exponent, *valuation);
    step_outcome outcome = STEP_SINGULAR;
    if (!fmpz_is_one(fmpq_denref(product))) {
        fmpz_mul_si(fmpq_denref(product), fmpq_denref(product), plan->root);
        if (fmpz_bits(fmpq_denref(product)) <= VALUATION_BITS) {
            plan->root = fmpz_get_si(fmpq_denref(product));
            outcome = STEP_AGAIN;
        }
    } else if (fmpz_bits(fmpq_numref(product)) <= VALUATION_BITS) {
        *valuation = fmpz_get_si(fmpq_numref(product));
        outcome = STEP_DONE;
    }
    fmpq_clear(product);
    return outcome;
}

static step_outcome learn_valuation(slong i, pass *p) {
    expansion *plan = p->learning;
    const expression_node *node = plan->formula->nodes + i;
    expanded_node *own = plan->nodes + i;
    slong va = plan->nodes[node->left].valuation;
    slong vb = plan->nodes[node->right].valuation;
    if (node->kind == NODE_ABS ||
        (node->kind == NODE_POWER && !fmpz_is_one(fmpq_denref(node->exponent)))) {
        plan->branches = plan->branches || va != 0;
    }
    switch (node->kind) {
    case NODE_POLYNOMIAL:
    case NODE_PI:
        return STEP_DONE;
    case NODE_MUL:
    case NODE_DIV:
        own->valuation = node->kind == NODE_MUL ? va + vb : va - vb;
        return STEP_DONE;
    case NODE_ABS:
    case NODE_POWER:
        own->valuation = va;
        return node->kind == NODE_ABS ? STEP_DONE
                                      : learn_power(&own->valuation, node->exponent, plan);
    default:
        break;
    }
    const acb_poly_struct *g = p->series + i;
    while (own->cancelled < g->length && acb_is_zero(g->coeffs + own->cancelled)) {
        own->cancelled++;
    }
    plan->cancelled += g->length == 0 ? p->length : own->cancelled;
    own->valuation = own->cancelled + (node->kind <= NODE_SUB ? FLINT_MIN(va, vb) : 0);
    return plan->cancelled < p->length ? STEP_DONE : STEP_AGAIN;
}

/* A quotient whose divisor is bounded away from 0 is analytic, whatever the rectangles say. */
static step_outcome bound_step(slong i, step_outcome outcome, pass *p) {
    const expression_node *node = p->plan->formula->nodes + i;
    modulus *size = p->sizes + i;
    mag_inf(size->high);
    if (!node_is_leaf(node) && ((node->kind >= NODE_MUL && node->kind <= NODE_POWER) ||
                                (p->plan->nodes[node->left].valuation == 0 &&
                                 p->plan->nodes[node->right].valuation == 0))) {
        acb_poly_get_coeff_acb(p->first, p->series + node->left, 0);
        modulus_of_node(size, node, p->sizes + node->left, p->sizes + node->right, p->first);
    }
    acb_poly_get_coeff_acb(p->first, p->series + i, 0);
    if (outcome == STEP_DONE && acb_is_finite(p->first)) {
        modulus_tighten(size, p->first);
    } else if (mag_is_finite(size->high)) {
        acb_zero(p->first);
        acb_add_error_mag(p->first, size->high);
        acb_poly_set_acb(p->series + i, p->first);
        outcome = STEP_DONE;
    }
    return outcome;
}

static step_outcome run_pass(acb_poly_t result, acb_ptr values, pass *p, const acb_t box) {
    slong count = p->plan->formula->count;
    p->series = allocate(count, sizeof *p->series);
    for (slong i = 0; i < count; i++) {
        acb_poly_init(p->series + i);
    }
    acb_poly_init(p->u);
    acb_poly_init(p->scratch[0]);
    acb_poly_init(p->scratch[1]);
    acb_init(p->first);
    acb_poly_set_coeff_si(p->u, 1, 1);
    acb_poly_set_coeff_acb(p->u, 0, box);
    step_outcome outcome = STEP_DONE;
    for (slong i = 0; outcome == STEP_DONE && i < count; i++) {
        acb_poly_struct *g = p->series + i;
        outcome = series_step(i, p);
        if (outcome == STEP_DONE && p->learning != NULL) {
            outcome = learn_valuation(i, p);
        }
        if (p->sizes != NULL) {
            outcome = bound_step(i, outcome, p);
        }
        acb_poly_shift_right(g, g, p->plan->nodes[i].cancelled);
        acb_poly_get_coeff_acb(p->first, g, 0);
        if (outcome == STEP_DONE && (!acb_is_finite(p->first) ||
                                     labs(p->plan->nodes[i].valuation) >> VALUATION_BITS != 0)) {
            outcome = STEP_SINGULAR;
        }
        if (values != NULL) {
            acb_set(values + i, p->first);
        }
    }
    acb_poly_swap(result, p->series + count - 1);
    for (slong i = 0; i < count; i++) {
        acb_poly_clear(p->series + i);
    }
    flint_free(p->series);
    acb_poly_clear(p->u);
    acb_poly_clear(p->scratch[0]);
    acb_poly_clear(p->scratch[1]);
    acb_clear(p->first);
    return outcome;
}

/* Forgets what a pass has learnt. zeros[i] is the order of polynomial i at the centre. */
static void restart(expansion *self, const slong *zeros) {
    self->cancelled = 0;
    for (slong i = 0; i < self->formula->count; i++) {
        self->nodes[i].cancelled = 0;
        self->nodes[i].valuation =
            FLINT_MIN(saturating_product(zeros[i], self->root), WORD(1) << VALUATION_BITS);
    }
}

expansion_outcome expansion_init(expansion *self, const expression *formula, const fmpq_t centre,
                                 const fmpq_t step, slong root, slong bits) {
    *self = (expansion){.formula = formula, .root = root};
    self->nodes = allocate(formula->count, sizeof *self->nodes);
    slong *zeros = allocate(formula->count, sizeof *zeros);
    for (slong i = 0; i < formula->count; i++) {
        fmpq_poly_struct *local = self->nodes[i].local;
        fmpq_poly_init(local);
        polynomial_about(local, formula->nodes[i].polynomial, centre, step);
        while (zeros[i] < local->length && fmpz_is_zero(local->coeffs + zeros[i])) {
            zeros[i]++;
        }
        fmpq_poly_shift_right(local, local, zeros[i]);
    }
    acb_poly_t series;
    acb_t zero;
    acb_poly_init(series);
    acb_init(zero);
    step_outcome outcome = STEP_AGAIN;
    for (slong length = 1; outcome == STEP_AGAIN && length <= MOST_CANCELLED;) {
        restart(self, zeros);
        pass p = {.plan = self, .learning = self, .length = length, .bits = bits};
        outcome = run_pass(series, NULL, &p, zero);
        length *= self->cancelled >= length ? 2 : 1;
    }
    self->valuation = self->nodes[formula->count - 1].valuation;
    acb_poly_clear(series);
    acb_clear(zero);
    flint_free(zeros);
    return outcome == STEP_DONE       ? EXPANDED
           : outcome == STEP_AGAIN    ? EXPANSION_FLAT
           : outcome == STEP_NOT_REAL ? EXPANSION_NOT_REAL
                                      : EXPANSION_SINGULAR;
}

void expansion_clear(expansion *self) {
    for (slong i = 0; self->nodes != NULL && i < self->formula->count; i++) {
        fmpq_poly_clear(self->nodes[i].local);
    }
    flint_free(self->nodes);
    self->nodes = NULL;
}

bool expansion_series(acb_poly_t series, acb_ptr values, const expansion *self, const acb_t box,
                      slong length, slong bits) {
    pass p = {.plan = self, .length = length + self->cancelled, .bits = bits};
    bool analytic = run_pass(series, values, &p, box) == STEP_DONE;
    acb_poly_truncate(series, length);
    return analytic;
}

void expansion_bound(mag_t bound, const expansion *self, slong radius, slong bits) {
    slong count = self->formula->count;
    modulus *sizes = allocate(count, sizeof *sizes); /* zeroed, as by mag_init */
    pass p = {.plan = self, .length = 1 + self->cancelled, .bits = bits};
    p.sizes = p.length == 1 ? sizes : NULL;
    acb_poly_t range;
    acb_t box;
    acb_poly_init(range);
    acb_init(box);
    mag_set_ui_2exp_si(bound, 1, radius);
    acb_add_error_mag(box, bound);
    mag_inf(bound);
    if (run_pass(range, NULL, &p, box) == STEP_DONE) {
        acb_poly_get_coeff_acb(box, range, 0);
        acb_get_mag(bound, box);
        mag_min(bound, bound, p.sizes != NULL ? sizes[count - 1].high : bound);
    }
    for (slong i = 0; i < count; i++) {
        mag_clear(sizes[i].low);
        mag_clear(sizes[i].high);
    }
    flint_free(sizes);
    acb_poly_clear(range);
    acb_clear(box);
}

bool expansion_taylor(arb_poly_t series, const expansion *self, slong length, slong bits) {
    acb_poly_t complex_series;
    acb_t zero;
    acb_poly_init(complex_series);
    acb_init(zero);
    bool analytic = expansion_series(complex_series, NULL, self, zero, length, bits);
    arb_poly_zero(series);
    for (slong j = complex_series->length - 1; j >= 0; j--) {
        arb_poly_set_coeff_arb(series, j, acb_realref(complex_series->coeffs + j));
    }
    acb_poly_clear(complex_series);
    acb_clear(zero);
    return analytic;
}

void split_point(fmpq_t middle, const fmpq_t a, const fmpq_t b) {
    fmpq *ends = rationals_new(2);
    fmpq_sub(middle, b, a);
    fmpq_div_2exp(middle, middle, 2);
    fmpq_add(ends, a, middle);
    fmpq_sub(ends + 1, b, middle);
    fmpq_simplest_between(middle, ends, ends + 1);
    rationals_free(ends, 2);
}
