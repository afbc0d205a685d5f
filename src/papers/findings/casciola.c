/* G. Casciola, "A Recurrence Relation for Rational B-Splines". It prints no numbers, so its
 * formulas are tried on random curves. Its order m is the degree plus 1. Section 5 is in
 * casciola_signs.c. */
#include "operation/pieces.h"
#include "papers/rational_examples.h"
#include "scheme/refine.h"

enum { POLYNOMIAL_CASES = 40 };

typedef struct {
    tally relation_3, scheme_4, scheme_5, scheme_6, farin, sum_7, equal_weights, shape;
    tally recurrence_1, independent, boehm, denominators, lower_4, lower_6, needed, coincide;
} identities;

/* The right side of (3), with R[1] from its own definition, is R(i,m). */
static bool relation_3_holds(const paper_example *e, const tableau *triangle, slong i) {
    slong p = e->curve->axis[0].degree;
    slong l = example_span(e);
    fmpq *sum = rationals_new(4);
    fmpq *lower_denominator = sum + 1;
    fmpq *lower = sum + 2;
    fmpq *ratio = sum + 3;
    for (slong j = l - p + 1; j <= l; j++) {
        example_b_spline(lower, e, j, p);
        fmpq_addmul(lower_denominator, lower, tableau_number(triangle, "w", 1, j));
        if (j == i || j == i + 1) { /* w[1] cancels between the factor and R[1] */
            example_ratio(ratio, e, j == i ? j : j + p, j == i ? j + p : j);
            fmpq_addmul(sum, ratio, lower);
        }
    }
    fmpq_mul(sum, sum, e->curve->weights + i);
    fmpq_submul(sum, lower_denominator, tableau_number(triangle, "R", p, i));
    bool holds = fmpq_is_zero(sum);
    rationals_free(sum, 4);
    return holds;
}

static bool sum_7_holds(const paper_example *e, const tableau *triangle, const fmpq_t whole) {
    slong p = e->curve->axis[0].degree;
    fmpq *sum = rationals_new(2);
    for (slong j = example_span(e) - p; j <= example_span(e); j++) {
        fmpq_add(sum, sum, tableau_number(triangle, "X", p, j));
    }
    rational_denominator(sum + 1, e, p);
    fmpq_mul(sum, sum, sum + 1);
    bool holds = fmpq_equal(sum, whole);
    rationals_free(sum, 2);
    return holds;
}

/* Inserting x for the j-th time gives the points of level j, and at last the value. */
static bool is_knot_insertion(const paper_example *e, const fmpq_t value) {
    bool rational = e->curve->weights != NULL;
    slong p = e->curve->axis[0].degree;
    slong l = example_span(e);
    tableau pyramid = example_tableau(e, rational ? "casciola-5" : "de-boor");
    paper_example refined = {e->r, e->curve, {*e->x}};
    bool same = true;
    for (slong level = 1; same && level <= p; level++) {
        kn_spline *before = refined.curve;
        same = paper_ok(
            e->r, spline_insert_knots(&refined.curve, before, 0, e->x, 1, NULL, &e->r->error));
        for (slong i = l - p + level; same && i <= l; i++) {
            same = fmpq_equal(refined.curve->points + i,
                              tableau_number(&pyramid, rational ? "c" : "P", level, i));
        }
        spline_free(level > 1 ? before : NULL);
    }
    same = same && fmpq_equal(refined.curve->points + l, value);
    spline_free(refined.curve);
    tableau_free(&pyramid);
    return same;
}

/* Level j of (5), on row m - j of (4), gives r(x); and its weights give the same denominator. */
static void try_levels_of_4(identities *found, const paper_example *e, const tableau *by_4,
                            const fmpq *whole, const fmpq *point) {
    slong p = e->curve->axis[0].degree;
    slong l = example_span(e);
    tableau by_5 = example_tableau(e, "casciola-5");
    tableau by_6 = example_tableau(e, "casciola-6-points");
    for (slong j = 1; j <= p; j++) {
        fmpq *sum = rationals_new(3);
        for (slong i = l - p + j; i <= l; i++) {
            const fmpq *c = tableau_number(&by_5, "c", j, i);
            tally_add(&found->coincide, fmpq_equal(c, tableau_number(&by_6, "c", j, i)));
            fmpq_addmul(sum, c, tableau_number(by_4, "R", p - j, i));
            example_b_spline(sum + 2, e, i, p + 1 - j);
            fmpq_addmul(sum + 1, sum + 2, tableau_number(by_4, "w", j, i));
        }
        tally_add(&found->lower_4, fmpq_equal(sum, point));
        tally_add(&found->denominators, fmpq_equal(sum + 1, whole));
        rationals_free(sum, 3);
    }
    tableau_free(&by_5);
    tableau_free(&by_6);
}

/* Putting (6) into the sum of c_i X(i,j+1) gives R(i,j) this factor, for c = 1 if that is NULL. */
static void factor_of_lower(fmpq_t factor, const paper_example *e, const fmpq *c, slong i,
                            slong j) {
    const fmpq *w = e->curve->weights + i;
    fmpq_t share;
    fmpq_init(share);
    example_ratio(factor, e, i, i + j);
    example_ratio(share, e, i + j, i);
    fmpq_mul(share, share, w - 1);
    fmpq_div(share, share, w);
    if (c != NULL) {
        fmpq_mul(factor, factor, c + i);
        fmpq_mul(share, share, c + i - 1);
    }
    fmpq_add(factor, factor, share);
    fmpq_clear(share);
}

static void try_levels_of_6(identities *found, const paper_example *e, const tableau *by_6) {
    slong l = example_span(e);
    fmpq *sum = rationals_new(3);
    fmpq *term = sum + 1;
    fmpq *rest = sum + 2;
    for (slong order = 1; order <= e->curve->axis[0].degree; order++) {
        bool positive = true;
        rational_denominator(sum, e, order);
        fmpq_set(rest, tableau_number(by_6, "X", order, l - order));
        for (slong i = l - order + 1; i <= l; i++) {
            const fmpq *lower = tableau_number(by_6, "R", order - 1, i);
            example_b_spline(term, e, i, order);
            fmpq_mul(term, term, e->curve->weights + i);
            fmpq_div(term, term, sum);
            tally_add(&found->lower_6, fmpq_equal(term, lower));
            factor_of_lower(term, e, NULL, i, order);
            positive = positive && fmpq_sgn(term) > 0;
            fmpq_add(rest, rest, tableau_number(by_6, "X", order, i));
            fmpq_submul(rest, term, lower);
        }
        tally_add(&found->needed, positive && fmpq_is_zero(rest));
    }
    rationals_free(sum, 3);
}

/* On the whole line, the B-splines are independent but for those whose knots all coincide. */
static bool independent_unless_empty(const paper_example *e) {
    const axis *a = e->curve->axis;
    slong m = a->degree + 1;
    fmpq_mat_t values;
    fmpq_mat_init(values, m * (a->functions + m), a->functions);
    paper_example at;
    example_init_with(&at, e->r, e->curve, e->x);
    slong proper = 0;
    for (slong i = 0; i < a->functions; i++) {
        proper += !fmpq_equal(a->knots + i, a->knots + i + m);
        for (slong row = m * i; row < m * (i + m); row++) {
            if (!span_is_empty(a, row / m)) {
                example_inside_span(at.x, e, row / m, row % m, m);
                example_b_spline(fmpq_mat_entry(values, row, i), &at, i, m);
            }
        }
    }
    bool holds = rank_of_columns(values, a->functions) == proper;
    fmpq_clear(at.x);
    fmpq_mat_clear(values);
    return holds;
}

static void try_polynomial(identities *found, reproduction *r, slong index) {
    paper_example e;
    example_init_random(&e, r, index, false);
    fmpq *value = rationals_new(2);
    example_value(value, &e, "divided-differences");
    example_value(value + 1, &e, "cox-de-boor");
    tally_add(&found->recurrence_1, fmpq_equal(value, value + 1));
    tally_add(&found->boehm, is_knot_insertion(&e, value));
    tally_add(&found->independent, independent_unless_empty(&e));
    rationals_free(value, 2);
    example_clear(&e);
}

static void try_positive_weights(identities *found, const paper_example *e) {
    slong p = e->curve->axis[0].degree;
    kn_spline room;
    paper_example basis = basis_view(&room, e, e->curve->weights);
    tableau by_4 = example_tableau(&basis, "casciola-4");
    tableau by_6 = example_tableau(&basis, "casciola-6");
    fmpq *sum = rationals_new(3);
    fmpq *point = sum + 1;
    fmpq *value = sum + 2;
    rational_denominator(sum, e, p + 1);
    tally_add(&found->scheme_4, meets_definition(e, &by_4, sum));
    tally_add(&found->scheme_6, meets_definition(e, &by_6, sum));
    tally_add(&found->sum_7, sum_7_holds(e, &by_6, sum));
    for (slong i = example_span(e) - p; i <= example_span(e); i++) {
        tally_add(&found->relation_3, relation_3_holds(e, &by_4, i));
        rational_definition(value, e, i, sum);
        fmpq_addmul(point, value, e->curve->points + i);
    }
    example_value(value, e, "casciola-5");
    tally_add(&found->scheme_5, fmpq_equal(value, point));
    tally_add(&found->farin, is_knot_insertion(e, point));
    try_levels_of_4(found, e, &by_4, sum, point);
    try_levels_of_6(found, e, &by_6);
    rationals_free(sum, 3);
    tableau_free(&by_4);
    tableau_free(&by_6);
}

static void try_other_weights(identities *found, const paper_example *e, slong index) {
    static const char *const names[] = {"casciola-4", "casciola-6"};
    slong n = e->curve->axis[0].points;
    slong alive = example_span(e) - index % 2;
    fmpq *weights = rationals_new(n);
    fmpq *value = rationals_new(2);
    kn_spline room;
    paper_example view = basis_view(&room, e, weights);
    for (slong s = 0; s < LENGTH_OF(names); s++) {
        for (slong i = 0; i < n; i++) {
            fmpq_set(weights + i, e->curve->weights);
        }
        example_basis(value, &view, names[s], alive);
        example_b_spline(value + 1, e, alive, e->curve->axis[0].degree + 1);
        tally_add(&found->equal_weights, fmpq_equal(value, value + 1));
        for (slong i = 0; i < n; i++) { /* the same shape parameters, from w_0 = 1 */
            fmpq_div(weights + i, e->curve->weights + i, e->curve->weights);
        }
        example_basis(value, &view, names[s], alive);
        example_basis(value + 1, e, names[s], alive);
        tally_add(&found->shape, fmpq_equal(value, value + 1));
    }
    rationals_free(weights, n);
    rationals_free(value, 2);
}

static void try_identities(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, true);
        try_positive_weights(&found, &e);
        try_other_weights(&found, &e, index);
        example_clear(&e);
    }
    for (slong index = 0; index < POLYNOMIAL_CASES; index++) {
        try_polynomial(&found, r, index);
    }
    r->place = "section 1";
    paper_identity(r, found.recurrence_1, "the recurrence (1) gives the B-splines");
    paper_identity(r, found.boehm, "de Boor's points are those of inserting x as a knot");
    paper_identity(r, found.independent, "the N(i,m) are independent just if all t(i) < t(i+m)");
    r->place = "(3)";
    paper_identity(r, found.relation_3, "R(i,m) from the two of order m - 1 with weights w[1]");
    paper_identity(r, found.denominators, "the weights w[h] give the same denominator");
    r->place = "(4)";
    paper_identity(r, found.scheme_4, "the scheme gives the definition (2)");
    r->place = "(5)";
    paper_identity(r, found.scheme_5, "the rational de Boor algorithm gives r(x)");
    paper_identity(r, found.lower_4, "so does each level, on the rational basis of its order");
    paper_identity(r, found.farin, "its points are those of inserting x as a knot");
    r->place = "(6)";
    paper_identity(r, found.scheme_6, "the modified scheme gives the definition (2)");
    r->place = "(7)";
    paper_identity(r, found.sum_7, "the X sum to the ratio of two denominators");
    r->place = "section 2";
    paper_identity(r, found.equal_weights, "with equal weights, (4) and (6) give the N of (1)");
    r->place = "section 4";
    paper_identity(r, found.shape, "the shape parameters p(i) determine the basis");
    paper_identity(r, found.lower_6, "the triangle holds the rational basis of every order");
    paper_identity(r, found.needed, "each R(i,k-1) counts in the sum that divides every X(i,k)");
    paper_identity(r, found.coincide,
                   "the scheme for the coefficients, by p(i), gives those of (5)");
}

/* The other way to read the end of section 4. */
static void substitution(reproduction *r) {
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 1 1", "0 1 3", "1 2 1", "1/3");
    tableau by_5 = example_tableau(&e, "casciola-5");
    fmpq *sum = rationals_new(3);
    fmpq *coefficient = sum + 1;
    fmpq *point = sum + 2;
    text shown = {0};
    text_add(&shown, "Bezier points 0, 1, 3, weights 1, 2, 1, at 1/3: ");
    for (slong i = 1; i <= 2; i++) {
        rational_denominator(sum, &e, 3);
        factor_of_lower(coefficient, &e, e.curve->points, i, 2);
        fmpq_div(coefficient, coefficient, sum);
        example_b_spline(sum, &e, i, 2);
        fmpq_mul(sum, sum, e.curve->weights + i);
        fmpq_addmul(point, coefficient, sum);
        rational_denominator(sum, &e, 2);
        fmpq_mul(coefficient, coefficient, sum);
        text_printf(&shown, "c(%ld) is %s, and by (5) %s; ", i,
                    excerpt_of_rational(coefficient).text,
                    excerpt_of_rational(tableau_number(&by_5, "c", 1, i)).text);
    }
    text_printf(&shown, "r(x) is %s, and by (5) %s", excerpt_of_rational(point).text,
                excerpt_of_rational(tableau_number(&by_5, "c", 2, 2)).text);
    r->place = "section 4";
    paper_observation(r, text_string(&shown),
                      "The scheme for the coefficients is not printed. They coincide with those of "
                      "(5) if the shape parameters change from level to level. On the lower basis "
                      "with the first weights, only the value does.");
    text_free(&shown);
    rationals_free(sum, 3);
    tableau_free(&by_5);
    example_clear(&e);
}

static void reproduce(reproduction *r) {
    try_identities(r);
    substitution(r);
}

const paper_part casciola_parts[] = {
    {"casciola", "G. Casciola, \"A Recurrence Relation for Rational B-Splines\"", reproduce}, {0}};
