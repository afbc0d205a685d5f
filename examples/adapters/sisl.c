/* SINTEF's SISL: cc sisl.c -lsisl -lm */
#include <sisl.h>

#include "request.h"

enum { POLYNOMIAL = 1, RATIONAL = 2, COPY = 1 };

static request r;
static double points[2 * MOST_NUMBERS], derivatives[MOST_NUMBERS], values[MOST_NUMBERS];

int main(void) {
    while (read_request(&r)) {
        int width = r.dimension + (r.weight_count > 0);
        for (int i = 0; i < r.point_count * width; i++) {
            double weight = r.weight_count > 0 ? r.weights[i / width] : 1;
            int c = i % width;
            points[i] = c < r.dimension ? weight * r.points[i / width * r.dimension + c] : weight;
        }
        SISLCurve *curve = newCurve(r.point_count, r.degree + 1, r.knots, points,
                                    r.weight_count > 0 ? RATIONAL : POLYNOMIAL, r.dimension, COPY);
        int status = curve != NULL ? 0 : -1;
        int span = 0;
        for (int i = 0; status >= 0 && i < r.count * r.dimension; i++) {
            s1221(curve, r.derivative, r.at[i / r.dimension], &span, derivatives, &status);
            values[i] = derivatives[r.derivative * r.dimension + i % r.dimension];
        }
        for (int i = 0; status >= 0 && i < r.count * r.dimension; i++) {
            printf("%.17g ", values[i]);
        }
        puts(status >= 0 ? "" : "skip");
        if (curve != NULL) {
            freeCurve(curve);
        }
    }
    return 0;
}
