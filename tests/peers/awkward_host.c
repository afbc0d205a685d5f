/* A host that is built with -ffast-math, and so flushes subnormals, and that takes its locale from
 * the environment. It is valid C and C++, and includes every public header. */
#include <locale.h>
#include <stdio.h>

#include <knotary/audit.h>
#include <knotary/construct.h>
#include <knotary/flint.h>
#include <knotary/knotary.h>
#include <knotary/run.h>
#include <knotary/split.h>

int main(void) {
    (void)setlocale(LC_ALL, "");
    const char *file =
        "{\"degree\": 1, \"knots\": [0, 0, 1.5, 1.5], \"points\": [[0, 0], [0.375, 6e-310]]}";
    const double at[] = {0.75};
    double values[2];
    kn_spline *line = NULL;
    kn_report *outcome = NULL;
    kn_options *options = kn_options_new();
    char *shown = NULL;
    kn_error error;
    if (kn_spline_parse(&line, file, NULL, &error) != KN_OK ||
        kn_options_set(options, "round", "f64", &error) != KN_OK ||
        kn_eval_text(&shown, line, "0.75", options, &error) != KN_OK ||
        kn_eval(values, line, at, 1, NULL, &error) != KN_OK ||
        kn_check(&outcome, line, at, values, 1, NULL, &error) != KN_OK) {
        puts(error.message);
        return 1;
    }
    printf("%s %s %.1f\n", shown, kn_report_grade(outcome), 0.5);
    kn_report_free(outcome);
    kn_text_free(shown);
    kn_options_free(options);
    kn_spline_free(line);
    return 0;
}
