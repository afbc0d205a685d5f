/* A row of a checked table, as reports show it. */
#ifndef CHECK_ROW_TEXT_H
#define CHECK_ROW_TEXT_H

#include "check/check.h"

/* How a command would name the spline again. Without a path no such command is shown. */
typedef struct {
    const char *path;
    const char *id; /* or NULL */
    bool homogeneous;
} spline_origin;

typedef enum {
    ROW_AT,
    ROW_AT_HEX,
    ROW_WHICH,
    ROW_GOT,
    ROW_EXPECTED,
    ROW_REPLAY,
    ROW_PARTS
} row_part;

typedef struct {
    text part[ROW_PARTS];
} row_text;

row_text row_text_of(const check_result *result, const finding *row, const spline_origin *origin);
void row_text_free(row_text *shown);

/* A basis function's index along one axis. */
slong index_along(const check_result *result, slong point, int along);

/* A word that a shell takes literally. */
void print_shell_word(text *out, const char *word);

#endif
