/* Runs of Hermes's algorithms in binary64. On one Bezier span over [0, 1], de-boor is his Algorithm
 * 2.1, and the compensated schemes are 3.1 and 4.2. */
#ifndef PAPERS_FINDINGS_HERMES_H
#define PAPERS_FINDINGS_HERMES_H

#include "papers/paper_tools.h"

enum { FOLDS = 4, PRECISION = 53 };

#define U 0x1p-53

static const char *const scheme_names[FOLDS] = {"de-boor", "compensated-de-boor",
                                                "compensated-de-boor-3", "compensated-de-boor-4"};

/* The value with K = corrections + 1. `record` may be NULL. */
static inline double run_folds(const paper_example *e, int corrections, tableau *record) {
    evaluator *runner = NULL;
    double value = NAN;
    kn_error *error = &e->r->error;
    if (paper_ok(e->r, evaluator_new(&runner, e->curve, &(query){.basis = false},
                                     scheme_named(scheme_names[corrections]),
                                     &(arith){.kind = ARITH_F64}, NULL, error))) {
        (void)paper_ok(e->r, evaluate(&(results){.doubles = &value, .record = record}, runner,
                                      (parameters){1, .exact = e->x}, error));
    }
    evaluator_free(runner);
    return value;
}

static inline double recorded(const tableau *record, const char *name, slong level, slong index) {
    const tableau_entry *entry = tableau_find(record, name, level, index);
    return entry != NULL ? *(const double *)entry->values : (double)NAN;
}

#endif
