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
