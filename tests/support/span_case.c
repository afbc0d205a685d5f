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

tensor_case tensor_case_draw(generator *source, int axes, slong most_degree, bool differentiated,
                             number_format format) {
    tensor_case input = {.axes = axes, .count = 1};
    for (int a = 0; a < axes; a++) {
        slong degree = random_integer(source, 0, most_degree);
        input.axis[a] = span_case_draw(source, degree, format, false);
        slong past = random_integer(source, 0, 7) == 0;
        input.derivative[a] = differentiated ? random_integer(source, 0, degree) + past : 0;
        input.count *= degree + 1;
    }
    slong spread = 4 * random_integer(source, 0, 2);
    for (slong i = 0; i < input.count; i++) {
        double sign = random_integer(source, 0, 1) == 0 ? -1 : 1;
        input.points[i] = in_format(sign * random_size(source, spread), format);
        input.weights[i] = in_format(random_size(source, spread), format);
    }
    return input;
}

kn_spline *tensor_case_spline(const tensor_case *input, bool rational) {
    fmpq *knots[MAX_AXES];
    fmpq *points = rationals_from(input->points, input->count);
    fmpq *weights = rational ? rationals_from(input->weights, input->count) : NULL;
    spline_data data = {.axes = input->axes, .dimension = 1, .points = points, .weights = weights};
    for (int a = 0; a < input->axes; a++) {
        slong order = input->axis[a].degree + 1;
        knots[a] = rationals_from(input->axis[a].knots, 2 * order);
        data.axis[a] = (axis_data){
            .degree = order - 1, .knots = knots[a], .knot_count = 2 * order, .points = order};
    }
    kn_spline *spline = NULL;
    kn_error error = {{0}};
    require(spline_new(&spline, &data, NULL, &error), &error);
    for (int a = 0; a < input->axes; a++) {
        rationals_free(knots[a], 2 * input->axis[a].degree + 2);
    }
    rationals_free(points, input->count);
    rationals_free(weights, input->count);
    return spline;
}

static tensor_case as_tensor(const span_case *input) {
    tensor_case curve = {.axes = 1, .axis = {*input}, .count = input->degree + 1};
    memcpy(curve.points, input->points, sizeof input->points);
    memcpy(curve.weights, input->weights, sizeof input->weights);
    return curve;
}

kn_spline *span_case_spline(const span_case *input, bool rational) {
    tensor_case curve = as_tensor(input);
    return tensor_case_spline(&curve, rational);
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

void *tensor_case_run(const tensor_case *input, const scheme *method, bool rational,
                      const arith *ar) {
    slong count = input->count;
    kn_spline *spline = tensor_case_spline(input, rational);
    double x[MAX_AXES] = {input->axis[0].x, input->axis[1].x, input->axis[2].x};
    fmpq *at = rationals_from(x, MAX_AXES);
    void *values = values_new(count + 1, ar);
    for (int basis = 0; basis < 2; basis++) {
        evaluator *runner = NULL;
        evaluation result;
        kn_error error = {{0}};
        query ask = {.basis = basis};
        memcpy(ask.derivative, input->derivative, sizeof ask.derivative);
        require(evaluator_new(&runner, spline, &ask, method, ar, NULL, &error), &error);
        require(evaluator_at(&result, runner, at, NULL, &error), &error);
        copy_values(values, basis ? 0 : count, result.values, basis ? count : 1, ar);
        evaluator_free(runner);
    }
    rationals_free(at, MAX_AXES);
    spline_free(spline);
    return values;
}

void *span_case_run(const span_case *input, const scheme *method, bool rational, const arith *ar) {
    tensor_case curve = as_tensor(input);
    return tensor_case_run(&curve, method, rational, ar);
}
