/* Writes, as Coq goals, what the C code does for derivatives, surfaces and volumes: its bounds, the
 * grades' constants and scales, and its bits. proofs/TensorReplay.v defines the words used here. */
#include "check/scales.h"
#include "models.h"
#include "scheme/bounds.h"
#include "support/span_case.h"

enum { SEED = 2, GRADED_DEGREES = 24 };

static void write_claim(const scheme *method, const bound_case *wanted) {
    proved_bound bound = proved_bound_of(method->name, wanted);
    const char *kernel = model_of(method).kernel;
    if (bound.scale == BOUND_NONE) {
        return;
    }
    if (kernel == NULL) {
        printf("Goal False. fail \"%s has a bound but no model\". Qed.\n", method->name);
        return;
    }
    printf("Goal claim %s %s %s %s %ld [", kernel, boolean(wanted->basis),
           boolean(wanted->rational), bound.scale == BOUND_NORMWISE ? "Normwise" : "Componentwise",
           bound.roundings);
    for (int a = 0; a < wanted->axes; a++) {
        printf("%s(%ld, %ld)", a == 0 ? "" : "; ", wanted->degree[a], wanted->derivative[a]);
    }
    printf("]%%nat. by_theorem %s. Qed.\n", bound.theorem);
}

/* Each count of axes, with no derivative and with one along the last. witness.c and quotient.c have
 * the rest. */
static void write_claims(const scheme *method) {
    for (int kind = 0; kind < 8 * MAX_AXES; kind++) {
        bound_case wanted = {kind / 8 + 1, {11, 5, 3}, {0}, (kind & 1) != 0, (kind & 2) != 0};
        wanted.derivative[wanted.axes - 1] = (kind & 4) / 2;
        bool elsewhere = kind < 4 ? model_of(method).curve != NULL : kind < 8 && wanted.rational;
        if (!elsewhere) {
            write_claim(method, &wanted);
        }
    }
}

static void write_grades(void) {
    for (slong p = 0; p < GRADED_DEGREES; p++) {
        printf("Goal graded %ld %ld %ld %g. reflexivity. Qed.\n", p, grade_roundings(p, false),
               grade_roundings(p, true), 8 * grade_underflow_factor(p));
    }
}

static void write_axes(const tensor_case *input) {
    for (int a = 0; a < input->axes; a++) {
        const span_case *along = input->axis + a;
        printf("%saxis_of %ld %ld", a == 0 ? " [" : "; ", along->degree, input->derivative[a]);
        write_list(along->knots, 2 * along->degree + 2);
        write_number(along->x);
    }
    printf("]");
}

static void write_scales(const tensor_case *input) {
    kn_spline *spline = tensor_case_spline(input, false);
    query ask = {0};
    parameter at = {0};
    slong spans[MAX_AXES] = {0};
    for (int a = 0; a < input->axes; a++) {
        ask.derivative[a] = input->derivative[a];
        at.value[a] = input->axis[a].x;
        spans[a] = input->axis[a].degree;
    }
    scale_finder *finder = scale_finder_new(spline, &ask, FORMAT_F64, false);
    for (int normwise = 0; normwise < 2; normwise++) {
        wide size;
        (void)scales_at(&size, finder, normwise ? SCALE_NORMWISE : SCALE_COMPONENTWISE, &at, spans);
        printf("Goal same_scale %s", normwise ? "Normwise" : "Componentwise");
        write_axes(input);
        write_list(input->points, input->count);
        write_number(wide_double(size));
        printf(". compare_scales. Qed.\n");
    }
    scale_finder_free(finder);
    spline_free(spline);
}

/* A curve, and the same axis first and last in a surface. */
static void write_all_scales(void) {
    const span_case cubic = {.degree = 3, .x = 1.25, .knots = {-7, -3, 0, 1, 2, 5, 11, 12}};
    const span_case linear = {.degree = 1, .x = 3, .knots = {0, 2, 7, 8}};
    tensor_case inputs[] = {{1, {cubic}, {1}, 4, {9, -2, 3, -5}, {0}},
                            {2, {cubic, linear}, {2, 0}, 8, {1, -20, 3, 4, -15, 6, 7, 0}, {0}},
                            {2, {linear, cubic}, {0, 2}, 8, {30, -2, 3, 4, -5, 26, 7, 0}, {0}}};
    for (slong i = 0; i < LENGTH_OF(inputs); i++) {
        write_scales(inputs + i);
    }
}

static void write_run(const tensor_case *input, const scheme *method, bool rational,
                      number_format format) {
    arith ar = {.kind = format == FORMAT_F32 ? ARITH_F32 : ARITH_F64};
    void *values = tensor_case_run(input, method, rational, &ar);
    double outputs[TENSOR_CASE_MAX_POINTS + 1];
    for (slong i = 0; i <= input->count; i++) {
        outputs[i] = format == FORMAT_F32 ? (double)((float *)values)[i] : ((double *)values)[i];
    }
    values_free(values, input->count + 1, &ar);
    printf("Goal same_bits_%s (evaluated %s %s", number_format_names[format],
           model_of(method).kernel, boolean(rational));
    write_axes(input);
    write_list(input->weights, rational ? input->count : 0);
    write_list(input->points, input->count);
    write_list(outputs, input->count + 1);
    printf("). replay. Qed.\n");
}

/* One run in four is of a rational spline's value, and the others are of derivatives. */
static void write_runs(const scheme *method, number_format format, int axes, slong count,
                       slong most_degree) {
    for (slong i = 0; i < count; i++) {
        generator source = random_stream(SEED, (uint64_t)(i * MAX_AXES + axes));
        bool rational = i % 4 == 3;
        tensor_case input = tensor_case_draw(&source, axes, most_degree, !rational, format);
        write_run(&input, method, rational, format);
    }
}

int main(void) {
    printf("From Knotary Require Import TensorReplay.\nOpen Scope float_scope.\n");
    write_grades();
    write_all_scales();
    for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
        write_claims(method);
        if (model_of(method).kernel != NULL) {
            write_runs(method, FORMAT_F64, 1, 16, 9);
            write_runs(method, FORMAT_F64, 2, 8, 3);
            write_runs(method, FORMAT_F64, 3, 4, 2);
            write_runs(method, FORMAT_F32, 1, 4, 3);
        }
    }
    flint_cleanup();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
