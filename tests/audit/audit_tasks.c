/* The cases of the operations hold what they promise, and a C function can answer them. */
#include "support/unit.h"

#include "audit/case_request.h"
#include "audit/protocol.h"
#include "audit/options.h"

static case_plan plan_of(int f, number_format format) {
    return (case_plan){.families = FAMILY_BIT(f),
                       .seed = 3,
                       .format = format,
                       .surfaces = true,
                       .volumes = true,
                       .periodic = true};
}

static int family_named(const char *name) {
    int f = 0;
    ASSERT_OK(parse_family(&f, name, &error));
    return f;
}

Test(audit_tasks, a_request_of_each_operation_reads_back_as_itself) {
    cr_assert_null(operation_at(MOST_OPERATIONS));
    for (int f = FIRST_OPERATION_FAMILY; family_operation(f) != NULL; f++) {
        int rational = 0;
        for (slong i = 0; i < 16; i++) {
            case_plan plan = plan_of(f, i < 10 ? FORMAT_F64 : FORMAT_F32);
            audit_case c = plan_case(&plan, i);
            text line = {0};
            text again = {0};
            case_list read = {0};
            print_request(&line, &c, false);
            text_source *input = source_of_bytes(line.data, (size_t)line.length, "line", NULL);
            ASSERT_OK(read_requests(&read, input, &plan, NULL, &error));
            print_request(&again, read.cases, false);
            cr_assert(strcmp(again.data, line.data) == 0, "%s\n%s", line.data, again.data);
            cr_assert(case_has_answer(read.cases), "%s", text_string(&line));
            rational += c.weights != NULL;
            source_close(input);
            case_list_clear(&read);
            text_free(&line);
            text_free(&again);
            case_clear(&c);
        }
        /* Cases without an answer are drawn again, which must not hide a whole kind. */
        cr_assert_leq(rational, 11, "%s", family_name(f));
        cr_assert((rational == 0) ==
                      ((family_operation(f)->traits & (NEEDS_NO_SPLINE | NEEDS_NO_WEIGHTS)) != 0),
                  "%s", family_name(f));
    }
}

Test(audit_tasks, the_default_cases_have_what_is_hard) {
    static const struct {
        const char *family;
        trait hard[6];
    } rows[] = {
        {"insert",
         {TRAIT_AT_KNOT, TRAIT_NEAR_KNOT, TRAIT_RIGHT_END, TRAIT_JUMP, TRAIT_FEW_POINTS,
          TRAIT_LATER_AXIS}},
        {"remove", {TRAIT_AT_KNOT, TRAIT_JUMP, TRAIT_RATIONAL, TRAIT_PERIODIC, TRAIT_UNCLAMPED}},
        {"lower", {TRAIT_RATIONAL, TRAIT_PERIODIC, TRAIT_LATER_AXIS}},
        {"integrate", {TRAIT_UNSORTED, TRAIT_OTHER_PERIOD, TRAIT_LEFT_END, TRAIT_NEAR_KNOT}},
        {"interpolate",
         {TRAIT_UNSORTED, TRAIT_KNOTS_GIVEN, TRAIT_NATURAL_ENDS, TRAIT_CLAMPED_ENDS,
          TRAIT_PERIODIC_ENDS, TRAIT_GIVEN_ENDS}},
        {"least-squares", {TRAIT_UNSORTED, TRAIT_REPEATED, TRAIT_SITE_WEIGHTS}}};
    for (slong r = 0; r < LENGTH_OF(rows); r++) {
        case_plan plan = plan_of(family_named(rows[r].family), FORMAT_F64);
        trait_box seen = {0};
        for (slong i = 0; i < plan_rounds(plan.families, DEFAULT_ROUNDS); i++) {
            audit_case c = plan_case(&plan, i);
            box_join(&seen, &(trait_box){.most = traits_of(&c, -1)});
            case_clear(&c);
        }
        for (int k = 0; k < 6 && rows[r].hard[k] != 0; k++) {
            cr_expect_eq(seen.most.of[rows[r].hard[k]], 1, "%s %s", rows[r].family,
                         trait_types[rows[r].hard[k]].above);
        }
    }
}

typedef enum { SOUND, UNMIRRORED, RAISES, NOT_A_NUMBER, NO_SPLINE, TWICE, MANNERS } manner;

/* Reverses a curve; and of a polygon gives the segments. */
static void adapt(kn_task *task, void *context) {
    manner how = *(const manner *)context;
    kn_arrays s = task->spline;
    double knots[128];
    double points[384];
    size_t n = s.point_count[0];
    if (s.weights != NULL) {
        return;
    }
    if (strcmp(task->operation, "bezier") == 0) {
        for (size_t i = 1; s.degree[0] == 1 && i < n; i++) {
            const double *t = s.knots[0] + i;
            kn_arrays part = {1,   {1},
                              {0}, {(double[]){t[0], t[0], t[1], t[1]}},
                              {4}, s.points + (i - 1) * s.dimension,
                              {2}, s.dimension,
                              NULL};
            if (t[0] < t[1]) {
                kn_task_answer_spline(task, &part);
            }
        }
        return;
    }
    for (size_t i = 0; i < s.knot_count[0]; i++) {
        knots[i] = how == UNMIRRORED ? s.knots[0][i] : -s.knots[0][s.knot_count[0] - 1 - i];
    }
    for (size_t i = 0; i < n * s.dimension; i++) {
        points[i] = how == NOT_A_NUMBER
                        ? (double)NAN
                        : s.points[(n - 1 - i / s.dimension) * s.dimension + i % s.dimension];
    }
    s.knots[0] = knots;
    s.points = points;
    kn_task_answer_spline(task, how == NO_SPLINE ? NULL : &s);
    if (how == TWICE) {
        kn_task_answer_numbers(task, points, 1);
    }
    if (how == RAISES) {
        kn_task_answer_error(task, "no memory");
    }
}

Test(audit_tasks, a_function_answers_with_splines_segments_or_errors) {
    static const char *const causes[MANNERS] = {
        NULL, "knots-not-mirrored", "raised", "malformed-spline", "bad-reply", "bad-reply"};
    const char *words[] = {"--operations", "reverse,bezier", "--cases", "48"};
    for (manner how = SOUND; how < MANNERS; how++) {
        kn_report *result = NULL;
        ASSERT_OK(kn_audit_adapter(&result, adapt, &how, words, 4, &error));
        const char *cause_name = kn_report_cause(result, 0);
        cr_assert_eq(kn_report_passed(result), how == SOUND, "%s", kn_report_text(result));
        cr_assert(how == SOUND || strcmp(cause_name, causes[how]) == 0, "%s",
                  kn_report_text(result));
        kn_report_free(result);
    }
}

Test(audit_tasks, bad_arguments_are_refused) {
    kn_report *result = NULL;
    ASSERT_FAILS(kn_audit_adapter(NULL, adapt, NULL, NULL, 0, &error), KN_INVALID, "NULL");
    ASSERT_FAILS(kn_audit_adapter(&result, NULL, NULL, NULL, 0, &error), KN_INVALID, "no function");
    ASSERT_FAILS(kn_audit_adapter(&result, adapt, NULL, NULL, 1, &error), KN_INVALID, "NULL");
    ASSERT_FAILS(kn_audit_adapter(&result, adapt, NULL, (const char *[]){"python3"}, 1, &error),
                 KN_INVALID, "options only");
    cr_assert_null(kn_task_argument(NULL, NULL, "knot"));
}
