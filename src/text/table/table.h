/* Tables of numbers as people and programs save them, read row by row in constant memory. Every
 * failure's message begins with the file's name. docs/formats.md gives the rules. */
#ifndef TEXT_TABLE_TABLE_H
#define TEXT_TABLE_TABLE_H

#include "text/read_options.h"
#include "text/source.h"

typedef struct table_reader table_reader;

/* Each cell is terminated and unquoted, with a decimal point and an `e` exponent, or is "nan" (as
 * are NA and an empty cell), "inf" or "-inf". Fractions and hex floats pass through, and so does a
 * cell that is no number, which the caller must report. U:V makes two cells. */
typedef struct {
    const char *const *cells; /* NULL at the end of the table; valid until the next call */
    slong count;
    slong line;
} table_row;

/* With 0 columns, every row must have as many as the first. On failure *reader is NULL. */
kn_status table_open(table_reader **reader, const char *path, slong columns,
                     const read_options *options, kn_error *error);

/* The same, from a source that the reader then owns, even on failure. */
kn_status table_open_source(table_reader **reader, text_source *input, slong columns,
                            const read_options *options, kn_error *error);

/* A table without rows is no error here. */
kn_status table_next(table_row *row, table_reader *reader, kn_error *error);

/* Adds a line for each kind of thing passed over so far: titles, a header, an index column... */
void table_notes(text *notes, const table_reader *reader);

const char *table_name(const table_reader *reader);

/* Accepts NULL. */
void table_close(table_reader *reader);

#endif
