/* One line of a table: what kind it is, and its cells. */
#ifndef TEXT_TABLE_CELLS_H
#define TEXT_TABLE_CELLS_H

#include "text/table/spelling.h"

/* `cell_list cells = {0};` is empty. */
typedef struct {
    const char **at;
    slong count, capacity;
    bool first_is_quoted;
    bool others_are_quoted;
    bool unclosed_quote;
    bool takes_triples; /* set by the caller: U:V:W is three cells, and not a time of day */
    bool joins_tabs;    /* so is this: a run of tabs is one separator */
    bool keeps_commas;  /* and this: among blanks, a comma separates only if a blank follows */
    slong colons;       /* that were taken as separators */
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

/* What a program prints around its rows: their size, their types, its prompt. */
bool line_is_remark(const char *line);

/* Of a name such as array or c that makes a list of the brackets after it; else 0. */
size_t list_maker_length(const char *at);

static inline bool is_opener(char c) {
    return c == '[' || c == '(' || c == '{';
}

static inline bool is_closer(char c) {
    return c == ']' || c == ')' || c == '}';
}

/* Whether the line is a list, or has one after its first numbers, as print(t, point) gives. */
bool line_holds_list(const char *line);

#endif
