/* Tables of numbers as people and programs save them, in text or as NumPy's .npy, read row by row
 * in constant memory. Every failure's message begins with the file's name. docs/tables.md gives the
 * rules. */
#ifndef TEXT_TABLE_TABLE_H
#define TEXT_TABLE_TABLE_H

#include "number/round.h"
#include "text/read_options.h"
#include "text/source.h"

enum { MOST_PARAMETERS = 3, ANY_VALUES = -1 };

/* What the caller needs in a row, which is also evidence of how the table is meant. */
typedef struct {
    slong values; /* after the parameters; ANY_VALUES for one or more; 0 to leave out any more */
    slong dense_values; /* a count that will do too, where `values` begin with indices; or 0 */
    double domain[MOST_PARAMETERS][2];
    int parameters; /* they come first; with none, every column but an index is read */
    bool has_domain;
    bool distinct; /* no parameter can come twice */
    bool
        judges_rows; /* the caller can tell a right row, so one that may be a header is passed on */
} table_request;

/* Exactly rounded + rest; the rest is 0 but for an integer of more than 53 bits. */
typedef struct {
    double rounded, rest;
} binary_cell;

/* Each cell is terminated and unquoted, with a decimal point and an `e` exponent, or is "nan" (as
 * are NA and an empty cell), "inf" or "-inf". Fractions and hex floats pass through, and so does a
 * cell that is no number, which the caller must report. U:V makes two cells. */
typedef struct {
    slong count;                /* 0 at the end of the table */
    const char *const *cells;   /* valid until the next call; NULL in a binary table */
    const binary_cell *numbers; /* in their place */
    const slong *columns;       /* where each is in the table, from 0 */
    slong line;                 /* in a binary table, the row */
    bool is_dense;              /* it has the request's dense_values */
    bool may_be_header;         /* if it is no right row, refuse it with table_refuse_header */
} table_row;

typedef struct table_reader table_reader;

/* On failure *reader is NULL. */
kn_status table_open(table_reader **reader, const char *path, table_request request,
                     const read_options *options, kn_error *error);

/* The same, from a source that the reader then owns, even on failure. */
kn_status table_open_source(table_reader **reader, text_source *input, table_request request,
                            const read_options *options, kn_error *error);

/* A table without rows is no error here. */
kn_status table_next(table_row *row, table_reader *reader, kn_error *error);

/* Cell c of the row last read, as parse_input reads it. The caller adds the place. */
kn_status table_number(fmpq_t value, const table_reader *reader, slong c, number_format inputs,
                       kn_error *error);

/* The caller adds the place. */
kn_status table_refuse_header(kn_error *error);

/* Adds lines that say how the columns were read, and what has been passed over so far. */
void table_notes(text *notes, const table_reader *reader);

const char *table_name(const table_reader *reader);

/* Accepts NULL. */
void table_close(table_reader *reader);

#define NPY_SIGNATURE "\x93NUMPY"

#endif
