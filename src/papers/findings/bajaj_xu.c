/* Bajaj and Xu, "Converting a Rational Function to a Standard NURBS Representation". */
#include "positive/bernstein.h"
#include "positive/float_split.h"
#include "positive/reach.h"
#include "papers/split_examples.h"

enum { DEGREE = 5, BITS = 128, MOST_RANDOM_DEGREE = 7, RANDOM_CASES = 30 };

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
    text_add(&shown, "bb[1] of piece 1 and bb[4] of piece 2 are then ");
    arb_set_str(c, "0.640072", BITS);
    for (int after = 0; after < 2; after++) {
        piece_coefficients(w, weights, c, after);
        text_add(&shown, after ? " and " : "");
        (void)print_rounded_ball(&shown, w + (after ? 4 : 1), (rounding){.digits = 6});
    }
    paper_observation(
        r, text_string(&shown),
        "The coefficients belong to the algebraic breakpoint. Splitting at its printed "
        "digits, 0.640072, changes the last digit of two.");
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
    paper_claim(r, below ? CLAIM_HOLDS : CLAIM_FAILS, text_string(&shown),
                "The conversion may yield the example's breakpoint: it lies below the least root.");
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
    split_trial t;
    if (split_trial_init(&t, r, p, SPLIT_MONOTONE) && t.split.pieces.count > 2) {
        for (slong j = 0; j <= DEGREE; j++) {
            paper_value(r, initial[j], t.curve->weights + j, "initial bb[%ld]", j);
        }
        printed_pieces(r, t.curve->weights, t.split.breakpoints.at + 2);
        choice_of_breakpoint(r, p, &t.split);
    }
    paper_value(r, "2", &(fmpq){piece_count(r, p, SPLIT_FEWEST), 1}, "pieces; no fewer can do");
    split_trial_clear(&t);
    fmpq_poly_clear(p);
}

static bool is_monotonic(const fmpq *w, slong n) {
    bool rises = fmpq_cmp(w, w + n) < 0;
    bool monotonic = true;
    for (slong j = 0; j < n; j++) {
        monotonic = monotonic && fmpq_cmp(w + j + !rises, w + j + rises) <= 0;
    }
    return monotonic;
}

static bool is_positive_and_monotonic(const kn_spline *spline) {
    slong n = spline->axis[0].degree;
    bool monotonic = true;
    for (slong start = 0; start + n < spline->axis[0].points; start += n) {
        monotonic = monotonic && is_monotonic(spline->weights + start, n);
    }
    return monotonic && spline->weights_positive;
}

/* Between two breakpoints of the theorem no derivative has a zero, so the lemma applies to each. */
static void try_lemma(tally *found, const fmpq_poly_t p, const root_list *breakpoints) {
    fmpq_poly_t derivative;
    fmpq_poly_init(derivative);
    for (const real_root *x = breakpoints->at; x + 1 < breakpoints->at + breakpoints->count; x++) {
        for (fmpq_poly_set(derivative, p); fmpq_poly_degree(derivative) > 0;
             fmpq_poly_derivative(derivative, derivative)) {
            rational_function f = function_of(derivative);
            const fmpq *w = f.coefficients;
            power_to_bernstein_exact(f.coefficients, f.degree, 1, x[0].upper, x[1].lower,
                                     &(arith){.kind = ARITH_EXACT});
            tally_add(found,
                      is_monotonic(w, f.degree) && fmpq_sgn(w) * fmpq_sgn(w + f.degree) >= 0);
            rational_function_clear(&f);
        }
    }
    fmpq_poly_clear(derivative);
}

static void theorem(reproduction *r) {
    tally bounded = {0};
    tally monotonic = {0};
    tally ends = {0};
    tally lemma = {0};
    fmpq_poly_t p;
    fmpq_poly_init(p);
    for (slong index = 0; index < RANDOM_CASES; index++) {
        generator source = paper_random(r, 1993, index);
        random_denominator(p, &source, MOST_RANDOM_DEGREE);
        slong n = fmpq_poly_degree(p);
        split_trial t;
        if (split_trial_init(&t, r, p, SPLIT_MONOTONE)) {
            tally_add(&bounded, t.split.pieces.count - 1 <= n * (n - 1) / 2);
            tally_add(&monotonic, is_positive_and_monotonic(t.split.spline));
            try_lemma(&lemma, p, &t.split.breakpoints);
        }
        split_trial_clear(&t);
        tally_add(&ends,
                  split_trial_init(&t, r, p, SPLIT_PAPER) && t.split.spline->weights_positive);
        split_trial_clear(&t);
    }
    r->place = "Theorem";
    paper_identity(r, bounded, "the partition has at most n(n-1)/2 breakpoints");
    paper_identity(r, monotonic, "its coefficients are positive and monotonic");
    r->place = "Lemma";
    paper_identity(r, lemma, "each derivative's coefficients are monotonic, and of one sign");
    r->place = "pseudo-code";
    paper_identity(r, ends, "with c near 13/16 of the least root, it ends with positive weights");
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
static void print_first_failure(text *out, reproduction *r, const arith *ar, bool real) {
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
}

static void floating_point(reproduction *r) {
    static const arith ariths[] = {
        {.kind = ARITH_F32}, {.kind = ARITH_F64}, {.kind = ARITH_MPFR, .bits = 113}};
    static const char *const cases[] = {"no pole, but two complex ones this far from the interval",
                                        "two poles this far apart"};
    r->place = "pseudo-code";
    for (int real = 0; real < 2; real++) {
        text shown = {0};
        for (slong i = 0; i < LENGTH_OF(ariths); i++) {
            print_first_failure(&shown, r, ariths + i, real);
        }
        paper_observation(r, text_string(&shown),
                          "The first failures of the splitting in floating point, on quadratics "
                          "over [0, 1] whose coefficients it holds exactly, with %s.",
                          cases[real]);
        text_free(&shown);
    }
}

const paper_part bajaj_xu_parts[] = {
    {"bajaj-xu",
     "C. Bajaj and G. Xu, \"Converting a Rational Function to a Standard NURBS Representation\"",
     example},
    {"bajaj-xu", NULL, theorem},
    {"bajaj-xu", NULL, floating_point},
    {0},
};
