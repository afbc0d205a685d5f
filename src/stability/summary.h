/* A finished study, as the rows of its table. */
#ifndef STABILITY_SUMMARY_H
#define STABILITY_SUMMARY_H

#include "scheme/bounds.h"
#include "stability/specimen.h"
#include "stability/study.h"

/* After the worst input by each error metric come these. */
enum { WITNESS_FOUND = ERROR_METRICS, WITNESS_FAILURE, WITNESSES };

typedef struct {
    bool exists;
    specimen input;
    measurement sample;
    text request; /* the adapter's, for this input */
} witness;

/* A figure is NaN where there is none. */
typedef struct {
    const study_setting *where;
    slong method;
    const statistics *counted;
    double largest[METRICS], median[METRICS], percentile[METRICS]; /* the 99th */
    double found; /* the search's largest, of the plan's objective */
    proved_bound proof;
    double bound;           /* gamma(k)/u, against the proof's scale */
    arith_meter operations; /* at the worst input in u S */
    witness witnesses[WITNESSES];
} study_row;

/* Borrows the study. */
typedef struct {
    const study *whole;
    study_row *rows;
    slong count;
} study_summary;

/* Measures every scheme's worst input again, and fails if one does not give its recorded error.
 * Clear the summary either way. */
kn_status summary_init(study_summary *self, const study *whole, kn_error *error);
void summary_clear(study_summary *self);

/* The samples with this outcome in all the adapter's rows, or in all the others. */
slong summary_count(const study_summary *self, bool of_adapter, sample_outcome outcome);

/* The metric that a witness is the worst of. */
metric witness_metric(const study_plan *plan, int kind);

/* The largest error, by sampling or search, against the scale of the proved bound. */
double row_against_bound(const study_row *row);

#endif
