/* One line of a table: its cells, and their spellings. */
#ifndef TEXT_TABLE_CELLS_H
#define TEXT_TABLE_CELLS_H

#include "number/text.h"

/* `cell_list cells = {0};` is empty. */
typedef struct {
    const char **at;
    slong count, capacity;
    bool first_is_quoted;
    bool others_are_quoted;
    bool unclosed_quote;
    text storage;
} cell_list;

/* Splits at the separator, where ' ' stands for any run of blanks. Cells come out trimmed, unquoted
 * and in the spelling of table.h, but for their decimal mark and for empty ones. */
void cells_split(cell_list *cells, const char *line, char separator);

/* The count without the empty cells at the end. */
slong cells_filled(const cell_list *cells);

void cells_free(cell_list *cells);

bool line_is_comment(const char *line);

/* Nothing but blanks, separators, brackets and empty quotes; or a rule such as |---|---|. */
bool line_is_empty(const char *line);

/* For a cell from cells_split; either decimal mark will do, and "nan" and "inf" count. */
bool cell_is_number(const char *cell);

/* A number, or what may be one with a slip in it, such as 0.5x or O.5. */
bool cell_resembles_number(const char *cell);

/* The decimal mark that a number must have, or 0 if it has none or could have either (1,234). */
char cell_decimal_mark(const char *cell);

/* Removes marks that group thousands and leaves a decimal point. False if the number is malformed
 * under this decimal mark. */
bool cell_use_point(char *cell, char mark);

#endif
