/* Checks an evaluator from C: cc check_my_code.c $(pkg-config --cflags --libs knotary) */
#include <stdio.h>

#include <knotary/knotary.h>

/* The code under test: a quadratic Bezier function with the coefficients 1, -2, 3. */
static double my_spline(double x) {
    return (1 - x) * (1 - x) - 4 * x * (1 - x) + 3 * x * x;
}

int main(void) {
    const double knots[] = {0, 0, 0, 1, 1, 1};
    const double points[] = {1, -2, 3};
    double at[101];
    double results[101];
    for (int i = 0; i <= 100; i++) {
        at[i] = i / 100.0;
        results[i] = my_spline(at[i]);
    }

    kn_error error;
    kn_spline *spline = NULL;
    kn_report *report = NULL;
    if (kn_spline_curve(&spline, 2, knots, 6, points, 3, 1, NULL, NULL, &error) == KN_OK &&
        kn_check(&report, spline, at, results, 101, NULL, &error) == KN_OK) {
        printf("%s", kn_report_text(report));
    } else {
        printf("%s\n", error.message);
    }
    int passed = kn_report_passed(report);
    kn_report_free(report);
    kn_spline_free(spline);
    return passed ? 0 : 1;
}
