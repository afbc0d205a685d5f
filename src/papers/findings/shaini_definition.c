/* Shaini, Rexhepi and Rufati's sections 1 and 2, and Theorem 2: divided differences, and the
 * B-splines that they define. */
#include "operation/pieces.h"
#include "papers/paper_tools.h"

enum { SPACE_CASES = 40 };

/* f[s_0 .. s_m] by (1) and (2), for the polynomial f where s > cut and 0 elsewhere; `cut` may be
 * NULL. The nodes do not decrease. */
static void divided_difference(fmpq_t result, const fmpq_poly_t f, const fmpq *cut, const fmpq *s,
                               slong m) {
    fmpq *table = rationals_new(m + 1);
    fmpq_poly_t scaled; /* f^(order)/order! */
    fmpq_poly_init(scaled);
    fmpq_poly_set(scaled, f);
    for (slong order = 0; order <= m; order++) {
        for (slong i = 0; i + order <= m; i++) {
            fmpq_sub(result, s + i + order, s + i);
            if (!fmpq_is_zero(result)) {
                fmpq_sub(table + i, table + i + 1, table + i);
                fmpq_div(table + i, table + i, result);
            } else if (cut == NULL || fmpq_cmp(s + i, cut) > 0) {
                fmpq_poly_evaluate_fmpq(table + i, scaled, s + i);
            }
        }
        fmpq_poly_derivative(scaled, scaled);
        fmpq_poly_scalar_div_si(scaled, scaled, order + 1);
    }
    fmpq_set(result, table);
    fmpq_poly_clear(scaled);
    rationals_free(table, m + 1);
}

/* (s - root)^power */
static void linear_power(fmpq_poly_t f, const fmpq *root, slong power) {
    fmpq_poly_set_fmpq(f, root);
    fmpq_poly_neg(f, f);
    fmpq_poly_set_coeff_si(f, 1, 1);
    fmpq_poly_pow(f, f, (ulong)power);
}

/* Theorem 2, where h, and so the product, may be cut off. */
static bool leibniz_holds(const fmpq_poly_t g, const fmpq_poly_t h, const fmpq *cut, const fmpq *s,
                          slong m) {
    fmpq_poly_t f;
    fmpq_poly_init(f);
    fmpq_poly_mul(f, g, h);
    fmpq *rest = rationals_new(3);
    divided_difference(rest, f, cut, s, m);
    for (slong j = 0; j <= m; j++) {
        divided_difference(rest + 1, g, NULL, s, j);
        divided_difference(rest + 2, h, cut, s + j, m - j);
        fmpq_submul(rest, rest + 1, rest + 2);
    }
    bool holds = fmpq_is_zero(rest);
    rationals_free(rest, 3);
    fmpq_poly_clear(f);
    return holds;
}

/* The interpolant on the nodes is f modulo their product, and its coefficient of s^m is f[...]. */
static bool leads_the_interpolant(const fmpq_poly_t f, const fmpq *s, slong m) {
    fmpq_poly_struct *nodes = polynomials_new(2);
    fmpq_poly_one(nodes);
    for (slong j = 0; j <= m; j++) {
        linear_power(nodes + 1, s + j, 1);
        fmpq_poly_mul(nodes, nodes, nodes + 1);
    }
    fmpq_poly_rem(nodes + 1, f, nodes);
    fmpq *value = rationals_new(2);
    fmpq_poly_get_coeff_fmpq(value, nodes + 1, m);
    divided_difference(value + 1, f, NULL, s, m);
    bool holds = fmpq_equal(value, value + 1);
    rationals_free(value, 2);
    polynomials_free(nodes, 2);
    return holds;
}

typedef struct {
    tally space, differences, leibniz, leibniz_cut, first_form;
    tally order_1, order_2, order_3, vanishes, zero, factors;
} identities;

static void try_differences(identities *found, const paper_example *e, slong index) {
    generator source = paper_random(e->r, 2, index);
    slong k = e->curve->axis[0].degree + 1;
    slong i = example_span(e) - random_integer(&source, 0, k - 1);
    const fmpq *s = e->curve->axis[0].knots + i;
    fmpq_poly_struct *g = polynomials_new(2);
    fmpq_poly_struct *h = g + 1;
    for (slong power = 0; power <= k + 2; power++) {
        fmpq_poly_set_coeff_si(g, power, random_integer(&source, -9, 9));
        fmpq_poly_set_coeff_si(h, power, random_integer(&source, -9, 9));
    }
    tally_add(&found->differences, leads_the_interpolant(g, s, k));
    tally_add(&found->leibniz, leibniz_holds(g, h, NULL, s, k));
    linear_power(g, e->x, 1);
    linear_power(h, e->x, k - 2);
    tally_add(&found->leibniz_cut, leibniz_holds(g, h, e->x, s, k));
    fmpq *value = rationals_new(2);
    linear_power(h, e->x, k - 1);
    divided_difference(value, h, e->x, s, k);
    fmpq_sub(value + 1, s + k, s);
    fmpq_mul(value, value, value + 1);
    example_b_spline(value + 1, e, i, k);
    tally_add(&found->first_form, fmpq_equal(value, value + 1));
    rationals_free(value, 2);
    polynomials_free(g, 2);
}

/* The right side of (7) on the span l, with or without the factor that it lacks. */
static void equation_7(fmpq_t value, const paper_example *e, slong i, bool corrected) {
    slong piece = example_span(e) - i;
    fmpq *rho = rationals_new(2);
    fmpq_zero(value);
    if (piece == 0 || piece == 1) {
        example_ratio(value, e, i, i + 2);
        example_ratio(rho, e, i + 2 * piece, i + 1);
        fmpq_mul(value, value, rho);
    }
    if (piece == 1 || piece == 2) { /* 1 - rho is the ratio from the other end */
        example_ratio(rho, e, i + 3, i + 1);
        example_ratio(rho + 1, e, piece == 1 ? i + 1 : i + 3, i + 2);
        if (piece == 1 && !corrected) {
            fmpq_one(rho + 1);
        }
        fmpq_addmul(value, rho, rho + 1);
    }
    rationals_free(rho, 2);
}

/* Knot i has the B-splines of every order up to the curve's. */
static void try_low_orders(identities *found, const paper_example *e, slong i) {
    slong piece = example_span(e) - i;
    fmpq *value = rationals_new(2);
    example_b_spline(value, e, i, 1);
    tally_add(&found->order_1, fmpq_cmp_ui(value, piece == 0) == 0);
    example_b_spline(value, e, i, 2);
    if (piece == 0 || piece == 1) {
        example_ratio(value + 1, e, i + 2 * piece, i + 1);
    }
    tally_add(&found->order_2, fmpq_equal(value, value + 1));
    if (e->curve->axis[0].degree >= 2) {
        example_b_spline(value, e, i, 3);
        equation_7(value + 1, e, i, true);
        tally_add(&found->order_3, fmpq_equal(value, value + 1));
    }
    rationals_free(value, 2);
}

static void try_conclusions(identities *found, const paper_example *e, slong i) {
    slong k = e->curve->axis[0].degree + 1;
    const fmpq *s = e->curve->axis[0].knots + i;
    fmpq *value = rationals_new(2);
    if (fmpq_cmp(e->x, s) < 0 || fmpq_cmp(e->x, s + k) >= 0) {
        example_b_spline(value, e, i, k);
        tally_add(&found->vanishes, fmpq_is_zero(value));
    } else if (fmpq_cmp(e->x, s) > 0) {
        example_ratio(value, e, i, i + k - 1);
        example_ratio(value + 1, e, i + 1, i + k);
        tally_add(&found->factors, (fmpq_sgn(value) > 0 || fmpq_equal(s, s + k - 1)) &&
                                       fmpq_cmp_ui(value + 1, 1) < 0);
    }
    fmpq_add(value, s, s + k);
    fmpq_div_2exp(value, value, 1);
    example_b_spline(value + 1, &(paper_example){e->r, e->curve, {*value}}, i, k);
    tally_add(&found->zero, fmpq_is_zero(value + 1) == fmpq_equal(s, s + k));
    rationals_free(value, 2);
}

/* The splines on the domain have a basis of truncated powers: k from its start, and one more for
 * each inner knot, up to k in one place. Writes those at x, and returns their count. */
static slong truncated_powers(fmpq *row, const axis *a, const fmpq_t x) {
    slong count = 0;
    slong copies = 0;
    for (slong j = 0; j < a->functions; j++) {
        const fmpq *knot = a->knots + FLINT_MAX(j, a->degree);
        copies = j > 0 && (j <= a->degree || fmpq_equal(knot, knot - 1)) ? copies + 1 : 0;
        if (copies <= a->degree && fmpq_cmp(knot, axis_end(a)) < 0) {
            if (fmpq_cmp(x, knot) > 0) {
                fmpq_sub(row + count, x, knot);
                fmpq_pow_si(row + count, row + count, a->degree - copies);
            }
            count++;
        }
    }
    return count;
}

/* The B-splines that live on the domain are as many as those, independent, and span them. Pieces of
 * order k are equal if they are at k points. */
static bool is_basis_of_splines(const paper_example *e) {
    const axis *a = e->curve->axis;
    slong k = a->degree + 1;
    slong n = a->functions;
    fmpq_mat_t values;
    fmpq_mat_init(values, k * n, 2 * n);
    paper_example at;
    example_init_with(&at, e->r, e->curve, e->x);
    slong dimension = 0;
    for (slong row = k * a->degree; row < k * n; row++) {
        slong span = row / k;
        if (!span_is_empty(a, span)) {
            example_inside_span(at.x, e, span, row % k, k);
            for (slong i = span - a->degree; i <= span; i++) {
                example_b_spline(fmpq_mat_entry(values, row, i), &at, i, k);
            }
            dimension = truncated_powers(fmpq_mat_entry(values, row, n), a, at.x);
        }
    }
    slong alive = 0;
    for (slong i = 0; i < n; i++) {
        const fmpq *s = a->knots + i;
        alive += fmpq_cmp(s, axis_end(a)) < 0 && fmpq_cmp(s + k, axis_start(a)) > 0 &&
                 !fmpq_equal(s, s + k);
    }
    bool holds = alive == dimension && rank_of_columns(values, n) == dimension &&
                 rank_of_columns(values, 2 * n) == dimension;
    fmpq_clear(at.x);
    fmpq_mat_clear(values);
    return holds;
}

static void try_identities(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        try_differences(&found, &e, index);
        for (slong i = 0; i < e.curve->axis[0].functions; i++) {
            try_low_orders(&found, &e, i);
            try_conclusions(&found, &e, i);
        }
        if (index < SPACE_CASES) {
            tally_add(&found.space, is_basis_of_splines(&e));
        }
        example_clear(&e);
    }
    r->place = "section 1";
    paper_identity(r, found.space, "every spline on the nodes is one combination of B-splines");
    r->place = "(1), (2)";
    paper_identity(r, found.differences, "they lead the interpolant, on repeated nodes too");
    r->place = "(3)";
    paper_identity(r, found.first_form, "its first line, of order k, gives B(i,k) too");
    r->place = "(4)";
    paper_identity(r, found.order_1, "order 1 is the characteristic function of [s(i), s(i+1))");
    r->place = "(6)";
    paper_identity(r, found.order_2, "the pieces of order 2");
    r->place = "(7)";
    paper_identity(r, found.order_3, "the pieces of order 3, corrected as below");
    r->place = "after (8)";
    paper_identity(r, found.vanishes, "(a) B(i,k) is 0 outside [s(i), s(i+k))");
    paper_identity(r, found.zero, "(b) it is all 0 only if s(i) = s(i+1): just if s(i) = s(i+k)");
    r->place = "Fig. 4";
    paper_identity(r, found.factors, "inside, 1 - rho > 0, and rho > 0 unless defined as 0");
    r->place = "Theorem 2";
    paper_identity(r, found.leibniz, "Leibniz's formula, for polynomials g and h");
    paper_identity(r, found.leibniz_cut, "and for s - x and a truncated power, which gives (9)");
}

/* B(0,3) on the knots 0, 1, 2, 3, at so many halves. The caller clears the example. */
static void quadratic_at(fmpq_t value, paper_example *e, reproduction *r, slong halves) {
    example_init(e, r, 0, "0 1 2 3", NULL, NULL, "0");
    fmpq_set_si(e->x, halves, 2);
    example_b_spline(value, e, 0, 3);
}

static bool equation_7_holds(erratum_case *c) {
    paper_example e;
    fmpq *value = rationals_new(2);
    quadratic_at(value + 1, &e, c->r, 3);
    equation_7(value, &e, 0, c->corrected);
    bool holds = erratum_equal(c, value, value + 1);
    rationals_free(value, 2);
    example_clear(&e);
    return holds;
}

static bool vanishes_past_its_end(erratum_case *c) {
    paper_example e;
    fmpq *value = rationals_new(2);
    slong end = c->corrected ? 3 : 2;
    quadratic_at(value + 1, &e, c->r, 2 * end + 1);
    bool holds = erratum_equal(c, value, value + 1);
    rationals_free(value, 2);
    example_clear(&e);
    return holds;
}

static bool is_positive_on_the_interval(erratum_case *c) {
    fmpq_t value;
    fmpq_init(value);
    bool positive = true;
    slong left_out = c->corrected;
    for (slong halves = left_out; positive && halves <= 6 - left_out; halves++) {
        paper_example e;
        quadratic_at(value, &e, c->r, halves);
        positive = fmpq_sgn(value) > 0;
        example_clear(&e);
    }
    text_add(&c->stated, "positive");
    print_rational(&c->found, value);
    fmpq_clear(value);
    return positive;
}

static void errata(reproduction *r) {
    r->place = "(7)";
    paper_erratum(r, equation_7_holds,
                  "The second part of the middle term lacks the factor rho(i+1,2). On the knots 0, "
                  "1, 2, 3, take B(0,3) at 3/2.");
    r->place = "after (7)";
    paper_erratum(r, vanishes_past_its_end,
                  "A B-spline of order 3 reaches to s(i+3), not s(i+2). On the knots 0, 1, 2, 3, "
                  "take B(0,3) at 5/2.");
    r->place = "Theorem 1(b)";
    paper_erratum(r, is_positive_on_the_interval,
                  "It holds on the open interval only. On the knots 0, 1, 2, 3, take B(0,3) at 0.");
}

static void converse_of_b(reproduction *r) {
    paper_example e;
    example_init(&e, r, 0, "0 0 1 2", NULL, NULL, "1/2");
    fmpq_t value;
    fmpq_init(value);
    example_b_spline(value, &e, 0, 3);
    text shown = {0};
    text_printf(&shown, "on the knots 0, 0, 1, 2, B(0,3) at 1/2 is %s",
                excerpt_of_rational(value).text);
    r->place = "(b) after (8)";
    paper_observation(r, text_string(&shown),
                      "Its condition s(i) = s(i+1) is necessary for a zero function, as it says. "
                      "Above order 1 it is not sufficient.");
    text_free(&shown);
    fmpq_clear(value);
    example_clear(&e);
}

const paper_part shaini_definition_parts[] = {{"shaini", NULL, try_identities},
                                              {"shaini", NULL, errata},
                                              {"shaini", NULL, converse_of_b},
                                              {0}};
