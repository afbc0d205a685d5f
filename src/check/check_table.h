/* Runs `check` on a table in a file. */
#ifndef CHECK_CHECK_TABLE_H
#define CHECK_CHECK_TABLE_H

#include "command/settings.h"
#include "text/table/table.h"
#include "check/check.h"

/* Inputs are rounded to f64 unless the settings say otherwise. Results are doubles, or floats if
 * the inputs or the arithmetic are. */
kn_status check_options_from(check_options *options, const settings *given, const kn_spline *spline,
                             bool basis, kn_error *error);

/* The reading of inputs that those options will have. */
number_format check_inputs(const settings *given);

/* What the table must hold. A basis may also come as a dense matrix, a column for each function. */
table_request check_table_columns(const kn_spline *spline, const query *ask);

/* Sees each row as it is graded. */
typedef struct {
    void (*see)(void *context, const result_row *row, const verdict *found);
    void *context;
} row_observer;

/* `observer` may be NULL. Clear the result either way. */
kn_status check_table(check_result *result, table_reader *table, const kn_spline *spline,
                      const check_options *options, const row_observer *observer, kn_error *error);

#endif
