/* Samples from a table, each row a site and its values. */
#ifndef OPERATION_FIT_TABLE_H
#define OPERATION_FIT_TABLE_H

#include "text/number_list.h"
#include "text/table/table.h"

/* The caller owns the lists and the budget. */
typedef struct {
    number_list *sites, *values;
    number_budget *budget;
    bool sites_may_repeat; /* as for least squares; it bears on which column holds them */
    slong dimension;       /* set by reading */
} fit_table;

/* Appends the numbers as written, of at least one row, and closes the source. Messages begin with
 * its name; `notes` is as in table_notes. */
kn_status fit_table_read(fit_table *samples, text *notes, text_source *source,
                         const read_options *options, kn_error *error);

#endif
