/* The errata of Bajaj and Xu. */
#include "papers/split_examples.h"
#include "positive/reach.h"

enum { MOST_STEPS = 100 };

static const arith EXACT = {.kind = ARITH_EXACT};

/* The Bezier weights 1, -1/2, 1. */
static void counter_example(fmpq_poly_t p) {
    fmpq_poly_init(p);
    fmpq_poly_set_str(p, "3  1 -3 3");
}

static bool is_within_the_bound(erratum_case *c) {
    fmpq_poly_t p;
    counter_example(p);
    slong n = fmpq_poly_degree(p);
    slong segments = piece_count(c->r, p, SPLIT_FEWEST);
    slong counted = c->corrected ? segments - 1 : segments;
    text_printf(&c->stated, "%ld", n * (n - 1) / 2);
    text_printf(&c->found, "%ld", counted);
    fmpq_poly_clear(p);
    return counted <= n * (n - 1) / 2;
}

/* The pseudo-code's loop, on the splitter's own search for the least root. Step k takes
 * c = 2^-(k+3), or three quarters of that root. Fills in the t_k, and returns their count, or 0 if
 * some c was not below the root. */
static slong run_the_loop(fmpq *t, const denominator *d, bool shrinking) {
    fmpq *good = rationals_new(2);
    slong k = 0;
    bool allowed = true;
    for (; allowed && k < MOST_STEPS && !reach(good, good + 1, d, t + k, d->to, 8); k++) {
        if (shrinking) {
            fmpq_sub(t + k + 1, d->to, t + k);
            fmpq_div_2exp(t + k + 1, t + k + 1, (ulong)k + 3);
            fmpq_add(t + k + 1, t + k + 1, t + k);
        } else {
            rational_between(t + k + 1, t + k, good, 3, 4);
        }
        allowed = fmpq_cmp(t + k + 1, good) <= 0;
    }
    rationals_free(good, 2);
    return allowed ? k + 1 : 0;
}

/* The shrinking c sum to 1/4, so t stays below that; and an interval that holds a bad one is bad.
 * So the loop never ends if splitting at all its t and at 1/4 leaves a weight that is not positive.
 */
static bool the_loop_ends(erratum_case *c) {
    reproduction *r = c->r;
    fmpq_poly_t p;
    counter_example(p);
    fmpz_poly_t polynomial;
    fmpz_poly_init(polynomial);
    fmpq_poly_get_numerator(polynomial, p);
    fmpq *t = rationals_new(MOST_STEPS + 2);
    denominator d = {polynomial, 2, &(fmpq){0, 1}, &(fmpq){1, 1}, NULL};
    slong count = run_the_loop(t, &d, !c->corrected);
    text_add(&c->stated, "1.00000");
    print_digits(&c->found, t + FLINT_MAX(count - 1, 0), 6);
    fmpq_set_si(t + count, 1, 4);
    split_request request = {.method = SPLIT_AT, .at = t, .at_count = count + !c->corrected};
    split_trial run;
    bool ends = split_trial_init_with(&run, r, p, &request) && run.split.spline->weights_positive;
    split_trial_clear(&run);
    rationals_free(t, MOST_STEPS + 2);
    fmpz_poly_clear(polynomial);
    fmpq_poly_clear(p);
    return count > 0 ? ends : !c->corrected; /* a c that is not allowed shows nothing */
}

static bool differences_are_the_derivative(erratum_case *c) {
    fmpq_poly_t p;
    counter_example(p);
    fmpq *slope = rationals_new(2);
    rational_function f = function_of(p);
    power_to_bernstein_exact(f.coefficients, 2, 1, f.interval, f.interval + 1, &EXACT);
    fmpq_sub(slope, f.coefficients + 1, f.coefficients);
    fmpq_mul_si(slope, slope, c->corrected ? f.degree : 1);
    fmpq_poly_get_coeff_fmpq(slope + 1, p, 1);
    bool holds = erratum_equal(c, slope, slope + 1);
    rational_function_clear(&f);
    rationals_free(slope, 2);
    fmpq_poly_clear(p);
    return holds;
}

static bool defines_the_bernstein_basis(erratum_case *c) {
    enum { I = 0, J = 1, N = 2 };
    paper_example e;
    example_init(&e, c->r, N, "0 0 0 1 1 1", NULL, NULL, "1/2");
    fmpq *value = rationals_new(2);
    fmpz_bin_uiui(fmpq_numref(value), N, c->corrected ? J : I);
    fmpq_div_2exp(value, value, N);
    example_basis(value + 1, &e, "cox-de-boor", J);
    bool holds = erratum_equal(c, value, value + 1);
    rationals_free(value, 2);
    example_clear(&e);
    return holds;
}

static void errata(reproduction *r) {
    r->place = "Introduction";
    paper_erratum(
        r, is_within_the_bound,
        "n(n-1)/2 bounds the breakpoints, as the theorem says, not the segments. Count the "
        "segments that the weights 1, -1/2, 1 need, where n = 2.");
    r->place = "pseudo-code";
    paper_erratum(
        r, the_loop_ends,
        "Not every c below the least root makes the loop end; a fixed share of it does. "
        "For the weights 1, -1/2, 1 step k may take c = 2^-(k+3). Then t stays below 1/4, "
        "and [1/4, 1] has a negative weight. Take t after %d steps.",
        MOST_STEPS);
    r->place = "Lemma";
    paper_erratum(
        r, differences_are_the_derivative,
        "The derivative's coefficients are n - j times the differences; the signs, and so "
        "the proof, stand. Take the derivative at 0 for the weights 1, -1/2, 1.");
    r->place = "definition of B(j, n)";
    paper_erratum(r, defines_the_bernstein_basis,
                  "Its factor is C(n, j), not C(n, i). Take B(1, 2) at 1/2, with i = 0.");
}

const paper_part bajaj_xu_errata_parts[] = {{"bajaj-xu", NULL, errata}, {0}};
