/* D. Bister and H. Prautzsch, "A New Approach to Tchebycheffian B-Splines". It prints no tables, so
 * its statements are tried on random curves. Its examples are in bister_prautzsch_examples.c. */
#include "operation/pieces.h"
#include "papers/weighted_examples.h"
#include "tchebycheff/tchebycheff.h"

enum { MOST_WEIGHTS = 7, CASES = 30, JUMP_CASES = 18 };

static void example_2(reproduction *r) {
    static const char *const ones[MOST_WEIGHTS] = {"1", "1", "1", "1", "1", "1", "1"};
    tally same = {0};
    for (slong index = 0; index < PAPER_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        slong count = e.curve->axis[0].points;
        fmpq *bases = rationals_new(2 * count);
        for (slong i = 0; i < count; i++) {
            example_basis(bases + i, &e, "cox-de-boor", i);
        }
        give_weights(&e, ones, false);
        basis_at(bases + count, NULL, &e, e.x, (query){0});
        tally_add(&same, all_equal(bases, bases + count, count));
        rationals_free(bases, 2 * count);
        example_clear(&e);
    }
    r->place = "Example 2";
    paper_identity(r, same, "unit weights give the B-splines of Cox and de Boor");
}

typedef struct {
    tally support;
    tally independent;
    tally theorem;
    tally corners;
    tally areas;
    tally factors;
    tally smooth;
    tally iterated;
    tally determinants;
} properties;

/* The basis at degree + 1 points inside the span of x. */
static void try_basis(properties *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    slong l = example_span(e);
    fmpq_mat_t values;
    fmpq_mat_init(values, a->degree + 1, a->points);
    fmpq *x = rationals_new(1);
    for (slong j = 0; j <= a->degree; j++) {
        example_inside_span(x, e, l, j, a->degree + 1);
        basis_at(fmpq_mat_entry(values, j, 0), NULL, e, x, (query){0});
        for (slong i = 0; i < a->points; i++) {
            tally_add(&found->support,
                      fmpq_sgn(fmpq_mat_entry(values, j, i)) == (l - a->degree <= i && i <= l));
        }
    }
    tally_add(&found->independent, fmpq_mat_rref(values, values) == a->degree + 1);
    rationals_free(x, 1);
    fmpq_mat_clear(values);
}

static void try_insertion(properties *found, const paper_example *e, const paper_example *finer) {
    slong count = e->curve->dimension;
    fmpq *values = rationals_new(2 * count + 1);
    fmpq *x = values + 2 * count;
    for (slong j = 0; j < 5; j++) {
        axis_grid_point(x, e->curve->axis, j, 5);
        basis_at(values, NULL, e, x, (query){0});
        basis_at(values + count, NULL, finer, x, (query){0});
        tally_add(&found->theorem, all_equal(values, values + count, count));
    }
    for (slong i = 0; i < finer->curve->axis[0].points; i++) {
        bool convex = true;
        fmpq_zero(x);
        for (slong c = 0; c < count; c++) {
            const fmpq *factor = finer->curve->points + i * count + c;
            convex =
                convex && (c == i || c == i - 1 ? fmpq_sgn(factor) >= 0 : fmpq_is_zero(factor));
            fmpq_add(x, x, factor);
        }
        tally_add(&found->corners, convex && fmpq_is_one(x));
    }
    rationals_free(values, 2 * count + 1);
}

/* The areas of the basis splines of degree m on the example's knots, one for each knot. */
static fmpq *areas_of(const paper_example *e, slong m) {
    reproduction *r = e->r;
    const axis *a = e->curve->axis;
    fmpq *areas = rationals_new(axis_knot_count(a));
    weight_functions first = *a->weight_functions;
    first.count = m + 1;
    spline_data data = {.axes = 1,
                        .axis = {{.degree = m,
                                  .knots = a->knots,
                                  .knot_count = axis_knot_count(a),
                                  .weight_functions = &first}}};
    kn_spline *lower = NULL;
    integration *run = NULL;
    if (paper_ok(r, spline_new(&lower, &data, NULL, &r->error)) &&
        paper_ok(r, integration_new(&run, lower, NULL, &(arith){.kind = ARITH_EXACT}, NULL,
                                    &r->error))) {
        const void *area = NULL;
        for (slong i = 0; i < lower->axis[0].functions &&
                          paper_ok(r, integration_area(&area, run, 0, i, &r->error));
             i++) {
            fmpq_set(areas + i, area);
        }
    }
    integration_free(run);
    spline_free(lower);
    return areas;
}

/* Corollary 7 to the letter, against the factors that the insertion used. */
static void try_areas(properties *found, const paper_example *e, const paper_example *finer) {
    const axis *a = e->curve->axis;
    slong n = a->degree;
    slong last = axis_knots_below(a, e->x, false) - 1; /* the paper's r */
    slong copies = example_span(e) - last;             /* its l */
    fmpq *lambda = rationals_new(a->points);
    for (slong i = 0; i <= last; i++) {
        fmpq_one(lambda + i);
    }
    for (slong m = 0; m < n; m++) {
        fmpq *alpha = areas_of(e, m);
        fmpq *beta = areas_of(finer, m);
        for (slong i = 0; i < a->points; i++) {
            tally_add(&found->areas,
                      fmpq_sgn(alpha + i) == !fmpq_equal(a->knots + i, a->knots + i + m + 1));
            if (i <= last && m >= copies + last - i && !fmpq_is_zero(alpha + i)) {
                fmpq_mul(lambda + i, lambda + i, beta + i);
                fmpq_div(lambda + i, lambda + i, alpha + i);
            }
        }
        rationals_free(alpha, axis_knot_count(a));
        rationals_free(beta, axis_knot_count(finer->curve->axis));
    }
    for (slong i = 0; finer->curve->axis[0].points > a->points && i <= last; i++) {
        tally_add(&found->factors,
                  fmpq_equal(lambda + i, finer->curve->points + i * a->points + i));
    }
    rationals_free(lambda, a->points);
}

/* Definition 4 at the first knot of the span of x, unless the domain starts there. */
static void try_smoothness(properties *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    const fmpq *knot = a->knots + example_span(e);
    slong copies = example_span(e) + 1 - axis_knots_below(a, knot, false);
    fmpq *sides = rationals_new(2 * a->points);
    for (slong order = 0; order <= a->degree - copies && !fmpq_equal(knot, axis_start(a));
         order++) {
        basis_at(sides, NULL, e, knot, (query){.derivative = {order}});
        basis_at(sides + a->points, NULL, e, knot,
                 (query){.derivative = {order}, .side = SIDE_LEFT});
        tally_add(&found->smooth, all_equal(sides, sides + a->points, a->points));
    }
    rationals_free(sides, 2 * a->points);
}

/* The proof of Theorem 5 has u_j = w_n times the iterated integral of w_(n-1) .. w_(n-j). They lie
 * in the span of the basis if adding them leaves the rank as it is. */
static void try_iterated_integrals(properties *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    slong n = a->degree;
    slong rows = n + 3;
    fmpq_mat_t values;
    fmpq_mat_init(values, rows, a->points + n + 1);
    fmpq_poly_struct *u = polynomials_new(n + 1);
    for (slong j = 0; j <= n; j++) {
        fmpq_poly_one(u + j);
        for (slong k = n - j; k <= n; k++) {
            fmpq_poly_mul(u + j, u + j, weight_polynomial(a->weight_functions->functions + k));
            if (k < n) {
                fmpq_poly_integral(u + j, u + j);
            }
        }
    }
    fmpq *x = rationals_new(1);
    for (slong row = 0; row < rows; row++) {
        example_inside_span(x, e, example_span(e), row, rows);
        basis_at(fmpq_mat_entry(values, row, 0), NULL, e, x, (query){0});
        for (slong j = 0; j <= n; j++) {
            fmpq_poly_evaluate_fmpq(fmpq_mat_entry(values, row, a->points + j), u + j, x);
        }
    }
    tally_add(&found->iterated, rank_of_columns(values, a->points + n + 1) == n + 1);
    for (slong k = 1; k <= n + 1; k++) {
        fmpq_mat_t corner;
        fmpq_mat_window_init(corner, values, 0, a->points, k, a->points + k);
        fmpq_mat_det(x, corner);
        tally_add(&found->determinants, fmpq_sgn(x) > 0);
        fmpq_mat_window_clear(corner);
    }
    rationals_free(x, 1);
    polynomials_free(u, n + 1);
    fmpq_mat_clear(values);
}

static void give_jump(weight_function *w, const fmpq *place, slong mass) {
    w->jump_count = 1;
    w->jumps = rationals_new(2);
    fmpq_set(w->jumps, place);
    fmpq_set_si(w->jumps + 1, mass, 1);
}

/* With `jumps`, every sigma_k jumps once: at x, or inside its span. */
static void random_example(paper_example *e, reproduction *r, slong index, bool jumps) {
    static const char *const choices[] = {"1", "1+x", "2+x^2", "(x-1/101)^2", "3+x/2", "x^2-x+1"};
    generator source = paper_random(r, 1996, index);
    const char *sources[MOST_WEIGHTS];
    for (slong k = 0; k < MOST_WEIGHTS; k++) {
        sources[k] = choices[random_integer(&source, 0, LENGTH_OF(choices) - 1)];
    }
    example_init_random(e, r, index, false);
    slong n = e->curve->axis[0].degree;
    weight_functions *functions = NULL;
    paper_ok(r, weight_functions_parse(&functions, sources, n + 1, &r->error));
    fmpq_t inside;
    fmpq_init(inside);
    for (slong k = 1; functions != NULL && jumps && k <= n; k++) {
        slong choice = random_integer(&source, 0, 4);
        example_inside_span(inside, e, example_span(e), choice, 4);
        give_jump(functions->functions + k, choice < 4 ? inside : e->x, k);
    }
    give_functions(e, functions);
    fmpq_clear(inside);
    weight_functions_free(functions);
}

static properties try_random(reproduction *r, slong cases, bool jumps) {
    properties found = {0};
    for (slong index = 0; index < cases && r->status == KN_OK; index++) {
        paper_example e;
        random_example(&e, r, index, jumps);
        paper_example finer = with_knot(&e, e.x);
        try_basis(&found, &e);
        try_insertion(&found, &e, &finer);
        if (!jumps && r->status == KN_OK) {
            try_areas(&found, &e, &finer);
            try_smoothness(&found, &e);
            try_iterated_integrals(&found, &e);
        }
        example_clear(&finer);
        example_clear(&e);
    }
    return found;
}

static void random_weights(reproduction *r) {
    properties found = try_random(r, CASES, false);
    r->place = "section 2";
    paper_identity(r, found.support,
                   "with polynomial weights, A(i) > 0 inside its support, else 0");
    paper_identity(r, found.areas, "its area is positive, or 0 if its knots all coincide");
    paper_identity(r, found.independent, "the functions alive on a span are independent");
    r->place = "Theorem 5";
    paper_identity(r, found.iterated, "on a span they span the iterated integrals u(0) .. u(n)");
    paper_identity(r, found.determinants, "those have positive determinants at distinct points");
    paper_identity(r, found.smooth, "at a knot of multiplicity l they are of class C(n-l)");
    r->place = "Theorem 6";
    paper_identity(r, found.theorem, "A(i) = lambda B(i) + mu B(i+1), with Corollary 7's factors");
    r->place = "Corollary 7";
    paper_identity(r, found.factors, "lambda is that product of ratios of areas");
    r->place = "Algorithm 8";
    paper_identity(r, found.corners, "each new point is a convex combination of two neighbours");
}

/* With unit weights on one span, A(1) of degree 1 is sigma(x)/sigma(1). */
static tally one_jump(reproduction *r) {
    paper_example e;
    example_init(&e, r, 1, "0 0 1 1", NULL, NULL, "1/2");
    weight_functions *functions = NULL;
    if (paper_ok(
            r, weight_functions_parse(&functions, (const char *const[]){"1", "1"}, 2, &r->error))) {
        give_jump(functions->functions + 1, e.x, 2);
    }
    give_functions(&e, functions);
    tally same = {0};
    fmpq *values = rationals_new(3);
    for (slong j = 0; j <= 8; j++) {
        fmpq_set_si(e.x, j, 8);
        basis_at(values, NULL, &e, e.x, (query){0});
        fmpq_set_si(values + 2, j >= 4 ? j + 16 : j, 24);
        tally_add(&same, fmpq_equal(values + 1, values + 2));
    }
    rationals_free(values, 3);
    weight_functions_free(functions);
    example_clear(&e);
    return same;
}

static void remark_3(reproduction *r) {
    properties found = try_random(r, JUMP_CASES, true);
    r->place = "Remark 3";
    paper_identity(r, one_jump(r), "sigma = x, plus 2 from 1/2 on, gives A(1) = sigma/3 on [0, 1]");
    paper_identity(r, found.support, "where every sigma jumps, signs and supports stay");
    paper_identity(r, found.independent, "so does the basis property");
    paper_identity(r, found.theorem, "so does Theorem 6");
    paper_identity(r, found.corners, "and Algorithm 8 still cuts corners");
}

static void reproduce(reproduction *r) {
    example_2(r);
    random_weights(r);
    remark_3(r);
}

const paper_part bister_prautzsch_parts[] = {
    {"bister-prautzsch",
     "D. Bister and H. Prautzsch, \"A New Approach to Tchebycheffian B-Splines\"", reproduce},
    {0}};
