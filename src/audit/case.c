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
    [FLAG_VOLUME] = "volume",
    [FLAG_PERIODIC] = "periodic",
    [FLAG_OUTSIDE] = "outside",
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

argument_kind case_parameter_kind(const audit_case *c) {
    unsigned taken = case_operation(c)->required | case_operation(c)->optional;
    argument_kind kind = 0;
    while (kind < ARGUMENT_KINDS && ((taken >> kind & 1U) == 0 || kind == ARG_KNOTS ||
                                     argument_types[kind].role != ROLE_PARAMETER)) {
        kind++;
    }
    return kind;
}

double *case_set(audit_case *c, argument_kind kind, slong count, slong width) {
    flint_free(c->extra[kind].numbers);
    c->extra[kind] =
        (case_argument){count > 0 ? allocate(count, sizeof(double)) : NULL, count, width};
    return c->extra[kind].numbers;
}

slong case_point_in_period(const audit_case *c, slong n) {
    slong place = 0;
    slong stride = 1;
    for (int a = c->axes - 1; a >= 0; n /= c->axis[a--].points) {
        const case_axis *own = c->axis + a;
        axis like = {.degree = own->degree,
                     .functions = own->points,
                     .points = own->points - (own->periodic ? own->degree : 0),
                     .periodic = own->periodic};
        place += stride * axis_point_of(&like, n % own->points);
        stride *= like.points;
    }
    return place;
}

slong case_copies(const case_axis *a, double x) {
    slong copies = 0;
    for (slong i = 0; i < case_knot_count(a); i++) {
        copies += a->knots[i] == x;
    }
    return copies;
}

slong case_multiplicity(const audit_case *c, int a) {
    const case_axis *own = c->axis + a;
    bool inserts = a == c->along && c->count > 0 && case_parameter_kind(c) == ARG_KNOT &&
                   c->what->undoes == NULL;
    slong most = inserts ? case_copies(own, c->at[a]) + case_integer(c, ARG_TIMES) : 1;
    for (slong i = own->degree, copies = 0; i < own->points; i++) {
        copies = i > own->degree && own->knots[i] == own->knots[i - 1] ? copies + 1 : 1;
        if (own->knots[i] > case_start(own) && own->knots[i] < case_end(own)) {
            most = FLINT_MAX(most, copies);
        }
    }
    return own->periodic ? FLINT_MAX(most, case_copies(own, case_start(own))) : most;
}

case_array case_array_at(const audit_case *c, int index) {
    audit_case *own = (audit_case *)c;
    int kind = index - (CASE_ARRAYS - ARGUMENT_KINDS);
    if (kind >= 0) {
        return (case_array){&own->extra[kind].numbers, c->extra[kind].count};
    }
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
    fmpq_mul_fmpz(exact, exact, fmpq_numref(exact + 1));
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
    bool valid = c->count > 0 || case_parameter_kind(c) == ARGUMENT_KINDS;
    for (const case_axis *a = c->axis; valid && a < c->axis + c->axes; a++) {
        valid = a->points > a->degree && case_start(a) < case_end(a);
        for (slong i = 1; valid && i < case_knot_count(a); i++) {
            valid = a->knots[i - 1] <= a->knots[i] && isfinite(a->knots[i] - a->knots[0]);
        }
    }
    for (slong i = 0; valid && i < c->count; i++) {
        valid = c->outside || is_inside(c, i);
    }
    return valid;
}

static void drop_rows(case_argument *rows, slong first, slong count) {
    if (rows->count > 0 && count > 0) {
        rows->count -= count * rows->width;
        memmove(rows->numbers + first * rows->width, rows->numbers + (first + count) * rows->width,
                (size_t)(rows->count - first * rows->width) * sizeof(double));
    }
}

void case_drop_parameters(audit_case *c, slong first, slong count) {
    drop_rows(&(case_argument){c->at, c->count * c->axes, c->axes}, first, count);
    drop_rows(c->extra + ARG_VALUES, first, count);
    drop_rows(c->extra + ARG_SITE_WEIGHTS, first, count);
    c->count -= count;
}

void case_keep_inside(audit_case *c) {
    for (slong i = c->count - 1; i >= 0; i--) {
        case_drop_parameters(c, i, !c->outside && !is_inside(c, i));
    }
}

query case_query(const audit_case *c, knot_side side) {
    query ask = {.side = side, .outside = c->outside ? OUTSIDE_EXTEND : OUTSIDE_ERROR};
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
    case_flags flags = flag_if(a->derivative > 0, FLAG_DERIVATIVE) |
                       flag_if(a->derivative > p, FLAG_PAST_DEGREE) |
                       flag_if(a->derivative > p + 1, FLAG_FAR_PAST_DEGREE) |
                       flag_if(p == 0, FLAG_DEGREE_ZERO) | flag_if(a->periodic, FLAG_PERIODIC) |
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
    case_flags flags = flag_if(c->axes == 2, FLAG_SURFACE) | flag_if(c->axes == 3, FLAG_VOLUME) |
                       flag_if(c->weights != NULL, FLAG_RATIONAL);
    for (int a = 0; a < c->axes; a++) {
        flags |= axis_flags(c->axis + a);
    }
    for (slong i = 0; c->weights != NULL && i < case_point_count(c); i++) {
        flags |= flag_if(c->weights[i] == 0, FLAG_ZERO_WEIGHT) |
                 flag_if(c->weights[i] < 0, FLAG_NEGATIVE_WEIGHT);
    }
    for (slong i = 0; i < c->count; i++) {
        flags |= flag_if(!is_inside(c, i), FLAG_OUTSIDE);
    }
    return flags;
}

case_flags parameter_flags_of(const audit_case *c, slong index) {
    case_flags flags = 0;
    for (int a = 0; a < c->axes; a++) {
        if (a != c->along && case_parameter_kind(c) != ARG_AT) {
            continue;
        }
        const case_axis *along = c->axis + a;
        double x = c->at[index * c->axes + a];
        double start = case_start(along);
        double end = case_end(along);
        double distance = INFINITY;
        for (slong i = along->degree; i <= along->points; i++) {
            distance = fmin(distance, fabs(x - along->knots[i]));
        }
        flags |= flag_if(x < start || x > end, FLAG_OUTSIDE) | flag_if(x == start, FLAG_LEFT_END) |
                 flag_if(x == end, FLAG_RIGHT_END) |
                 flag_if(distance == 0 && x > start && x < end, FLAG_AT_KNOT) |
                 flag_if(distance > 0 && distance <= NEAR_KNOT * (end - start), FLAG_NEAR_KNOT);
    }
    return flags;
}
