#include "support/span_case.h"

#include "number/memory.h"
#include "evaluate/evaluator.h"

static double in_format(double x, number_format format) {
    return format == FORMAT_F32 ? (double)(float)x : x;
}

/* A full significand, with an exponent from -spread to spread. */
static double random_size(generator *source, slong spread) {
    double significand = 1 + random_unit(source);
    return ldexp(significand, (int)random_integer(source, -spread, spread));
}

static double random_parameter_between(generator *source, double start, double end,
                                       number_format format) {
    double near = (end - start) * ldexp(1, -(int)random_integer(source, 1, 20));
    double choices[] = {start, end, start + near, end - near};
    slong choice = random_integer(source, 0, 11);
    double x =
        choice < LENGTH_OF(choices) ? choices[choice] : start + (end - start) * random_unit(source);
    return fmin(fmax(in_format(x, format), start), end);
}

span_case span_case_draw(generator *source, slong degree, number_format format, bool underflow) {
    span_case input = {.degree = degree};
    slong spread = 4 * random_integer(source, 0, 2);
    double *t = input.knots;
    t[degree] = underflow ? 0 : in_format(-random_size(source, 1), format);
    t[degree + 1] = in_format(t[degree] + random_size(source, spread), format);
    for (slong i = 1; i <= degree; i++) {
        double before = random_integer(source, 0, 3) == 0 ? 0 : random_size(source, spread);
        double after = random_integer(source, 0, 3) == 0 ? 0 : random_size(source, spread);
        t[degree - i] = in_format(t[degree - i + 1] - before, format);
        t[degree + 1 + i] = in_format(t[degree + i] + after, format);
    }
    input.x = random_parameter_between(source, t[degree], t[degree + 1], format);
    double tiny = underflow ? smallest_normal(format) : 1;
    input.x = in_format(input.x * tiny, format);
    for (slong i = 0; i <= degree; i++) {
        double sign = random_integer(source, 0, 1) == 0 ? -1 : 1;
        input.points[i] = in_format(sign * random_size(source, spread) * tiny, format);
        input.weights[i] = in_format(random_size(source, spread), format);
    }
    return input;
}

static void require(kn_status status, const kn_error *error) {
    if (status != KN_OK) {
        (void)fprintf(stderr, "span case: %s\n", error->message);
        abort();
    }
}

static fmpq *rationals_from(const double *numbers, slong count) {
    fmpq *result = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        rational_from_double(result + i, numbers[i]);
    }
    return result;
}

kn_spline *span_case_spline(const span_case *input, bool rational) {
    slong order = input->degree + 1;
    fmpq *knots = rationals_from(input->knots, 2 * order);
    fmpq *points = rationals_from(input->points, order);
    fmpq *weights = rational ? rationals_from(input->weights, order) : NULL;
    spline_data data = {.axes = 1,
                        .axis = {{.degree = input->degree,
                                  .knots = knots,
                                  .knot_count = 2 * order,
                                  .points = order}},
                        .dimension = 1,
                        .points = points,
                        .weights = weights};
    kn_spline *spline = NULL;
    kn_error error = {{0}};
    require(spline_new(&spline, &data, NULL, &error), &error);
    rationals_free(knots, 2 * order);
    rationals_free(points, order);
    rationals_free(weights, order);
    return spline;
}

/* Not through rationals, which would lose the sign of a zero. */
static void copy_values(void *to, slong offset, const void *from, slong count, const arith *ar) {
    for (slong i = 0; i < count; i++) {
        if (ar->kind == ARITH_F64) {
            ((double *)to)[offset + i] = ((const double *)from)[i];
        } else if (ar->kind == ARITH_F32) {
            ((float *)to)[offset + i] = ((const float *)from)[i];
        } else {
            fmpq_set((fmpq *)to + offset + i, (const fmpq *)from + i);
        }
    }
}

void *span_case_run(const span_case *input, const scheme *method, bool rational, const arith *ar) {
    slong order = input->degree + 1;
    kn_spline *spline = span_case_spline(input, rational);
    fmpq *at = rationals_from(&input->x, 1);
    void *values = values_new(order + 1, ar);
    for (int basis = 0; basis < 2; basis++) {
        evaluator *runner = NULL;
        evaluation result;
        kn_error error = {{0}};
        query ask = {.basis = basis};
        require(evaluator_new(&runner, spline, &ask, method, ar, NULL, &error), &error);
        require(evaluator_at(&result, runner, at, NULL, &error), &error);
        copy_values(values, basis ? 0 : order, result.values, basis ? order : 1, ar);
        evaluator_free(runner);
    }
    rationals_free(at, 1);
    spline_free(spline);
    return values;
}
