/* What `eval` and `basis` print. */
#ifndef EVALUATE_SAMPLE_REPORT_H
#define EVALUATE_SAMPLE_REPORT_H

#include "evaluate/sampler.h"

typedef struct {
    report *r;
    sampler *values;
    const kn_spline *spline;
    bool basis;
    bool with_tableau;
} sample_report;

void sample_report_begin(const sample_report *self, const query *ask);
kn_status sample_report_add(const sample_report *self, const fmpq *at, kn_error *error);
void sample_report_end(const sample_report *self);

/* The fields "derivative", "side" and "outside", for programs only. */
void report_query(report *r, const query *ask, int axes);

/* "values", "basis values", "derivatives of order 2 from the left", ... */
void describe_query(text *out, const query *ask, int axes);

#endif
