/* Prints GSL's values of a scalar spline. Reads, as numbers separated by blanks: the degree, the
 * order of the derivative, the count of coefficients, the knots, the coefficients, and the
 * parameters. */
#include <stdio.h>
#include <stdlib.h>

#include <gsl/gsl_bspline.h>

static int read_number(double *value) {
    char word[64];
    int found = scanf("%63s", word) == 1;
    *value = found ? strtod(word, NULL) : 0;
    return found;
}

static size_t read_size(void) {
    double value = 0;
    (void)read_number(&value);
    return (size_t)value;
}

int main(void) {
    size_t order = read_size() + 1;
    size_t derivative = read_size();
    size_t count = read_size();
    gsl_bspline_workspace *work = gsl_bspline_alloc(order, count - order + 2);
    gsl_vector *coefficients = gsl_vector_alloc(count);
    gsl_matrix *basis = gsl_matrix_alloc(count, derivative + 1);
    for (size_t i = 0; i < count + order; i++) {
        (void)read_number(gsl_vector_ptr(work->knots, i));
    }
    for (size_t i = 0; i < count; i++) {
        (void)read_number(gsl_vector_ptr(coefficients, i));
    }
    for (double x = 0; read_number(&x);) {
        gsl_bspline_deriv_eval(x, derivative, basis, work);
        double value = 0;
        for (size_t i = 0; i < count; i++) {
            value += gsl_vector_get(coefficients, i) * gsl_matrix_get(basis, i, derivative);
        }
        printf("%.17g %.17g\n", x, value);
    }
    gsl_matrix_free(basis);
    gsl_vector_free(coefficients);
    gsl_bspline_free(work);
    return 0;
}
