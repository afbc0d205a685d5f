/* How a table of text is laid out, judged from its first lines. */
#ifndef TEXT_TABLE_LAYOUT_H
#define TEXT_TABLE_LAYOUT_H

#include "text/table/cells.h"
#include "text/table/sample.h"
#include "text/table/survey.h"

/* pandas calls unnamed columns 0, 1, ..., which could as well be a row. */
typedef enum {
    NUMBERED_NOT,
    NUMBERED_ROW,      /* it fits the other rows */
    NUMBERED_IN_DOUBT, /* it is written as they are, but nothing more speaks for it */
    NUMBERED_UNLIKE,   /* whoever wrote the other rows would not have written it so */
} numbered_line;

typedef struct {
    char separator;  /* ' ' for any run of blanks */
    slong first_row; /* among the sample's lines; those before it are titles and the header */
    slong header;    /* or -1 */
    slong margin;    /* empty columns on the left */
    slong width;     /* of the rest of a row */
} table_layout;

/* `cells` is scratch, here and below. */
table_layout table_layout_of(const table_sample *sample, cell_list *cells,
                             const table_request *request, const read_options *options);

/* Whether the cells from `first` on are start, start + 1, ... */
bool cells_are_numbered(const cell_list *cells, slong first, slong start);

/* text_survey.c: for a layout with rows. Returns what the first of them may be. */
numbered_line survey_text(table_survey *survey, const table_sample *sample,
                          const table_layout *layout, cell_list *cells, yes_or_no header);

/* Splits a row. Tabs that only align the columns count as blanks. */
void split_row(cell_list *cells, const table_layout *layout, const char *line);

#endif
