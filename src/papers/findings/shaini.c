/* B. Shaini, S. Rexhepi and E. Rufati, "Specific numerical properties of B-spline in function
 * approximations". Its order k is the degree plus 1, and its knots are s. Here are
 * its sections 3 to 6; shaini_definition.c has the first two, and shaini_figures.c the figures. */
#include "operation/fit.h"
#include "spline/greville.h"
#include "papers/paper_tools.h"

static const char integer_knots[] = "0 1 2 3 4 5 6 7 8";
static const char example_3_knots[] = "0 0 0 0 1 2 3 3 3 3";

static void table_2(reproduction *r) {
    static const char *const printed[5][4] = {{"0", "0", "0", "1/48"},
                                              {"0", "0", "1/8", "23/48"},
                                              {"0", "1/2", "3/4", "23/48"},
                                              {"1", "1/2", "1/8", "1/48"},
                                              {"0", "0", "0", "0"}};
    paper_example e;
    example_init(&e, r, 3, integer_knots, NULL, NULL, "3.5");
    fmpq_t value;
    fmpq_init(value);
    r->place = "Table 2";
    for (slong k = 1; k <= 4; k++) {
        for (slong i = 0; i < LENGTH_OF(printed); i++) {
            example_b_spline(value, &e, i, k);
            paper_value(r, printed[i][k - 1], value, "B(%ld,%ld) at 3.5", i, k);
        }
    }
    fmpq_zero(value);
    fmpq *term = rationals_new(2);
    for (slong i = 1; i <= 2; i++) {
        example_ratio(term, &e, i == 1 ? 1 : 5, i == 1 ? 4 : 2);
        example_b_spline(term + 1, &e, i, 3);
        fmpq_addmul(value, term, term + 1);
    }
    r->place = "Example 1";
    paper_value(r, "23/48", value, "B(1,4) by (9), from B(1,3) and B(2,3)");
    rationals_free(term, 2);
    fmpq_clear(value);
    example_clear(&e);
}

/* The closed cubic of 13 points, all 0 but for one that is 1. */
static void closed_cubic(paper_example *e, reproduction *r, slong unit) {
    enum { POINTS = 13 };
    fmpq *knots = rationals_new(POINTS + 1);
    fmpq *points = rationals_new(POINTS);
    for (slong i = 0; i <= POINTS; i++) {
        fmpq_set_si(knots + i, i, 1);
    }
    fmpq_one(points + unit);
    spline_data data = {
        .axes = 1,
        .axis = {{.degree = 3, .knots = knots, .knot_count = POINTS + 1, .periodic = true}},
        .dimension = 1,
        .points = points};
    kn_spline *curve = NULL;
    paper_ok(r, spline_new(&curve, &data, NULL, &r->error));
    fmpq_set_si(knots, 38, 5);
    example_init_with(e, r, curve, knots);
    rationals_free(knots, POINTS + 1);
    rationals_free(points, POINTS);
}

static void example_2(reproduction *r) {
    static const struct {
        slong level, index;
        const char *printed;
    } ratios[] = {{3, 9, "0.60"}, {2, 9, "0.30"}, {2, 8, "0.80"},
                  {1, 9, "0.20"}, {1, 8, "0.53"}, {1, 7, "0.87"}};
    fmpq *value = rationals_new(2);
    text shares = {0};
    tally same = {0};
    r->place = "Example 2";
    for (slong point = 6; point <= 9; point++) {
        paper_example e;
        closed_cubic(&e, r, point);
        tableau pyramid = example_tableau(&e, "de-boor-tau");
        if (point == 6) {
            paper_value(r, "9", &(fmpq){axis_point_of(e.curve->axis, example_span(&e)), 1},
                        "the i of the span of 7.6, by (17)");
        }
        for (slong i = 0; point == 6 && i < LENGTH_OF(ratios); i++) {
            paper_value(r, ratios[i].printed,
                        tableau_number(&pyramid, "tau", ratios[i].level, ratios[i].index),
                        "mu of P(%ld,%ld) at 7.6", ratios[i].index, ratios[i].level);
        }
        example_basis(value, &e, "cox-de-boor", point);
        tally_add(&same, fmpq_equal(value, tableau_number(&pyramid, "P", 3, 9)));
        text_add(&shares, point > 6 ? " + " : "");
        print_rational(&shares, value);
        text_printf(&shares, " P%ld", point);
        tableau_free(&pyramid);
        example_clear(&e);
    }
    paper_identity(r, same, "P(9,3) = %s", text_string(&shares));
    text_free(&shares);
    rationals_free(value, 2);
}

static void example_3(reproduction *r) {
    static const char *const printed[] = {"0", "1/3", "1", "2", "8/3", "3"};
    paper_example e;
    example_init(&e, r, 3, example_3_knots, NULL, NULL, "0");
    fmpq *tau = greville_abscissae(e.curve->axis);
    r->place = "Example 3";
    for (slong i = 0; i < LENGTH_OF(printed); i++) {
        paper_value(r, printed[i], tau + i, "tau(%ld)", i);
    }
    rationals_free(tau, LENGTH_OF(printed));
    example_clear(&e);
}

typedef struct {
    tally forms, support, positive, unity, table_1, lines, local, polygon, invertible, interpolates;
    tally pyramid, levels, convex, by_mu;
} identities;

static void try_basis(identities *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    slong l = example_span(e);
    fmpq *value = rationals_new(3);
    fmpq *other = value + 1;
    fmpq *sum = value + 2;
    for (slong i = 0; i < a->functions; i++) {
        example_basis(value, e, "cox-de-boor", i);
        fmpq_add(sum, sum, value);
        example_basis(other, e, "divided-differences", i);
        bool defined_so = fmpq_equal(value, other);
        example_basis(other, e, "cox-de-boor-rho", i);
        tally_add(&found->forms, defined_so && fmpq_equal(value, other));
        int after_start = fmpq_cmp(e->x, a->knots + i);
        int after_end = fmpq_cmp(e->x, a->knots + i + a->degree + 1);
        if (after_start < 0 || after_end > 0) {
            tally_add(&found->support, fmpq_is_zero(value));
        } else if (after_start > 0 && after_end < 0) {
            tally_add(&found->positive, fmpq_sgn(value) > 0);
        }
        slong column = 1 + i % (a->degree + 1);
        if (i <= l - column || i > l) {
            example_b_spline(value, e, i, column);
            tally_add(&found->table_1, fmpq_is_zero(value));
        }
    }
    tally_add(&found->unity, fmpq_is_one(sum));
    rationals_free(value, 3);
}

static void try_table_3(identities *found, const paper_example *e) {
    fmpq *value = rationals_new(2);
    tableau pyramid = example_tableau(e, "de-boor");
    example_value(value, e, "cox-de-boor");
    example_value(value + 1, e, "de-boor");
    tally_add(&found->pyramid, fmpq_equal(value, value + 1));
    example_value(value + 1, e, "de-boor-tau");
    tally_add(&found->by_mu, fmpq_equal(value, value + 1));
    for (slong j = 1; j <= e->curve->axis[0].degree; j++) {
        example_level_sum(value + 1, e, &pyramid, j);
        tally_add(&found->levels, fmpq_equal(value, value + 1));
        tally_add(&found->convex, example_level_is_convex(e, &pyramid, j));
    }
    tableau_free(&pyramid);
    rationals_free(value, 2);
}

/* The fit of these values on the example's knots, as an example at the same x. */
static kn_status fit_example(paper_example *fitted, const paper_example *e, fit_method method,
                             const fmpq *values, const fmpq *sites, kn_error *error) {
    kn_spline data = *e->curve;
    data.dimension = 1;
    data.points = (fmpq *)values;
    fit_problem problem = {
        .method = method, .data = &data, .sites = {sites}, .outside = OUTSIDE_SUM};
    construction made;
    kn_status status = spline_fit(&made, &problem, &(arith){.kind = ARITH_EXACT}, NULL, error);
    example_init_with(fitted, e->r, construction_release(&made), e->x);
    return status;
}

static bool has_distinct_abscissae(const axis *a) {
    for (slong i = 1; i < a->functions; i++) {
        if (fmpq_equal(a->knots + i, a->knots + i + a->degree)) {
            return false;
        }
    }
    return true;
}

/* The paper's B, if the sites are its tau. The end of the domain takes the limit from the left. */
static void collocation_matrix(fmpq_mat_t b, const paper_example *e, const fmpq *sites) {
    slong count = e->curve->axis[0].functions;
    fmpq_mat_init(b, count, count);
    for (slong row = 0; row < count; row++) {
        paper_example at = {e->r, e->curve, {sites[row]}};
        for (slong i = 0; i < count; i++) {
            example_basis(fmpq_mat_entry(b, row, i), &at, "cox-de-boor", i);
        }
    }
}

/* Whether (10), with these values of f at the tau, is `expected` at x. */
static bool approximation_is(const fmpq *expected, const paper_example *e, const fmpq *values) {
    fmpq_t value;
    fmpq_init(value);
    paper_example fitted;
    if (paper_ok(e->r, fit_example(&fitted, e, FIT_SCHOENBERG, values, NULL, &e->r->error))) {
        example_value(value, &fitted, "de-boor");
    }
    bool equal = fmpq_equal(value, expected);
    example_clear(&fitted);
    fmpq_clear(value);
    return equal;
}

static void try_approximation(identities *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    slong l = example_span(e);
    fmpq *values = greville_abscissae(a);
    tally_add(&found->lines, approximation_is(e->x, e, values));
    for (slong i = 0; i < a->points; i++) {
        fmpq_add_si(values + i, values + i, i < l - a->degree || i > l);
    }
    tally_add(&found->local, approximation_is(e->x, e, values));
    example_value(values, e, "cox-de-boor");
    tally_add(&found->polygon, approximation_is(values, e, e->curve->points));
    rationals_free(values, a->points);
}

static void try_interpolation(identities *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    reproduction *r = e->r;
    fmpq *tau = greville_abscissae(a);
    fmpq_mat_t b;
    collocation_matrix(b, e, tau);
    tally_add(&found->invertible, rank_of_columns(b, a->points) == a->points);
    fmpq_mat_clear(b);
    fmpq_t value;
    fmpq_init(value);
    paper_example fitted;
    paper_ok(r, fit_example(&fitted, e, FIT_INTERPOLATION, e->curve->points, NULL, &r->error));
    for (slong i = 0; fitted.curve != NULL && i < a->points; i++) {
        fmpq_set(fitted.x, tau + i);
        example_value(value, &fitted, "de-boor");
        tally_add(&found->interpolates, fmpq_equal(value, e->curve->points + i));
    }
    example_clear(&fitted);
    fmpq_clear(value);
    rationals_free(tau, a->points);
}

static void try_identities(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        try_basis(&found, &e);
        try_table_3(&found, &e);
        try_approximation(&found, &e);
        if (has_distinct_abscissae(e.curve->axis)) {
            try_interpolation(&found, &e);
        }
        example_clear(&e);
    }
    r->place = "(3), (5), (9)";
    paper_identity(r, found.forms, "both recurrences give the divided differences");
    r->place = "Theorem 1";
    paper_identity(r, found.support, "(a) B(i,k) is 0 outside [s(i), s(i+k)]");
    paper_identity(r, found.positive, "(b) B(i,k) is positive inside");
    paper_identity(r, found.unity, "(c) the B(i,k) sum to 1");
    r->place = "Table 1";
    paper_identity(r, found.table_1, "column k is 0 but for i = j - k + 1 .. j");
    r->place = "(10), (10a)";
    paper_identity(r, found.lines, "the approximation of f(x) = x is x");
    paper_identity(r, found.local, "it is local: only k values of f count at any x");
    r->place = "after (11)";
    paper_identity(r, found.invertible, "B is invertible if the tau of (10a) are distinct");
    r->place = "(12)";
    paper_identity(r, found.interpolates, "the inverse gives a spline through the data");
    r->place = "(14), (15)";
    paper_identity(r, found.pyramid, "the last entry of Table 3 is the sum (13)");
    paper_identity(r, found.levels, "every column j gives F(x), with the B(i,k-j)");
    paper_identity(r, found.convex, "its entries are convex combinations");
    r->place = "(16), (18)";
    paper_identity(r, found.by_mu, "the construction by mu gives the curve's point");
    r->place = "(10a)*";
    paper_identity(r, found.polygon, "the curve is the approximation of its polygon F");
}

/* Two columns have no product, so the printed side is given the one that has B's shape, F' Z. */
static bool equation_11_holds(erratum_case *c) {
    reproduction *r = c->r;
    paper_example e;
    paper_example fitted;
    example_init(&e, r, 3, example_3_knots, "1 0 0 0 0 0", NULL, "1/3");
    const fmpq *z = e.curve->points;
    fmpq *side = rationals_new(2);
    if (paper_ok(r, fit_example(&fitted, &e, FIT_INTERPOLATION, z, NULL, &r->error))) {
        const fmpq *f = fitted.curve->points;
        if (c->corrected) {
            fmpq_set(side, z + 1);
            example_value(side + 1, &fitted, "cox-de-boor"); /* row 1 of B, times F' */
        } else {
            fmpq_mul(side, f + 1, z + 1);
            example_basis(side + 1, &e, "cox-de-boor", 1);
        }
    }
    bool holds = erratum_equal(c, side, side + 1);
    rationals_free(side, 2);
    example_clear(&fitted);
    example_clear(&e);
    return holds;
}

static void matrix_b(reproduction *r) {
    enum { COUNT = 6 };
    r->place = "(11)";
    paper_erratum(r, equation_11_holds,
                  "It should read B F' = Z'; B is no product of F and Z. On the knots of "
                  "Example 3, with Z = (1, 0, 0, 0, 0, 0), take B's entry (1, 1).");
    r->place = "after (11)";
    paper_example e;
    example_init(&e, r, 3, example_3_knots, NULL, NULL, "0");
    fmpq *sites = greville_abscissae(e.curve->axis);
    fmpq_mat_t b;
    collocation_matrix(b, &e, sites);
    text shown = {0};
    text_printf(&shown, "on the knots of Example 3, the entries (0, 1) and (1, 0) are %s and %s",
                excerpt_of_rational(fmpq_mat_entry(b, 0, 1)).text,
                excerpt_of_rational(fmpq_mat_entry(b, 1, 0)).text);
    paper_observation(r, text_string(&shown),
                      "B is a Gram matrix in the wide sense, of functionals applied to a basis. It "
                      "need not be symmetric.");
    fmpq_mat_clear(b);
    for (slong i = 0; i < COUNT; i++) {
        fmpq_set_si(sites + i, i, COUNT - 1);
    }
    collocation_matrix(b, &e, sites);
    text_printf(text_reset(&shown), "with the sites 0, 1/5, ..., 1 there, the rank is %ld of %d",
                rank_of_columns(b, COUNT), COUNT);
    paper_observation(
        r, text_string(&shown),
        "Distinct sites other than the paper's tau can make B singular, if they break "
        "the Schoenberg-Whitney condition.");
    text_free(&shown);
    fmpq_mat_clear(b);
    rationals_free(sites, COUNT);
    example_clear(&e);
}

static void reproduce(reproduction *r) {
    table_2(r);
    example_2(r);
    example_3(r);
    try_identities(r);
    matrix_b(r);
}

const paper_part shaini_parts[] = {{"shaini",
                                    "B. Shaini, S. Rexhepi, E. Rufati, \"Specific numerical "
                                    "properties of B-spline in function approximations\"",
                                    reproduce},
                                   {0}};
