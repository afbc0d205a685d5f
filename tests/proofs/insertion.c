/* Writes, as Coq goals, the bits of the points and weights that knot insertion gives on seeded
 * curves. proofs/TensorReplay.v defines the words used here. */
#include "models.h"
#include "scheme/refine.h"
#include "support/span_case.h"

enum { SEED = 3, MOST_ADDED = 5 };

static int ascending(const void *a, const void *b) {
    double x = *(const double *)a;
    double y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The span's own x, often repeated and at times a knot already, and others around it. */
static void draw_knots(double *added, slong count, const span_case *input, generator *source,
                       number_format format) {
    const double *t = input->knots + input->degree;
    for (slong i = 0; i < count; i++) {
        double inside = round_double(t[0] + (t[1] - t[0]) * random_unit(source), format);
        added[i] = random_integer(source, 0, 1) == 0 ? input->x : inside;
    }
    qsort(added, (size_t)count, sizeof *added, ascending);
}

/* Each with its place among the knots, and the place of the last knot below it. */
static void write_knots(const double *added, slong count, const span_case *input) {
    for (slong n = 0; n < count; n++) {
        slong after = n - 1;
        slong below = -1;
        for (slong i = 0; i < 2 * input->degree + 2; i++) {
            after += input->knots[i] <= added[n];
            below += input->knots[i] < added[n];
        }
        for (slong i = 0; i < n; i++) {
            below += added[i] < added[n];
        }
        printf(n == 0 ? " [NewKnot" : "; NewKnot");
        write_number(added[n]);
        printf(" %ld %ld", after, FLINT_MAX(below, FLINT_MAX(after - input->degree - 1, 0)));
    }
    printf("]");
}

static void write_values(const void *values, slong count, number_format format) {
    double numbers[SPAN_CASE_MAX_DEGREE + 1 + MOST_ADDED];
    for (slong i = 0; i < count; i++) {
        numbers[i] =
            format == FORMAT_F32 ? (double)((const float *)values)[i] : ((const double *)values)[i];
    }
    write_list(numbers, count);
}

static void write_run(slong index, slong degree, bool rational, number_format format) {
    generator source = random_stream(SEED, (uint64_t)index);
    span_case input = span_case_draw(&source, degree, format, false);
    slong count = random_integer(&source, 1, MOST_ADDED);
    double added[MOST_ADDED];
    draw_knots(added, count, &input, &source, format);
    fmpq *knots = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        rational_from_double(knots + i, added[i]);
    }
    kn_spline *spline = span_case_spline(&input, rational);
    arith ar = {.kind = format == FORMAT_F32 ? ARITH_F32 : ARITH_F64};
    const refinement along[MAX_AXES] = {{.knots = knots, .count = count}};
    construction made;
    kn_error error = {{0}};
    if (spline_refine(&made, spline, along, &ar, NULL, &error) != KN_OK) {
        (void)fprintf(stderr, "insertion: %s\n", error.message);
        abort();
    }
    printf("Goal same_bits_%s (refined %ld", number_format_names[format], degree);
    write_list(input.knots, 2 * degree + 2);
    write_knots(added, count, &input);
    write_list(input.weights, rational ? degree + 1 : 0);
    write_list(input.points, degree + 1);
    write_values(made.weights, rational ? made.point_count : 0, format);
    write_values(made.points, made.point_count, format);
    printf("). replay. Qed.\n");
    construction_free(&made);
    spline_free(spline);
    rationals_free(knots, count);
}

int main(void) {
    printf("From Knotary Require Import TensorReplay.\nOpen Scope float_scope.\n");
    for (slong i = 0; i < 56; i++) {
        write_run(i, i % 7, i % 2 == 1, FORMAT_F64);
    }
    for (slong i = 0; i < 6; i++) {
        write_run(i, i % 3 + 1, i % 2 == 1, FORMAT_F32);
    }
    flint_cleanup();
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
