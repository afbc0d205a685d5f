/* The derivatives of a spline's homogeneous coordinates, with the sizes of their rounding errors:
 * the recurrences, run on absolute values. Every derivative is divided by its orders' factorials,
 * which takes the binomials out of Leibniz's rule. */
#ifndef CHECK_SPAN_SIZES_H
#define CHECK_SPAN_SIZES_H

#include "check/scales.h"

/* What is known of one span along one axis. Its knots are t[0 .. 2p + 1], from t[p] to t[p + 1]. */
typedef struct {
    wide length;
    wide *gaps;     /* from each knot to the nearer end of the span, so that no digits cancel */
    double ends[2]; /* NaN unless they are doubles */
} span_knots;

typedef struct {
    slong spans[MAX_AXES];
    span_knots knots[MAX_AXES];
    /* Each is indexed by the column, then the row, then the local function. */
    wide *values;  /* the coefficients of the derivative, for a quotient only */
    wide *sizes;   /* the same with each difference taken as a sum of absolute values */
    wide *largest; /* of those, for each column and row */
    wide *least;   /* likewise, of those that the derivative has */
    wide *floors;  /* the term for underflow, for each column */
    wide room[];
} span_data;

enum { KEPT_SPANS = 251 };

typedef struct {
    const kn_spline *spline;
    query ask;
    wide tiny;     /* the least normal number: u times it is the error of one underflow */
    bool quotient; /* then the last column is the denominator, and each derivative has a row */
    slong columns;
    slong rows;
    slong alive;
    slong (*orders)[MAX_AXES];  /* of each row */
    slong (*indices)[MAX_AXES]; /* of each local function */
    wide *basis[2][MAX_AXES];   /* from absolute values, and with signs; row j has degree j */
    wide *products[2];          /* of those, for each local function */
    fmpq_t scratch;
    span_data *kept[KEPT_SPANS];
} span_sizes;

void span_sizes_init(span_sizes *self, const kn_spline *spline, const query *ask,
                     number_format format, bool quotient);
void span_sizes_clear(span_sizes *self);

/* Valid until the next call. */
const span_data *span_sizes_load(span_sizes *self, const slong spans[MAX_AXES]);

/* The least difference of knots that differentiation number `step`, from 1 to p, divides by. */
wide narrowest_divisor(const span_knots *knots, slong p, slong step);

/* For each column and row, S or M at the parameter; and for a quotient, the derivative itself. */
void span_sizes_at(wide *sizes, wide *values, span_sizes *self, const span_data *span,
                   const parameter *at, bool componentwise);

#endif
