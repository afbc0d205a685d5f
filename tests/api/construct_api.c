#include "support/unit.h"

#include <knotary/construct.h>

static const double sites[] = {3, 0, 1, 4, 2};
static const double cubes[] = {27, 0, 1, 64, 8};

Test(construct_api, interpolates_refines_and_compares) {
    kn_spline *cubic = NULL;
    kn_spline *refined = NULL;
    kn_spline *line = NULL;
    kn_report *report = NULL;
    char *value = NULL;
    double distance[2] = {-1, -1};
    ASSERT_OK(kn_interpolate(&cubic, 3, NULL, 0, sites, cubes, 5, 1, NULL, &error));
    ASSERT_OK(kn_insert(&refined, cubic, 0, (const double[]){0.1, 4, 0.1}, 3, NULL, &error));
    ASSERT_OK(kn_eval_text(&value, refined, "1/3", NULL, &error));
    cr_assert_str_eq(value, "1/27");
    ASSERT_OK(kn_compare(&report, distance, cubic, refined, 0, NULL, &error));
    cr_assert(kn_report_passed(report) && distance[0] == 0 && distance[1] == 0);
    cr_assert_str_eq(kn_report_grade(report), "same");
    kn_report_free(report);

    /* 16x - x^3 is largest at 4/sqrt(3), where it is 128/(3 sqrt(3)) = 24.63361148542403262... */
    ASSERT_OK(kn_interpolate(&line, 1, (const double[]){0, 0, 4, 4}, 4, (const double[]){0, 4},
                             (const double[]){0, 64}, 2, 1, NULL, &error));
    ASSERT_OK(kn_compare(&report, distance, refined, line, 24.6, NULL, &error));
    cr_assert(!kn_report_passed(report) && strstr(kn_report_text(report), "past") != NULL);
    cr_assert_str_eq(kn_report_grade(report), "different");
    cr_assert(distance[0] < 24.63361148542403262L && 24.63361148542403262L < distance[1]);
    cr_assert(nextafter(distance[0], INFINITY) == distance[1]);
    kn_report_free(report);
    ASSERT_OK(kn_compare(&report, NULL, refined, line, 24.7, NULL, &error));
    cr_assert(kn_report_passed(report));
    cr_assert_str_eq(kn_report_grade(report), "close");
    kn_report_free(report);

    kn_spline *none = cubic;
    ASSERT_FAILS(kn_insert(&none, cubic, 1, sites, 1, NULL, &error), KN_INVALID, "no axis 1");
    cr_assert(none == NULL);
    ASSERT_FAILS(kn_insert(&none, cubic, 0, cubes, 1, NULL, &error), KN_INVALID, "outside");
    ASSERT_FAILS(kn_insert(&none, cubic, 0, NULL, 1, NULL, &error), KN_INVALID, "NULL");
    ASSERT_FAILS(kn_compare(&report, NULL, cubic, line, NAN, NULL, &error), KN_INVALID,
                 "tolerance");
    kn_text_free(value);
    kn_spline_free(cubic);
    kn_spline_free(refined);
    kn_spline_free(line);
}

Test(construct_api, refuses_what_cannot_be_interpolated) {
    static const double knots[] = {0, 0, 0.25, 0.5, 3.5, 4, 4};
    kn_spline *none = NULL;
    ASSERT_FAILS(kn_interpolate(&none, 1, knots, 7, sites, cubes, 5, 1, NULL, &error), KN_INVALID,
                 "site 2, 1, breaks the Schoenberg-Whitney condition");
    ASSERT_FAILS(kn_interpolate(&none, 1, knots, 6, sites, cubes, 5, 1, NULL, &error), KN_INVALID,
                 "count of knots");
    ASSERT_FAILS(kn_interpolate(&none, -1, NULL, 0, sites, cubes, 5, 1, NULL, &error), KN_INVALID,
                 "negative");
    ASSERT_FAILS(kn_interpolate(&none, 1, NULL, 0, sites, cubes, 5, SIZE_MAX, NULL, &error),
                 KN_LIMIT, "coordinates");
}

Test(construct_api, refuses_null_and_impossible_counts) {
    const double numbers[] = {0, 1};
    kn_spline *line = NULL;
    kn_spline *made = NULL;
    kn_report *found = NULL;
    cr_assert(kn_interpolate(&line, 1, NULL, 0, numbers, numbers, 2, 1, NULL, NULL) == KN_OK);
    const kn_status refused[] = {
        kn_insert(NULL, line, 0, numbers, 1, NULL, NULL),
        kn_insert(&made, NULL, 0, numbers, 1, NULL, NULL),
        kn_insert(&made, line, 0, NULL, 1, NULL, NULL),
        kn_insert(&made, line, 0, numbers, SIZE_MAX, NULL, NULL),
        kn_interpolate(NULL, 1, NULL, 0, numbers, numbers, 2, 1, NULL, NULL),
        kn_interpolate(&made, 1, NULL, 0, NULL, numbers, 2, 1, NULL, NULL),
        kn_interpolate(&made, 1, NULL, 0, numbers, NULL, 2, 1, NULL, NULL),
        kn_interpolate(&made, 1, NULL, 0, numbers, numbers, SIZE_MAX, 1, NULL, NULL),
        kn_interpolate(&made, 1, NULL, 0, numbers, numbers, 2, SIZE_MAX / 2 + 1, NULL, NULL),
        kn_interpolate(&made, 1, numbers, SIZE_MAX, numbers, numbers, 2, 1, NULL, NULL),
        kn_compare(NULL, NULL, line, line, 0, NULL, NULL),
        kn_compare(&found, NULL, NULL, line, 0, NULL, NULL),
        kn_compare(&found, NULL, line, NULL, 0, NULL, NULL)};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        cr_assert(refused[i] == KN_INVALID || refused[i] == KN_LIMIT, "call %zu", i);
    }
    cr_assert(made == NULL && found == NULL);
    kn_spline_free(line);
}

Test(construct_api, applies_any_operation) {
    kn_spline *cubic = NULL;
    kn_spline *slope = NULL;
    double values[2] = {0};
    size_t count = 2;
    const kn_argument samples[] = {{"sites", (const double[]){0, 2}, 2, NULL},
                                   {"values", (const double[]){0, 8}, 2, NULL},
                                   {"left", (const double[]){1, 0}, 2, NULL},
                                   {"right", NULL, 0, "1:12"}};
    ASSERT_OK(kn_apply(&cubic, NULL, NULL, "interpolate", NULL, samples, 4, NULL, &error));
    ASSERT_OK(kn_apply(&slope, values, &count, "derive", cubic, NULL, 0, NULL, &error));
    cr_assert(slope != NULL && count == 0);

    /* 3x^2 is 6 at sqrt(2), which IEEE 754 rounds correctly. */
    const kn_argument level = {"level", NULL, 0, "6"};
    ASSERT_FAILS(kn_apply(NULL, values, &count, "roots", slope, &level, 1, NULL, &error), KN_LIMIT,
                 "room for 0");
    cr_assert(count == 1);
    ASSERT_OK(kn_apply(NULL, values, &count, "roots", slope, &level, 1, NULL, &error));
    cr_assert(count == 1 && values[0] == sqrt(2));
    const kn_argument interval = {"interval", NULL, 0, "0:1/3"};
    ASSERT_OK(kn_apply(NULL, values, &count, "integrate", cubic, &interval, 1, NULL, &error));
    cr_assert(values[0] == 1.0 / 324);

    kn_spline *none = NULL;
    ASSERT_FAILS(kn_apply(&none, NULL, NULL, "lower", cubic, NULL, 0, NULL, &error), KN_UNDEFINED,
                 "truly 3");
    const kn_status refused[] = {
        kn_apply(NULL, NULL, NULL, "derive", cubic, NULL, 0, NULL, NULL),
        kn_apply(&none, NULL, NULL, "length", cubic, NULL, 0, NULL, NULL),
        kn_apply(&none, NULL, NULL, NULL, cubic, NULL, 0, NULL, NULL),
        kn_apply(&none, NULL, NULL, "derive", NULL, NULL, 0, NULL, NULL),
        kn_apply(&none, NULL, NULL, "derive", cubic, NULL, 1, NULL, NULL),
        kn_apply(&none, NULL, NULL, "derive", cubic, &level, SIZE_MAX, NULL, NULL),
        kn_apply(&none, NULL, NULL, "derive", cubic, &level, 1, NULL, NULL),
        kn_apply(&none, NULL, NULL, "derive", cubic, &(kn_argument){0}, 1, NULL, NULL),
        kn_apply(&none, NULL, NULL, "elevate", cubic, &(kn_argument){"by", NULL, 1, NULL}, 1, NULL,
                 NULL),
        kn_apply(&none, NULL, NULL, "interpolate", cubic, samples, 4, NULL, NULL)};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        cr_assert(refused[i] == KN_INVALID, "call %zu", i);
    }
    cr_assert(none == NULL);
    kn_spline_free(cubic);
    kn_spline_free(slope);
}
