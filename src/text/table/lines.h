/* The lines of a table, a row on each, however the lists of a program's print were broken: nested
 * lists on one line or on many, MATLAB's [1 2; 3 4], wrapped arrays, R's labels. */
#ifndef TEXT_TABLE_LINES_H
#define TEXT_TABLE_LINES_H

#include "text/source.h"

/* What ends a row, besides a line end outside all brackets. */
typedef enum {
    LIST_NONE,    /* not inside a list */
    LIST_NESTED,  /* the end of an inner list */
    LIST_MATRIX,  /* a semicolon, or any line end */
    LIST_WRAPPED, /* nothing */
} list_style;

/* Start with the input, the bounds and zeros, and release `row`. */
typedef struct {
    text_source *input;
    const limits *bounds;
    bool is_array;       /* the rows were printed from an array, which has no index or header */
    bool is_broken_list; /* they are the lines of one flat list */
    bool is_deep;        /* or lists of lists */
    bool row_a_line;     /* some line has been a list by itself */
    bool shares_lines;   /* in a matrix, some row has followed a semicolon on its line */
    bool ends_at_lines;  /* and some row has had only a line end after it */
    list_style style;
    slong depth;
    text row;
} line_reader;

typedef struct {
    char *content; /* NULL at the end */
    size_t length;
    slong number; /* in the file, where it begins */
} table_line;

/* The caller may change the line, which lasts until the next call. */
kn_status lines_next(table_line *line, line_reader *lines, kn_error *error);

#endif
