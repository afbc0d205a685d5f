/* Which columns of a table are read, and in what order. Where a wrong guess would change the
 * result, evidence settles it or the table is refused, with the option that would. */
#ifndef TEXT_TABLE_COLUMNS_H
#define TEXT_TABLE_COLUMNS_H

#include "text/table/survey.h"

typedef struct {
    const table_survey *survey;
    const table_request *request;
    slong *picks; /* release with flint_free */
    slong count;
    bool has_index;
    bool is_dense;
    bool is_list; /* the only row is a list of parameters */
} column_choice;

/* Start with the survey, the request and zeros. The caller adds the place. */
kn_status choose_columns(column_choice *choice, const read_options *options, kn_error *error);

/* names.c: the picks that --columns gives. */
kn_status pick_as_told(column_choice *choice, const char *list, kn_error *error);

/* names.c: puts the picks in the order that their names show, if the numbers allow it. */
kn_status order_by_names(column_choice *choice, kn_error *error);

/* names.c: adds "--columns A,B" for the first of these columns. */
void advise_columns(kn_error *error, const table_survey *survey, const slong *picks, slong count);

/* names.c: adds a line that says what was chosen, unless that goes without saying. */
void describe_choice(text *notes, const column_choice *choice, const char *name);

#endif
