#include "operation/fit_table.h"

static kn_status read_row(fit_table *samples, const table_reader *table, const table_row *row,
                          fmpq_t x, kn_error *error) {
    if (row->count < 2) {
        return FAIL(error, KN_INVALID, "line %ld: a row needs a site and at least one value",
                    row->line);
    }
    samples->dimension = row->count - 1;
    for (slong c = 0; c < row->count; c++) {
        TRY_AT(table_number(x, table, c, FORMAT_WRITTEN, error), error, "line %ld, column %ld",
               row->line, row->columns[c] + 1);
        TRY_AT(number_list_add(c == 0 ? samples->sites : samples->values, x, 1, samples->budget,
                               error),
               error, "line %ld", row->line);
    }
    return KN_OK;
}

static kn_status read_rows(fit_table *samples, table_reader *table, fmpq_t x, kn_error *error) {
    table_row row;
    TRY(table_next(&row, table, error));
    if (row.count == 0) {
        return FAIL(error, KN_INVALID, "%s: there are no rows of sites and values",
                    table_name(table));
    }
    while (row.count > 0) {
        TRY_AT(read_row(samples, table, &row, x, error), error, "%s", table_name(table));
        TRY(table_next(&row, table, error));
    }
    return KN_OK;
}

kn_status fit_table_read(fit_table *samples, text *notes, text_source *source,
                         const read_options *options, kn_error *error) {
    table_request request = {
        .parameters = 1, .values = ANY_VALUES, .distinct = !samples->sites_may_repeat};
    table_reader *table = NULL;
    TRY(table_open_source(&table, source, request, options, error));
    fmpq_t x;
    fmpq_init(x);
    kn_status status = read_rows(samples, table, x, error);
    fmpq_clear(x);
    table_notes(notes, table);
    table_close(table);
    return status;
}
