/* How an operation on curves runs along an axis of any spline, in any arithmetic. Seen along one
 * axis, a spline is a polynomial curve whose control points are long rows: the homogeneous points
 * of all the other axes. An operation forms new rows from old ones, by factors that knots give. */
#ifndef SCHEME_NET_H
#define SCHEME_NET_H

#include "spline/construction.h"

/* `net n = {0};` is empty. */
typedef struct {
    computation *job;
    int along;
    const axis *axis; /* NULL if the rows are no control points */
    kn_spline *frame; /* holds the axis, if that is the net's own */
    slong rows;
    slong width;
    void *values;
    slong *origin; /* the row of the operation's input that each is a copy of, or COMPUTED */
} net;

enum { COMPUTED = -1 };

/* Zeros, in rows as wide as those of `like`: so many, or the control points of a new axis. Clear
 * the net, even on failure. */
kn_status net_init(net *made, const net *like, slong rows, kn_error *error);
kn_status net_init_on(net *made, const net *like, axis_data shape, kn_error *error);
void net_clear(net *n);

void *net_row(const net *n, slong row);

/* Row i becomes row j of `from`, or that times above/below, or gains that. The two numbers are
 * rounded, as a subtraction of knots would be, and then divided; `below` may be NULL. */
void net_copy(net *n, slong i, const net *from, slong j);
void net_set(net *n, slong i, const net *from, slong j, const fmpq *above, const fmpq *below);
void net_add(net *n, slong i, const net *from, slong j, const fmpq *above, const fmpq *below);

/* An operation on curves. A result without an axis has one row, if that axis is to go. */
typedef kn_status net_map(net *result, const net *curve, const void *arguments, kn_error *error);

/* A whole spline while it is worked on. It must not move. Clear it, even on failure. */
typedef struct {
    computation job;
    const kn_spline *spline;
    slong dimension;
    net points;          /* a row for each, in a spline's order; a weight comes last */
    net along[MAX_AXES]; /* without values */
} lattice;

/* Room for points of this dimension and the spline's weights. `rows` replaces the count along u. */
void lattice_init(lattice *g, const kn_spline *spline, slong rows, slong dimension, const arith *ar,
                  const limits *bounds);

/* Multiplies each point by its weight, if it has one; or divides. */
void lattice_weigh(lattice *g, bool divides);

/* The homogeneous points of a spline whose numbers the arithmetic holds. */
void lattice_load(lattice *g, const kn_spline *spline, const arith *ar, const limits *bounds);

/* Along each axis a whose bit 1 << a is set. */
kn_status lattice_map(lattice *g, unsigned axes, net_map *map, const void *arguments,
                      kn_error *error);

/* Makes the spline, from points that are not homogeneous. */
kn_status lattice_finish(construction *result, lattice *g, kn_error *error);
void lattice_clear(lattice *g);

/* Loads, maps, divides and finishes; where a new weight is 0, the point is a direction. Release the
 * result, even on failure. */
kn_status spline_map(construction *result, const kn_spline *spline, unsigned axes, net_map *map,
                     const void *arguments, const arith *ar, const limits *bounds, kn_error *error);

/* What would make this axis again; borrowed. */
static inline axis_data axis_data_of(const axis *a) {
    return spline_data_of(&(kn_spline){.axes = 1, .axis = {*a}}).axis[0];
}

static inline unsigned all_axes(const kn_spline *spline) {
    return (1U << (unsigned)spline->axes) - 1;
}

/* Begins the message with "along v", unless the spline is a curve or the status KN_OK. */
kn_status placed_along(kn_status status, const kn_spline *spline, int along, kn_error *error);

#endif
