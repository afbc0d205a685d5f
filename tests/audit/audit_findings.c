/* Narrow adapters, triggers and known findings. KNOTARY_THOROUGH=1 takes 20 seeds. */
#include "support/unit.h"

#include <unistd.h>

#include "support/evaluators.h"
#include "text/json/json.h"

typedef enum { TAKES_ALL, UNIFORM_CUBICS, BEZIER, PLANE, UNIT_DOMAIN, NARROW_KINDS } narrowness;

/* Faults that no cause explains: each adds to the values where its condition holds. */
enum {
    AT_RIGHT_END = 1,
    FROM_DEGREE_4 = 2,
    WHEN_LONG = 4,
    WHEN_PERIODIC = 8,
    AT_DEGREE_2 = 16,
    WHEN_ODD = 32
};

typedef struct {
    textbook how;
    narrowness takes;
    unsigned planted;
} library;

static bool is_taken(const kn_arrays *s, narrowness takes) {
    const double *t = s->knots[0];
    bool uniform = s->degree[0] == 3;
    for (size_t i = 2; i < s->knot_count[0]; i++) {
        uniform = uniform && t[i] - t[i - 1] == t[1] - t[0];
    }
    const bool taken[] = {true, uniform,
                          t[0] == t[s->degree[0]] &&
                              t[s->degree[0] + 1] == t[s->knot_count[0] - 1] &&
                              s->point_count[0] == (size_t)s->degree[0] + 1,
                          s->dimension == 2, t[s->degree[0]] == 0 && t[s->point_count[0]] == 1};
    return taken[takes];
}

static void adapt(kn_task *task, void *context) {
    library *self = context;
    const kn_arrays *s = &task->unwrapped;
    kn_request r = {1,
                    {s->degree[0]},
                    {s->knots[0]},
                    {s->knot_count[0]},
                    s->points,
                    {s->point_count[0], 1},
                    s->dimension,
                    s->weights,
                    {(int)*kn_task_argument(NULL, task, "derivative")},
                    task->unwrapped_at,
                    0};
    double values[512];
    (void)kn_task_argument(&r.count, task, "at");
    if (!is_taken(s, self->takes) || !textbook_evaluate(values, &r, &self->how)) {
        return;
    }
    double end = s->knots[0][s->point_count[0]];
    for (size_t i = 0; i < r.count * r.dimension; i++) {
        const bool holds[] = {
            r.at[i / r.dimension] == end, r.degree[0] >= 4, end - s->knots[0][r.degree[0]] > 0x1p20,
            task->spline.periodic[0],     r.degree[0] == 2, r.degree[0] % 2 == 1};
        for (unsigned k = 0; k < LENGTH_OF(holds); k++) {
            values[i] =
                holds[k] && (self->planted >> k & 1U) != 0 ? 1.25 * values[i] + 0.3 : values[i];
        }
    }
    kn_task_answer_numbers(task, values, r.count * r.dimension);
}

/* The words end with NULL. Release with json_free. */
static json_value *audit_of(library which, int seed, const char *const *words) {
    char written[12];
    (void)snprintf(written, sizeof written, "%d", seed);
    const char *all[16] = {"--seed", written};
    size_t count = 2;
    for (; *words != NULL; words++) {
        all[count++] = *words;
    }
    kn_report *result = NULL;
    json_value *root = NULL;
    ASSERT_OK(kn_audit_adapter(&result, adapt, &which, all, count, &error));
    const char *json = kn_report_json(result);
    ASSERT_OK(json_parse(&root, json, strlen(json), "report", NULL, &error));
    cr_assert_eq(kn_report_passed(result), json_is(json_member(root, "pass"), JSON_TRUE));
    kn_report_free(result);
    return root;
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define BIT(fault) (1U << (unsigned)FAULT_##fault)

static bool is_thorough(void) {
    return getenv("KNOTARY_THOROUGH") != NULL;
}

/* Asserts the triggers of a list of findings, each as its conditions joined by commas, in any
 * order. */
static void assert_triggers(const json_value *root, const char *key, const char *const *expected) {
    const json_value *list = json_member(root, key);
    text all = {0};
    for (slong i = 0; i < list->count; i++) {
        const json_value *trigger = json_member(list->items + i, "trigger");
        for (slong k = 0; k < trigger->count; k++) {
            text_printf(&all, "%s%s", k > 0 ? ", " : "<", trigger->items[k].text);
        }
        text_add(&all, ">");
    }
    slong count = 0;
    for (; expected[count] != NULL; count++) {
        cr_assert_not_null(strstr(text_string(&all), expected[count]), "%s: %s", key,
                           text_string(&all));
    }
    cr_assert_eq(list->count, count, "%s: %s", key, text_string(&all));
    text_free(&all);
}

Test(audit_findings, a_narrow_adapter_gets_its_share_of_hard_cases) {
    static const char *const limits_of[] = {NULL, "at degree 3", "on a single span",
                                            "at dimension 2", "when the domain's length is 1"};
    for (narrowness takes = UNIFORM_CUBICS; takes < NARROW_KINDS; takes++) {
        json_value *root = audit_of((library){.takes = takes}, 1, WORDS("--cases", "256"));
        cr_assert(json_is(json_member(root, "pass"), JSON_TRUE), "%d", takes);
        cr_assert_geq(strtol(json_member(root, "count")->text, NULL, 10), 10000, "%d", takes);
        const json_value *accepts = json_member(json_member(root, "coverage")->items, "accepts");
        bool is_named = false;
        for (slong i = 0; i < accepts->count; i++) {
            is_named |= strcmp(accepts->items[i].text, limits_of[takes]) == 0;
        }
        cr_assert(is_named, "%s", limits_of[takes]);
        json_free(root);
    }
}

Test(audit_findings, a_narrow_adapter_hides_no_fault_that_it_can_show) {
    static const unsigned cannot_show[] = {
        [UNIFORM_CUBICS] = BIT(AT_DOUBLE_KNOT) | BIT(ABOVE_DEGREE_20) | BIT(ONLY_DEGREE_17),
        [BEZIER] = BIT(LEFT_LIMIT) | BIT(SPAN_TOLERANCE) | BIT(AT_DOUBLE_KNOT) | BIT(UNCLAMPED) |
                   BIT(LONG_KNOT_VECTOR) | BIT(STALE_SPAN),
        [PLANE] = BIT(THIRD_COORDINATE),
        [UNIT_DOMAIN] = BIT(NORMALISE) | BIT(NEGATIVE_PARAMETER)};
    for (int seed = 1; seed <= (is_thorough() ? 20 : 1); seed++) {
        for (narrowness takes = UNIFORM_CUBICS; takes < NARROW_KINDS; takes++) {
            for (unsigned fault = 1; fault < FAULT_TRANSPOSED_WEIGHTS; fault++) {
                if ((cannot_show[takes] >> fault & 1U) != 0 ||
                    (!is_thorough() && fault % 8 != takes)) {
                    continue;
                }
                library which = {{.form = FORM_BASIS, .fault = (planted_fault)fault}, takes, 0};
                /* The first cases of an audit are a shorter one, and nearly always enough. */
                bool is_caught = false;
                for (int whole = 0; whole < 2 && !is_caught; whole++) {
                    json_value *root = audit_of(
                        which, seed,
                        WORDS("--no-shrink", "--side", "right", whole ? NULL : "--cases", "32"));
                    is_caught = json_member(root, "failures")->count > 0;
                    json_free(root);
                }
                cr_expect(is_caught, "adapter %d, fault %u, seed %d", takes, fault, seed);
            }
        }
    }
}

Test(audit_findings, faults_of_one_cause_are_told_apart_by_their_triggers) {
    json_value *root =
        audit_of((library){.planted = WHEN_LONG | WHEN_PERIODIC | AT_DEGREE_2 | FROM_DEGREE_4}, 1,
                 WORDS("--periodic", "--cases", "204"));
    assert_triggers(root, "failures",
                    WORDS("<when periodic>", "<at degree 2>", "<from degree 4>",
                          "<when the domain is longer than 2^20>"));
    const json_value *failures = json_member(root, "failures");
    for (slong i = 0; i < failures->count; i++) {
        cr_assert_eq(json_is(json_member(failures->items + i, "everyday"), JSON_TRUE), i < 3);
    }
    json_free(root);
}

Test(audit_findings, a_fault_at_every_other_degree_is_one_finding) {
    json_value *root = audit_of((library){.planted = WHEN_ODD}, 1, WORDS("--cases", "96"));
    assert_triggers(root, "failures", WORDS("<at odd degrees>"));
    json_free(root);
}

Test(audit_findings, with_two_faults_known_just_the_third_fails) {
    static const char *const triggers[] = {"<at the right end>", "<from degree 4>",
                                           "<when the domain is longer than 2^20>"};
    const char *cases = is_thorough() ? NULL : "--cases";
    for (unsigned third = 0; third < 3; third++) {
        char path[] = "/tmp/knotary-known-XXXXXX";
        cr_assert_eq(close(mkstemp(path)), 0);
        library two = {.planted = 7U & ~(1U << third)};
        json_free(audit_of(two, 99, WORDS("--write-known", path, cases, "96")));
        for (int seed = 1; seed <= (is_thorough() ? 20 : 1); seed++) {
            json_value *root =
                audit_of((library){.planted = 7}, seed, WORDS("--known", path, cases, "96"));
            assert_triggers(root, "failures", WORDS(triggers[third]));
            assert_triggers(root, "known",
                            WORDS(triggers[(third + 1) % 3], triggers[(third + 2) % 3]));
            json_free(root);
        }
        json_value *root = audit_of(two, 21, WORDS("--known", path, cases, "96"));
        cr_assert(json_is(json_member(root, "pass"), JSON_TRUE));
        json_free(root);
        cr_assert_eq(unlink(path), 0);
    }
    json_value *root = audit_of((library){.planted = 7}, 1, WORDS(cases, "96"));
    assert_triggers(root, "failures", WORDS(triggers[0], triggers[1], triggers[2]));
    json_free(root);
}

static bool passes(planted_fault fault, unsigned planted, const char *option, const char *value) {
    json_value *root = audit_of((library){{.form = FORM_BASIS, .fault = fault}, TAKES_ALL, planted},
                                1, WORDS("--no-shrink", "--cases", "160", option, value));
    bool passed = json_is(json_member(root, "pass"), JSON_TRUE);
    json_free(root);
    return passed;
}

Test(audit_findings, the_everyday_profile_excuses_only_rare_input) {
    cr_assert(passes(FAULT_DIVISION_GUARD, WHEN_LONG, "--profile", "everyday"));
    cr_assert(passes(FAULT_ABOVE_DEGREE_20, 0, "--profile", "everyday"));
    cr_assert(!passes(FAULT_NONE, WHEN_LONG, "--profile", "thorough"));
    cr_assert(!passes(FAULT_AT_DOUBLE_KNOT, 0, "--profile", "everyday"));
}

Test(audit_findings, a_knot_tolerance_excuses_only_snapping_within_it) {
    cr_assert(passes(FAULT_SNAP, 0, "--knot-tolerance", "1e-6"));
    cr_assert(passes(FAULT_SPAN_TOLERANCE, 0, "--knot-tolerance", "1e-6"));
    cr_assert(!passes(FAULT_SPAN_TOLERANCE, 0, "--knot-tolerance", "1e-14"));
    cr_assert(!passes(FAULT_SNAP, AT_RIGHT_END, "--knot-tolerance", "1e-6"));
}
