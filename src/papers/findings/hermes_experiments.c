/* The two experiments of Hermes's section 5, and his bounds at their parameters. */
#include "papers/findings/hermes.h"
#include "stability/condition_chart.h"
#include "stability/style.h"

enum { DEGREE = 8, GRID = 401, LADDER = 86 }; /* the parameters of Figures 5.1 and 5.2 */

/* Section 5's polynomial (s - 1)(s - 3/4)^7, in Bernstein form. */
static void example_init_polynomial(paper_example *e, reproduction *r, bool absolute) {
    example_init(e, r, DEGREE, "0 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1 1",
                 absolute ? "2187/16384 5103/131072 729/65536 405/131072 27/32768 27/131072 "
                            "3/65536 1/131072 0"
                          : "2187/16384 -5103/131072 729/65536 -405/131072 27/32768 -27/131072 "
                            "3/65536 -1/131072 0",
                 NULL, "0");
}

/* (s - 1)(s/divisor - 3/4)^7: with 1 the polynomial, and with 2 that of its absolute coefficients.
 */
static void factored(fmpq *value, const fmpq *s, ulong divisor) {
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_set_si(factor, 1, divisor);
    fmpq_mul(value, s, factor);
    fmpq_set_si(factor, 3, 4);
    fmpq_sub(value, value, factor);
    fmpq_pow_si(value, value, 7);
    fmpq_sub_si(factor, s, 1);
    fmpq_mul(value, value, factor);
    fmpq_clear(factor);
}

/* The polynomial at one parameter. Errors are exact, and then rounded. */
typedef struct {
    double s;
    double value;
    double scale; /* the sum of |b_j| B_j */
    double computed[FOLDS];
    double error[FOLDS];
    double plain_sum[FOLDS]; /* of the parts, in place of SumK */
} sample;

static double condition_of(const sample *at) {
    return at->scale / fabs(at->value);
}

static double relative_error(const sample *at, int corrections) {
    return at->error[corrections] / fabs(at->value);
}

typedef struct {
    paper_example polynomial, absolute;
    tally forms;
    sample samples[GRID + LADDER];
} experiments;

static void measure(sample *at, experiments *all, double s) {
    static const char *const parts[FOLDS] = {"P", "e1", "e2", "e3"};
    paper_example *e = &all->polynomial;
    fmpq *value = rationals_new(3);
    fmpq *scale = value + 1;
    fmpq *other = value + 2;
    rational_from_double(e->x, s);
    fmpq_set(all->absolute.x, e->x);
    factored(value, e->x, 1);
    factored(scale, e->x, 2);
    *at = (sample){
        .s = s, .value = round_binary(value, FORMAT_F64), .scale = round_binary(scale, FORMAT_F64)};
    example_value(other, &all->absolute, "de-boor");
    tally_add(&all->forms, fmpq_equal(other, scale));
    for (int f = 0; f < FOLDS; f++) {
        tableau record = {0};
        double computed = at->computed[f] = run_folds(e, f, f >= 2 ? &record : NULL);
        rational_from_double(other, isfinite(computed) ? computed : DBL_MAX);
        fmpq_sub(other, other, value);
        at->error[f] = fabs(round_binary(other, FORMAT_F64));
        for (int part = 0; f >= 2 && part <= f; part++) {
            at->plain_sum[f] += recorded(&record, parts[part], DEGREE, DEGREE);
        }
        tableau_free(&record);
    }
    rationals_free(value, 3);
}

/* At the doubles nearest to 3/4 + j 10^-7/2 for j = -200 .. 200, then to 3/4 - 1.3^j for
 * j = -5 .. -90; from sample `first` on. Release with flint_free. */
static experiments *run_experiments(reproduction *r, slong first) {
    experiments *all = allocate(1, sizeof *all);
    example_init_polynomial(&all->polynomial, r, false);
    example_init_polynomial(&all->absolute, r, true);
    fmpq *s = rationals_new(2);
    fmpq_set_si(s + 1, 3, 4);
    for (slong i = first; i < GRID + LADDER; i++) {
        if (i < GRID) {
            fmpq_set_si(s, GRID / 2 - i, 20000000);
        } else {
            fmpq_set_si(s, 10, 13);
            fmpq_pow_si(s, s, i - GRID + 5);
        }
        fmpq_sub(s, s + 1, s);
        measure(all->samples + i, all, round_binary(s, FORMAT_F64));
    }
    rationals_free(s, 2);
    example_clear(&all->polynomial);
    example_clear(&all->absolute);
    return all;
}

static claim_verdict holds_if(bool holds) {
    return holds ? CLAIM_HOLDS : CLAIM_FAILS;
}

/* |error| <= relative |p(s)| + absolute times the scale, at every parameter of both experiments. */
static void judge_bound(reproduction *r, const sample *samples, int corrections, double relative,
                        double absolute, const char *statement) {
    double used = 0;
    for (const sample *at = samples; at < samples + GRID + LADDER; at++) {
        used = fmax(used,
                    at->error[corrections] / (relative * fabs(at->value) + absolute * at->scale));
    }
    text measured = {0};
    text_printf(&measured, "at the %d parameters of section 5, %s uses at most %.1f%% of it",
                GRID + LADDER, scheme_names[corrections], 100 * used);
    paper_claim(r, holds_if(used <= 1), text_string(&measured), "%s", statement);
    text_free(&measured);
}

static void judge_bounds(reproduction *r, const sample *samples) {
    double gamma = 3 * DEGREE * U / (1 - 3 * DEGREE * U);
    r->place = "Theorem 2.2";
    judge_bound(r, samples, 0, 0, gamma,
                "De Casteljau's algorithm has a relative error of at most gamma(3n) cond.");
    r->place = "Theorem 3.1";
    judge_bound(r, samples, 1, U, 2 * gamma * gamma,
                "Compensated once, it has one of at most u + 2 gamma(3n)^2 cond.");
    r->place = "Theorem 4.2";
    for (int f = 1; f < FOLDS; f++) {
        double multiplier = scheme_multiplier(f, DEGREE);
        text statement = {0};
        text_printf(&statement,
                    "For K = %d and n = %d the bound is u + %.0f u^%d cond, to leading order.",
                    f + 1, DEGREE, multiplier, f + 1);
        judge_bound(r, samples, f, U, ldexp(multiplier, -PRECISION * (f + 1)),
                    text_string(&statement));
        text_free(&statement);
    }
}

static void figure_5_1(reproduction *r, const sample *grid) {
    static const char *const titles[] = {"Figure 5.1. (s - 1)(s - 3/4)^7 near its root, with K = 1",
                                         "Figure 5.1, with K = 2", "Figure 5.1, with K = 3"};
    double noise[3] = {0}; /* over the largest true value */
    double height = fmax(fabs(grid[0].value), fabs(grid[GRID - 1].value));
    for (int f = 0; f < 3; f++) {
        chart *c = paper_figure(r, titles[f]);
        c->x.label = "s - 3/4";
        c->y.label = "computed value";
        chart_series *line =
            chart_add(c, scheme_names[f], SERIES_LINE, method_style(method_named(scheme_names[f])));
        for (const sample *at = grid; at < grid + GRID; at++) {
            series_add(line, at->s - 0.75, at->computed[f]);
            noise[f] = fmax(noise[f], at->error[f] / height);
        }
    }
    text measured = {0};
    text_printf(&measured,
                "over the largest true value, the largest errors are %.2g, %.2g and %.2g", noise[0],
                noise[1], noise[2]);
    r->place = "Figure 5.1";
    /* A picture shows about a thousandth of its height. */
    paper_claim(
        r, holds_if(noise[0] > 10 && noise[1] > 1e-3 && noise[1] < 1 && noise[2] < 1e-3),
        text_string(&measured),
        "Within 10^-5 of the root, K = 1 misses the size of the values, K = 2 draws a noisy "
        "curve, and K = 3 a smooth one.");
    text_free(&measured);
}

/* What counts as an error of the order of u, and as one of the order of 1. */
#define NEAR_U (4 * U)
#define NEAR_1 0.01

/* The largest relative error where the condition is below u^-power. */
static double worst_below(const sample *ladder, int corrections, int power) {
    double worst = 0;
    for (const sample *at = ladder; at < ladder + LADDER; at++) {
        if (condition_of(at) < ldexp(1, PRECISION * power)) {
            worst = fmax(worst, relative_error(at, corrections));
        }
    }
    return worst;
}

static void figure_5_2(reproduction *r, const sample *ladder) {
    chart *c = paper_figure(r, "Figure 5.2. (s - 1)(s - 3/4)^7 at s = 3/4 - 1.3^j");
    condition_axes(c, PRECISION);
    r->place = "Figure 5.2";
    for (int f = 0; f < FOLDS; f++) {
        slong style = method_style(method_named(scheme_names[f]));
        chart_series *marks = chart_add(c, scheme_names[f], SERIES_DOTS, style);
        double least_beyond = INFINITY;
        for (const sample *at = ladder; at < ladder + LADDER; at++) {
            condition_mark(marks, condition_of(at), relative_error(at, f), PRECISION);
            if (condition_of(at) > ldexp(1, PRECISION * (f + 1))) {
                least_beyond = fmin(least_beyond, relative_error(at, f));
            }
        }
        if (f > 0) {
            double worst = worst_below(ladder, f, f);
            text measured = {0};
            text_printf(&measured,
                        "at most %.2g u before the first, and at least %.2g after the second",
                        worst / U, least_beyond);
            paper_claim(
                r, holds_if(worst <= NEAR_U && least_beyond >= NEAR_1), text_string(&measured),
                "For K = %d the relative error is of the order of u until cond reaches u^-%d, "
                "and of the order of 1 from u^-%d on.",
                f + 1, f, f + 1);
            text_free(&measured);
        }
    }
    for (int f = 0; f < FOLDS; f++) {
        draw_published_bound(c, method_named(scheme_names[f]), DEGREE, PRECISION,
                             ilogb(condition_of(ladder + LADDER - 1)));
    }
}

static void judge_plain_sums(reproduction *r, const sample *samples) {
    tally published = {0};
    tally ours = {0};
    double farthest = 0;
    for (slong i = 0; i < GRID + LADDER; i++) {
        for (int f = 2; f < FOLDS; f++) {
            double apart = fabs(samples[i].plain_sum[f] - samples[i].computed[f]);
            tally_add(i < GRID && f == 3 ? &ours : &published, apart == 0);
            farthest = fmax(farthest, apart / ulp_at(samples[i].computed[f], FORMAT_F64));
        }
    }
    text measured = {0};
    text_printf(&measured, "they differ in %ld of the %ld runs of section 5 with K = 3 or 4",
                published.failures, published.cases);
    r->place = "section 4.1";
    paper_claim(r, holds_if(published.failures == 0), text_string(&measured),
                "In the experiments, a plain sum of the K parts gives what SumK does.");
    text_printf(text_reset(&measured), "they differ in %ld of %ld runs, by at most %.2g ulp",
                ours.failures, ours.cases, farthest);
    paper_observation(r, text_string(&measured),
                      "The same two sums for K = 4, at the parameters of Figure 5.1.");
    text_free(&measured);
}

static bool full_precision(erratum_case *c) {
    experiments *all = run_experiments(c->r, GRID);
    double worst = worst_below(all->samples + GRID, 1, c->corrected ? 1 : 2);
    text_printf(&c->stated, "a relative error of about u = %.2g", U);
    text_printf(&c->found, "up to %.2g", worst);
    flint_free(all);
    return worst <= NEAR_U;
}

/* The condition at the left end of Figure 5.1, over that at the left end of Jiang's grid. */
static bool growth_of_condition(erratum_case *c) {
    static const slong left_ends[2] = {74999, 74995}; /* in units of 10^-5 */
    double conditions[2];
    fmpq *s = rationals_new(3);
    for (int i = 0; i < 2; i++) {
        fmpq_set_si(s, left_ends[i], 100000);
        factored(s + 1, s, 1);
        factored(s + 2, s, 2);
        fmpq_div(s, s + 2, s + 1);
        conditions[i] = round_binary(s, FORMAT_F64);
    }
    rationals_free(s, 3);
    double stated = c->corrected ? 1e5 : 1e21;
    double found = conditions[0] / conditions[1];
    text_printf(&c->stated, "about %.0e", stated);
    text_printf(&c->found, "%.2g", found);
    return found > stated / 10 && found < stated * 10;
}

static void reproduce(reproduction *r) {
    experiments *all = run_experiments(r, 0);
    r->place = "section 5";
    paper_identity(r, all->forms, "the sum of |b_j| B_j is (s - 1)(s/2 - 3/4)^7");
    judge_bounds(r, all->samples);
    figure_5_1(r, all->samples);
    figure_5_2(r, all->samples + GRID);
    judge_plain_sums(r, all->samples);
    r->place = "section 1";
    paper_erratum(
        r, full_precision,
        "Compensation gives full precision while cond < 1/u, as section 5 says, not while "
        "cond < 1/u^2. Take the parameters of Figure 5.2.");
    r->place = "section 5";
    paper_erratum(
        r, growth_of_condition,
        "Figure 5.1's interval is 5 times as short as Jiang's, not 10^3 times, so the condition "
        "grows by about 10^5, not 10^21. Take the left end of each.");
    flint_free(all);
}

const paper_part hermes_experiments_parts[] = {{"hermes", NULL, reproduce}, {0}};
