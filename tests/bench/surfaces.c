/* Times a scalar bicubic surface on a grid. usage: surfaces KNOTS POINTS PARAMETERS, each file
 * being raw doubles; both axes have the same knots. Prints nanoseconds a point, set-up included. */
#include "bench/clock.h"
#include "bench/doubles.h"

#include <math.h>

#include <knotary/knotary.h>

int main(int argc, char **argv) {
    if (argc != 4) {
        return 2;
    }
    doubles knots = read_doubles(argv[1]);
    doubles points = read_doubles(argv[2]);
    doubles at = read_doubles(argv[3]);
    size_t count = at.count / 2;
    double *values = allocate((slong)count, sizeof(double));
    double least = INFINITY;
    for (int repeat = 0; repeat < 3; repeat++) {
        double start = processor_seconds();
        kn_spline *surface = NULL;
        if (kn_spline_surface(
                &surface, (const int[]){3, 3}, (const double *const[]){knots.data, knots.data},
                (const size_t[]){knots.count, knots.count}, points.data,
                (const size_t[]){knots.count - 4, knots.count - 4}, 1, NULL, NULL, NULL) != KN_OK ||
            kn_eval(values, surface, at.data, count, NULL, NULL) != KN_OK) {
            abort();
        }
        kn_spline_free(surface);
        least = fmin(least, processor_seconds() - start);
    }
    printf("knotary %g\n", 1e9 * least / (double)count);
    flint_free(values);
    flint_free(knots.data);
    flint_free(points.data);
    flint_free(at.data);
    return 0;
}
