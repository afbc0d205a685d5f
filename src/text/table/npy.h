/* NumPy's .npy, versions 1 to 3: a vector, a matrix, or records with named fields. */
#ifndef TEXT_TABLE_NPY_H
#define TEXT_TABLE_NPY_H

#include "text/table/columns.h"

typedef struct {
    char kind; /* NumPy's letter */
    bool big_endian;
    slong size, offset; /* in bytes */
    char *name;         /* of a field */
} npy_type;

/* Start with the input, the bounds and zeros. */
typedef struct {
    text_source *input;
    const limits *bounds;
    npy_type *types; /* one for each field; without fields, one for all */
    slong type_count, type_capacity;
    bool has_fields;
    bool by_columns; /* Fortran's order */
    slong rows, width, row_size;
    slong start; /* of the data in the file */
    unsigned char *block;
    slong block_first, block_rows;
    slong next; /* row */
} npy_table;

/* These two are as in text_table.h. */
kn_status npy_begin(npy_table *table, table_survey *survey, kn_error *error);
kn_status npy_next(binary_cell *cells, slong *line, npy_table *table, const column_choice *choice,
                   kn_error *error);

void npy_clear(npy_table *table);

#endif
