#include "audit/case.h"

#include "number/memory.h"

/* A parameter is near a knot within this part of the domain. */
#define NEAR_KNOT 1.5e-4

const char *const case_flag_names[FLAG_KINDS] = {
    [FLAG_SURFACE] = "surface",
    [FLAG_RATIONAL] = "rational",
    [FLAG_DERIVATIVE] = "derivative",
    [FLAG_PAST_DEGREE] = "past-degree",
    [FLAG_DEGREE_ZERO] = "degree-zero",
    [FLAG_UNCLAMPED] = "unclamped",
    [FLAG_MULTIPLE_KNOT] = "multiple-knot",
    [FLAG_JUMP] = "jump",
    [FLAG_ZERO_WEIGHT] = "zero-weight",
    [FLAG_NEGATIVE_WEIGHT] = "negative-weight",
    [FLAG_EXCESS_MULTIPLICITY] = "excess-multiplicity",
    [FLAG_EMPTY_END_SPAN] = "empty-end-span",
    [FLAG_FAR_PAST_DEGREE] = "far-past-degree",
    [FLAG_LEFT_END] = "left-end",
    [FLAG_RIGHT_END] = "right-end",
    [FLAG_AT_KNOT] = "at-knot",
    [FLAG_NEAR_KNOT] = "near-knot",
};

case_size case_size_of(const audit_case *c) {
    case_size size = {.points = 1};
    for (const case_axis *a = c->axis; a < c->axis + c->axes; a++) {
        size.points *= a->points;
        size.degree += a->degree;
        size.highest_degree = FLINT_MAX(size.highest_degree, a->degree);
        size.derivative += a->derivative;
    }
    return size;
}

case_array case_array_at(const audit_case *c, int index) {
    audit_case *own = (audit_case *)c;
    slong points = case_point_count(c);
    const case_array rest[] = {{&own->points, points * c->dimension},
                               {&own->weights, points},
                               {&own->at, c->count * c->axes}};
    case_array array = index < MAX_AXES
                           ? (case_array){&own->axis[index].knots, case_knot_count(c->axis + index)}
                           : rest[index - MAX_AXES];
    array.count = *array.numbers != NULL ? array.count : 0;
    return array;
}

double to_digits(double x, int digits) {
    if (x == 0 || !isfinite(x)) {
        return x;
    }
    fmpq *exact = rationals_new(2);
    slong exponent = 0;
    rational_from_double(exact, x);
    round_decimal(fmpq_numref(exact + 1), &exponent, exact, digits);
    fmpq_set_si(exact, 10, 1);
    fmpq_pow_si(exact, exact, exponent - digits + 1);
    fmpq_mul(exact, exact, exact + 1);
    x = copysign(round_binary(exact, FORMAT_F64), x);
    rationals_free(exact, 2);
    return x;
}

audit_case case_copy(const audit_case *c) {
    audit_case copy = *c;
    for (int k = 0; k < CASE_ARRAYS; k++) {
        case_array array = case_array_at(&copy, k);
        if (*array.numbers != NULL) {
            *array.numbers = memcpy(allocate(array.count, sizeof(double)), *array.numbers,
                                    (size_t)array.count * sizeof(double));
        }
    }
    return copy;
}

void case_clear(audit_case *c) {
    for (int k = 0; k < CASE_ARRAYS; k++) {
        flint_free(*case_array_at(c, k).numbers);
    }
    *c = (audit_case){0};
}

static bool is_inside(const audit_case *c, slong index) {
    bool inside = true;
    for (int a = 0; a < c->axes; a++) {
        double x = c->at[index * c->axes + a];
        inside = inside && x >= case_start(c->axis + a) && x <= case_end(c->axis + a);
    }
    return inside;
}

bool case_is_valid(const audit_case *c) {
    bool valid = c->count > 0;
    for (const case_axis *a = c->axis; valid && a < c->axis + c->axes; a++) {
        valid = a->points > a->degree && case_start(a) < case_end(a);
        for (slong i = 1; valid && i < case_knot_count(a); i++) {
            valid = a->knots[i - 1] <= a->knots[i] && isfinite(a->knots[i] - a->knots[0]);
        }
    }
    for (slong i = 0; valid && i < c->count; i++) {
        valid = is_inside(c, i);
    }
    return valid;
}

void case_drop_parameters(audit_case *c, slong first, slong count) {
    c->count -= count;
    memmove(c->at + first * c->axes, c->at + (first + count) * c->axes,
            (size_t)((c->count - first) * c->axes) * sizeof(double));
}

void case_keep_inside(audit_case *c) {
    for (slong i = c->count - 1; i >= 0; i--) {
        case_drop_parameters(c, i, !is_inside(c, i));
    }
}

static fmpq *exact_copy(const double *numbers, slong count) {
    fmpq *exact = numbers != NULL ? rationals_new(count) : NULL;
    for (slong i = 0; numbers != NULL && i < count; i++) {
        rational_from_double(exact + i, numbers[i]);
    }
    return exact;
}

kn_status case_spline(kn_spline **spline, const audit_case *c, kn_error *error) {
    slong count = case_point_count(c);
    fmpq *knots[MAX_AXES] = {NULL};
    fmpq *points = exact_copy(c->points, count * c->dimension);
    fmpq *weights = exact_copy(c->weights, count);
    spline_data data = {
        .axes = c->axes, .dimension = c->dimension, .points = points, .weights = weights};
    for (int a = 0; a < c->axes; a++) {
        const case_axis *along = c->axis + a;
        knots[a] = exact_copy(along->knots, case_knot_count(along));
        data.axis[a] = (axis_data){.degree = along->degree,
                                   .knots = knots[a],
                                   .knot_count = case_knot_count(along),
                                   .points = along->points};
    }
    kn_status status = spline_new(spline, &data, &no_limits, error);
    for (int a = 0; a < c->axes; a++) {
        rationals_free(knots[a], data.axis[a].knot_count);
    }
    rationals_free(points, count * c->dimension);
    rationals_free(weights, count);
    return status;
}

static double *rounded_copy(const fmpq *exact, slong count) {
    double *numbers = exact != NULL ? allocate(count, sizeof(double)) : NULL;
    for (slong i = 0; exact != NULL && i < count; i++) {
        numbers[i] = round_binary(exact + i, FORMAT_F64);
    }
    return numbers;
}

kn_status case_from_spline(audit_case *c, const kn_spline *written, number_format format,
                           kn_error *error) {
    kn_spline *spline = NULL;
    TRY(spline_require_polynomial(written, "an audit", error));
    TRY(spline_read_as(&spline, written, format, error));
    *c = (audit_case){.axes = spline->axes, .dimension = spline->dimension};
    bool suits = c->dimension > 0 && c->axes < MAX_AXES;
    for (int a = 0; a < c->axes; a++) {
        const axis *own = spline->axis + a;
        c->axis[a] = (case_axis){own->degree, own->points,
                                 rounded_copy(own->knots, axis_knot_count(own)), 0};
        suits = suits && !own->periodic;
    }
    c->points = rounded_copy(spline->points, case_point_count(c) * c->dimension);
    c->weights = rounded_copy(spline->weights, case_point_count(c));
    spline_free(spline);
    return suits ? KN_OK
                 : FAIL(error, KN_INVALID,
                        "a request has points, and is neither periodic nor a volume");
}

query case_query(const audit_case *c, knot_side side) {
    query ask = {.side = side};
    for (int a = 0; a < c->axes; a++) {
        ask.derivative[a] = c->axis[a].derivative;
    }
    return ask;
}

static case_flags flag_if(bool condition, case_flag flag) {
    return condition ? FLAG_BIT(flag) : 0;
}

static case_flags axis_flags(const case_axis *a) {
    const double *t = a->knots;
    slong p = a->degree;
    slong n = a->points;
    case_flags flags =
        flag_if(a->derivative > 0, FLAG_DERIVATIVE) | flag_if(a->derivative > p, FLAG_PAST_DEGREE) |
        flag_if(a->derivative > p + 1, FLAG_FAR_PAST_DEGREE) | flag_if(p == 0, FLAG_DEGREE_ZERO) |
        flag_if(t[0] < t[p] || t[n] < t[n + p], FLAG_UNCLAMPED) |
        flag_if(t[p] == t[p + 1] || t[n - 1] == t[n], FLAG_EMPTY_END_SPAN);
    slong multiplicity = 0;
    for (slong i = 0; i < case_knot_count(a); i++) {
        multiplicity = i > 0 && t[i] == t[i - 1] ? multiplicity + 1 : 1;
        bool inner = t[i] > t[p] && t[i] < t[n];
        flags |= flag_if(inner && multiplicity > 1, FLAG_MULTIPLE_KNOT) |
                 flag_if(inner && multiplicity > p, FLAG_JUMP) |
                 flag_if(multiplicity > p + 1, FLAG_EXCESS_MULTIPLICITY);
    }
    return flags;
}

case_flags case_flags_of(const audit_case *c) {
    case_flags flags =
        flag_if(c->axes > 1, FLAG_SURFACE) | flag_if(c->weights != NULL, FLAG_RATIONAL);
    for (int a = 0; a < c->axes; a++) {
        flags |= axis_flags(c->axis + a);
    }
    for (slong i = 0; c->weights != NULL && i < case_point_count(c); i++) {
        flags |= flag_if(c->weights[i] == 0, FLAG_ZERO_WEIGHT) |
                 flag_if(c->weights[i] < 0, FLAG_NEGATIVE_WEIGHT);
    }
    return flags;
}

case_flags parameter_flags_of(const audit_case *c, slong index) {
    case_flags flags = 0;
    for (int a = 0; a < c->axes; a++) {
        const case_axis *along = c->axis + a;
        double x = c->at[index * c->axes + a];
        double start = case_start(along);
        double end = case_end(along);
        double distance = INFINITY;
        for (slong i = along->degree; i <= along->points; i++) {
            distance = fmin(distance, fabs(x - along->knots[i]));
        }
        flags |= flag_if(x == start, FLAG_LEFT_END) | flag_if(x == end, FLAG_RIGHT_END) |
                 flag_if(distance == 0 && x > start && x < end, FLAG_AT_KNOT) |
                 flag_if(distance > 0 && distance <= NEAR_KNOT * (end - start), FLAG_NEAR_KNOT);
    }
    return flags;
}
