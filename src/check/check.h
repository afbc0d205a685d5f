/* Grades a table of results row by row, in memory that does not grow with it, and names the causes
 * of the rows that fail. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "check/absent.h"
#include "check/diagnose.h"

/* A row that a report shows. */
typedef struct {
    slong line;
    double at[MAX_AXES];
    char *exact_at; /* "p/q" or "p/q:r/s"; NULL if the doubles are exact */
    slong point;
    knot_side side;
    verdict found;
    char *true_digits;
} finding;

typedef struct {
    cause fault;
    slong count;
    finding worst;
    bool fits_short_parameters; /* unexplained, unless the parameters were rounded in print */
} failure_group;

/* The rows that verify nothing for one reason. */
typedef struct {
    slong count;
    finding first;
} doubt_group;

enum { WORST_ROWS = 5 };

typedef struct {
    check_options options;
    int axes;
    slong points[MAX_AXES]; /* of the spline, along each axis */
    bool passes;            /* if not, and no row has failed, the table is NOT VERIFIED */
    grade worst_grade;
    slong count;
    slong failed;
    slong unverified; /* rows that neither fail nor verify anything */
    slong grade_counts[GRADE_KINDS];
    slong pieces[PIECE_KINDS]; /* rows that pass, by the piece that they pass as */
    doubt_group doubts[DOUBT_KINDS];
    absent_entries absent;
    double most_ulps;
    double most_normwise;
    double allowed_normwise; /* gamma(K)/u */
    table_traits traits;
    failure_group groups[CAUSE_KINDS]; /* the largest first */
    int group_count;
    finding worst[WORST_ROWS]; /* the worst first; none that is correctly rounded and passes */
    int worst_count;
} check_result;

typedef struct checker checker;

/* The spline has been read as options->inputs says, and must outlive the checker. */
kn_status checker_new(checker **result, const kn_spline *spline, const check_options *options,
                      kn_error *error);
void checker_free(checker *self);

/* *found, unless NULL, receives the row's verdict. KN_UNDEFINED at a pole or outside the domain. */
kn_status checker_add(verdict *found, checker *self, const result_row *row, kn_error *error);

/* A whole table that never was text, laid out as for kn_check, or with `points` as for
 * kn_check_basis. Much quicker than row by row. */
kn_status checker_add_table(checker *self, const double *at, const size_t *points,
                            const double *results, slong count, kn_error *error);

/* How many rows have passed as limits from the left, so far. */
slong checker_left_limits(const checker *self);

/* For a caller that finds causes by itself. */
const judge *checker_judge(const checker *self);

/* Once, after the last row. `printed` is NULL for results that never were text. A table without
 * rows is KN_INVALID. Clear the result either way. */
kn_status checker_finish(check_result *result, checker *self, const table_traits *printed,
                         kn_error *error);

void check_result_clear(check_result *result);

#endif
