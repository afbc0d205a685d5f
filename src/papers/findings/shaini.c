/* B. Shaini, S. Rexhepi and E. Rufati, "Specific numerical properties of B-spline in function
 * approximations". Its order k is the degree plus 1, and its knots are s. */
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

typedef struct {
    tally forms, order_3, support, positive, unity, lines, interpolates, pyramid;
} identities;

static void try_basis(identities *found, const paper_example *e) {
    const axis *a = e->curve->axis;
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
        if (a->degree == 2) {
            equation_7(other, e, i, true);
            tally_add(&found->order_3, fmpq_equal(value, other));
        }
    }
    tally_add(&found->unity, fmpq_is_one(sum));
    example_value(value, e, "cox-de-boor");
    example_value(other, e, "de-boor");
    tally_add(&found->pyramid, fmpq_equal(value, other));
    rationals_free(value, 3);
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

static void try_fits(identities *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    reproduction *r = e->r;
    fmpq *tau = greville_abscissae(a);
    fmpq_t value;
    fmpq_init(value);
    paper_example fitted;
    if (paper_ok(r, fit_example(&fitted, e, FIT_SCHOENBERG, tau, NULL, &r->error))) {
        example_value(value, &fitted, "de-boor");
        tally_add(&found->lines, fmpq_equal(value, e->x));
    }
    example_clear(&fitted);
    bool clamped =
        fmpq_equal(a->knots, axis_start(a)) && fmpq_equal(axis_end(a), axis_end(a) + a->degree);
    if (clamped && has_distinct_abscissae(a)) {
        paper_ok(r, fit_example(&fitted, e, FIT_INTERPOLATION, e->curve->points, NULL, &r->error));
        for (slong i = 0; fitted.curve != NULL && i < a->points; i++) {
            fmpq_set(fitted.x, tau + i);
            example_value(value, &fitted, "de-boor");
            tally_add(&found->interpolates, fmpq_equal(value, e->curve->points + i));
        }
        example_clear(&fitted);
    }
    fmpq_clear(value);
    rationals_free(tau, a->points);
}

static void try_identities(reproduction *r) {
    identities found = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        try_basis(&found, &e);
        try_fits(&found, &e);
        example_clear(&e);
    }
    r->place = "(3), (5), (9)";
    paper_identity(r, found.forms, "both recurrences give the divided differences");
    r->place = "(7)";
    paper_identity(r, found.order_3, "the pieces of order 3, corrected as below");
    r->place = "Theorem 1";
    paper_identity(r, found.support, "(a) B(i,k) is 0 outside [s(i), s(i+k)]");
    paper_identity(r, found.positive, "(b) B(i,k) is positive inside");
    paper_identity(r, found.unity, "(c) the B(i,k) sum to 1");
    r->place = "(10), (10a)";
    paper_identity(r, found.lines, "the approximation of f(x) = x is x");
    r->place = "(12)";
    paper_identity(r, found.interpolates, "the inverse gives a spline through the data");
    r->place = "(14), (15)";
    paper_identity(r, found.pyramid, "the last entry of Table 3 is the sum (13)");
}

/* The B-spline whose knots these are, at x. */
static excerpt b_spline_at(reproduction *r, slong order, const char *knots, const char *x) {
    paper_example e;
    example_init(&e, r, 0, knots, NULL, NULL, x);
    fmpq_t value;
    fmpq_init(value);
    example_b_spline(value, &e, 0, order);
    excerpt shown = excerpt_of_rational(value);
    fmpq_clear(value);
    example_clear(&e);
    return shown;
}

static void errata_of_section_2(reproduction *r) {
    paper_example e;
    example_init(&e, r, 2, integer_knots, NULL, NULL, "3/2");
    fmpq_t value;
    fmpq_init(value);
    equation_7(value, &e, 0, false);
    r->place = "(7)";
    paper_erratum(r, excerpt_of_rational(value).text, b_spline_at(r, 3, "0 1 2 3", "3/2").text,
                  "The second part of the middle term lacks the factor rho(i+1,2). On the knots 0, "
                  "1, 2, 3, take B(0,3) at 3/2.");
    fmpq_clear(value);
    example_clear(&e);
    r->place = "after (7)";
    paper_erratum(r, "0", b_spline_at(r, 3, "0 1 2 3", "5/2").text,
                  "A B-spline of order 3 reaches to s(i+3), not s(i+2). On the knots 0, 1, 2, 3, "
                  "take B(0,3) at 5/2.");
    paper_erratum(r, b_spline_at(r, 3, "0 0 0 1", "-1/2").text,
                  b_spline_at(r, 3, "0 0 0 1", "0").text,
                  "At a triple knot it jumps, and is not continuous. On the knots 0, 0, 0, 1, take "
                  "B(0,3) at 0, against its value on the left.");
    r->place = "(b) after (8)";
    paper_erratum(r, "0", b_spline_at(r, 3, "0 0 1 2", "1/2").text,
                  "B(i,k) is the zero function when s(i) = s(i+k), not when s(i) = s(i+1). On the "
                  "knots 0, 0, 1, 2, take B(0,3) at 1/2.");
    r->place = "Theorem 1(b)";
    excerpt at_end = b_spline_at(r, 3, "0 1 2 3", "0");
    paper_erratum(r, "positive", strcmp(at_end.text, "0") == 0 ? at_end.text : "positive",
                  "It holds on the open interval only. On the knots 0, 1, 2, 3, take B(0,3) at 0.");
}

static void errata_of_section_4(reproduction *r) {
    paper_example e;
    paper_example fitted;
    example_init(&e, r, 3, example_3_knots, "1 0 0 0 0 0", NULL, "1/3");
    fmpq *value = rationals_new(2);
    r->place = "(11)";
    if (paper_ok(r,
                 fit_example(&fitted, &e, FIT_INTERPOLATION, e.curve->points, NULL, &r->error))) {
        fmpq_mul(value, fitted.curve->points + 1, e.curve->points + 1);
        example_basis(value + 1, &e, "cox-de-boor", 1);
        paper_erratum(r, excerpt_of_rational(value).text, excerpt_of_rational(value + 1).text,
                      "It should read B F' = Z'; B is no product of F and Z. On the knots of "
                      "Example 3, with Z = (1, 0, 0, 0, 0, 0), take B's entry (1, 1).");
    }
    example_clear(&fitted);
    example_basis(value + 1, &e, "cox-de-boor", 0);
    fmpq_zero(e.x);
    example_basis(value, &e, "cox-de-boor", 1);
    r->place = "after (11)";
    paper_erratum(r, excerpt_of_rational(value).text, excerpt_of_rational(value + 1).text,
                  "B is a collocation matrix; a Gram matrix would be symmetric. On the knots of "
                  "Example 3, take the entry (1, 0), against the entry (0, 1).");
    fmpq *sites = rationals_new(6);
    for (slong i = 0; i < 6; i++) {
        fmpq_set_si(sites + i, i, 5);
    }
    kn_error refusal;
    kn_status status = fit_example(&fitted, &e, FIT_INTERPOLATION, sites, sites, &refusal);
    paper_erratum(r, "invertible", status == KN_INVALID ? refusal.message : "invertible",
                  "Distinct sites do not make B invertible. On the knots of Example 3, take the "
                  "sites 0, 1/5, ..., 1.");
    example_clear(&fitted);
    rationals_free(sites, 6);
    rationals_free(value, 2);
    example_clear(&e);
}

static void reproduce(reproduction *r) {
    table_2(r);
    example_2(r);
    example_3(r);
    try_identities(r);
    errata_of_section_2(r);
    errata_of_section_4(r);
}

const paper_part shaini_parts[] = {{"shaini",
                                    "B. Shaini, S. Rexhepi, E. Rufati, \"Specific numerical "
                                    "properties of B-spline in function approximations\"",
                                    reproduce},
                                   {0}};
