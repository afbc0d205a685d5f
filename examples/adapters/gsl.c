/* GSL's B-splines: cc gsl.c -lgsl -lgslcblas -lm */
#include <gsl/gsl_bspline.h>

#include "request.h"

static request r;
static double values[MOST_NUMBERS];

/* Returns 0 if GSL reports an error. */
static int evaluate(gsl_bspline_workspace *w, gsl_matrix *basis, int width) {
    int all_functions = asks_for(&r, "basis");
    for (int n = 0; n < r.count; n++) {
        size_t first = 0;
        size_t last = 0;
        if (gsl_bspline_deriv_eval_nonzero(r.at[n], (size_t)r.derivative, basis, &first, &last,
                                           w)) {
            return 0;
        }
        for (int c = 0; c < width; c++) {
            double sum = 0;
            for (int i = (int)first; i <= (int)last; i++) {
                sum += (all_functions ? i == c : r.points[i * r.dimension + c]) *
                       gsl_matrix_get(basis, (size_t)i - first, (size_t)r.derivative);
            }
            values[n * width + c] = sum;
        }
    }
    return 1;
}

int main(void) {
    gsl_set_error_handler_off();
    while (read_request(&r)) {
        /* GSL takes breakpoints and clamps the ends itself. It has no weights. */
        if (r.count == 0 || r.weight_count > 0 || r.knots[0] != r.knots[r.degree] ||
            r.knots[r.point_count] != r.knots[r.knot_count - 1]) {
            puts("skip");
            continue;
        }
        size_t order = (size_t)r.degree + 1;
        size_t breaks = (size_t)(r.point_count - r.degree) + 1;
        gsl_bspline_workspace *w = gsl_bspline_alloc(order, breaks);
        gsl_matrix *basis = gsl_matrix_alloc(order, (size_t)r.derivative + 1);
        gsl_vector_view breakpoints = gsl_vector_view_array(r.knots + r.degree, breaks);
        int width = asks_for(&r, "basis") ? r.point_count : r.dimension;
        int done = gsl_bspline_knots(&breakpoints.vector, w) == 0 && evaluate(w, basis, width);
        for (int i = 0; done && i < r.count * width; i++) {
            printf("%.17g ", values[i]);
        }
        puts(done ? "" : "error");
        gsl_matrix_free(basis);
        gsl_bspline_free(w);
    }
    return 0;
}
