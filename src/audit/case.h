/* One request of an audit: a spline in doubles, the parameters at which to evaluate it, and the
 * order of the derivative. */
#ifndef AUDIT_CASE_H
#define AUDIT_CASE_H

#include "number/round.h"
#include "spline/locate.h"

typedef struct {
    slong degree;
    slong points;
    double *knots; /* points + degree + 1 */
    slong derivative;
} case_axis;

/* Laid out as a kn_spline is. */
typedef struct {
    int axes;
    case_axis axis[MAX_AXES];
    slong dimension;
    double *points;
    double *weights; /* NULL unless rational */
    slong count;
    double *at; /* `axes` numbers for each of `count` parameters */
} audit_case;

static inline slong case_knot_count(const case_axis *a) {
    return a->points + a->degree + 1;
}
static inline double case_start(const case_axis *a) {
    return a->knots[a->degree];
}
static inline double case_end(const case_axis *a) {
    return a->knots[a->points];
}

/* Over all the axes. */
typedef struct {
    slong points, degree, highest_degree, derivative;
} case_size;

case_size case_size_of(const audit_case *c);

static inline slong case_point_count(const audit_case *c) {
    return case_size_of(c).points;
}

/* Every array of a case, knots first. One that the case lacks is NULL, and has no numbers. */
enum { CASE_ARRAYS = MAX_AXES + 3 };

typedef struct {
    double **numbers;
    slong count;
} case_array;

case_array case_array_at(const audit_case *c, int index);

/* The nearest number of the format. */
static inline double in_format(double x, number_format format) {
    return format == FORMAT_F32 ? (double)(float)x : x;
}

/* The double nearest to x rounded to so many decimal digits. */
double to_digits(double x, int digits);

audit_case case_copy(const audit_case *c);

/* Leaves all zeros, which may be cleared again. */
void case_clear(audit_case *c);

/* Whether it is a spline whose domain holds every parameter, and there is one. */
bool case_is_valid(const audit_case *c);

/* Drops the parameters that lie outside the domain. */
void case_keep_inside(audit_case *c);

/* Drops `count` parameters, from `first` on. */
void case_drop_parameters(audit_case *c, slong first, slong count);

kn_status case_spline(kn_spline **spline, const audit_case *c, kn_error *error);

/* The spline of a case, rounded to the format. */
kn_status case_from_spline(audit_case *c, const kn_spline *written, number_format format,
                           kn_error *error);

query case_query(const audit_case *c, knot_side side);

/* What a case tests. */
typedef enum {
    FLAG_SURFACE,
    FLAG_RATIONAL,
    FLAG_DERIVATIVE,
    FLAG_PAST_DEGREE,
    FLAG_DEGREE_ZERO,
    FLAG_UNCLAMPED,
    FLAG_MULTIPLE_KNOT,
    FLAG_JUMP,
    FLAG_ZERO_WEIGHT,
    FLAG_NEGATIVE_WEIGHT,
    FLAG_EXCESS_MULTIPLICITY,
    FLAG_EMPTY_END_SPAN,
    FLAG_FAR_PAST_DEGREE,
    FLAG_LEFT_END,
    FLAG_RIGHT_END,
    FLAG_AT_KNOT,
    FLAG_NEAR_KNOT,
    FLAG_KINDS
} case_flag;

extern const char *const case_flag_names[FLAG_KINDS];

typedef unsigned case_flags;
#define FLAG_BIT(flag) (1U << (unsigned)(flag))

/* What many libraries rightly refuse. */
#define DISPUTED_FLAGS                                                    \
    (FLAG_BIT(FLAG_ZERO_WEIGHT) | FLAG_BIT(FLAG_NEGATIVE_WEIGHT) |        \
     FLAG_BIT(FLAG_EXCESS_MULTIPLICITY) | FLAG_BIT(FLAG_EMPTY_END_SPAN) | \
     FLAG_BIT(FLAG_FAR_PAST_DEGREE))

/* Those of the spline and the derivative; and those of one parameter. */
case_flags case_flags_of(const audit_case *c);
case_flags parameter_flags_of(const audit_case *c, slong index);

#endif
