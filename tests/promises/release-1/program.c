/* Calls every function of release 1. The arc is ((1 - x^2), 2x)/(1 + x^2), so each expected value
 * follows from that formula or from a straight line. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <knotary/audit.h>
#include <knotary/construct.h>
#include <knotary/flint.h>
#include <knotary/split.h>

static kn_error error;

#define HOLDS(condition) holds(condition, #condition)
#define OK(call) HOLDS((call) == KN_OK)

static void holds(int condition, const char *what) {
    if (!condition) {
        printf("not kept: %s (%s)\n", what, error.message);
        exit(1);
    }
}

static const double knots[] = {0, 0, 0, 1, 1, 1};
static const double points[] = {1, 0, 1, 1, 0, 1};
static const double weights[] = {1, 1, 2};
static const double line_knots[] = {0, 0, 1, 1};

static void values(const kn_spline *arc) {
    double got[6];
    HOLDS(kn_spline_axes(arc) == 1 && kn_spline_dimension(arc) == 2 && kn_spline_alive(arc) == 3);
    HOLDS(kn_spline_degree(arc, 0) == 2 && !kn_spline_is_periodic(arc, 0));
    HOLDS(kn_spline_knots(got, arc, 0) == 6 && got[2] == 0 && got[3] == 1);
    HOLDS(kn_spline_points(got, arc) == 6 && got[1] == 0 && got[5] == 1);
    HOLDS(kn_spline_weights(got, arc) == 3 && got[2] == 2);
    OK(kn_eval(got, arc, (double[]){0.5, 1}, 2, NULL, &error));
    HOLDS(got[0] == 0.6 && got[1] == 0.8 && got[2] == 0 && got[3] == 1);
    HOLDS(kn_eval(got, arc, (double[]){2}, 1, NULL, NULL) == KN_UNDEFINED);

    size_t which[3];
    size_t alive = 0;
    OK(kn_basis(got, which, &alive, arc, (double[]){0.5}, NULL, &error));
    HOLDS(alive == 3 && which[2] == 2 && got[0] == 0.2 && got[1] == 0.4 && got[2] == 0.4);

    char *shown = NULL;
    kn_options *options = kn_options_new();
    OK(kn_basis_text(&shown, arc, "1/2", NULL, &error));
    HOLDS(strncmp(shown, "0,1/5\n1,2/5\n2,2/5", 17) == 0);
    kn_text_free(shown);
    OK(kn_options_set(options, "derivative", "1", &error));
    HOLDS(kn_options_set(options, "no-such-option", "1", &error) == KN_INVALID);
    OK(kn_eval_text(&shown, arc, "1/2", options, &error));
    HOLDS(strcmp(shown, "-32/25,24/25") == 0);
    kn_text_free(shown);
    kn_options_free(options);
}

static void reports(const kn_spline *arc) {
    kn_report *report = NULL;
    OK(kn_check(&report, arc, (double[]){0.5}, (double[]){0.6, 0.8}, 1, NULL, &error));
    HOLDS(kn_report_passed(report) && strcmp(kn_report_grade(report), "rounded") == 0);
    HOLDS(kn_report_cause(report, 0) == NULL && strstr(kn_report_text(report), "PASS") != NULL);
    kn_report_free(report);
    OK(kn_check_basis(&report, arc, (double[]){0.5}, (size_t[]){0}, (double[]){NAN}, 1, NULL,
                      &error));
    HOLDS(!kn_report_passed(report) && strcmp(kn_report_cause(report, 0), "not-finite") == 0);
    HOLDS(strstr(kn_report_json(report), "\"pass\": false") != NULL);
    kn_report_free(report);
}

static void files_and_constructions(const kn_spline *arc) {
    kn_spline *refined = NULL;
    kn_spline *other = NULL;
    kn_report *report = NULL;
    char *content = NULL;
    double got[2] = {1, 1};
    OK(kn_insert(&refined, arc, 0, (double[]){0.25}, 1, NULL, &error));
    OK(kn_spline_text(&content, refined, NULL, &error));
    OK(kn_spline_parse(&other, content, NULL, &error));
    OK(kn_compare(&report, got, arc, other, 0, NULL, &error));
    HOLDS(kn_spline_knots(NULL, other, 0) == 7 && strcmp(kn_report_grade(report), "same") == 0);
    HOLDS(kn_report_passed(report) && got[1] == 0);
    kn_report_free(report);
    kn_text_free(content);
    kn_spline_free(refined);
    kn_spline_free(other);

    OK(kn_interpolate(&other, 2, NULL, 0, (double[]){0, 1, 3}, (double[]){0, 1, 9}, 3, 1, NULL,
                      &error));
    OK(kn_eval(got, other, (double[]){2}, 1, NULL, &error));
    HOLDS(got[0] == 4);
    kn_spline_free(other);

    OK(kn_spline_surface(&other, (int[]){1, 1}, (const double *[]){line_knots, line_knots},
                         (size_t[]){4, 4}, (double[]){0, 1, 2, 3}, (size_t[]){2, 2}, 1, NULL, NULL,
                         &error));
    OK(kn_eval(got, other, (double[]){0.5, 0.25}, 1, NULL, &error));
    HOLDS(got[0] == 1.25);
    kn_spline_free(other);

    OK(kn_spline_read(&other, "semicircle.json", NULL, &error));
    OK(kn_split(&refined, got, other, NULL, NULL, &error));
    HOLDS(got[0] == 0 && kn_spline_weights(NULL, refined) > 3);
    kn_spline_free(refined);
    kn_spline_free(other);

    size_t count = 0;
    size_t multiplicity = 0;
    OK(kn_spline_curve(&other, 1, line_knots, 4, (double[]){1, 2}, 2, 1, (double[]){1, -3}, NULL,
                       &error));
    OK(kn_poles(&count, got, &multiplicity, 1, other, NULL, &error));
    HOLDS(count == 1 && got[0] == 0.25 && multiplicity == 1);
    kn_spline_free(other);
}

static void exact_numbers(void) {
    fmpq numbers[] = {{0, 1}, {0, 1}, {3, 1}, {3, 1}, {0, 1}, {1, 1}};
    fmpq value = {0, 1};
    kn_spline *line = NULL;
    OK(kn_spline_curve_fmpq(&line, 1, numbers, 4, numbers + 4, 2, 1, NULL, NULL, &error));
    OK(kn_eval_fmpq(&value, line, numbers + 5, NULL, &error));
    HOLDS(value.num == 1 && value.den == 3);
    arb_t ball;
    arb_init(ball);
    OK(kn_eval_arb(ball, line, numbers + 5, 100, NULL, &error));
    HOLDS(arb_contains_fmpq(ball, &value) && arb_rel_accuracy_bits(ball) > 90);
    arb_clear(ball);
    mpfr_t third;
    mpfr_init2(third, 53);
    OK(kn_eval_mpfr(&third, line, numbers + 5, NULL, &error));
    HOLDS(mpfr_get_d(third, MPFR_RNDN) == 1.0 / 3);
    mpfr_clear(third);
    kn_spline_free(line);
}

/* Rebuilds the spline from the request, and adds *context to each value. */
static int evaluate(double *results, const kn_request *r, void *context) {
    HOLDS(r->axes == 1 || r->axes == 2);
    if (r->derivative[0] > 0 || r->derivative[1] > 0) {
        return 0;
    }
    kn_spline *spline = NULL;
    OK(r->axes == 1
           ? kn_spline_curve(&spline, r->degree[0], r->knots[0], r->knot_count[0], r->points,
                             r->point_count[0], r->dimension, r->weights, NULL, &error)
           : kn_spline_surface(&spline, r->degree, r->knots, r->knot_count, r->points,
                               r->point_count, r->dimension, r->weights, NULL, &error));
    OK(kn_eval(results, spline, r->at, r->count, NULL, &error));
    for (size_t i = 0; i < r->count * r->dimension; i++) {
        results[i] += *(const double *)context;
    }
    kn_spline_free(spline);
    return 1;
}

static void audits(void) {
    kn_options *options = kn_options_new();
    OK(kn_options_set(options, "cases", "40", &error));
    for (int fault = 0; fault < 2; fault++) {
        kn_report *report = NULL;
        OK(kn_audit(&report, evaluate, &(double){fault}, KN_AUDIT_SURFACES, options, &error));
        HOLDS(kn_report_passed(report) == !fault);
        kn_report_free(report);
    }
    kn_options_free(options);
}

int main(void) {
    kn_spline *arc = NULL;
    HOLDS(strncmp(kn_version(), "1.", 2) == 0);
    OK(kn_spline_curve(&arc, 2, knots, 6, points, 3, 2, weights, NULL, &error));
    values(arc);
    reports(arc);
    files_and_constructions(arc);
    exact_numbers();
    audits();
    kn_spline_free(arc);
    kn_thread_end();
    puts("kept");
    return 0;
}
