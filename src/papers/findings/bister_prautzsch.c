/* D. Bister and H. Prautzsch, "A New Approach to Tchebycheffian B-Splines". It prints no tables, so
 * its statements are tried on random curves and its examples are held against closed forms. */
#include "papers/paper_tools.h"

#include <flint/fmpq_mat.h>

#include "tchebycheff/refine.h"
#include "tchebycheff/tchebycheff.h"

enum { MOST_WEIGHTS = 7, CASES = 30, DIGITS = 100, BITS = 400, AGREED_BITS = 333 };

/* Gives the example's curve these weight functions, and unit vectors for points, so that the
 * coordinates of a value are the whole basis. With `periodic`, w_0 has period 1. */
static void give_weights(paper_example *e, const char *const *sources, bool periodic) {
    reproduction *r = e->r;
    spline_data data = spline_data_of(e->curve);
    slong count = e->curve->axis[0].points;
    fmpq *points = rationals_new(count * count);
    for (slong i = 0; i < count; i++) {
        fmpq_one(points + i * count + i);
    }
    weight_functions *functions = NULL;
    kn_spline *curve = NULL;
    if (paper_ok(r,
                 weight_functions_parse(&functions, sources, data.axis[0].degree + 1, &r->error))) {
        fmpq_one(functions->functions->breaks + 1);
        functions->functions->bounded = functions->functions->periodic = periodic;
    }
    data.axis[0].weight_functions = functions;
    data.points = points;
    data.dimension = count;
    if (paper_ok(r, spline_new(&curve, &data, NULL, &r->error))) {
        spline_free(e->curve);
        e->curve = curve;
    }
    weight_functions_free(functions);
    rationals_free(points, count * count);
}

/* The whole basis at x: exactly, or if `balls` is not NULL in those. */
static void basis_at(fmpq *exact, arb_ptr balls, const paper_example *e, const fmpq_t x,
                     query ask) {
    reproduction *r = e->r;
    evaluator *source = NULL;
    ask.outside = OUTSIDE_SUM;
    if (paper_ok(r, evaluator_new(&source, e->curve, &ask, NULL, NULL, NULL, &r->error))) {
        results out = {.rationals = exact, .balls = balls, .bits = BITS};
        paper_ok(r, evaluate(&out, source, (parameters){1, .exact = x}, &r->error));
    }
    evaluator_free(source);
}

/* The same curve with one more knot. Its points then hold the factors of Theorem 6. */
static paper_example with_knot(const paper_example *e, const fmpq_t knot) {
    reproduction *r = e->r;
    construction made;
    const refinement along[MAX_AXES] = {{.knots = knot, .count = 1}};
    arith exact = {.kind = ARITH_EXACT};
    if (!paper_ok(r, tchebycheff_refine(&made, e->curve, along, &exact, NULL, &r->error))) {
        paper_ok(r, spline_rounded(&made.spline, e->curve, &exact, &r->error));
    }
    paper_example finer;
    example_init_with(&finer, r, construction_release(&made), e->x);
    return finer;
}

static bool all_equal(const fmpq *a, const fmpq *b, slong count) {
    slong i = 0;
    while (i < count && fmpq_equal(a + i, b + i)) {
        i++;
    }
    return i == count;
}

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
} properties;

/* The basis at degree + 1 points inside the span of x. */
static void try_basis(properties *found, const paper_example *e) {
    const axis *a = e->curve->axis;
    slong l = example_span(e);
    fmpq_mat_t values;
    fmpq_mat_init(values, a->degree + 1, a->points);
    fmpq *x = rationals_new(2);
    for (slong j = 0; j <= a->degree; j++) {
        fmpq_sub(x, a->knots + l + 1, a->knots + l);
        fmpq_set_si(x + 1, j + 1, (ulong)a->degree + 2);
        fmpq_mul(x, x, x + 1);
        fmpq_add(x, x, a->knots + l);
        basis_at(fmpq_mat_entry(values, j, 0), NULL, e, x, (query){0});
        for (slong i = 0; i < a->points; i++) {
            tally_add(&found->support,
                      fmpq_sgn(fmpq_mat_entry(values, j, i)) == (l - a->degree <= i && i <= l));
        }
    }
    tally_add(&found->independent, fmpq_mat_rref(values, values) == a->degree + 1);
    rationals_free(x, 2);
    fmpq_mat_clear(values);
}

static void try_insertion(properties *found, const paper_example *e) {
    slong count = e->curve->dimension;
    paper_example finer = with_knot(e, e->x);
    fmpq *values = rationals_new(2 * count + 1);
    fmpq *x = values + 2 * count;
    for (slong j = 0; j < 5; j++) {
        axis_grid_point(x, e->curve->axis, j, 5);
        basis_at(values, NULL, e, x, (query){0});
        basis_at(values + count, NULL, &finer, x, (query){0});
        tally_add(&found->theorem, all_equal(values, values + count, count));
    }
    for (slong i = 0; i < finer.curve->axis[0].points; i++) {
        bool convex = true;
        fmpq_zero(x);
        for (slong c = 0; c < count; c++) {
            const fmpq *factor = finer.curve->points + i * count + c;
            convex =
                convex && (c == i || c == i - 1 ? fmpq_sgn(factor) >= 0 : fmpq_is_zero(factor));
            fmpq_add(x, x, factor);
        }
        tally_add(&found->corners, convex && fmpq_is_one(x));
    }
    rationals_free(values, 2 * count + 1);
    example_clear(&finer);
}

static void random_weights(reproduction *r) {
    static const char *const choices[] = {"1", "1+x", "2+x^2", "(x-1/101)^2", "3+x/2", "x^2-x+1"};
    properties found = {0};
    for (slong index = 0; index < CASES; index++) {
        generator source = random_stream(1996, (uint64_t)index);
        const char *sources[MOST_WEIGHTS];
        for (slong k = 0; k < MOST_WEIGHTS; k++) {
            sources[k] = choices[random_integer(&source, 0, LENGTH_OF(choices) - 1)];
        }
        paper_example e;
        example_init_random(&e, r, index, false);
        give_weights(&e, sources, false);
        try_basis(&found, &e);
        try_insertion(&found, &e);
        example_clear(&e);
    }
    r->place = "section 2";
    paper_identity(r, found.support,
                   "with polynomial weights, A(i) > 0 inside its support, else 0");
    paper_identity(r, found.independent, "the functions alive on a span are independent");
    r->place = "Theorem 6";
    paper_identity(r, found.theorem, "A(i) = lambda B(i) + mu B(i+1), with Corollary 7's factors");
    r->place = "Algorithm 8";
    paper_identity(r, found.corners, "each new point is a convex combination of two neighbours");
}

static bool agree(arb_t a, const arb_t b) {
    arb_sub(a, a, b, BITS);
    return arb_contains_zero(a) && mag_cmp_2exp_si(arb_radref(a), -AGREED_BITS) < 0;
}

/* The space of 1, f' and f, where f'' = sign f. */
static void generalised_space(reproduction *r, const char *const *sources, const char *name,
                              void (*f)(arb_t, const arb_t, slong), slong sign) {
    paper_example bezier;
    paper_example spline;
    example_init(&bezier, r, 2, "0 0 0 1 1 1", NULL, NULL, "0");
    example_init(&spline, r, 2, "0 0 0 1/5 1/2 1/2 1 1 1", NULL, NULL, "0");
    give_weights(&bezier, sources, false);
    give_weights(&spline, sources, false);
    slong count = spline.curve->dimension;
    arb_ptr balls = _arb_vec_init(2 * count);
    tally closed = {0};
    tally inside = {0};
    for (slong j = 1; j < 7; j++) {
        fmpq_set_si(bezier.x, j, 7);
        basis_at(NULL, balls, &bezier, bezier.x, (query){0});
        arb_set_fmpq(balls, bezier.x, BITS);
        arb_one(balls + 1);
        for (int i = 0; i < 2; i++) {
            f(balls + i, balls + i, BITS);
            arb_sub_ui(balls + i, balls + i, 1, BITS);
        }
        arb_div(balls, balls, balls + 1, BITS);
        tally_add(&closed, agree(balls, balls + 2));
        basis_at(NULL, balls, &spline, bezier.x, (query){.derivative = {1}});
        basis_at(NULL, balls + count, &spline, bezier.x, (query){.derivative = {3}});
        for (slong i = 0; i < count; i++) {
            arb_mul_si(balls + i, balls + i, sign, BITS);
            tally_add(&inside, agree(balls + i, balls + count + i));
        }
    }
    paper_identity(r, closed,
                   "weights %s, %s, 1 on [0, 1]: A(2) = (%s x - 1)/(%s 1 - 1) to %d digits",
                   sources[0], sources[1], name, name, DIGITS);
    paper_identity(r, inside, "on other knots, every piece solves A''' = %sA' to %d digits",
                   sign < 0 ? "-" : "", DIGITS);
    _arb_vec_clear(balls, 2 * count);
    example_clear(&bezier);
    example_clear(&spline);
}

/* At squares everything is rational. The paper's functions lie in the span of the basis if adding
 * them leaves the rank at 4. */
static void singular_example(reproduction *r) {
    enum { PLACES = 12 };
    paper_example e;
    example_init(&e, r, 3, "0 0 0 0 1 1 1 1", NULL, NULL, "0");
    give_weights(&e, (const char *const[]){"1", "1", "x^(-1/2)", "1"}, false);
    fmpq_mat_t values;
    fmpq_mat_init(values, PLACES, 8);
    tally last = {0};
    for (slong j = 0; j < PLACES; j++) {
        fmpq *row = fmpq_mat_entry(values, j, 0);
        fmpq_one(row + 4);
        fmpq_set_si(row + 5, j, PLACES - 1);
        fmpq_pow_si(row + 6, row + 5, 3);
        fmpq_pow_si(row + 7, row + 5, 5);
        fmpq_mul(e.x, row + 5, row + 5);
        basis_at(row, NULL, &e, e.x, (query){0});
        tally_add(&last, fmpq_equal(row + 3, row + 7));
    }
    r->place = "section 3";
    paper_identity(r, last, "with w_2 = x^(-1/2) on [0, 1], A(3) = x^(5/2), exactly at squares");
    tally spans = {0};
    tally_add(&spans, fmpq_mat_rref(values, values) == 4);
    paper_identity(r, spans, "that basis spans 1, x^(1/2), x^(3/2) and x^(5/2)");
    fmpq_mat_clear(values);
    example_clear(&e);
}

/* With w_0 = 6 x (1 - x), degree 1 climbs as 3 x^2 - 2 x^3 and has area 1, so the first piece of
 * degree 2 is x^3 - x^4/2. */
static void cup_values(const paper_example *e) {
    fmpq *values = rationals_new(3);
    basis_at(values, NULL, e, e->x, (query){0});
    tally basis = {0};
    tally factors = {0};
    for (slong i = 0; i < 3; i++) {
        tally_add(&basis, fmpq_equal(values + i, i == 1 ? &(fmpq){13, 16} : &(fmpq){3, 32}));
    }
    paper_example finer = with_knot(e, e->x);
    for (slong i = 1; i < 3; i++) {
        tally_add(&factors, fmpq_equal(finer.curve->points + 4 * i, &(fmpq){i == 1 ? 13 : 3, 16}));
    }
    paper_identity(e->r, basis, "the cup's basis on the knots 0 to 5 is 3/32, 13/16, 3/32 at 5/2");
    paper_identity(e->r, factors, "inserting 5/2 there has the factors 13/16 and 3/16");
    example_clear(&finer);
    rationals_free(values, 3);
}

static void cup(reproduction *r) {
    paper_example e;
    example_init(&e, r, 2, "0 1 2 3 4 5", NULL, NULL, "5/2");
    give_weights(&e, (const char *const[]){"x*(1-x)", "1", "1"}, true);
    r->place = "section 4";
    cup_values(&e);
    example_clear(&e);
    example_init(&e, r, 2, "-2 -1 0 1 2 3 4 5 6 7", NULL, NULL, "0");
    give_weights(&e, (const char *const[]){"x*(1-x)", "1", "1"}, true);
    slong count = e.curve->dimension;
    fmpq *sides = rationals_new(3 * count);
    tally smooth = {0};
    tally flat = {0};
    tally sharp = {0};
    for (slong knot = 1; knot < 5; knot++) {
        fmpq_set_si(e.x, knot, 1);
        for (slong order = 0; order <= 3; order++) {
            basis_at(sides, NULL, &e, e.x, (query){.derivative = {order}});
            basis_at(sides + count, NULL, &e, e.x,
                     (query){.derivative = {order}, .side = SIDE_LEFT});
            tally_add(order < 3 ? &smooth : &sharp,
                      all_equal(sides, sides + count, count) == (order < 3));
            if (order == 2) {
                tally_add(&flat, all_equal(sides, sides + 2 * count, count));
            }
        }
    }
    paper_identity(r, smooth, "the cup's curves, of degree 2, are C2 at the knots");
    paper_identity(r, flat, "their second derivative is 0 there: flat points");
    paper_identity(r, sharp, "their third derivative jumps there");
    rationals_free(sides, 3 * count);
    example_clear(&e);
}

static const char *integrability(reproduction *r, const char *weight) {
    paper_example e;
    example_init(&e, r, 1, "0 0 1 1", NULL, NULL, "0");
    give_weights(&e, (const char *const[]){weight, "1"}, false);
    kn_status status = tchebycheff_certify(e.curve, NULL, NULL);
    example_clear(&e);
    return status == KN_OK ? "integrable" : "divergent";
}

/* Definition 1 does not need the products: it multiplies a weight by a bounded integral only. */
static void product_erratum(reproduction *r) {
    r->place = "section 2";
    paper_erratum(r, integrability(r, "x^(-1/2)"), integrability(r, "x^(-1/2)*x^(-1/2)"),
                  "locally integrable functions are no algebra: take x^(-1/2) squared on [0, 1]");
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 1 1", NULL, NULL, "1/4");
    give_weights(&e, (const char *const[]){"x^(-1/2)", "x^(-1/2)", "1"}, false);
    fmpq *values = rationals_new(3);
    basis_at(values, NULL, &e, e.x, (query){0});
    tally sound = {0};
    tally_add(&sound, fmpq_equal(values + 2, e.x));
    paper_identity(r, sound,
                   "two singular weights do no harm: x^(-1/2), x^(-1/2), 1 give A(2) = x");
    rationals_free(values, 3);
    example_clear(&e);
}

static void reproduce(reproduction *r) {
    example_2(r);
    random_weights(r);
    r->place = "Theorem 5";
    generalised_space(r, (const char *const[]){"exp(-2*x)", "exp(x)", "1"}, "cosh", arb_cosh, 1);
    generalised_space(r, (const char *const[]){"1/cos(x)^2", "cos(x)", "1"}, "cos", arb_cos, -1);
    singular_example(r);
    cup(r);
    product_erratum(r);
}

const paper_part bister_prautzsch_parts[] = {
    {"bister-prautzsch",
     "D. Bister and H. Prautzsch, \"A New Approach to Tchebycheffian B-Splines\"", reproduce},
    {0}};
