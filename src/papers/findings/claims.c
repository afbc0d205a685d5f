/* What the five papers say of stability and cost, each decided by a study in f64, and what we
 * measured beside that. docs/claims.md gives the command that repeats each. A verdict rests on a
 * proved bound, a count or a wide margin, so that no seed changes it. */
#include "positive/split.h"
#include "papers/paper_tools.h"
#include "stability/summary.h"

enum { CASES = 400, INTEGRATION_CASES = 50 };

/* A finished study, which has no rows after a failure. */
typedef struct {
    study *whole;
    study_summary summary;
    text figures;
} experiment;

static experiment experiment_run(reproduction *r, study_plan plan, const char *const *methods) {
    experiment e = {0};
    for (; *methods != NULL; methods++) {
        plan.methods.at[plan.methods.count++] = method_named(*methods);
    }
    plan.seed = (slong)r->seed;
    plan.cases = plan.cases > 0 ? plan.cases : CASES;
    if (!(paper_ok(r, study_new(&e.whole, &plan, &r->error)) &&
          paper_ok(r, study_run(e.whole, &(study_share){.threads = 1}, &r->error)) &&
          paper_ok(r, summary_init(&e.summary, e.whole, &r->error)))) {
        summary_clear(&e.summary);
    }
    return e;
}

#define METHODS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void experiment_clear(experiment *e) {
    summary_clear(&e->summary);
    study_free(e->whole);
    text_free(&e->figures);
}

typedef double row_figure(const study_row *row);

static double most_ulps(const study_row *row) {
    return row->largest[METRIC_ULPS];
}
static double most_componentwise(const study_row *row) {
    return row->largest[METRIC_COMPONENTWISE];
}
static double median_componentwise(const study_row *row) {
    return row->median[METRIC_COMPONENTWISE];
}
static double most_normwise(const study_row *row) {
    return row->largest[METRIC_NORMWISE];
}
static double searched(const study_row *row) {
    return row->found;
}
static double proved(const study_row *row) {
    return row->bound;
}
static double operations(const study_row *row) {
    const arith_meter *counts = &row->operations;
    return (double)(counts->additions + counts->multiplications + counts->divisions);
}

/* Adds the words, then one method's figure in each setting, as "3 / 15". Returns the last. */
static double quote(experiment *e, const char *words, const char *method, row_figure *figure) {
    double last = NAN;
    text_add(&e->figures, words);
    for (slong place = 0; place < e->summary.count; place++) {
        const study_row *row = e->summary.rows + place;
        if (row->method == method_named(method)) {
            text_add(&e->figures, isnan(last) ? "" : " / ");
            last = figure(row);
            text_printf(&e->figures, last >= 999 && last < 1e5 ? "%.0f" : "%.3g", last);
        }
    }
    return last;
}

static bool within_proofs(const experiment *e) {
    for (slong i = 0; i < e->summary.count; i++) {
        if (!(row_against_bound(e->summary.rows + i) <= e->summary.rows[i].bound)) {
            return false;
        }
    }
    return true;
}

/* The grades' allowance for a sound scheme, in units of u S or u M. */
static double allowance(slong degree) {
    return (double)(8 * (degree + 1));
}

static void conclude(reproduction *r, experiment *e, bool holds, const char *claim) {
    paper_claim(r, holds ? CLAIM_HOLDS : CLAIM_FAILS, text_string(&e->figures), "%s", claim);
    experiment_clear(e);
}

static void observe(reproduction *r, experiment *e, const char *subject) {
    paper_observation(r, text_string(&e->figures), "%s", subject);
    experiment_clear(e);
}

static const sweep low_and_high = {2, {3, 15}};

/* A form with 1 - rho or 1 - tau is accurate relative to the largest value only. */
static void one_minus_form(reproduction *r, const char *method, const char *subject) {
    experiment e =
        experiment_run(r, (study_plan){.degrees = low_and_high, .basis = true}, METHODS(method));
    (void)quote(&e, "basis, degree 3 / 15: relative error ", method, most_componentwise);
    (void)quote(&e, " u; absolute error ", method, most_normwise);
    (void)quote(&e, " u, proved ", method, proved);
    observe(r, &e, subject);
}

static void shaini(reproduction *r) {
    r->place = "section 3";
    experiment e = experiment_run(r,
                                  (study_plan){.degrees = low_and_high,
                                               .basis = true,
                                               .search = true,
                                               .objective = METRIC_COMPONENTWISE},
                                  METHODS("cox-de-boor"));
    (void)quote(&e, "basis, degree 3 / 15: relative error ", "cox-de-boor", most_componentwise);
    (void)quote(&e, " u, by search ", "cox-de-boor", searched);
    (void)quote(&e, ", proved ", "cox-de-boor", proved);
    conclude(r, &e, within_proofs(&e),
             "The recurrence (9), with two non-negative factors, is very stable.");
    r->place = "(5)";
    one_minus_form(r, "cox-de-boor-rho",
                   "The form with rho and 1 - rho loses the small basis values.");

    r->place = "(3)";
    e = experiment_run(
        r, (study_plan){.degrees = {3, {5, 10, 21}}, .clusterings = {1, {0}}, .basis = true},
        METHODS("divided-differences"));
    (void)quote(&e, "integer knots, degree 5 / 10 / 21: median relative error ",
                "divided-differences", median_componentwise);
    (void)quote(&e, " u; absolute error ", "divided-differences", most_normwise);
    text_add(&e.figures, " u");
    observe(r, &e, "The divided differences define the basis, but lose its digits.");

    r->place = "abstract";
    e = experiment_run(r, (study_plan){.degrees = low_and_high}, METHODS("de-boor", "cox-de-boor"));
    (void)quote(&e, "values, degree 3 / 15: error ", "de-boor", most_componentwise);
    (void)quote(&e, " uS, proved ", "de-boor", proved);
    double cost = quote(&e, "; operations ", "de-boor", operations);
    bool efficient = cost <= quote(&e, ", through the basis ", "cox-de-boor", operations);
    conclude(r, &e, within_proofs(&e) && efficient,
             "De Boor's algorithm (14) is stable and efficient.");
}

static void joy(reproduction *r) {
    r->place = "summary";
    experiment e = experiment_run(r, (study_plan){.degrees = low_and_high}, METHODS("de-boor-tau"));
    (void)quote(&e, "points, degree 3 / 15: error ", "de-boor-tau", most_normwise);
    (void)quote(&e, " uM, proved ", "de-boor-tau", proved);
    conclude(r, &e, within_proofs(&e),
             "The geometric construction (4), with tau and 1 - tau, is computationally stable.");
    r->place = "(4)";
    one_minus_form(r, "de-boor-tau", "Run on unit vectors, it loses the small basis values.");
}

static void casciola(reproduction *r) {
    const sweep wide = {1, {3}};
    r->place = "sections 1 and 6";
    experiment e = experiment_run(
        r, (study_plan){.degrees = low_and_high, .weight_ranges = wide, .basis = true},
        METHODS("cox-de-boor", "casciola-4", "casciola-6"));
    (void)quote(&e, "basis, degree 3 / 15, weights 1e-3 to 1e3: quotient ", "cox-de-boor",
                most_componentwise);
    double by_4 = quote(&e, " uS, (4) ", "casciola-4", most_componentwise);
    double by_6 = quote(&e, ", (6) ", "casciola-6", most_componentwise);
    (void)quote(&e, "; proved ", "cox-de-boor", proved);
    (void)quote(&e, ", ", "casciola-4", proved);
    (void)quote(&e, " and ", "casciola-6", proved);
    conclude(r, &e, within_proofs(&e) && fmax(by_4, by_6) <= allowance(15),
             "With positive weights, (4) and (6) are stable, as stable as the quotient.");

    e = experiment_run(
        r, (study_plan){.degrees = low_and_high, .weight_ranges = wide, .cases = 1},
        METHODS("cox-de-boor", "casciola-4", "casciola-5", "casciola-6", "casciola-6-points"));
    double quotient =
        quote(&e, "operations for a value, degree 3 / 15: quotient ", "cox-de-boor", operations);
    double cheapest = quote(&e, ", (4) ", "casciola-4", operations);
    cheapest = fmin(cheapest, quote(&e, ", (5) ", "casciola-5", operations));
    cheapest = fmin(cheapest, quote(&e, ", (6) ", "casciola-6", operations));
    cheapest = fmin(cheapest, quote(&e, ", its coefficients ", "casciola-6-points", operations));
    conclude(r, &e, cheapest > quotient, "The recurrences cost more than the quotient.");

    r->place = "section 4";
    e = experiment_run(
        r, (study_plan){.degrees = low_and_high, .weight_ranges = wide, .cases = 1, .basis = true},
        METHODS("casciola-4", "casciola-6"));
    by_4 = quote(&e, "operations for the basis, degree 3 / 15: (4) ", "casciola-4", operations);
    by_6 = quote(&e, ", (6) ", "casciola-6", operations);
    conclude(r, &e, by_6 < by_4, "(6) has the advantage over (4) that it needs no weights w[h].");

    r->place = "section 6";
    e = experiment_run(r, (study_plan){.degrees = low_and_high, .mixed_signs = true, .basis = true},
                       METHODS("cox-de-boor", "casciola-4", "casciola-6"));
    (void)quote(&e, "basis, degree 3 / 15, one weight in four negative: quotient ", "cox-de-boor",
                most_ulps);
    (void)quote(&e, " ulps, (4) ", "casciola-4", most_ulps);
    (void)quote(&e, ", (6) ", "casciola-6", most_ulps);
    (void)quote(&e, "; in uS ", "cox-de-boor", most_componentwise);
    (void)quote(&e, ", ", "casciola-4", most_componentwise);
    (void)quote(&e, " and ", "casciola-6", most_componentwise);
    observe(r, &e, "The errors with mixed signs, which its analysis leaves out.");
}

static void bister_prautzsch(reproduction *r) {
    r->place = "Definition 1";
    experiment e = experiment_run(r,
                                  (study_plan){.degrees = {3, {3, 10, 20}},
                                               .clusterings = {1, {3}},
                                               .basis = true,
                                               .cases = INTEGRATION_CASES},
                                  METHODS("bister-prautzsch-bernstein", "bister-prautzsch"));
    (void)quote(&e, "basis, degree 3 / 10 / 20, gaps 1e-3 to 1: absolute error ",
                "bister-prautzsch-bernstein", most_normwise);
    (void)quote(&e, " u, relative ", "bister-prautzsch-bernstein", most_componentwise);
    (void)quote(&e, " u; in the power basis, absolute ", "bister-prautzsch", most_normwise);
    text_add(&e.figures, " u");
    observe(r, &e,
            "The definition by integration is accurate in floating point, on pieces in Bernstein "
            "form.");
}

/* Of the paper's example, whose first weight is 1. */
static double least_weight(reproduction *r, split_method method) {
    paper_example e;
    split_result split;
    double least = INFINITY;
    example_init(&e, r, 5, "0 0 0 0 0 0 1 1 1 1 1 1", "1 0 0 0 0 0", "1 -0.2 0.2 0.1 -0.2 0.5",
                 "0");
    if (paper_ok(r, split_curve(&split, e.curve, &(split_request){.method = method}, &r->error))) {
        const fmpq *weights = split.spline->weights;
        for (slong i = 0; i < spline_point_count(split.spline); i++) {
            least = fmin(least, fmpq_get_d(weights + i) / fmpq_get_d(weights));
        }
    }
    split_result_clear(&split);
    example_clear(&e);
    return least;
}

static void bajaj_xu(reproduction *r) {
    r->place = "after the Lemma";
    double monotone = least_weight(r, SPLIT_MONOTONE);
    double by_code = least_weight(r, SPLIT_PAPER);
    double fewest = least_weight(r, SPLIT_FEWEST);
    text figures = {0};
    text_printf(&figures,
                "least weight on the paper's example: %.3g; by the pseudo-code %.3g, with the "
                "fewest pieces %.3g",
                monotone, by_code, fewest);
    paper_claim(r, monotone >= fmax(by_code, fewest) ? CLAIM_HOLDS : CLAIM_FAILS,
                text_string(&figures), "Monotonic coefficients prevent very small weights.");
    text_free(&figures);

    r->place = "pseudo-code";
    experiment e = experiment_run(r, (study_plan){.degrees = {2, {3, 7}}, .mixed_signs = true},
                                  METHODS("bajaj-xu", "de-boor"));
    (void)quote(&e, "values, degree 3 / 7, one weight in four negative: error ", "bajaj-xu",
                most_componentwise);
    (void)quote(&e, " uS; without splitting ", "de-boor", most_componentwise);
    observe(r, &e, "Away from poles, splitting in floating point keeps the curve accurate.");
}

const paper_part claims_parts[] = {
    {"joy", NULL, joy},           {"shaini", NULL, shaini},
    {"casciola", NULL, casciola}, {"bister-prautzsch", NULL, bister_prautzsch},
    {"bajaj-xu", NULL, bajaj_xu}, {0}};
