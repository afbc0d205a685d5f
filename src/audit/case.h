/* One request of an audit, in doubles: a spline, parameters, and what to do with them. */
#ifndef AUDIT_CASE_H
#define AUDIT_CASE_H

#include "number/round.h"
#include "operation/operation.h"
#include "spline/locate.h"

typedef struct {
    slong degree;
    slong points;
    double *knots; /* points + degree + 1 */
    slong derivative;
    bool periodic; /* it is held unwrapped, so its last `degree` points repeat its first */
} case_axis;

typedef struct {
    double *numbers;
    slong count, width;
} case_argument;

/* Every operation has this one shape, so that the same edits shrink them all. Its knot, interval or
 * sites are its parameters, of which only coordinate `along` counts. The spline of a fit holds the
 * degree and the knots, or else has the sites for its knots; its points are zeros. */
typedef struct {
    int axes;
    case_axis axis[MAX_AXES];
    slong dimension;
    double *points;
    double *weights; /* NULL unless rational */
    slong count;
    double *at;            /* `axes` numbers for each of `count` parameters */
    bool outside;          /* parameters may leave the domain, which is then repeated or extended */
    const operation *what; /* NULL for evaluation */
    int along;
    bool knots_given;
    case_argument extra[ARGUMENT_KINDS]; /* the arguments that are none of the above */
} audit_case;

static inline const operation *case_operation(const audit_case *c) {
    return c->what != NULL ? c->what : operation_at(0);
}
static inline bool case_is_fit(const audit_case *c) {
    return c->what != NULL && (c->what->traits & NEEDS_NO_SPLINE) != 0;
}

/* Whether the audit sends it surfaces and volumes too. */
static inline bool takes_several_axes(const operation *what) {
    return what->grading >= AS_REFINEMENT && what->grading <= AS_ANTIDERIVATIVE &&
           (what->traits & NEEDS_CURVE) == 0;
}

/* Which argument the parameters are; ARGUMENT_KINDS if the operation has none. */
argument_kind case_parameter_kind(const audit_case *c);

/* Replaces an extra argument by zeros, which it returns; a count of 0 removes it. */
double *case_set(audit_case *c, argument_kind kind, slong count, slong width);

/* An extra argument that is a count or a choice; 0 if it is absent. */
static inline slong case_integer(const audit_case *c, argument_kind kind) {
    return c->extra[kind].count > 0 ? (slong)c->extra[kind].numbers[0] : 0;
}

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

/* The index of point n among those of the spline as its file has them, with periods not unwrapped.
 */
slong case_point_in_period(const audit_case *c, slong n);

/* How many knots equal x. */
slong case_copies(const case_axis *a, double x);

/* The highest multiplicity of an inner knot, or of one that the case inserts, once it has. */
slong case_multiplicity(const audit_case *c, int a);

/* The points; or the values of a fit. */
static inline case_argument case_coordinates(const audit_case *c) {
    return case_is_fit(c)
               ? c->extra[ARG_VALUES]
               : (case_argument){c->points, case_point_count(c) * c->dimension, c->dimension};
}

/* Every array of a case, knots first. One that the case lacks is NULL, and has no numbers. */
enum { CASE_ARRAYS = MAX_AXES + 3 + ARGUMENT_KINDS };

typedef struct {
    double **numbers;
    slong count;
} case_array;

case_array case_array_at(const audit_case *c, int index);

/* The double nearest to x rounded to so many decimal digits. */
double to_digits(double x, int digits);

audit_case case_copy(const audit_case *c);

/* Leaves all zeros, which may be cleared again. */
void case_clear(audit_case *c);

/* Whether it is a spline, with the parameters that it needs, and those where they may be. */
bool case_is_valid(const audit_case *c);

/* Drops the parameters that lie outside the domain. */
void case_keep_inside(audit_case *c);

/* Drops `count` parameters, from `first` on. */
void case_drop_parameters(audit_case *c, slong first, slong count);

kn_status case_spline(kn_spline **spline, const audit_case *c, kn_error *error);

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
    FLAG_VOLUME,
    FLAG_PERIODIC,
    FLAG_OUTSIDE,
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
