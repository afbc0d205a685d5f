/* What is to be fitted: a spline file with "values" and perhaps "sites", or a table of sites and
 * values, or any other spline, whose points are then the values. */
#ifndef OPERATION_FIT_FILE_H
#define OPERATION_FIT_FILE_H

#include "text/number_list.h"
#include "text/read_options.h"
#include "spline/spline.h"

enum { DEFAULT_FIT_DEGREE = 3 };

/* What a table cannot say itself. */
typedef struct {
    bool given; /* whether the user said any of it; the file is then a table */
    slong degree;
    const fmpq *knots; /* if there are none, they are chosen from the sites */
    slong knot_count;
    bool periodic;
} table_space;

typedef struct {
    kn_spline *data;             /* as in fit_problem */
    number_list sites[MAX_AXES]; /* empty for the Greville abscissae */
} fit_input;

/* Rounds every number as `inputs` says. Messages begin with the file's name; `notes` is as in
 * spline_file_load. Clear the input, even on failure. */
kn_status fit_input_load(fit_input *input, text *notes, const char *path, const table_space *space,
                         number_format inputs, const read_options *options, kn_error *error);

void fit_input_clear(fit_input *input);

#endif
