/* Halves the interval until, on each part, an expansion from one end shows g analytic and not
 * negative. An analytic function that is not 0 throughout has isolated zeros. */
#include "tchebycheff/positivity.h"

#include <flint/fmpz_poly_factor.h>

#include "number/memory.h"
#include "number/print.h"
#include "tchebycheff/expansion.h"

enum { BASE_BITS = 128, TAYLOR_ORDER = 8, NO_SIGN = 0, WORK_OF_NODE = 1500 };

typedef enum { PROVED, SIGN_OPEN, BOUND_OPEN } finding;

typedef struct {
    const expression *formula;
    const fmpq *end;
    const limits *bounds;
    slong work;
    kn_error *error;
} survey;

/* Descartes' rule on (0, 1). */
static bool has_no_root(const fmpz_poly_t p) {
    fmpz_poly_t moved;
    fmpz_poly_init(moved);
    fmpz_poly_reverse(moved, p, p->length);
    fmpz_poly_taylor_shift(moved, moved, &(fmpz){1});
    bool none = true;
    for (slong j = 0; j < moved->length; j++) {
        none = none && fmpz_sgn(moved->coeffs + j) != -fmpz_sgn(p->coeffs);
    }
    fmpz_poly_clear(moved);
    return none;
}

/* On [0, 1], for a polynomial that is not 0 at 0: only roots of odd order change the sign. */
static int polynomial_sign(const fmpq_poly_t local) {
    if (fmpq_poly_is_zero(local)) {
        return 1;
    }
    fmpz_poly_t p;
    fmpz_poly_init(p);
    fmpq_poly_get_numerator(p, local);
    bool keeps = has_no_root(p);
    if (!keeps) {
        fmpz_poly_factor_t factors;
        fmpz_poly_factor_init(factors);
        fmpz_poly_factor_squarefree(factors, p);
        keeps = true;
        for (slong f = 0; keeps && f < factors->num; f++) {
            keeps = factors->exp[f] % 2 == 0 || has_no_root(factors->p + f);
        }
        fmpz_poly_factor_clear(factors);
    }
    fmpz_poly_clear(p);
    return keeps ? fmpz_sgn(local->coeffs) : NO_SIGN;
}

/* A bound on |node| that holds for all x, or -1: that of constants, sines and their products. */
static void amplitude(fmpq_t bound, const expression_node *node, const fmpq *bounds) {
    const fmpq *a = bounds + node->left;
    const fmpq *b = bounds + node->right;
    bool known = !node_is_leaf(node) && fmpq_sgn(a) >= 0 && fmpq_sgn(b) >= 0 &&
                 fmpq_height_bits(a) + fmpq_height_bits(b) < 4096;
    if (node->kind == NODE_POLYNOMIAL && fmpq_poly_degree(node->polynomial) <= 0) {
        fmpq_poly_get_coeff_fmpq(bound, node->polynomial, 0);
        fmpq_abs(bound, bound);
    } else if (node->kind == NODE_SIN || node->kind == NODE_COS ||
               (node->kind == NODE_POWER && fmpq_is_one(a) && fmpq_sgn(node->exponent) > 0)) {
        fmpq_one(bound);
    } else if (known && node->kind <= NODE_MUL) {
        (node->kind == NODE_MUL ? fmpq_mul : fmpq_add)(bound, a, b);
    } else {
        fmpq_set_si(bound, -1, 1);
    }
}

/* Whether node i is a constant at least as large as node j, as in 1 + cos(x). */
static bool dominates(const expression *formula, const fmpq *bounds, slong i, slong j) {
    return formula->nodes[i].kind == NODE_POLYNOMIAL && fmpq_sgn(bounds + j) >= 0 &&
           fmpq_cmp(bounds + i, bounds + j) >= 0;
}

/* 1 if a node cannot be negative and -1 if it cannot be positive, from its form alone. This decides
 * zeros at irrational points, which no enclosure can. */
static int sign_by_form(const expansion *plan, slong i, const int *signs, const fmpq *bounds) {
    const expression_node *node = plan->formula->nodes + i;
    int a = signs[node->left];
    int b = node->kind == NODE_SUB ? -signs[node->right] : signs[node->right];
    switch (node->kind) {
    case NODE_POLYNOMIAL:
        return polynomial_sign(plan->nodes[i].local);
    case NODE_ADD:
    case NODE_SUB:
        if (a == b || dominates(plan->formula, bounds, node->left, node->right)) {
            return a;
        }
        return dominates(plan->formula, bounds, node->right, node->left) ? b : NO_SIGN;
    case NODE_MUL:
    case NODE_DIV:
        return a * b;
    case NODE_POWER:
        return fmpz_is_one(fmpq_denref(node->exponent)) && fmpz_is_odd(fmpq_numref(node->exponent))
                   ? a
                   : 1;
    case NODE_SINH:
    case NODE_ATAN:
        return a;
    case NODE_LOG:
    case NODE_SIN:
    case NODE_COS:
        return NO_SIGN;
    default:
        return 1;
    }
}

static bool is_nonnegative(const expansion *plan, acb_srcptr values) {
    slong count = plan->formula->count;
    int *signs = allocate(count, sizeof *signs);
    fmpq *bounds = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        const arb_struct *range = acb_realref(values + i);
        amplitude(bounds + i, plan->formula->nodes + i, bounds);
        signs[i] = arb_contains_zero(range) ? sign_by_form(plan, i, signs, bounds)
                                            : arf_sgn(arb_midref(range));
    }
    bool nonnegative = signs[count - 1] > 0;
    flint_free(signs);
    rationals_free(bounds, count);
    return nonnegative;
}

/* Taylor's theorem with Lagrange's remainder: on [0, 1], g is at least g(0) plus those of its next
 * coefficients that are negative, the last of them taken over the whole interval. */
static bool is_positive_by_taylor(const expansion *plan, const acb_t unit, slong bits) {
    arb_poly_t series;
    acb_poly_t ranges;
    arb_t least;
    arb_t term;
    arb_t zero;
    arb_poly_init(series);
    acb_poly_init(ranges);
    arb_init(least);
    arb_init(term);
    arb_init(zero);
    bool positive = expansion_taylor(series, plan, TAYLOR_ORDER, bits) &&
                    expansion_series(ranges, NULL, plan, unit, TAYLOR_ORDER + 1, bits);
    if (ranges->length > TAYLOR_ORDER) {
        arb_poly_set_coeff_arb(series, TAYLOR_ORDER, acb_realref(ranges->coeffs + TAYLOR_ORDER));
    }
    arb_poly_get_coeff_arb(least, series, 0);
    for (slong j = 1; j < series->length; j++) {
        arb_min(term, series->coeffs + j, zero, bits);
        arb_add(least, least, term, bits);
    }
    positive = positive && arb_is_positive(least);
    arb_poly_clear(series);
    acb_poly_clear(ranges);
    arb_clear(least);
    arb_clear(term);
    arb_clear(zero);
    return positive;
}

/* The sign at centre + fraction * step, if that is certain. */
static int sign_at(const expression *formula, const fmpq_t centre, const fmpq_t step, slong top,
                   ulong bottom, slong bits) {
    fmpq_t x;
    arb_t value;
    fmpq_init(x);
    arb_init(value);
    fmpq_set_si(x, top, bottom);
    fmpq_mul(x, x, step);
    fmpq_add(x, x, centre);
    expression_ball(value, formula, x, bits);
    int sign = arb_is_positive(value) ? 1 : arb_is_negative(value) ? -1 : NO_SIGN;
    fmpq_clear(x);
    arb_clear(value);
    return sign;
}

static finding judge(const expansion *plan, const fmpq_t centre, const fmpq_t step, slong bits) {
    slong count = plan->formula->count;
    acb_ptr values = _acb_vec_init(count);
    acb_poly_t series;
    acb_t unit;
    acb_poly_init(series);
    acb_init(unit);
    arb_set_d(acb_realref(unit), 0.5);
    mag_set_ui_2exp_si(arb_radref(acb_realref(unit)), 1, -1);
    finding found = BOUND_OPEN;
    if (expansion_series(series, values, plan, unit, 1, bits)) {
        bool proved = (is_nonnegative(plan, values) &&
                       sign_at(plan->formula, centre, step, 34, 89, bits) > 0) ||
                      is_positive_by_taylor(plan, unit, bits);
        found = proved ? PROVED : SIGN_OPEN;
    }
    _acb_vec_clear(values, count);
    acb_poly_clear(series);
    acb_clear(unit);
    return found;
}

static bool starts_negative(const expansion *plan, slong bits) {
    arb_poly_t series;
    arb_poly_init(series);
    bool negative = expansion_taylor(series, plan, 1, bits) && series->length > 0 &&
                    arb_is_negative(series->coeffs);
    arb_poly_clear(series);
    return negative;
}

/* Looks at the interval from one of its ends. Faults of sign are reported from the left only, so
 * that the place named is the first. */
static kn_status look_from(finding *found, survey *s, const fmpq_t centre, const fmpq_t other,
                           slong bits) {
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, other, centre);
    bool forwards = fmpq_sgn(step) > 0;
    expansion plan;
    expansion_outcome outcome = expansion_init(&plan, s->formula, centre, step, 1, bits);
    kn_status status = KN_OK;
    if (outcome == EXPANSION_NOT_REAL && forwards) {
        status = FAIL(s->error, KN_INVALID,
                      "is not real just after x = %s: it takes a root or a logarithm of a negative "
                      "number",
                      excerpt_of_rational(centre).text);
    } else if (outcome == EXPANSION_FLAT) {
        status = FAIL(s->error, KN_UNDECIDED,
                      "has a part that seems to be 0 all around x = %s; leave that out",
                      excerpt_of_rational(centre).text);
    } else if (outcome == EXPANDED && plan.valuation <= -plan.root) {
        fmpq_set_si(step, plan.valuation, (ulong)plan.root);
        status = FAIL(s->error, KN_INVALID,
                      "has an integral that diverges at x = %s, where it grows as the power %s",
                      excerpt_of_rational(centre).text, excerpt_of_rational(step).text);
    } else if (outcome == EXPANDED && forwards && starts_negative(&plan, bits)) {
        status = FAIL(s->error, KN_INVALID, "is negative just after x = %s",
                      excerpt_of_rational(centre).text);
    } else if (outcome == EXPANDED) {
        finding judged = judge(&plan, centre, step, bits);
        *found = FLINT_MIN(*found, judged);
    }
    s->work += WORK_OF_NODE * plan.cancelled * s->formula->count;
    expansion_clear(&plan);
    fmpq_clear(step);
    return status;
}

static kn_status give_up(survey *s, finding found, const fmpq_t a, const fmpq_t b, slong bits) {
    double place = round_binary(a, FORMAT_F64);
    if (found == BOUND_OPEN) {
        return FAIL(s->error, KN_INVALID,
                    "has no bound near x = %.12g: there it is undefined, or its integral diverges, "
                    "or its singularity is not a power of x - c with a rational c",
                    place);
    }
    fmpq_t step;
    fmpq_init(step);
    fmpq_sub(step, b, a);
    bool changes = sign_at(s->formula, b, step, 0, 1, bits) < 0;
    fmpq_add(step, step, b);
    changes =
        changes || (fmpq_cmp(step, s->end) <= 0 && sign_at(s->formula, step, step, 0, 1, bits) < 0);
    fmpq_clear(step);
    if (changes) {
        return FAIL(s->error, KN_INVALID, "changes sign near x = %.12g", place);
    }
    return FAIL(s->error, KN_UNDECIDED,
                "is too close to 0 near x = %.12g to prove its sign; if it touches 0 there, write "
                "it as a square",
                place);
}

/* As far as a message shows. */
static bool is_one_place(const fmpq_t a, const fmpq_t b) {
    fmpq_t gap;
    fmpq_init(gap);
    fmpq_sub(gap, b, a);
    fmpq_mul_si(gap, gap, fmpq_sgn(a) * WORD(100000000000000));
    bool close = fmpq_cmp(gap, a) * fmpq_sgn(a) < 0;
    fmpq_clear(gap);
    return close;
}

static kn_status survey_interval(survey *s, const fmpq_t a, const fmpq_t b, slong depth) {
    slong bits = BASE_BITS + 4 * depth + (slong)(fmpq_height_bits(a) + fmpq_height_bits(b));
    for (slong i = 0; i < s->formula->count; i++) {
        slong length = s->formula->nodes[i].polynomial->length;
        s->work += (WORK_OF_NODE + length * length * length / 8) * (1 + bits / 512);
    }
    if (s->work > limit_of(s->bounds, LIMIT_WORK)) {
        (void)limit_check(s->bounds, LIMIT_WORK, WORD_MAX, "the work", s->error);
        return FAIL_AT(s->error, KN_LIMIT, "could not be certified beyond x = %.12g",
                       round_binary(a, FORMAT_F64));
    }
    finding found = BOUND_OPEN;
    TRY(look_from(&found, s, a, b, bits));
    TRY(found != PROVED ? look_from(&found, s, b, a, bits) : KN_OK);
    if (found == PROVED) {
        return KN_OK;
    }
    if (depth == MOST_HALVINGS ||
        (is_one_place(a, b) && found == SIGN_OPEN && sign_at(s->formula, b, b, 0, 1, bits) < 0)) {
        return give_up(s, found, a, b, bits);
    }
    fmpq_t middle;
    fmpq_init(middle);
    split_point(middle, a, b);
    kn_status status = survey_interval(s, a, middle, depth + 1);
    if (status == KN_OK) {
        status = survey_interval(s, middle, b, depth + 1);
    }
    fmpq_clear(middle);
    return status;
}

kn_status certify_positive(const expression *formula, const fmpq_t a, const fmpq_t b,
                           const limits *bounds, kn_error *error) {
    const fmpq_poly_struct *polynomial = expression_polynomial(formula);
    if (polynomial != NULL && fmpq_poly_is_zero(polynomial)) {
        return FAIL(error, KN_INVALID, "is 0 from x = %s to %s, but may have isolated zeros only",
                    excerpt_of_rational(a).text, excerpt_of_rational(b).text);
    }
    if (polynomial != NULL && polynomial->length == 1 && fmpz_sgn(polynomial->coeffs) > 0) {
        return KN_OK;
    }
    survey s = {.formula = formula, .end = b, .bounds = bounds, .error = error};
    return survey_interval(&s, a, b, 0);
}
