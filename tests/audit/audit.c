/* The audit through its C interface: sound evaluators pass, and each planted fault is found. */
#include "support/unit.h"

#include <fenv.h>

#include "text/json/json.h"
#include "support/evaluators.h"

/* `pairs` are names and values of options, up to a NULL. */
static kn_report *audit_of(kn_evaluator *evaluate, void *context, unsigned flags,
                           const char *const *pairs) {
    kn_options *options = kn_options_new();
    for (; *pairs != NULL; pairs += 2) {
        ASSERT_OK(kn_options_set(options, pairs[0], pairs[1], &error));
    }
    kn_report *result = NULL;
    ASSERT_OK(kn_audit(&result, evaluate, context, flags, options, &error));
    kn_options_free(options);
    return result;
}

#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* One round of the families for each of 100 seeds, with the forms in turn. KNOTARY_THOROUGH=1 gives
 * every form the whole default audit on every seed, which takes some minutes. */
Test(audit, sound_evaluators_raise_no_alarm) {
    bool thorough = getenv("KNOTARY_THOROUGH") != NULL;
    for (int seed = 1; seed <= 100; seed++) {
        for (int turn = 0; turn < (thorough ? FORM_KINDS : 1); turn++) {
            textbook how = {.form = (textbook_form)((seed + turn) % FORM_KINDS),
                            .always_rational = seed % 2 == 0};
            char written[12];
            (void)snprintf(written, sizeof written, "%d", seed);
            kn_report *result =
                audit_of(textbook_evaluate, &how, KN_AUDIT_SURFACES | KN_AUDIT_STRICT,
                         OPTIONS("seed", written, thorough ? NULL : "cases", "34"));
            cr_assert(kn_report_passed(result), "form %d:\n%s", how.form, kn_report_text(result));
            kn_report_free(result);
        }
    }
}

Test(audit, sound_evaluators_pass_in_single_precision) {
    for (textbook_form form = 0; form < FORM_KINDS; form++) {
        textbook how = {.form = form, .always_rational = form % 2 == 0, .single = true};
        kn_report *result = audit_of(textbook_evaluate, &how, KN_AUDIT_SURFACES | KN_AUDIT_STRICT,
                                     OPTIONS("inputs", "f32", "cases", "132"));
        cr_assert(kn_report_passed(result), "form %d:\n%s", form, kn_report_text(result));
        kn_report_free(result);
    }
}

typedef struct {
    planted_fault fault;
    const char *cause;
    slong points; /* the fewest on which the fault can show */
    slong parameters;
} expectation;

/* In the default audit, but for the surfaces, and the side that one fault needs. */
static void assert_caught(expectation expected) {
    textbook how = {.form = FORM_BASIS, .fault = expected.fault};
    bool surface = expected.fault == FAULT_TRANSPOSED_WEIGHTS;
    kn_report *result =
        audit_of(textbook_evaluate, &how, surface ? KN_AUDIT_SURFACES : 0,
                 OPTIONS(expected.fault == FAULT_LEFT_LIMIT ? "side" : NULL, "right"));
    const char *shown = kn_report_text(result);
    cr_assert(!kn_report_passed(result), "fault %d:\n%s", expected.fault, shown);
    cr_assert_str_eq(kn_report_cause(result, 0), expected.cause, "%d:\n%s", expected.fault, shown);
    json_value *root = NULL;
    const char *json = kn_report_json(result);
    ASSERT_OK(json_parse(&root, json, strlen(json), "report", NULL, &error));
    const json_value *request = json_member(json_member(root, "failures")->items, "case");
    cr_assert_leq(json_member(request, "points")->count, expected.points, "%s", shown);
    cr_assert_eq(json_member(request, "at")->count, expected.parameters, "%s", shown);
    json_free(root);
    kn_report_free(result);
}

Test(audit, each_cause_is_named_and_shrunk) {
    static const expectation faults[] = {
        {FAULT_ZERO_AT_RIGHT_END, "zero-at-right-end", 2, 1},
        {FAULT_LEFT_LIMIT, "left-limit", 4, 1},
        {FAULT_SNAP, "snapped-to-knot", 4, 1},
        {FAULT_SPAN_TOLERANCE, "snapped-to-knot", 4, 1},
        {FAULT_NORMALISE, "knots-normalised", 2, 1},
        {FAULT_NO_WEIGHTS, "weights-ignored", 2, 1},
        {FAULT_PREMULTIPLIED, "weights-premultiplied", 2, 1},
        {FAULT_NO_QUOTIENT_RULE, "homogeneous-derivative", 2, 1},
        {FAULT_SINGLE, "single-precision", 2, 1},
        {FAULT_NAN_PAST_DEGREE, "not-finite", 2, 1},
    };
    for (slong i = 0; i < LENGTH_OF(faults); i++) {
        assert_caught(faults[i]);
    }
}

Test(audit, subtle_faults_are_caught_and_shrunk) {
    static const expectation faults[] = {
        {FAULT_AT_DOUBLE_KNOT, "unexplained", 5, 1},
        {FAULT_UNCLAMPED, "unexplained", 2, 1},
        {FAULT_ABOVE_DEGREE_20, "unexplained", 22, 1},
        {FAULT_ONLY_DEGREE_17, "unexplained", 18, 1},
        {FAULT_300_ULPS, "unexplained", 2, 1},
        {FAULT_THIRD_DERIVATIVE, "unexplained", 4, 1},
        {FAULT_THIRD_COORDINATE, "unexplained", 2, 1},
        {FAULT_DIVISION_GUARD, "unexplained", 2, 1},
        {FAULT_NEGATIVE_PARAMETER, "unexplained", 2, 1},
        {FAULT_LONG_KNOT_VECTOR, "unexplained", 66, 1},
        {FAULT_STALE_SPAN, "unexplained", 3, 2},
        {FAULT_TRANSPOSED_WEIGHTS, "unexplained", 2, 1},
    };
    for (slong i = 0; i < LENGTH_OF(faults); i++) {
        assert_caught(faults[i]);
    }
}

Test(audit, a_left_limit_passes_with_a_note) {
    textbook how = {.fault = FAULT_LEFT_LIMIT};
    kn_report *result = audit_of(textbook_evaluate, &how, 0, OPTIONS("cases", "62"));
    cr_assert(kn_report_passed(result));
    cr_assert_not_null(strstr(kn_report_text(result), "limits from the left"));
    kn_report_free(result);
}

Test(audit, threads_change_nothing) {
    textbook how = {.fault = FAULT_SNAP};
    kn_report *one = audit_of(textbook_evaluate, &how, 0, OPTIONS("cases", "93"));
    kn_report *three = audit_of(textbook_evaluate, &how, 0, OPTIONS("cases", "93", "threads", "3"));
    cr_assert_str_eq(kn_report_json(one), kn_report_json(three));
    kn_report_free(one);
    kn_report_free(three);
}

/* Answers without writing a value if the context says so, and skips otherwise. */
static int neglect(double *values, const kn_request *request, void *answers) {
    (void)values;
    (void)request;
    cr_assert_eq(fegetround(), FE_UPWARD);
    return *(const int *)answers;
}

Test(audit, skipping_or_writing_nothing_does_not_pass) {
    cr_assert_eq(fesetround(FE_UPWARD), 0);
    for (int answers = 0; answers < 2; answers++) {
        kn_report *result = audit_of(neglect, &answers, 0, OPTIONS("cases", "5"));
        cr_assert(!kn_report_passed(result));
        cr_assert_str_eq(kn_report_grade(result), "wrong");
        cr_assert_not_null(
            strstr(kn_report_text(result), answers ? "not-finite" : "skipped every case"));
        kn_report_free(result);
    }
    cr_assert_eq(fegetround(), FE_UPWARD);
}

static int answer_always(double *values, const kn_request *request, void *constant) {
    for (size_t i = 0; i < request->count * request->dimension; i++) {
        values[i] = *(const double *)constant;
    }
    return 1;
}

/* Each is a float, and 0 is what some faults give at some places. */
Test(audit, a_constant_answer_is_blamed_on_no_cause) {
    for (int i = 0; i < 2; i++) {
        kn_report *result = audit_of(answer_always, &(double){i * 1e6}, 0, OPTIONS("cases", "96"));
        cr_assert_not_null(kn_report_cause(result, 0));
        for (size_t k = 0; kn_report_cause(result, k) != NULL; k++) {
            cr_assert_str_eq(kn_report_cause(result, k), "unexplained", "%s",
                             kn_report_text(result));
        }
        kn_report_free(result);
    }
}

Test(audit, bad_arguments_are_refused) {
    kn_report *result = NULL;
    ASSERT_FAILS(kn_audit(&result, NULL, NULL, 0, NULL, &error), KN_INVALID, "no function");
    ASSERT_FAILS(kn_audit(&result, textbook_evaluate, NULL, 4, NULL, &error), KN_INVALID, "flags");
    cr_assert_null(result);
    ASSERT_FAILS(kn_audit(NULL, textbook_evaluate, NULL, 0, NULL, &error), KN_INVALID, "NULL");
}
