/* Values along one parameter, closely enough spaced to be drawn as a line. */
#ifndef INSPECT_TRACE_H
#define INSPECT_TRACE_H

#include "evaluate/evaluator.h"
#include "positive/roots.h"

typedef struct {
    /* Called with NULL values where the line must break: at a jump or a pole. For a basis, value n
     * belongs to function points[n]. */
    void (*visit)(void *context, const double at[MAX_AXES], const double *values,
                  const slong *points, slong count);
    void *context;
    bool basis;
    int along;
    slong lines;     /* of a surface: for how many values of the other parameter */
    root_list poles; /* of a curve */
} tracer;

kn_status trace_spline(const tracer *job, const kn_spline *spline, const settings *options,
                       kn_error *error);

#endif
