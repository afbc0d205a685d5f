/* What is to be fitted: a spline file with "values" and perhaps "sites", or a table of sites and
 * values, or any other spline, whose points are then the values. */
#ifndef OPERATION_FIT_FILE_H
#define OPERATION_FIT_FILE_H

#include "operation/request.h"

enum { DEFAULT_FIT_DEGREE = 3 };

/* What a table cannot say itself. */
typedef struct {
    bool given; /* whether the user said any of it; the file is then a table */
    slong degree;
    const fmpq *knots; /* if there are none, they are chosen from the sites */
    slong knot_count;
    bool periodic;
    bool has_weights;           /* the last column weighs the sites */
    const operation *operation; /* if the file is to be read as a request for this; or NULL */
} table_space;

typedef struct {
    kn_spline *data;             /* as in fit_problem */
    number_list sites[MAX_AXES]; /* empty for the Greville abscissae */
    /* Or this, not yet checked or rounded, if it has an operation: that of the table_space, or one
     * that the file's keys ask for. */
    operation_request request;
} fit_input;

/* Rounds every number as `inputs` says. Messages begin with the file's name; `notes` is as in
 * spline_file_load. Clear the input, even on failure. */
kn_status fit_input_load(fit_input *input, text *notes, const char *path, const table_space *space,
                         number_format inputs, const read_options *options, kn_error *error);

void fit_input_clear(fit_input *input);

#endif
