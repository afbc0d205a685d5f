/* Which polynomial piece gives the value at a parameter: exact comparisons, no tolerance. */
#ifndef SPLINE_LOCATE_H
#define SPLINE_LOCATE_H

#include "spline/spline.h"

typedef enum { SIDE_RIGHT, SIDE_LEFT, SIDE_KINDS } knot_side;

typedef enum {
    OUTSIDE_ERROR,
    OUTSIDE_EXTEND, /* continue the end piece */
    OUTSIDE_SUM,    /* the plain sum over the basis functions, which is 0 beyond all knots */
    OUTSIDE_KINDS
} outside_rule;

extern const char *const side_names[SIDE_KINDS];
extern const char *const outside_names[OUTSIDE_KINDS];

/* What is asked of a spline. All zeros: its value, from the right, inside the domain. */
typedef struct {
    slong derivative[MAX_AXES];
    knot_side side;
    outside_rule outside;
    bool basis; /* the basis functions that are alive, in place of the coordinates */
} query;

/* The span beyond all knots, where no basis function is alive. */
enum { NO_SPAN = -1 };

/* Finds the span l, with knots[l] < knots[l + 1], on which functions l - degree .. l are alive. The
 * ends of the domain take the limit from inside, whatever the side. On a periodic axis x is moved,
 * in place, into the first period. KN_UNDEFINED outside the domain under OUTSIDE_ERROR. */
kn_status axis_locate(slong *span, fmpq_t x, const axis *a, knot_side side, outside_rule outside,
                      kn_error *error);

/* The same for each axis of a spline; the other spans are 0. */
kn_status spline_locate(slong spans[MAX_AXES], fmpq *at, const kn_spline *spline, const query *ask,
                        kn_error *error);

static inline bool is_beyond_knots(const slong spans[MAX_AXES]) {
    return spans[0] == NO_SPAN || spans[1] == NO_SPAN || spans[2] == NO_SPAN;
}

/* An exact copy; KN_INVALID if a double is not finite. */
kn_status parameter_from_doubles(fmpq *at, const double *doubles, int axes, kn_error *error);

/* How many knots are less than x, or with `or_equal` at most x. */
slong axis_knots_below(const axis *a, const fmpq_t x, bool or_equal);

/* Point `index` of `count` evenly spaced ones, from the start of the domain to its end. */
void axis_grid_point(fmpq_t x, const axis *a, slong index, slong count);

/* How many values a query yields: the dimension, or the count of distinct basis functions that can
 * be alive at once. */
slong query_width(const kn_spline *spline, const query *ask);

/* The local functions of a span are those alive on it: degree + 1 along each axis, from index 0.
 * This counts them, and gives the indices of each, with the last axis running fastest. */
slong local_count(const kn_spline *spline);
void local_indices(slong indices[MAX_AXES], const kn_spline *spline, slong local);

/* The index among the spline's points of a local function of these spans; -1 if the spline has no
 * such function, which happens under OUTSIDE_SUM. */
slong alive_point(const kn_spline *spline, const slong spans[MAX_AXES],
                  const slong indices[MAX_AXES]);

/* Which value of a basis query a local function adds to. */
slong basis_column(const kn_spline *spline, const slong indices[MAX_AXES]);

/* Which control point's basis function is value `column` of a basis query on these spans: its index
 * in the spline's points, or -1 for none, which happens under OUTSIDE_SUM. */
slong basis_point(const kn_spline *spline, const slong spans[MAX_AXES], slong column);

/* The columns of a basis query whose functions the spline has, by ascending point, and those
 * points. Each array has room for query_width; returns the count. */
slong basis_in_order(slong *columns, slong *points, const kn_spline *spline,
                     const slong spans[MAX_AXES]);

/* "x" on a curve; else "u", "v" or "w". */
const char *parameter_name(int axes, int along);

/* "x = 1/3" or "(u, v) = (1/3, 2)", for a message. */
typedef struct {
    char text[MAX_AXES * sizeof(excerpt) + 24];
} place_name;

place_name place_of(const fmpq *at, int axes);

#endif
