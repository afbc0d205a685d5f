/* Curves, and tensor-product surfaces and volumes, with exact data. A spline never changes. */
#ifndef SPLINE_SPLINE_H
#define SPLINE_SPLINE_H

#include <stdatomic.h>

#include "number/arith.h"
#include "number/limits.h"
#include "spline/weight_functions.h"

enum { MAX_AXES = 3 };

/* By the count of axes, from 1; and the name of each axis. */
extern const char *const spline_kinds[1 + MAX_AXES];
#define AXIS_LETTERS "uvw"

/* Passes a status on, and names the axis in a failure if there are several. */
static inline kn_status status_along(kn_status status, int axes, int a, kn_error *error) {
    return status == KN_OK || axes == 1 ? status
                                        : FAIL_AT(error, status, "along %c", AXIS_LETTERS[a]);
}

/* The knots of one parameter. Basis function i lives on knots[i .. i + degree + 1], and the domain
 * is [knots[degree], knots[functions]], which is never empty. A periodic axis is held unrolled, as
 * the unclamped one that agrees with it on one period. */
typedef struct {
    slong degree;
    slong functions; /* basis functions; there are functions + degree + 1 knots */
    slong points;    /* control points: `functions`, or functions - degree if periodic */
    fmpq *knots;
    bool periodic;
    weight_functions *weight_functions; /* NULL if the pieces are polynomials */
    double *doubles;                    /* in place of `knots`: see doubles.h */
} axis;

typedef struct {
    double *points;
    double *weights;
    _Atomic(struct kn_spline *) exact;
} spline_doubles;

typedef struct kn_spline {
    int axes; /* 1 for a curve, 2 for a surface, 3 for a volume */
    axis axis[MAX_AXES];
    slong dimension; /* 0 if the spline has a basis but no points */
    /* Coordinate c of point n is points[n * dimension + c], not multiplied by its weight. In n the
     * last axis runs fastest. An axis past `axes` has degree 0 and one point. */
    fmpq *points;
    fmpq *weights; /* NULL unless rational */
    bool weights_positive;
    spline_doubles *doubles; /* NULL, unless in place of `points` and `weights`: see doubles.h */
    /* NULL, unless its file holds it in another basis: then that file's content, if it was kept,
     * and its id there. See spline_file_read_as. */
    char *source, *source_id;
} kn_spline;

/* What a spline is made from, as a file gives it. Borrowed: spline_new copies it all. */
typedef struct {
    slong degree;
    const fmpq *knots; /* if periodic, those of one period */
    slong knot_count;
    slong points; /* 0 to take the count from the knots, when there are no points or weights */
    bool periodic;
    const weight_functions *weight_functions; /* degree + 1 of them, or NULL */
} axis_data;

typedef struct {
    int axes;
    axis_data axis[MAX_AXES];
    slong dimension;
    const fmpq *points;  /* NULL for a basis alone */
    const fmpq *weights; /* or NULL */
} spline_data;

/* Validates the data. On failure *spline is NULL. */
kn_status spline_new(kn_spline **spline, const spline_data *data, const limits *bounds,
                     kn_error *error);

/* The part of that which looks at no number. */
kn_status spline_check_shape(const spline_data *data, const limits *bounds, kn_error *error);

void spline_free(kn_spline *spline);

/* The data that would make this spline again: change a field to make a related one. */
spline_data spline_data_of(const kn_spline *spline);

/* The spline that a program in a floating arithmetic sees: every knot, coordinate and weight
 * rounded. For other arithmetics, a copy. Fails on overflow, or if the domain shrinks to a point.
 */
kn_status spline_rounded(kn_spline **result, const kn_spline *spline, const arith *ar,
                         kn_error *error);

/* The same for a reading of the inputs. */
kn_status spline_read_as(kn_spline **result, const kn_spline *spline, number_format inputs,
                         kn_error *error);

/* Coordinate c of homogeneous point `index`, for c <= dimension: w c, then w. A zero weight makes
 * its point a direction, which is not multiplied (Casciola, section 5). */
void spline_homogeneous(fmpq_t result, const kn_spline *spline, slong index, slong c);

static inline bool spline_has_weights(const kn_spline *spline) {
    return (spline->doubles != NULL ? (void *)spline->doubles->weights : spline->weights) != NULL;
}

/* Only src/tchebycheff can compute with such a spline. It is never rational. */
static inline bool spline_has_weight_functions(const kn_spline *spline) {
    return spline->axis[0].weight_functions != NULL || spline->axis[1].weight_functions != NULL ||
           spline->axis[2].weight_functions != NULL;
}

/* KN_INVALID, "<what> needs polynomial pieces, ...", if the spline has weight functions. */
kn_status spline_require_polynomial(const kn_spline *spline, const char *what, kn_error *error);

/* How far apart two points are that are neighbours along this axis. */
static inline slong spline_stride(const kn_spline *spline, int along) {
    slong stride = 1;
    for (int a = along + 1; a < MAX_AXES; a++) {
        stride *= spline->axis[a].points;
    }
    return stride;
}

static inline slong spline_point_count(const kn_spline *spline) {
    return spline->axis[0].points * spline_stride(spline, 0);
}

static inline slong axis_knot_count(const axis *a) {
    return a->functions + a->degree + 1;
}
static inline const fmpq *axis_start(const axis *a) {
    return a->knots + a->degree;
}
static inline const fmpq *axis_end(const axis *a) {
    return a->knots + a->functions;
}

/* Knot i, with the first and the last repeated without end. */
static inline slong axis_knot_index(const axis *a, slong i) {
    return FLINT_MAX(0, FLINT_MIN(i, axis_knot_count(a) - 1));
}
static inline const fmpq *axis_knot(const axis *a, slong i) {
    return a->knots + axis_knot_index(a, i);
}

/* The control point of basis function i, or -1 if there is no such function. */
static inline slong axis_point_of(const axis *a, slong i) {
    if (i < 0 || i >= a->functions) {
        return -1;
    }
    if (!a->periodic) {
        return i;
    }
    /* Point k's function starts at knot k - floor((degree + 1)/2) of the period. */
    slong k = (i - a->degree + (a->degree + 1) / 2) % a->points;
    return k < 0 ? k + a->points : k;
}

#endif
