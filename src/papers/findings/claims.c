/* What the five papers say of stability and cost, each decided by a study in f64. docs/claims.md
 * gives the command that repeats it. */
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
    plan.seed = 1;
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

static claim_verdict verdict_of(bool componentwise, bool normwise) {
    return componentwise ? CLAIM_HOLDS : normwise ? CLAIM_HOLDS_IN_PART : CLAIM_FAILS;
}

static void conclude(reproduction *r, experiment *e, claim_verdict verdict, const char *claim) {
    paper_claim(r, verdict, text_string(&e->figures), "%s", claim);
    experiment_clear(e);
}

static const sweep low_and_high = {2, {3, 15}};

/* A form with 1 - rho or 1 - tau: is it accurate relative to each value, or only to the largest? */
static void one_minus_form(reproduction *r, const char *method, const char *claim) {
    experiment e =
        experiment_run(r, (study_plan){.degrees = low_and_high, .basis = true}, METHODS(method));
    double relative =
        quote(&e, "basis, degree 3 / 15: relative error ", method, most_componentwise);
    (void)quote(&e, " u; absolute error ", method, most_normwise);
    (void)quote(&e, " u, proved ", method, proved);
    conclude(r, &e, verdict_of(relative <= allowance(15), within_proofs(&e)), claim);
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
    conclude(r, &e, verdict_of(within_proofs(&e), false),
             "The recurrence (9), with two non-negative factors, is very stable.");
    one_minus_form(r, "cox-de-boor-rho", "So is its form (5), with rho and 1 - rho.");

    r->place = "abstract";
    e = experiment_run(
        r, (study_plan){.degrees = {3, {5, 10, 21}}, .clusterings = {1, {0}}, .basis = true},
        METHODS("divided-differences"));
    double relative = quote(&e, "integer knots, degree 5 / 10 / 21: median relative error ",
                            "divided-differences", median_componentwise);
    double absolute = quote(&e, " u; absolute error ", "divided-differences", most_normwise);
    text_add(&e.figures, " u");
    conclude(r, &e, verdict_of(relative <= allowance(21), absolute <= allowance(21)),
             "The divided differences (3), which it calls numerically important, are fit to "
             "compute with.");

    e = experiment_run(r, (study_plan){.degrees = low_and_high}, METHODS("de-boor", "cox-de-boor"));
    (void)quote(&e, "values, degree 3 / 15: error ", "de-boor", most_componentwise);
    (void)quote(&e, " uS, proved ", "de-boor", proved);
    double cost = quote(&e, "; operations ", "de-boor", operations);
    bool efficient = cost <= quote(&e, ", through the basis ", "cox-de-boor", operations);
    conclude(r, &e, verdict_of(within_proofs(&e) && efficient, within_proofs(&e)),
             "De Boor's algorithm (14) is stable and efficient.");
}

static void joy(reproduction *r) {
    r->place = "summary";
    one_minus_form(r, "de-boor-tau",
                   "The geometric construction (4), with tau and 1 - tau, is computationally "
                   "stable.");
}

static void casciola(reproduction *r) {
    const sweep wide = {1, {3}};
    r->place = "section 6";
    experiment e = experiment_run(
        r, (study_plan){.degrees = low_and_high, .weight_ranges = wide, .basis = true},
        METHODS("cox-de-boor", "casciola-4", "casciola-6"));
    double quotient = quote(&e, "basis, degree 3 / 15, weights 1e-3 to 1e3: quotient ",
                            "cox-de-boor", most_componentwise);
    double by_4 = quote(&e, " uS, (4) ", "casciola-4", most_componentwise);
    double by_6 = quote(&e, ", (6) ", "casciola-6", most_componentwise);
    (void)quote(&e, "; proved ", "cox-de-boor", proved);
    (void)quote(&e, ", ", "casciola-4", proved);
    (void)quote(&e, " and ", "casciola-6", proved);
    conclude(r, &e,
             verdict_of(within_proofs(&e) && fmax(by_4, by_6) <= 2 * quotient, within_proofs(&e)),
             "With positive weights, (4) and (6) are stable, as stable as the quotient.");

    e = experiment_run(r, (study_plan){.degrees = low_and_high, .weight_ranges = wide, .cases = 1},
                       METHODS("cox-de-boor", "casciola-4", "casciola-5", "casciola-6"));
    quotient =
        quote(&e, "operations for a value, degree 3 / 15: quotient ", "cox-de-boor", operations);
    double cheapest = quote(&e, ", (4) ", "casciola-4", operations);
    cheapest = fmin(cheapest, quote(&e, ", (5) ", "casciola-5", operations));
    cheapest = fmin(cheapest, quote(&e, ", (6) ", "casciola-6", operations));
    conclude(r, &e, verdict_of(cheapest > quotient, false),
             "The recurrences cost more than the quotient.");

    e = experiment_run(r, (study_plan){.degrees = low_and_high, .mixed_signs = true, .basis = true},
                       METHODS("cox-de-boor", "casciola-4", "casciola-6"));
    (void)quote(&e, "basis, degree 3 / 15, one weight in four negative: quotient ", "cox-de-boor",
                most_ulps);
    double ulps = quote(&e, " ulps, (4) ", "casciola-4", most_ulps);
    ulps = fmax(ulps, quote(&e, ", (6) ", "casciola-6", most_ulps));
    (void)quote(&e, "; in uS ", "cox-de-boor", most_componentwise);
    by_4 = quote(&e, ", ", "casciola-4", most_componentwise);
    by_6 = quote(&e, " and ", "casciola-6", most_componentwise);
    conclude(r, &e, verdict_of(ulps <= allowance(15), fmax(by_4, by_6) <= allowance(15)),
             "They stay accurate with mixed signs. The paper leaves that case out.");
}

static void bister_prautzsch(reproduction *r) {
    static const char *const labels[] = {
        "integer knots ",
        " u; gaps 1e-1 to 1: ",
        "; gaps 1e-3 to 1: ",
    };
    static const slong clusterings[] = {0, 1, 3};
    text figures = {0};
    double errors[3];
    text_add(&figures, "degree 3 / 10 / 20, absolute error of the basis: ");
    for (int i = 0; i < 3; i++) {
        experiment e = experiment_run(r,
                                      (study_plan){.degrees = {3, {3, 10, 20}},
                                                   .clusterings = {1, {clusterings[i]}},
                                                   .basis = true,
                                                   .cases = INTEGRATION_CASES},
                                      METHODS("bister-prautzsch"));
        errors[i] = quote(&e, labels[i], "bister-prautzsch", most_normwise);
        text_add(&figures, text_string(&e.figures));
        experiment_clear(&e);
    }
    text_printf(&figures, "; digits lost at degree 20: %.1f, %.1f and %.1f", log10(errors[0]),
                log10(errors[1]), log10(errors[2]));
    r->place = "Definition 1";
    paper_claim(r, verdict_of(errors[2] <= allowance(20), errors[0] <= allowance(20)),
                text_string(&figures),
                "The definition by integration can be run in floating point. The paper makes no "
                "claim on rounding.");
    text_free(&figures);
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
    r->place = "Theorem";
    double monotone = least_weight(r, SPLIT_MONOTONE);
    double by_code = least_weight(r, SPLIT_PAPER);
    double fewest = least_weight(r, SPLIT_FEWEST);
    text figures = {0};
    text_printf(&figures,
                "least weight on the paper's example: %.3g; by the pseudo-code %.3g, with the "
                "fewest pieces %.3g",
                monotone, by_code, fewest);
    paper_claim(r, verdict_of(monotone >= fmax(by_code, fewest), false), text_string(&figures),
                "Monotonic coefficients prevent very small weights.");
    text_free(&figures);

    r->place = "pseudo-code";
    experiment e = experiment_run(r, (study_plan){.degrees = {2, {3, 7}}, .mixed_signs = true},
                                  METHODS("bajaj-xu", "de-boor"));
    double split = quote(&e, "values, degree 3 / 7, one weight in four negative: error ",
                         "bajaj-xu", most_componentwise);
    (void)quote(&e, " uS; without splitting ", "de-boor", most_componentwise);
    conclude(r, &e, verdict_of(split <= 2 * allowance(7), false),
             "Splitting in floating point keeps the curve accurate. The paper makes no claim on "
             "rounding.");
}

const paper_part claims_parts[] = {
    {"joy", NULL, joy},           {"shaini", NULL, shaini},
    {"casciola", NULL, casciola}, {"bister-prautzsch", NULL, bister_prautzsch},
    {"bajaj-xu", NULL, bajaj_xu}, {0}};
