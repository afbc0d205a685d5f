/* The grade of one row of another program's results. */
#ifndef CHECK_JUDGE_H
#define CHECK_JUDGE_H

#include "check/truth.h"

/* A tolerance means something if it is below these parts of its own value, or of those around it.
 */
#define OWN_PART 0.25
#define SMALL_PART 0.0625

/* A parameter and the coordinates there; or, of a basis, one function and its value. */
typedef struct {
    slong line; /* where the row came from, for reports */
    parameter at;
    slong point; /* of a basis: whose function it is, among the spline's points */
    const double *results;
} result_row;

/* A row's worst number, and what holds of the row. */
typedef struct {
    grade mark;
    bool passes;      /* it does not fail, which says little unless it is verified */
    bool telling;     /* an error of OWN_PART of a value would have failed */
    doubt unverified; /* DOUBT_NONE if it fails, or if its tolerance means something */
    slong coordinate;
    double result;
    double rounded;
    double ulps;
    double normwise;  /* the error in units of u M */
    double most_ulps; /* of any number in the row */
    wide loosest;     /* the largest tolerance used that is not small beside the row's values */
} verdict;

/* A truth, with what it is the truth of. */
typedef struct {
    truth *source;
    const kn_spline *spline;
    query ask;
    number_format format;
    double gamma; /* gamma(K) */
} judge;

kn_status judge_init(judge *self, const kn_spline *spline, const query *ask, number_format format,
                     const limits *bounds, kn_error *error);
void judge_clear(judge *self);

/* In half precision gamma(K) itself is hardly small. A result is then verified by being near, and a
 * table by having mostly such rows. */
static inline bool judge_is_coarse(const judge *self) {
    return self->gamma > SMALL_PART / 8;
}

/* How many results a row holds. */
static inline slong judge_row_width(const judge *self) {
    return self->ask.basis ? 1 : self->spline->dimension;
}

/* Which number of the true value a row's result is; -1 for a basis function that is not alive. */
slong judge_column(const judge *self, const true_value *value, const result_row *row,
                   slong coordinate);

kn_status judge_row(verdict *worst, const judge *self, const result_row *row, pass_mark required,
                    kn_error *error);

/* Of the last row: whether a tolerance from elsewhere is small beside the values on its span, or
 * those are all 0. */
bool judge_would_lend(const judge *self, wide tolerance);

/* For each coordinate, the largest error that is normwise; infinite if it would verify nothing. */
kn_status judge_tolerances(double *bounds, const judge *self, const parameter *at, kn_error *error);

/* A failure is worse than a pass; then the grades decide, then the errors in units of u M. */
bool verdict_is_worse(const verdict *a, const verdict *b);

#endif
