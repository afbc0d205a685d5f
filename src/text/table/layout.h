/* How a table is laid out, judged from its first lines. */
#ifndef TEXT_TABLE_LAYOUT_H
#define TEXT_TABLE_LAYOUT_H

#include "text/table/cells.h"

typedef struct {
    char *content;
    slong number;
} table_line;

typedef struct {
    char separator;    /* ' ' for any run of blanks */
    char decimal_mark; /* 0 if no number has shown it yet */
    slong first_row;   /* among the lines; those before it are titles and the header */
    slong header;      /* or -1 */
    slong margin;      /* empty columns on the left */
    bool has_index;    /* then a column of row numbers or names */
    bool may_have_index;
    slong width; /* of the rest of a row */
    slong columns;
    /* Which of the `width` cells make the columns, in order; NULL for all as they are. */
    slong *picks;
} table_layout;

/* The lines are neither empty nor comments. `columns` and `decimal_mark` are 0 if not known.
 * Release the picks with flint_free. */
table_layout table_layout_of(const table_line *lines, slong count, slong columns,
                             char decimal_mark);

#endif
