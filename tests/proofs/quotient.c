/* Writes, as Coq goals, the bits and the scales that the C code gives for derivatives of rational
 * curves. proofs/QuotientReplay.v defines the words used here. */
#include "check/scales.h"
#include "models.h"
#include "scheme/bounds.h"
#include "support/span_case.h"

enum { SEED = 5, RUNS = 10, SCALES = 20, MOST_DEGREE = 4 };

/* Degrees and orders go round, so that the orders pass the degree. */
static tensor_case draw(slong index) {
    generator source = random_stream(SEED, (uint64_t)index);
    span_case along = span_case_draw(&source, 1 + index % MOST_DEGREE, FORMAT_F64, false);
    tensor_case input = {1, {along}, {1 + index % (MOST_DEGREE + 1)}, along.degree + 1, {0}, {0}};
    memcpy(input.points, along.points, sizeof along.points);
    memcpy(input.weights, along.weights, sizeof along.weights);
    return input;
}

static void write_curve(const tensor_case *input) {
    printf(" %ld", input->axis->degree);
    write_list(input->axis->knots, 2 * input->count);
    write_number(input->axis->x);
    write_list(input->weights, input->count);
    write_list(input->points, input->count);
    printf(" %ld", input->derivative[0]);
}

static void write_run(const tensor_case *input, const scheme *method) {
    arith ar = {.kind = ARITH_F64};
    double *values = tensor_case_run(input, method, true, &ar);
    printf("Goal same_bits %s", model_of(method).kernel);
    write_curve(input);
    write_number(values[input->count]);
    printf(". vm_compute. reflexivity. Qed.\n");
    values_free(values, input->count + 1, &ar);
}

/* In floats, so that the second order shows. */
static void write_scale(const tensor_case *input) {
    kn_spline *spline = tensor_case_spline(input, true);
    query ask = {.derivative = {input->derivative[0]}};
    parameter at = {.value = {input->axis->x}};
    slong spans[MAX_AXES] = {input->axis->degree};
    scale_finder *finder = scale_finder_new(spline, &ask, FORMAT_F32, false);
    wide size;
    (void)scales_at(&size, finder, SCALE_COMPONENTWISE, &at, spans);
    printf("Goal same_scale");
    write_curve(input);
    write_number(wide_double(size));
    printf(". vm_compute. reflexivity. Qed.\n");
    scale_finder_free(finder);
    spline_free(spline);
}

static void write_bound(const scheme *method, slong degree, bool basis) {
    proved_bound bound =
        proved_bound_of(method->name, &(bound_case){1, {degree}, {2}, basis, true});
    const char *kernel = model_of(method).kernel;
    if (bound.scale != BOUND_NONE) {
        printf("Goal (against %s, allowed_roundings %ld true, RationalDerivative.%s) = "
               "(%s, %ld%%nat, RationalDerivative.rational_derivative_error). reflexivity. Qed.\n",
               kernel != NULL ? kernel : method->name, degree, bound.theorem,
               bound.scale == BOUND_NORMWISE ? "Normwise" : "Componentwise", bound.roundings);
    }
}

int main(void) {
    printf("From Knotary Require Import QuotientReplay.\nOpen Scope float_scope.\n");
    for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
        write_bound(method, 3, true);
        write_bound(method, 10, false);
        for (slong i = 0; model_of(method).kernel != NULL && i < RUNS; i++) {
            tensor_case input = draw(i + RUNS * (method - schemes));
            write_run(&input, method);
        }
    }
    for (slong i = 0; i < SCALES; i++) {
        tensor_case input = draw(i);
        write_scale(&input);
    }
    flint_cleanup();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
