/* Times a cubic NURBS curve or surface in space. usage: nurbs AXES KNOTS POINTS WEIGHTS PARAMETERS,
 * each file being raw doubles; all axes have the same knots. Prints nanoseconds a point, set-up
 * included: in one call, by a sampler one at a time, and by kn_eval one at a time. */
#include "bench/clock.h"
#include "bench/doubles.h"

#include <math.h>

#include <knotary/knotary.h>

enum { BATCH, SAMPLER, SINGLE, WAYS };
enum { KNOTS, POINTS, WEIGHTS, PARAMETERS, FILES };

static void require(kn_status status) {
    if (status != KN_OK) {
        abort();
    }
}

static void run(double *values, int way, size_t axes, const doubles *data, size_t count) {
    kn_axis along = {3, 0, data[KNOTS].data, data[KNOTS].count, data[KNOTS].count - 4};
    kn_spline *spline = NULL;
    kn_sampler *sampler = NULL;
    require(kn_spline_new(&spline, (kn_axis[]){along, along}, axes, data[POINTS].data, 3,
                          data[WEIGHTS].data, NULL, NULL));
    require(kn_sampler_new(&sampler, spline, NULL, NULL));
    size_t step = way == BATCH ? count : 1;
    for (size_t i = 0; i < count; i += step) {
        const double *at = data[PARAMETERS].data + i * axes;
        require(way == SAMPLER ? kn_sampler_eval(values + 3 * i, sampler, at, 1, NULL)
                               : kn_eval(values + 3 * i, spline, at, step, NULL, NULL));
    }
    kn_sampler_free(sampler);
    kn_spline_free(spline);
}

int main(int argc, char **argv) {
    static const char *const names[WAYS] = {"batch", "sampler", "single"};
    if (argc != 2 + FILES) {
        return 2;
    }
    size_t axes = argv[1][0] == '2' ? 2 : 1;
    doubles data[FILES];
    for (int k = 0; k < FILES; k++) {
        data[k] = read_doubles(argv[2 + k]);
    }
    double *values = allocate(3 * (slong)data[PARAMETERS].count, sizeof(double));
    for (int way = 0; way < WAYS; way++) {
        size_t count = data[PARAMETERS].count / axes / (way == SINGLE ? 10 : 1);
        double least = INFINITY;
        for (int repeat = 0; repeat < 3; repeat++) {
            double start = processor_seconds();
            run(values, way, axes, data, count);
            least = fmin(least, processor_seconds() - start);
        }
        printf("%s %g\n", names[way], 1e9 * least / (double)count);
    }
    for (int k = 0; k < FILES; k++) {
        flint_free(data[k].data);
    }
    flint_free(values);
    return 0;
}
