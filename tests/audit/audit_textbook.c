/* The audit of operations: the textbook algorithms pass, and each planted fault is found. */
#include "support/unit.h"

#include "support/textbook.h"
#include "text/json/json.h"

static kn_report *audit_of(planted_slip slip, const char *const *words, slong count) {
    kn_report *result = NULL;
    ASSERT_OK(kn_audit_adapter(&result, textbook_operate, &slip, words, (size_t)count, &error));
    return result;
}

/* KNOTARY_THOROUGH=1 gives the whole default audit on 100 seeds. */
Test(textbook, sound_operations_raise_no_alarm) {
    bool thorough = getenv("KNOTARY_THOROUGH") != NULL;
    for (int seed = 1; seed <= (thorough ? 100 : 2); seed++) {
        char written[12];
        (void)snprintf(written, sizeof written, "%d", seed);
        const char *const words[] = {"--operations", "-evaluate", "--seed",  written, "--periodic",
                                     "--surfaces",   "--volumes", "--cases", "576"};
        kn_report *result = audit_of(SLIP_NONE, words, LENGTH_OF(words) - (thorough ? 2 : 0));
        cr_expect(kn_report_passed(result), "seed %d:\n%s", seed, kn_report_text(result));
        kn_report_free(result);
    }
}

static void raise_in_place_of_fit(kn_task *task, void *context) {
    (void)context;
    kn_task_answer_error(task, "singular matrix");
}

/* At seed 62 some sites are an ulp apart, and elimination meets a pivot of 0. */
Test(textbook, a_fit_may_break_down_only_if_it_is_singular) {
    const char *const words[] = {"--operations", "interpolate", "--seed", "62", "--no-shrink"};
    kn_report *result = audit_of(SLIP_NONE, words, LENGTH_OF(words));
    cr_expect(kn_report_passed(result), "%s", kn_report_text(result));
    kn_report_free(result);
    ASSERT_OK(kn_audit_adapter(&result, raise_in_place_of_fit, NULL, words, 5, &error));
    cr_expect(!kn_report_passed(result) && strstr(kn_report_text(result), "It skipped") != NULL,
              "%s", kn_report_text(result));
    kn_report_free(result);
}

/* The audit rounds the textbook's answers, as a program does that stores halves. */
Test(textbook, in_half_precision_sound_operations_pass_and_plain_faults_do_not) {
    static const struct {
        const char *operations, *cases;
        planted_slip slip;
    } runs[] = {{"-evaluate", "360", SLIP_NONE},
                {"insert", "32", INSERT_RATIOS_SWAPPED},
                {"remove", "64", REMOVE_KEEPS_POINTS},
                {"slice", "192", SLICE_DROPS_WEIGHTS},
                {"length", "32", LENGTH_IGNORES_INTERVAL}};
    for (slong n = 0; n < 2 * LENGTH_OF(runs); n++) {
        const char *const words[] = {
            "--operations", runs[n / 2].operations,      "--cases",    runs[n / 2].cases,
            "--inputs",     n % 2 == 0 ? "f16" : "bf16", "--no-shrink"};
        kn_report *result = audit_of(runs[n / 2].slip, words, LENGTH_OF(words));
        cr_expect_eq(kn_report_passed(result), n < 2, "%s", kn_report_text(result));
        kn_report_free(result);
    }
}

/* On unclamped knots it raises or errs, by the degree. On periodic ones it raises too. */
static void reverse_with_two_faults(kn_task *task, void *context) {
    const kn_arrays *s = &task->spline;
    const double *t = s->knots[0];
    (void)context;
    if (s->periodic[0] || (t[0] < t[s->degree[0]] && s->degree[0] < 3)) {
        kn_task_answer_error(task, "index out of range");
    } else if (t[0] < t[s->degree[0]]) {
        kn_task_answer_spline(task, &(kn_arrays){1, {1}, {0}, {t}, {2}, s->points, {1}, 1, NULL});
    } else {
        textbook_operate(task, &(planted_slip){SLIP_NONE});
    }
}

Test(textbook, symptoms_with_one_trigger_are_one_finding_and_another_fault_is_not) {
    const char *const words[] = {"--operations", "reverse", "--periodic"};
    kn_report *result = NULL;
    ASSERT_OK(kn_audit_adapter(&result, reverse_with_two_faults, NULL, words, 3, &error));
    const char *shown = kn_report_text(result);
    int findings = 0;
    for (const char *at = shown; (at = strstr(at, "\nFailure: ")) != NULL; at++) {
        findings++;
    }
    cr_expect(findings == 2 && strstr(shown, "only when periodic") != NULL &&
                  strstr(shown, "only when unclamped") != NULL &&
                  strstr(shown, "\n  also      ") != NULL,
              "%s", shown);
    kn_report_free(result);
}

/* Of a curve, a surface or a fit. */
static slong count_points(const json_value *request) {
    const json_value *points = json_member(request, "points");
    if (points == NULL) {
        return json_member(request, "sites")->count;
    }
    return points->count * (points->items->items->kind == JSON_ARRAY ? points->items->count : 1);
}

static void expect_caught(const char *operation, planted_slip slip) {
    enum { HANDFUL = 6 };
    kn_report *result = audit_of(slip, (const char *const[]){"--operations", operation}, 2);
    const char *json = kn_report_json(result);
    json_value *root = NULL;
    ASSERT_OK(json_parse(&root, json, strlen(json), "report", NULL, &error));
    const json_value *failures = json_member(root, "failures");
    cr_expect(!kn_report_passed(result) && failures->count > 0 &&
                  count_points(json_member(failures->items, "case")) <= HANDFUL,
              "fault %d:\n%s", slip, kn_report_text(result));
    json_free(root);
    kn_report_free(result);
}

#define CAUGHT(name, operation, plain, subtle)                 \
    Test(textbook, faults_in_##name##_are_caught_and_shrunk) { \
        expect_caught(operation, plain);                       \
        expect_caught(operation, subtle);                      \
    }

CAUGHT(basis, "basis", BASIS_WITHOUT_WEIGHTS, BASIS_ZERO_AT_RIGHT_END)
CAUGHT(insert, "insert", INSERT_RATIOS_SWAPPED, INSERT_SNAPS_TO_KNOT)
CAUGHT(remove, "remove", REMOVE_KEEPS_POINTS, REMOVE_WRONG_FROM_RIGHT)
CAUGHT(elevate, "elevate", ELEVATE_BY_OLD_DEGREE, ELEVATE_RATIOS_IN_FLOAT)
CAUGHT(lower, "lower", LOWER_KEEPS_POINTS, LOWER_RATIOS_IN_FLOAT)
CAUGHT(reverse, "reverse", REVERSE_KEEPS_KNOTS, REVERSE_KEEPS_WEIGHTS)
CAUGHT(restrict, "restrict", RESTRICT_KEEPS_POINTS, RESTRICT_SNAPS_TO_KNOT)
CAUGHT(bezier, "bezier", BEZIER_MISSES_LAST_KNOT, BEZIER_ASSUMES_CLAMPED)
CAUGHT(slice, "slice", SLICE_DROPS_WEIGHTS, SLICE_VALUE_IN_FLOAT)
CAUGHT(derive, "derive", DERIVE_WITHOUT_DEGREE, DERIVE_GUARDS_DIVISION)
CAUGHT(antiderivative, "antiderivative", ANTIDERIVATIVE_WITHOUT_ORDER, ANTIDERIVATIVE_SUM_IN_FLOAT)
CAUGHT(integrate, "integrate", INTEGRATE_FROM_START, INTEGRATE_SORTS_LIMITS)
CAUGHT(roots, "roots", ROOTS_ONLY_BY_END_SIGNS, ROOTS_NOT_AT_KNOTS)
CAUGHT(extent, "extent", EXTENT_ONLY_AT_KNOTS, EXTENT_NEEDS_CUBIC_TERM)
CAUGHT(length, "length", LENGTH_IGNORES_INTERVAL, LENGTH_BY_FIXED_RULE)
CAUGHT(nearest, "nearest", NEAREST_NOT_AT_KNOTS, NEAREST_FROM_BEST_SAMPLE)
CAUGHT(interpolate, "interpolate", INTERPOLATE_NATURAL_AS_CLAMPED, INTERPOLATE_ZERO_ON_LEFT)
CAUGHT(least_squares, "least-squares", LEAST_SQUARES_DROPS_SITE, LEAST_SQUARES_SQUARES_WEIGHTS)
