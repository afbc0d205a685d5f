/* The rows of a table of text. */
#ifndef TEXT_TABLE_TEXT_TABLE_H
#define TEXT_TABLE_TEXT_TABLE_H

#include "text/table/columns.h"
#include "text/table/layout.h"

/* Start with sample.lines and zeros. */
typedef struct {
    table_sample sample;
    slong next; /* line of the sample */
    table_layout layout;
    numbered_line numbered;
    char decimal_mark; /* 0 if no number has shown it yet */
    bool mark_was_given;
    cell_list cells;
    text scaled;
    slong repeated_headers;
} text_table;

/* Leaves the survey without rows if the table has none. */
kn_status text_table_begin(text_table *table, table_survey *survey, const table_request *request,
                           const read_options *options, kn_error *error);

/* Fills `cells` with those that were chosen. *line is 0 at the end of the table. */
kn_status text_table_next(const char **cells, slong *line, text_table *table,
                          const column_choice *choice, kn_error *error);

/* What came above the rows; and what else was noticed or passed over. */
void text_table_note_titles(text *notes, const text_table *table, const table_survey *survey);
void text_table_note_rows(text *notes, const text_table *table);

void text_table_clear(text_table *table);

#endif
