/* Seconds for cubic interpolation in f64 through the library: interpolation COUNT PERIODIC. */
#include "bench/clock.h"
#include "operation/fit.h"
#include "spline/greville.h"
#include "number/memory.h"
#include "number/random.h"

enum { DEGREE = 3, REPEATS = 5 };

static kn_status time_fit(double *least, const fit_problem *problem, kn_error *error) {
    kn_status status = KN_OK;
    for (int i = 0; status == KN_OK && i < REPEATS; i++) {
        construction made;
        double start = processor_seconds();
        status = spline_fit(&made, problem, &(arith){.kind = ARITH_F64}, &no_limits, error);
        construction_free(&made);
        *least = fmin(*least, processor_seconds() - start);
    }
    return status;
}

int main(int argc, char **argv) {
    if (argc != 3) {
        return 2;
    }
    slong count = strtol(argv[1], NULL, 10);
    generator source = random_stream(1, 0);
    fmpq *sites = rationals_new(count);
    fmpq *values = rationals_new(count);
    for (slong j = 0; j < count; j++) {
        rational_from_double(sites + j, (double)j + random_unit(&source) / 2);
        rational_from_double(values + j, random_unit(&source));
    }
    spline_data data = {.axes = 1, .dimension = 1, .points = values};
    axis_data *a = data.axis;
    *a = (axis_data){.degree = DEGREE, .periodic = strcmp(argv[2], "1") == 0};
    fmpq *knots = NULL;
    kn_spline *spline = NULL;
    kn_error error;
    double least = INFINITY;
    kn_status status =
        knots_for_sites(&knots, &a->knot_count, sites, count, DEGREE, a->periodic, &error);
    a->knots = knots;
    if (status == KN_OK) {
        status = spline_new(&spline, &data, &no_limits, &error);
    }
    if (status == KN_OK) {
        status = time_fit(&least, &(fit_problem){.data = spline, .sites = {sites}}, &error);
    }
    (void)(status == KN_OK ? printf("seconds %g\n", least)
                           : fprintf(stderr, "%s\n", error.message));
    spline_free(spline);
    rationals_free(knots, a->knot_count);
    rationals_free(sites, count);
    rationals_free(values, count);
    return status != KN_OK;
}
