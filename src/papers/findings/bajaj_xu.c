/* Bajaj and Xu, "Converting a Rational Function to a Standard NURBS Representation". */
#include "positive/bernstein.h"
#include "positive/float_split.h"
#include "positive/reach.h"
#include "papers/paper_tools.h"

enum { DEGREE = 5, BITS = 128, MOST_RANDOM_DEGREE = 7, RANDOM_CASES = 30 };

static const arith EXACT = {.kind = ARITH_EXACT};

/* A denominator alone, on [0, 1]. */
static rational_function function_of(const fmpq_poly_t p) {
    rational_function f = rational_function_new(fmpq_poly_degree(p), 0);
    fmpq_one(f.interval + 1);
    for (slong k = 0; k <= f.degree; k++) {
        fmpq_poly_get_coeff_fmpq(f.coefficients + k, p, k);
    }
    return f;
}

/* A denominator and one split of it, which is empty after a failure. */
typedef struct {
    kn_spline *curve;
    split_result split;
} trial;

static bool trial_init(trial *t, reproduction *r, const fmpq_poly_t p, split_method method) {
    *t = (trial){0};
    rational_function f = function_of(p);
    bool ok = paper_ok(r, rational_function_spline(&t->curve, &f, NULL, &r->error)) &&
              paper_ok(r, split_curve(&t->split, t->curve, &(split_request){.method = method},
                                      &r->error));
    rational_function_clear(&f);
    return ok;
}

static void trial_clear(trial *t) {
    split_result_clear(&t->split);
    spline_free(t->curve);
}

static slong piece_count(reproduction *r, const fmpq_poly_t p, split_method method) {
    trial t;
    slong count = trial_init(&t, r, p, method) ? t.split.pieces.count : 0;
    trial_clear(&t);
    return count;
}

/* The example as printed: the sum of a_i x^i (1 - x)^(5 - i), by Horner's rule in 1 - x. */
static void example_polynomial(fmpq_poly_t p) {
    static const slong twice[DEGREE + 1] = {2, -2, 4, 2, -2, 1};
    fmpq_poly_t rest;
    fmpq_poly_t term;
    fmpq_poly_init(rest);
    fmpq_poly_init(term);
    fmpq_poly_set_str(rest, "2  1 -1");
    for (slong i = 0; i <= DEGREE; i++) {
        fmpq_poly_zero(term);
        fmpq_poly_set_coeff_si(term, i, twice[i]);
        fmpq_poly_mul(p, p, rest);
        fmpq_poly_add(p, p, term);
    }
    fmpq_poly_scalar_div_si(p, p, 2);
    fmpq_poly_clear(term);
    fmpq_poly_clear(rest);
}

static const char *const PRINTED[2][DEGREE + 1] = {
    {"1.000000", "0.231913", "0.119335", "0.111575", "0.060781", "0.060781"},
    {"0.060781", "0.060781", "0.076842", "0.125649", "0.248051", "0.500000"}};

/* The coefficients of the piece before c, or of the piece after it. */
static void piece_coefficients(arb_ptr w, const fmpq *weights, const arb_t c, int after) {
    arb_t end;
    arb_init(end);
    arb_set_si(end, after);
    for (slong j = 0; j <= DEGREE; j++) {
        arb_set_fmpq(w + j, weights + j, BITS);
    }
    bernstein_restrict_ball(w, DEGREE, 1, after ? c : end, after ? end : c,
                            &(arith){.kind = ARITH_BALL, .bits = BITS});
    arb_clear(end);
}

static void printed_pieces(reproduction *r, const fmpq *weights, real_root *breakpoint) {
    arb_t c;
    arb_ptr w = _arb_vec_init(DEGREE + 1);
    arb_init(c);
    root_ball(c, breakpoint, BITS);
    paper_enclosed_value(r, "0.640072", c, "the breakpoint, a root of P'");
    for (int after = 0; after < 2; after++) {
        piece_coefficients(w, weights, c, after);
        for (slong j = 0; j <= DEGREE; j++) {
            paper_enclosed_value(r, PRINTED[after][j], w + j, "piece %d, bb[%ld]", after + 1, j);
        }
    }
    text shown = {0};
    arb_set_str(c, "0.640072", BITS);
    for (int after = 0; after < 2; after++) {
        piece_coefficients(w, weights, c, after);
        text_add(&shown, after ? " and " : "");
        (void)print_rounded_ball(&shown, w + (after ? 4 : 1), (rounding){.digits = 6});
    }
    paper_erratum(r, "0.231913 and 0.248051", text_string(&shown),
                  "The coefficients belong to the algebraic breakpoint, not to its printed digits. "
                  "Split at 0.640072 itself, and take bb[1] of piece 1 and bb[4] of piece 2.");
    text_free(&shown);
    arb_clear(c);
    _arb_vec_clear(w, DEGREE + 1);
}

static void choice_of_breakpoint(reproduction *r, const fmpq_poly_t p, split_result *theorem) {
    fmpz_poly_t polynomial;
    fmpq *ends = rationals_new(4);
    text shown = {0};
    fmpz_poly_init(polynomial);
    fmpq_poly_get_numerator(polynomial, p);
    fmpq_one(ends + 1);
    denominator d = {polynomial, DEGREE, ends, ends + 1, NULL};
    (void)reach(ends + 2, ends + 3, &d, ends, ends + 1, BITS);
    text_add(&shown, "the least root of the q_j is ");
    print_digits(&shown, ends + 2, 22);
    text_add(&shown, "; the theorem's partition has ");
    for (slong i = 1; i < theorem->pieces.count; i++) {
        text_add(&shown, i > 1 ? " and " : "");
        root_print_rounded(&shown, theorem->breakpoints.at + i, (rounding){.digits = 20});
    }
    bool below = fmpq_cmp(theorem->breakpoints.at[2].upper, ends + 2) < 0;
    paper_claim(
        r, below ? CLAIM_HOLDS : CLAIM_FAILS, text_string(&shown),
        "The example's breakpoint is one that the method allows. It is neither the method's "
        "bound nor the whole of the theorem's partition, which has a root of P''' too.");
    text_free(&shown);
    rationals_free(ends, 4);
    fmpz_poly_clear(polynomial);
}

static void example(reproduction *r) {
    static const char *const initial[DEGREE + 1] = {"1.000000", "-0.200000", "0.200000",
                                                    "0.100000", "-0.200000", "0.500000"};
    r->place = "Example 1.0.1";
    fmpq_poly_t p;
    fmpq_poly_init(p);
    example_polynomial(p);
    trial t;
    if (trial_init(&t, r, p, SPLIT_MONOTONE) && t.split.pieces.count > 2) {
        for (slong j = 0; j <= DEGREE; j++) {
            paper_value(r, initial[j], t.curve->weights + j, "initial bb[%ld]", j);
        }
        printed_pieces(r, t.curve->weights, t.split.breakpoints.at + 2);
        choice_of_breakpoint(r, p, &t.split);
    }
    paper_value(r, "2", &(fmpq){piece_count(r, p, SPLIT_FEWEST), 1}, "pieces; no fewer can do");
    trial_clear(&t);
    fmpq_poly_clear(p);
}

static bool is_positive_and_monotonic(const kn_spline *spline) {
    slong n = spline->axis[0].degree;
    bool monotonic = true;
    for (slong start = 0; start + n < spline->axis[0].points; start += n) {
        const fmpq *w = spline->weights + start;
        bool rises = fmpq_cmp(w, w + n) < 0;
        for (slong j = 0; j < n; j++) {
            monotonic = monotonic && fmpq_cmp(w + j + !rises, w + j + rises) <= 0;
        }
    }
    return monotonic && spline->weights_positive;
}

static void theorem(reproduction *r) {
    tally bounded = {0};
    tally monotonic = {0};
    tally ends = {0};
    fmpq_poly_t p;
    fmpq_poly_t factor;
    fmpq_poly_init(p);
    fmpq_poly_init(factor);
    for (slong index = 0; index < RANDOM_CASES; index++) {
        generator source = random_stream(1993, (uint64_t)index);
        slong n = random_integer(&source, 2, MOST_RANDOM_DEGREE);
        fmpq_poly_set_str(p, n % 2 == 1 ? "2  1 3" : "1  1");
        while (fmpq_poly_degree(p) < n) { /* times (100 x - a)^2 + 1 */
            slong a = random_integer(&source, 0, 100);
            fmpq_poly_set_coeff_si(factor, 0, a * a + 1);
            fmpq_poly_set_coeff_si(factor, 1, -200 * a);
            fmpq_poly_set_coeff_si(factor, 2, 10000);
            fmpq_poly_mul(p, p, factor);
        }
        trial t;
        if (trial_init(&t, r, p, SPLIT_MONOTONE)) {
            tally_add(&bounded, t.split.pieces.count - 1 <= n * (n - 1) / 2);
            tally_add(&monotonic, is_positive_and_monotonic(t.split.spline));
        }
        trial_clear(&t);
        tally_add(&ends, trial_init(&t, r, p, SPLIT_PAPER) && t.split.spline->weights_positive);
        trial_clear(&t);
    }
    r->place = "Theorem";
    paper_identity(r, bounded, "the partition has at most n(n-1)/2 breakpoints");
    paper_identity(r, monotonic, "its coefficients are positive and monotonic");
    r->place = "pseudo-code";
    paper_identity(r, ends, "with c near 13/16 of the least root, it ends with positive weights");
    fmpq_poly_clear(factor);
    fmpq_poly_clear(p);
}

static void errata(reproduction *r) {
    fmpq_poly_t p;
    fmpq_poly_init(p);
    fmpq_poly_set_str(p, "3  1 -3 3"); /* weights 1, -1/2, 1 */
    fmpq *x = rationals_new(2);
    r->place = "Introduction";
    fmpq_set_si(x, piece_count(r, p, SPLIT_FEWEST), 1);
    paper_erratum(
        r, "1", excerpt_of_rational(x).text,
        "n(n-1)/2 bounds the breakpoints, as the theorem says, not the segments. Count the "
        "segments that the weights 1, -1/2, 1 need, where n = 2.");

    r->place = "pseudo-code";
    fmpq_zero(x);
    for (slong k = 0; k < 100; k++) { /* t <- t + (1 - t) c */
        fmpq_set_si(x + 1, 1, 1);
        fmpq_sub(x + 1, x + 1, x);
        fmpq_div_2exp(x + 1, x + 1, (ulong)k + 3);
        fmpq_add(x, x, x + 1);
    }
    text shown = {0};
    print_digits(&shown, x, 6);
    paper_erratum(r, "1.00000", text_string(&shown),
                  "Not every c below the least root makes the loop end. For the weights 1, -1/2, 1 "
                  "step k may take c = 2^-(k+3); t then stays below 1/4. Take t after 100 steps.");
    text_free(&shown);

    r->place = "Lemma";
    rational_function f = function_of(p);
    power_to_bernstein_exact(f.coefficients, 2, 1, f.interval, f.interval + 1, &EXACT);
    fmpq_sub(x, f.coefficients + 1, f.coefficients);
    fmpq_poly_get_coeff_fmpq(x + 1, p, 1);
    paper_erratum(
        r, excerpt_of_rational(x).text, excerpt_of_rational(x + 1).text,
        "The derivative's coefficients are n - j times the differences; the signs, and so "
        "the proof, stand. Take the derivative at 0 for the weights 1, -1/2, 1.");
    rational_function_clear(&f);

    r->place = "definition of B(j, n)";
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 1 1", NULL, NULL, "1/2");
    example_basis(x, &e, "cox-de-boor", 1);
    paper_erratum(r, "1/4", excerpt_of_rational(x).text,
                  "Its factor is C(n, j), not C(n, i). Take B(1, 2) at 1/2, with i = 0.");
    example_clear(&e);
    rationals_free(x, 2);
    fmpq_poly_clear(p);
}

/* With Fibonacci numbers a, b, c, the lines bx - a and cx - b have roots 1/(bc) apart. Their
 * product has those as poles. The sum of their squares has none, but complex ones 1/(b^2 + c^2)
 * from the axis. The coefficients are integers that the arithmetic holds, so it sees the true
 * problem. */
static void near_pole(fmpq_poly_t p, fmpq_t nearness, ulong k, bool real) {
    fmpq_poly_t lines[2];
    fmpz_t number;
    fmpz_init(number);
    for (ulong i = 0; i < 2; i++) {
        fmpq_poly_init(lines[i]);
        fmpz_fib_ui(number, k + i + 1);
        fmpq_poly_set_coeff_fmpz(lines[i], 1, number);
        fmpz_fib_ui(number, k + i);
        fmpz_neg(number, number);
        fmpq_poly_set_coeff_fmpz(lines[i], 0, number);
    }
    fmpq_poly_mul(p, lines[0], lines[real]);
    if (!real) {
        fmpq_poly_addmul(p, lines[1], lines[1]);
    }
    fmpq_poly_get_coeff_fmpq(nearness, p, 2);
    fmpq_inv(nearness, nearness);
    fmpq_poly_clear(lines[0]);
    fmpq_poly_clear(lines[1]);
    fmpz_clear(number);
}

/* True, with a description, if some method goes wrong on this denominator. */
static bool print_failure(text *out, reproduction *r, const fmpq_poly_t p, const arith *ar) {
    rational_function f = function_of(p);
    bool failed = false;
    for (split_method method = 0; !failed && method < SPLIT_AT; method++) {
        float_split result;
        failed = paper_ok(r, float_split_run(&result, NULL, &f, &(split_request){.method = method},
                                             ar, &r->error)) &&
                 !float_split_is_sound(&result);
        if (failed) {
            text_printf(out, "%s%s: %s (%s) at ", out->length > 0 ? "; " : "", arith_name(ar).text,
                        float_split_verdict(&result), split_method_names[method]);
        }
        float_split_clear(&result);
    }
    rational_function_clear(&f);
    return failed;
}

/* Brings the poles nearer, by a factor of 2.6 a step, until the program first goes wrong. */
static bool print_first_failure(text *out, reproduction *r, const arith *ar, bool real) {
    fmpq_poly_t p;
    fmpq_t nearness;
    fmpq_poly_init(p);
    fmpq_init(nearness);
    bool failed = false;
    for (ulong k = 1; !failed && (slong)k < arith_precision(ar) * 2 / 3; k++) {
        near_pole(p, nearness, k, real);
        failed = print_failure(out, r, p, ar);
    }
    if (failed) {
        print_digits(out, nearness, 2);
    }
    fmpq_clear(nearness);
    fmpq_poly_clear(p);
    return failed;
}

static void floating_point(reproduction *r) {
    static const arith ariths[] = {
        {.kind = ARITH_F32}, {.kind = ARITH_F64}, {.kind = ARITH_MPFR, .bits = 113}};
    static const char *const cases[] = {"no pole, but two complex ones this far from the interval",
                                        "two poles this far apart"};
    r->place = "pseudo-code";
    for (int real = 0; real < 2; real++) {
        text shown = {0};
        bool failed = false;
        for (slong i = 0; i < LENGTH_OF(ariths); i++) {
            failed = print_first_failure(&shown, r, ariths + i, real) || failed;
        }
        paper_claim(r, failed ? CLAIM_HOLDS_IN_PART : CLAIM_HOLDS, text_string(&shown),
                    "The splitting can be run in floating point. Its first failures on quadratics "
                    "over [0, 1], whose coefficients it holds exactly, with %s.",
                    cases[real]);
        text_free(&shown);
    }
}

const paper_part bajaj_xu_parts[] = {
    {"bajaj-xu",
     "C. Bajaj and G. Xu, \"Converting a Rational Function to a Standard NURBS Representation\"",
     example},
    {"bajaj-xu", NULL, theorem},
    {"bajaj-xu", NULL, errata},
    {"bajaj-xu", NULL, floating_point},
    {0},
};
