#include "text/table/table.h"

#include "number/memory.h"
#include "number/parse.h"
#include "text/table/npy.h"
#include "text/table/text_table.h"

struct table_reader {
    text_source *input;
    const limits *bounds;
    table_request request;
    bool is_binary;
    text_table written;
    npy_table array;
    table_survey survey;
    column_choice choice;
    const char **cells; /* those chosen, of the table's last row */
    binary_cell *numbers;
    table_row row; /* the same; or of a list, one parameter's part */
    slong rows;
};

static kn_status begin(table_reader *reader, const read_options *options, kn_error *error) {
    table_survey *survey = &reader->survey;
    TRY(source_is_binary(&reader->is_binary, reader->input, NPY_SIGNATURE, error));
    TRY(reader->is_binary
            ? npy_begin(&reader->array, survey, error)
            : text_table_begin(&reader->written, survey, &reader->request, options, error));
    if (survey->rows > 0) {
        TRY_AT(choose_columns(&reader->choice, options, error), error, "%s: line %ld",
               table_name(reader), survey->line);
    }
    if (reader->is_binary) {
        reader->numbers = allocate(reader->choice.count, sizeof(binary_cell));
    } else {
        reader->cells = allocate(reader->choice.count, sizeof(char *));
    }
    return KN_OK;
}

kn_status table_open_source(table_reader **reader, text_source *input, table_request request,
                            const read_options *options, kn_error *error) {
    read_options chosen = options != NULL ? *options : (read_options){0};
    table_reader *made = allocate(1, sizeof *made);
    *made = (table_reader){.input = input,
                           .bounds = chosen.bounds,
                           .request = request,
                           .written.sample.lines = {.input = input, .bounds = chosen.bounds},
                           .array = {.input = input, .bounds = chosen.bounds},
                           .choice = {.survey = &made->survey, .request = &made->request}};
    kn_status status = begin(made, &chosen, error);
    if (status != KN_OK) {
        table_close(made);
        made = NULL;
    }
    *reader = made;
    return status;
}

kn_status table_open(table_reader **reader, const char *path, table_request request,
                     const read_options *options, kn_error *error) {
    *reader = NULL;
    text_source *input = NULL;
    TRY(source_open(&input, path, options != NULL ? options->bounds : NULL, error));
    return table_open_source(reader, input, request, options, error);
}

kn_status table_next(table_row *row, table_reader *reader, kn_error *error) {
    const column_choice *choice = &reader->choice;
    slong count = choice->is_list ? reader->request.parameters : choice->count;
    slong first = choice->is_list ? reader->rows * count % choice->count : 0;
    slong line = reader->row.line;
    *row = (table_row){0};
    if (first == 0) {
        TRY(reader->is_binary
                ? npy_next(reader->numbers, &line, &reader->array, choice, error)
                : text_table_next(reader->cells, &line, &reader->written, choice, error));
    }
    if (line > 0) {
        *row = reader->row = (table_row){
            .count = count,
            .cells = reader->is_binary ? NULL : reader->cells + first,
            .numbers = reader->is_binary ? reader->numbers + first : NULL,
            .columns = choice->picks + first,
            .line = line,
            .is_dense = choice->is_dense,
            .may_be_header = reader->rows++ == 0 && reader->written.numbered >= NUMBERED_IN_DOUBT};
    }
    return KN_OK;
}

static kn_status binary_number(fmpq_t value, binary_cell cell, number_format inputs,
                               kn_error *error) {
    if (!isfinite(cell.rounded)) {
        return FAIL(error, KN_INVALID, "the number is %s, and a finite one is needed",
                    isnan(cell.rounded) ? "missing or NaN" : "infinite");
    }
    rational_from_double(value, cell.rounded);
    fmpq_add_si(value, value, (slong)cell.rest);
    return round_rational(value, inputs) ? KN_OK
                                         : FAIL(error, KN_INVALID, "%g overflows %s", cell.rounded,
                                                number_format_names[inputs]);
}

kn_status table_number(fmpq_t value, const table_reader *reader, slong c, number_format inputs,
                       kn_error *error) {
    if (reader->is_binary) {
        return binary_number(value, reader->row.numbers[c], inputs, error);
    }
    const char *cell = reader->row.cells[c];
    kn_status status = parse_input(value, cell, strlen(cell), inputs, reader->bounds, error);
    if (status == KN_INVALID && reader->rows == 1 && !cell_is_number(cell)) {
        if (reader->survey.kinds[reader->row.columns[c]] != COLUMN_NUMBERS &&
            reader->survey.width > 1) {
            error_append(error, "; --columns picks other columns");
        } else if (reader->survey.names == NULL) {
            error_append(error, "; if this line is a header, give --header yes");
        }
    }
    return status;
}

kn_status table_refuse_header(kn_error *error) {
    return FAIL(error, KN_INVALID,
                "this may be a row, or pandas' names for the columns, which count from 0; give "
                "--header yes to leave it out, or --header no to read it");
}

void table_notes(text *notes, const table_reader *reader) {
    if (notes != NULL) {
        text_table_note_titles(notes, &reader->written, &reader->survey);
        describe_choice(notes, &reader->choice, table_name(reader));
        text_table_note_rows(notes, &reader->written);
    }
}

const char *table_name(const table_reader *reader) {
    return source_name(reader->input);
}

void table_close(table_reader *reader) {
    if (reader == NULL) {
        return;
    }
    text_table_clear(&reader->written);
    npy_clear(&reader->array);
    survey_clear(&reader->survey);
    flint_free(reader->choice.picks);
    flint_free(reader->cells);
    flint_free(reader->numbers);
    source_close(reader->input);
    flint_free(reader);
}
