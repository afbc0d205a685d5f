/* Bister and Prautzsch's examples, held against closed forms. */
#include "papers/weighted_examples.h"
#include "tchebycheff/tchebycheff.h"

enum { DIGITS = 100, BITS = EXAMPLE_BITS, AGREED_BITS = 333 };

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

/* By the power rule: u_j starts from the weight w_(3-j), and passes those after it. */
static void printed_integrals(reproduction *r) {
    static const char *const printed[] = {"1", "2", "2/3", "1/5"};
    static const slong twice_the_powers[] = {0, 0, -1, 0};
    fmpq_t factor;
    fmpq_init(factor);
    for (slong j = 0; j <= 3; j++) {
        slong twice = 0;
        fmpq_one(factor);
        for (slong k = 3 - j; k < 3; k++) {
            twice += twice_the_powers[k] + 2;
            fmpq_mul(factor, factor, twice % 2 == 0 ? &(fmpq){1, twice / 2} : &(fmpq){2, twice});
        }
        paper_value(r, printed[j], factor, "the factor of x^(%ld/2) in u(%ld)", twice, j);
    }
    fmpq_clear(factor);
    paper_example e;
    example_init(&e, r, 3, "0 0 0 0 1 1 1 1", NULL, NULL, "0");
    give_weights(&e, (const char *const[]){"1", "1", "x^(-1/2)", "1"}, false);
    evaluator *slope = NULL;
    fmpq *values = rationals_new(4);
    bool refused = paper_ok(r, evaluator_new(&slope, e.curve, &(query){.derivative = {1}}, NULL,
                                             NULL, NULL, &r->error)) &&
                   evaluate(&(results){.rationals = values}, slope, (parameters){1, .exact = e.x},
                            NULL) == KN_UNDEFINED;
    paper_identity(r, tally_of(refused), "it has no derivative at 0, so it is no ECT-system");
    rationals_free(values, 4);
    evaluator_free(slope);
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

static bool is_integrable(reproduction *r, const char *weight) {
    paper_example e;
    example_init(&e, r, 1, "0 0 1 1", NULL, NULL, "0");
    give_weights(&e, (const char *const[]){weight, "1"}, false);
    kn_status status = tchebycheff_certify(e.curve, NULL, NULL);
    example_clear(&e);
    return status == KN_OK;
}

/* As printed, products are integrable; as corrected, sums and multiples are. */
static bool stays_integrable(erratum_case *c) {
    bool holds = !is_integrable(c->r, "x^(-1/2)") ||
                 is_integrable(c->r, c->corrected ? "x^(-1/2)+3*x^(-1/2)" : "x^(-1/2)*x^(-1/2)");
    text_add(&c->stated, "integrable");
    text_add(&c->found, holds ? "integrable" : "divergent");
    return holds;
}

/* Definition 1 does not need the products: it multiplies a weight by a bounded integral only. */
static void product_erratum(reproduction *r) {
    r->place = "section 2";
    paper_erratum(r, stays_integrable,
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
    r->place = "Theorem 5";
    generalised_space(r, (const char *const[]){"exp(-2*x)", "exp(x)", "1"}, "cosh", arb_cosh, 1);
    generalised_space(r, (const char *const[]){"1/cos(x)^2", "cos(x)", "1"}, "cos", arb_cos, -1);
    singular_example(r);
    printed_integrals(r);
    cup(r);
    product_erratum(r);
}

const paper_part bister_prautzsch_examples_parts[] = {{"bister-prautzsch", NULL, reproduce}, {0}};
