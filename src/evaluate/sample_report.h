/* What `eval` and `basis` print. */
#ifndef EVALUATE_SAMPLE_REPORT_H
#define EVALUATE_SAMPLE_REPORT_H

#include "evaluate/evaluator.h"

typedef struct {
    report *r;
    evaluator *source;
    const kn_spline *spline;
    query ask;
    number_format inputs;
    rounding round;
    bool with_tableau;
} sample_report;

/* One parameter and its value, as they are printed. */
typedef struct {
    const text *at;
    const text *numbers;
    const slong *spans;
    const tableau *record; /* if there is to be one */
} sample_row;

void sample_report_begin(const sample_report *self);
kn_status sample_report_add(const sample_report *self, const sample_row *row, kn_error *error);
void sample_report_end(const sample_report *self);

/* A parameter as the computation sees it: rounded, if the inputs or the arithmetic are. */
void print_parameter(text *out, const sample_report *self, const fmpq_t x);

/* The fields "derivative", "side" and "outside", for programs only. */
void report_query(report *r, const query *ask, int axes);

/* "values", "basis values", "derivatives of order 2 from the left", ... */
void describe_query(text *out, const query *ask, int axes);

#endif
