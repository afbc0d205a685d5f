/* Values along one parameter, closely enough spaced to be drawn as a line. */
#ifndef INSPECT_TRACE_H
#define INSPECT_TRACE_H

#include "evaluate/sampler.h"

typedef struct {
    /* Called with NULL values where the line must break: at a jump or a pole. */
    void (*visit)(void *context, const double at[MAX_AXES], const double *values,
                  const sample *source);
    void *context;
    bool basis;
    int along;
    slong lines; /* of a surface: for how many values of the other parameter */
    /* If not NULL, the places of a curve's poles, ascending. */
    const double *poles;
    slong pole_count;
} tracer;

kn_status trace_spline(const tracer *job, const kn_spline *spline, const settings *options,
                       kn_error *error);

#endif
