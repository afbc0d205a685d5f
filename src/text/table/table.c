#include "text/table/table.h"

#include "text/table/layout.h"
#include "number/memory.h"

/* The layout is judged from this many lines, or fewer if they are long. */
enum { SAMPLE_LINES = 200, SAMPLE_BYTES = 1 << 20 };

struct table_reader {
    text_source *input;
    const limits *bounds;
    table_layout layout;
    bool mark_was_given;
    table_line sample[SAMPLE_LINES];
    slong sample_count;
    slong sample_next;
    cell_list cells;
    const char **picked; /* the row, if the layout has picks */
    slong comments;
    slong empty_rows;
    slong repeated_headers;
};

/* Counts the line if it is no row. */
static bool pass_over(table_reader *reader, const char *line) {
    bool comment = line_is_comment(line);
    bool empty = !comment && line_is_empty(line);
    reader->comments += comment;
    reader->empty_rows += empty;
    return comment || empty;
}

/* A line's cells take several times its memory, so their count is bounded first. */
static kn_status check_width(const table_reader *reader, const char *line, size_t length,
                             kn_error *error) {
    slong most = limit_of(reader->bounds, LIMIT_COUNT);
    slong separators = 0;
    for (size_t i = 0; (slong)length > most && i < length; i++) {
        separators += strchr(",;|: \t", line[i]) != NULL;
    }
    if (limit_check(reader->bounds, LIMIT_COUNT, separators, "the count of cells", error) ==
        KN_OK) {
        return KN_OK;
    }
    return FAIL_AT(error, KN_LIMIT, "%s: line %ld", table_name(reader),
                   source_line_number(reader->input));
}

static kn_status read_sample(table_reader *reader, kn_error *error) {
    for (size_t bytes = 0; reader->sample_count < SAMPLE_LINES && bytes < SAMPLE_BYTES;) {
        char *line = NULL;
        size_t length = 0;
        kn_status status = source_line(&line, &length, reader->input, error);
        if (status == KN_OK) {
            status = check_width(reader, line, length, error);
        }
        if (status != KN_OK || line == NULL) {
            return status;
        }
        if (!pass_over(reader, line)) {
            reader->sample[reader->sample_count++] =
                (table_line){string_copy(line), source_line_number(reader->input)};
            bytes += length;
        }
    }
    return KN_OK;
}

kn_status table_open_source(table_reader **reader, text_source *input, slong columns,
                            const read_options *options, kn_error *error) {
    read_options chosen = options != NULL ? *options : (read_options){0};
    table_reader *made = allocate(1, sizeof *made);
    made->input = input;
    made->bounds = chosen.bounds;
    made->mark_was_given = chosen.decimal_mark != 0;
    kn_status status = read_sample(made, error);
    if (status == KN_OK) {
        made->layout =
            table_layout_of(made->sample, made->sample_count, columns, chosen.decimal_mark);
        made->sample_next = made->layout.first_row;
        made->picked =
            allocate(made->layout.picks != NULL ? made->layout.columns : 0, sizeof(char *));
    }
    if (status == KN_OK && made->sample_count > 1 && made->sample_next == made->sample_count) {
        const table_line *last = made->sample + made->sample_count - 1;
        status = FAIL(error, KN_INVALID, "%s: no row of numbers up to line %ld, which is '%s'",
                      table_name(made), last->number,
                      excerpt_of(last->content, strlen(last->content)).text);
    }
    if (status != KN_OK) {
        table_close(made);
        made = NULL;
    }
    *reader = made;
    return status;
}

kn_status table_open(table_reader **reader, const char *path, slong columns,
                     const read_options *options, kn_error *error) {
    *reader = NULL;
    text_source *input = NULL;
    kn_status status = source_open(&input, path, options != NULL ? options->bounds : NULL, error);
    return status == KN_OK ? table_open_source(reader, input, columns, options, error) : status;
}

/* The fast path, for a row of plain decimals that needs no respelling but for E and a decimal
 * comma. It splits the line in place, or else leaves its meaning as it was and returns false. */
static bool split_plain(table_reader *reader, char *line) {
    const table_layout *layout = &reader->layout;
    cell_list *cells = &reader->cells;
    slong count = layout->width + layout->has_index;
    bool commas = layout->decimal_mark == ',';
    if ((commas && layout->separator == ',') || layout->margin > 0 || cells->capacity < count ||
        (layout->decimal_mark == 0 && strchr(line, '.') != NULL)) {
        return false;
    }
    char *at = line;
    for (slong i = 0; i < count; i++) {
        while (*at == ' ') {
            at++;
        }
        cells->at[i] = at;
        at += *at == '-';
        size_t digits = strspn(at, commas ? "0123456789," : "0123456789.");
        at += digits;
        if (digits == 0) {
            return false;
        }
        if ((*at == 'e' || *at == 'E') && (at[1] == '-' || at[1] == '+')) {
            *at = 'e';
            for (at += 2; *at >= '0' && *at <= '9';) {
                at++;
            }
        }
        if (*at++ != (i + 1 < count ? layout->separator : '\0')) {
            return false;
        }
    }
    for (char *mark = commas ? strchr(line, ',') : NULL; mark != NULL; mark = strchr(mark, ',')) {
        *mark = '.';
    }
    for (slong i = 1; i < count; i++) {
        char *end = line + (cells->at[i] - line) - 1;
        while (end[-1] == ' ' || (*end == ' ' && layout->separator != ' ')) {
            end--;
        }
        *end = '\0';
    }
    return true;
}

static kn_status refuse_width(const table_reader *reader, const char *line, slong found,
                              kn_error *error) {
    const table_layout *layout = &reader->layout;
    error_set(error, "expected %ld column%s, but found %ld%s in '%s'", layout->width,
              layout->width == 1 ? "" : "s", found, layout->has_index ? " after the index" : "",
              excerpt_of(line, strlen(line)).text);
    if (layout->may_have_index) {
        error_append(error, "; if the first column numbers the rows, head it \"index\"");
    }
    if (found > layout->columns && layout->separator == ',' && strchr(line, '.') == NULL) {
        error_append(error, layout->columns == 1
                                ? "; if the comma is a decimal mark, give --decimal comma"
                                : "; decimal commas need another separator, such as ';'");
    }
    return KN_INVALID;
}

static kn_status settle_decimal_mark(table_reader *reader, char *cell, kn_error *error) {
    table_layout *layout = &reader->layout;
    const char *first = strpbrk(cell, ".,");
    if (first == NULL || !cell_is_number(cell)) {
        return KN_OK;
    }
    excerpt shown = excerpt_of(cell, strlen(cell));
    char evident = cell_decimal_mark(cell);
    if (layout->decimal_mark == 0) {
        /* Semicolons are what spreadsheets use where the comma is the decimal mark. */
        bool usual = *first == '.' || layout->separator == ';';
        layout->decimal_mark = (char)(evident != 0 ? evident : usual ? *first : 0);
    }
    if (evident == 0 && *first != layout->decimal_mark && !reader->mark_was_given) {
        return FAIL(error, KN_INVALID,
                    "'%s' is ambiguous: its '%c' may be a decimal mark or group thousands; give "
                    "--decimal point or --decimal comma",
                    shown.text, *first);
    }
    if (!cell_use_point(cell, layout->decimal_mark)) {
        return FAIL(error, KN_INVALID, "'%s' is not a number with a decimal %s, %s", shown.text,
                    layout->decimal_mark == '.' ? "point" : "comma",
                    reader->mark_was_given ? "which --decimal asks for" : "which other cells have");
    }
    return KN_OK;
}

static kn_status split_any(table_reader *reader, const char *line, kn_error *error) {
    const table_layout *layout = &reader->layout;
    cell_list *cells = &reader->cells;
    slong first = layout->margin + layout->has_index;
    slong count = first + layout->width;
    cells_split(cells, line, layout->separator);
    if (layout->separator == '\t' && (cells->count < count || cells_filled(cells) > count)) {
        cells_split(cells, line, ' '); /* tabs that only align the columns */
    }
    if (cells->unclosed_quote) {
        return FAIL(error, KN_INVALID, "a quote is not closed");
    }
    slong margin = 0;
    while (margin < FLINT_MIN(layout->margin, cells->count) && *cells->at[margin] == '\0') {
        margin++;
    }
    if (margin < layout->margin) {
        return FAIL(error, KN_INVALID, "column %ld is empty in the rows above, but not here",
                    margin + 1);
    }
    if (cells->count < count || cells_filled(cells) > count) {
        slong found = cells->count < count ? cells->count : cells_filled(cells);
        return refuse_width(reader, line, found - first, error);
    }
    kn_status status = KN_OK;
    for (slong c = 0; status == KN_OK && c < layout->columns; c++) {
        slong i = first + (layout->picks != NULL ? layout->picks[c] : c);
        char *cell = cells->storage.data + (cells->at[i] - cells->storage.data);
        status = settle_decimal_mark(reader, cell, error);
        cells->at[i] = *cell == '\0' ? "nan" : cell;
    }
    return status;
}

/* Tables that were joined end to end repeat their header. */
static bool pass_over_header(table_reader *reader, const char *line) {
    slong header = reader->layout.header;
    bool repeats = header >= 0 && strcmp(line, reader->sample[header].content) == 0;
    reader->repeated_headers += repeats;
    return repeats;
}

kn_status table_next(table_row *row, table_reader *reader, kn_error *error) {
    const table_layout *layout = &reader->layout;
    *row = (table_row){0};
    for (;;) {
        char *line = NULL;
        size_t length = 0;
        if (reader->sample_next < reader->sample_count) {
            row->line = reader->sample[reader->sample_next].number;
            line = reader->sample[reader->sample_next++].content;
        } else {
            kn_status status = source_line(&line, &length, reader->input, error);
            row->line = source_line_number(reader->input);
            if (status != KN_OK || line == NULL) {
                return status;
            }
        }
        if (split_plain(reader, line)) {
            break;
        }
        if (pass_over(reader, line) || pass_over_header(reader, line)) {
            continue;
        }
        kn_status status = check_width(reader, line, length, error);
        if (status != KN_OK) {
            return status;
        }
        status = split_any(reader, line, error);
        if (status != KN_OK) {
            return FAIL_AT(error, status, "%s: line %ld", table_name(reader), row->line);
        }
        break;
    }
    row->cells = reader->cells.at + layout->margin + layout->has_index;
    row->count = layout->columns;
    if (layout->picks != NULL) {
        for (slong c = 0; c < layout->columns; c++) {
            reader->picked[c] = row->cells[layout->picks[c]];
        }
        row->cells = reader->picked;
    }
    return KN_OK;
}

static void note_count(text *notes, const table_reader *reader, slong count, const char *what) {
    if (count > 0) {
        text_printf(notes, "%s: passed over %ld %s%s\n", table_name(reader), count, what,
                    count == 1 ? "" : "s");
    }
}

void table_notes(text *notes, const table_reader *reader) {
    const table_layout *layout = &reader->layout;
    for (slong i = 0; notes != NULL && i < layout->first_row; i++) {
        const table_line *line = reader->sample + i;
        text_printf(notes, "%s: line %ld is taken as a %s: '%s'\n", table_name(reader),
                    line->number, i == layout->header ? "header" : "title",
                    excerpt_of(line->content, strlen(line->content)).text);
    }
    if (notes == NULL) {
        return;
    }
    if (layout->has_index) {
        text_printf(notes, "%s: the first column is taken as an index\n", table_name(reader));
    }
    if (layout->picks != NULL) {
        text_printf(notes, "%s: going by the header%s, the columns read are", table_name(reader),
                    layout->width > layout->columns ? " and leaving out text" : "");
        for (slong c = 0; c < layout->columns; c++) {
            text_printf(notes, "%s %ld", c > 0 ? "," : "",
                        layout->margin + layout->has_index + layout->picks[c] + 1);
        }
        text_add(notes, "\n");
    }
    if (layout->decimal_mark == ',' && !reader->mark_was_given) {
        text_printf(notes, "%s: the comma is taken as the decimal mark\n", table_name(reader));
    }
    note_count(notes, reader, reader->comments, "comment line");
    note_count(notes, reader, reader->empty_rows, "empty row");
    note_count(notes, reader, reader->repeated_headers, "repeated header");
}

const char *table_name(const table_reader *reader) {
    return source_name(reader->input);
}

void table_close(table_reader *reader) {
    if (reader == NULL) {
        return;
    }
    for (slong i = 0; i < reader->sample_count; i++) {
        flint_free(reader->sample[i].content);
    }
    cells_free(&reader->cells);
    flint_free(reader->layout.picks);
    flint_free(reader->picked);
    source_close(reader->input);
    flint_free(reader);
}
