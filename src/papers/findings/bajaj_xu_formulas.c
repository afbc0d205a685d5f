/* The formulas of Bajaj and Xu's section "Standard NURB Representation", as printed, against the
 * library's change of basis and its splitting. */
#include "papers/split_examples.h"
#include "positive/reach.h"

enum { CASES = 60, MOST_DEGREE = 6 };

static const arith EXACT = {.kind = ARITH_EXACT};
static const fmpq ZERO = {0, 1};
static const fmpq ONE = {1, 1};

typedef struct {
    tally powers, conversion, b_splines, subdivision, q, below_root, same_curve, hull;
} identities;

/* C(n, j) t^j (1 - t)^(n - j); 0 for j > n. */
static void bernstein(fmpq_t value, slong j, slong n, const fmpq_t t) {
    fmpq_one(value);
    fmpz_bin_uiui(fmpq_numref(value), (ulong)n, (ulong)j);
    fmpq_t rest;
    fmpq_init(rest);
    fmpq_sub(rest, &ONE, t);
    for (slong k = 0; k < n; k++) {
        fmpq_mul(value, value, k < j ? t : rest);
    }
    fmpq_clear(rest);
}

/* The sum of w_j B(j, n) at t. */
static void bezier(fmpq_t sum, const fmpq *w, slong n, const fmpq_t t) {
    fmpq_t term;
    fmpq_init(term);
    fmpq_zero(sum);
    for (slong j = 0; j <= n; j++) {
        bernstein(term, j, n, t);
        fmpq_addmul(sum, term, w + j);
    }
    fmpq_clear(term);
}

/* C(j, i)/C(n, i), the coefficient of B(j, n) in t^i. */
static void share_of_power(fmpq_t share, slong i, slong j, slong n) {
    fmpz_bin_uiui(fmpq_numref(share), (ulong)j, (ulong)i);
    fmpz_bin_uiui(fmpq_denref(share), (ulong)n, (ulong)i);
    fmpq_canonicalise(share);
}

static void try_conversion(identities *found, const fmpq_poly_t p, const fmpq *w, const fmpq_t t) {
    slong n = fmpq_poly_degree(p);
    fmpq *shares = rationals_new(n + 1);
    fmpq *value = rationals_new(3);
    for (slong i = 0; i <= n; i++) {
        fmpq_set(value + 2, w + i);
        for (slong j = 0; j <= n; j++) {
            share_of_power(shares + j, i, j, n);
            share_of_power(value, j, i, n);
            fmpq_poly_get_coeff_fmpq(value + 1, p, j);
            fmpq_submul(value + 2, value, value + 1);
        }
        tally_add(&found->conversion, fmpq_is_zero(value + 2));
        bezier(value, shares, n, t);
        fmpq_pow_si(value + 1, t, i);
        tally_add(&found->powers, fmpq_equal(value, value + 1));
    }
    rationals_free(value, 3);
    rationals_free(shares, n + 1);
}

/* With n knots at each end, the outermost two do not count. */
static void try_b_splines(identities *found, reproduction *r, slong n, const fmpq_t t) {
    text knots = {0};
    text_add(&knots, "-1");
    for (slong i = 0; i < 2 * n; i++) {
        text_add(&knots, i < n ? " 0" : " 1");
    }
    text_add(&knots, " 3");
    paper_example e;
    example_init(&e, r, n, text_string(&knots), NULL, NULL, "0");
    fmpq_set(e.x, t);
    fmpq *value = rationals_new(2);
    for (slong j = 0; j <= n; j++) {
        example_basis(value, &e, "cox-de-boor", j);
        bernstein(value + 1, j, n, t);
        tally_add(&found->b_splines, fmpq_equal(value, value + 1));
    }
    rationals_free(value, 2);
    example_clear(&e);
    text_free(&knots);
}

/* c is t times a number just below the least root of the q_j. */
static void try_subdivision(identities *found, const fmpq_poly_t p, const fmpq *w, const fmpq_t t) {
    slong n = fmpq_poly_degree(p);
    fmpz_poly_t polynomial;
    fmpz_poly_init(polynomial);
    fmpq_poly_get_numerator(polynomial, p);
    fmpq *c = rationals_new(4);
    fmpq *value = c + 1;
    fmpq *ct = c + 3;
    if (reach(c, value, &(denominator){polynomial, n, &ZERO, &ONE, NULL}, &ZERO, &ONE, 8)) {
        fmpq_one(c);
    }
    fmpq_mul(c, c, t);
    fmpq_mul(ct, c, t);
    rational_function part = function_of(p);
    power_to_bernstein_exact(part.coefficients, n, 1, &ZERO, c, &EXACT);
    fmpq *shares = rationals_new(n + 1);
    for (slong i = 0; i <= n; i++) {
        for (slong j = 0; j <= n; j++) {
            bernstein(shares + j, i, j, c);
        }
        bezier(value, shares, n, t);
        bernstein(value + 1, i, n, ct);
        tally_add(&found->subdivision, fmpq_equal(value, value + 1));
        bezier(value, w, i, c);
        bezier(value + 1, w, i, &ZERO);
        tally_add(&found->q, fmpq_equal(value, part.coefficients + i) && fmpq_equal(value + 1, w));
        tally_add(&found->below_root, fmpq_sgn(value) > 0);
    }
    rationals_free(shares, n + 1);
    rational_function_clear(&part);
    rationals_free(c, 4);
    fmpz_poly_clear(polynomial);
}

/* The curve 1/P, before and after it is split. */
static void try_curve(identities *found, reproduction *r, const fmpq_poly_t p, const fmpq_t t) {
    slong n = fmpq_poly_degree(p);
    rational_function f = rational_function_new(n, 1);
    fmpq_one(f.interval + 1);
    fmpq_one(f.coefficients);
    for (slong k = 0; k <= n; k++) {
        fmpq_poly_get_coeff_fmpq(f.coefficients + 2 * k + 1, p, k);
    }
    split_trial run = {0};
    fmpq *value = rationals_new(2);
    if (paper_ok(r, rational_function_spline(&run.curve, &f, NULL, &r->error)) &&
        paper_ok(r, split_curve(&run.split, run.curve, &(split_request){.method = SPLIT_PAPER},
                                &r->error))) {
        paper_example e = {r, run.split.spline, {*t}};
        example_value(value, &e, "de-boor");
        fmpq_poly_evaluate_fmpq(value + 1, p, t);
        fmpq_mul(value + 1, value + 1, value);
        tally_add(&found->same_curve, fmpq_is_one(value + 1));
        bool above = false;
        bool below = false;
        for (slong i = example_span(&e) - n; i <= example_span(&e); i++) {
            above = above || fmpq_cmp(value, e.curve->points + i) >= 0;
            below = below || fmpq_cmp(value, e.curve->points + i) <= 0;
        }
        tally_add(&found->hull, above && below);
    }
    rationals_free(value, 2);
    split_trial_clear(&run);
    rational_function_clear(&f);
}

static void reproduce(reproduction *r) {
    identities found = {0};
    fmpq_poly_t p;
    fmpq_t t;
    fmpq_poly_init(p);
    fmpq_init(t);
    for (slong index = 0; index < CASES; index++) {
        generator source = paper_random(r, 93039, index);
        random_denominator(p, &source, MOST_DEGREE);
        fmpq_set_si(t, random_integer(&source, 1, 16), 17);
        rational_function f = function_of(p);
        power_to_bernstein_exact(f.coefficients, f.degree, 1, &ZERO, &ONE, &EXACT);
        try_conversion(&found, p, f.coefficients, t);
        try_b_splines(&found, r, f.degree, t);
        try_subdivision(&found, p, f.coefficients, t);
        try_curve(&found, r, p, t);
        rational_function_clear(&f);
    }
    r->place = "Introduction";
    paper_identity(r, found.same_curve, "the split curve is the same");
    paper_identity(r, found.hull, "and lies in the convex hull of its piece's points");
    r->place = "first step";
    paper_identity(r, found.powers, "the sum for t^i");
    paper_identity(r, found.conversion, "the b'(i) are the Bernstein coefficients");
    r->place = "second step";
    paper_identity(r, found.b_splines, "n knots at each end make the B-splines the B(j, n)");
    paper_identity(r, found.subdivision, "the subdivision formula");
    paper_identity(r, found.q, "the q_j(c) are the coefficients on [0, c], and q_j(0) = w_0");
    paper_identity(r, found.below_root, "a c below their least root makes them positive");
    fmpq_clear(t);
    fmpq_poly_clear(p);
}

const paper_part bajaj_xu_formulas_parts[] = {{"bajaj-xu", NULL, reproduce}, {0}};
