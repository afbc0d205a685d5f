#include "text/table/text_table.h"

#include "number/memory.h"

static const char *name_of(const text_table *table) {
    return source_name(table->sample.lines.input);
}

static char find_decimal_mark(text_table *table, const table_survey *survey) {
    for (slong i = 0; i < survey->rows; i++) {
        split_row(&table->cells, &table->layout,
                  table->sample.at[table->layout.first_row + i].line.content);
        bool skips_first = survey->sign >= SIGN_INDEX_NAME && survey->width > 1;
        for (slong c = table->layout.margin + skips_first; c < table->cells.count; c++) {
            const char *cell = table->cells.at[c];
            if (cell_is_number(cell) && cell_decimal_mark(cell) != 0) {
                return cell_decimal_mark(cell);
            }
        }
    }
    return 0;
}

static void lay_out(text_table *table, table_survey *survey, const table_request *request,
                    const read_options *options) {
    table->layout = table_layout_of(&table->sample, &table->cells, request, options);
    table->next = table->layout.first_row;
    survey_clear(survey);
    if (table->layout.width > 0) {
        table->numbered =
            survey_text(survey, &table->sample, &table->layout, &table->cells, options->header);
    }
}

/* Whether the first row lies outside the domain, while the others lie in it. */
static bool first_row_stands_out(const table_survey *survey, const table_request *request) {
    table_request bounded = *request;
    bounded.distinct = false;
    bool first = true;
    bool others = true;
    for (int a = 0; a < FLINT_MIN(request->parameters, survey->width); a++) {
        const double *column = survey->numbers + a;
        first = first && run_is_possible((number_run){column, 1, 1}, &bounded, a);
        others = others && run_is_possible((number_run){column + survey->width, survey->rows - 1,
                                                        survey->width},
                                           &bounded, a);
    }
    return !first && others;
}

/* The count of cells in a row such as 0,5, 1,5 or 0,5 [1,5] if its commas between digits are
 * decimal marks; 0 if they cannot be. */
static slong count_with_decimal_commas(cell_list *cells, const char *line) {
    if (strpbrk(line, ".\"") != NULL) {
        return 0;
    }
    cells->keeps_commas = true;
    cells_split(cells, line, ' ');
    cells->keeps_commas = false;
    for (slong c = 0; c < cells->count; c++) {
        const char *comma = strchr(cells->at[c], ',');
        if (comma != NULL && (!cell_is_number(cells->at[c]) || strchr(comma + 1, ',') != NULL)) {
            return 0;
        }
    }
    return cells_filled(cells);
}

/* Whether the rows were split at commas that would do as decimal marks in every one of them. */
static bool commas_read_two_ways(text_table *table, const table_survey *survey) {
    const sample_line *rows = table->sample.at + table->layout.first_row;
    slong count = count_with_decimal_commas(&table->cells, rows->line.content);
    bool differs = false;
    for (slong i = 0; i < survey->rows; i++) {
        if (count < 2 || count_with_decimal_commas(&table->cells, rows[i].line.content) != count) {
            return false;
        }
        split_row(&table->cells, &table->layout, rows[i].line.content);
        differs = differs || cells_filled(&table->cells) > count;
    }
    return differs;
}

static kn_status judge_commas(text_table *table, const table_survey *survey,
                              const table_request *request, char mark, kn_error *error) {
    const line_reader *lines = &table->sample.lines;
    if (survey->rows == 0 || mark == '.') {
        return KN_OK;
    }
    if (lines->shares_lines && lines->ends_at_lines &&
        (mark == ',' || (survey->by_commas && survey->width <= 2))) {
        return FAIL(error, KN_INVALID,
                    "its semicolons may end rows or separate numbers with decimal commas; give "
                    "--decimal point "
                    "for the first, or take away the outer brackets");
    }
    bool is_settled = mark != 0 || (survey->names != NULL && *survey->names[0] != '\0') ||
                      (request->values > 0 &&
                       survey->width == request->parameters + request->values && survey->width > 2);
    if (!is_settled && strchr(", ", table->layout.separator) != NULL &&
        commas_read_two_ways(table, survey)) {
        return FAIL(
            error, KN_INVALID,
            "the commas between digits in '%s' may be decimal marks or separate columns; give "
            "--decimal comma or --decimal point",
            survey->shown.text);
    }
    return KN_OK;
}

kn_status text_table_begin(text_table *table, table_survey *survey, const table_request *request,
                           const read_options *options, kn_error *error) {
    const table_sample *sample = &table->sample;
    table->cells.takes_triples = request->parameters == 3;
    table->cells.keeps_commas = options->decimal_mark == ',';
    TRY(sample_read(&table->sample, error));
    lay_out(table, survey, request, options);
    if (survey->rows == 0 && sample->count > 1) {
        const table_line *last = &sample->at[FLINT_MIN(sample->count, SAMPLE_LINES) - 1].line;
        return FAIL(error, KN_INVALID, "%s: no row of numbers up to line %ld, which is '%s'",
                    name_of(table), last->number, excerpt_of(last->content, last->length).text);
    }
    TRY_AT(judge_commas(table, survey, request, options->decimal_mark, error), error,
           "%s: line %ld", name_of(table), survey->line);
    if (table->numbered == NUMBERED_UNLIKE && first_row_stands_out(survey, request)) {
        read_options headed = *options;
        headed.header = SAID_YES;
        lay_out(table, survey, request, &headed);
    }
    if (table->numbered == NUMBERED_UNLIKE ||
        (table->numbered == NUMBERED_IN_DOUBT && !request->judges_rows)) {
        (void)table_refuse_header(error);
        return FAIL_AT(error, KN_INVALID, "%s: line %ld", name_of(table), survey->line);
    }
    table->mark_was_given = options->decimal_mark != 0;
    table->decimal_mark =
        (char)(table->mark_was_given ? options->decimal_mark : find_decimal_mark(table, survey));
    return KN_OK;
}

/* The fast path, for a row of plain decimals that needs no respelling but for E and a decimal
 * comma. It splits the line in place, or else leaves its meaning as it was and returns false. */
static bool split_plain(text_table *table, char *line) {
    const table_layout *layout = &table->layout;
    cell_list *cells = &table->cells;
    slong count = layout->width;
    bool commas = table->decimal_mark == ',';
    if ((commas && layout->separator == ',') || layout->margin > 0 || table->sample.exponent != 0 ||
        cells->capacity < count || (table->decimal_mark == 0 && strchr(line, '.') != NULL)) {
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
        if (digits == 0 || at[-1] == ',' || (digits > 1 && at[-1] == '.' && at[-2] == '.')) {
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

static kn_status settle_decimal_mark(text_table *table, char *cell, kn_error *error) {
    const char *first = strpbrk(cell, ".,");
    bool is_settled = table->decimal_mark == '.' && strchr(cell, ',') == NULL;
    if (first == NULL || is_settled || !cell_is_number(cell)) {
        return KN_OK;
    }
    excerpt shown = excerpt_of(cell, strlen(cell));
    char evident = cell_decimal_mark(cell);
    if (table->decimal_mark == 0) {
        /* Semicolons are what spreadsheets use where the comma is the decimal mark. */
        bool usual = *first == '.' || table->layout.separator == ';';
        table->decimal_mark = (char)(evident != 0 ? evident : usual ? *first : 0);
    }
    if (evident == 0 && *first != table->decimal_mark && !table->mark_was_given) {
        return FAIL(error, KN_INVALID,
                    "'%s' is ambiguous: its '%c' may be a decimal mark or group thousands; give "
                    "--decimal point or --decimal comma",
                    shown.text, *first);
    }
    if (!cell_use_point(cell, table->decimal_mark)) {
        return FAIL(error, KN_INVALID, "'%s' is not a number with a decimal %s, %s", shown.text,
                    table->decimal_mark == '.' ? "point" : "comma",
                    table->mark_was_given ? "which --decimal asks for" : "which other cells have");
    }
    return KN_OK;
}

/* A long array is printed with its middle left out. */
static bool is_abridged(const text_table *table) {
    static const char *const dots[] = {"..", "...", "\u2026", "\u22ee", "\u22ef", "\u22f1"};
    bool is_print = table->layout.separator == ' ' || table->sample.lines.is_array;
    for (slong c = 0; is_print && c < table->cells.count; c++) {
        const char *cell = table->cells.at[c];
        if ((*cell == '.' || *cell == *dots[2]) && is_one_of(cell, dots, LENGTH_OF(dots))) {
            return true;
        }
    }
    return false;
}

static kn_status split_any(text_table *table, const char *line, const column_choice *choice,
                           kn_error *error) {
    const table_layout *layout = &table->layout;
    cell_list *cells = &table->cells;
    slong count = layout->margin + layout->width;
    split_row(cells, layout, line);
    if (cells->unclosed_quote) {
        return FAIL(error, KN_INVALID, "a quote is not closed");
    }
    if (is_abridged(table)) {
        return FAIL(error, KN_INVALID,
                    "the print leaves out rows or columns; write the table to a file");
    }
    for (slong c = 0; c < layout->margin; c++) {
        if (c == cells->count || *cells->at[c] != '\0') {
            return FAIL(error, KN_INVALID, "column %ld is empty in the rows above, but not here",
                        c + 1);
        }
    }
    if (cells->count < count || cells_filled(cells) > count) {
        slong found = (cells->count < count ? cells->count : cells_filled(cells)) - layout->margin;
        bool may_be_decimal =
            layout->separator == ',' && strchr(line, '.') == NULL && found + layout->width == 3;
        return FAIL(error, KN_INVALID, "expected %ld column%s, but found %ld in '%s'%s",
                    layout->width, layout->width == 1 ? "" : "s", found,
                    excerpt_of(line, strlen(line)).text,
                    may_be_decimal && choice->count == 1
                        ? "; if the comma is a decimal mark, give --decimal comma"
                        : "");
    }
    for (slong c = 0; c < choice->count; c++) {
        const char *cell = cells->at[layout->margin + choice->picks[c]];
        TRY(settle_decimal_mark(table, cells->storage.data + (cell - cells->storage.data), error));
    }
    return KN_OK;
}

/* MATLAB's common factor becomes each number's exponent. */
static void scale(const char **cells, slong count, text_table *table) {
    text *scaled = text_reset(&table->scaled);
    for (slong c = 0; c < count; c++) {
        text_add(scaled, cells[c]);
        if (skip_significand(cells[c]) != NULL) {
            text_printf(scaled, "e%+ld", table->sample.exponent);
        }
        text_add_char(scaled, '\0', 1);
    }
    for (slong c = 0; c < count; c++) {
        cells[c] = c == 0 ? scaled->data : cells[c - 1] + strlen(cells[c - 1]) + 1;
    }
}

/* Splits the line, or else counts it. Tables that were joined end to end repeat their header. */
static kn_status take_line(bool *is_row, text_table *table, const table_line *line,
                           const column_choice *choice, kn_error *error) {
    *is_row = split_plain(table, line->content);
    bool passes = false;
    if (*is_row) {
        return KN_OK;
    }
    TRY(sample_passes_over(&passes, &table->sample, line, error));
    slong header = table->layout.header;
    if (!passes && header >= 0 &&
        strcmp(line->content, table->sample.at[header].line.content) == 0) {
        table->repeated_headers++;
    } else if (!passes) {
        *is_row = true;
        TRY_AT(split_any(table, line->content, choice, error), error, "%s: line %ld",
               name_of(table), line->number);
    }
    return KN_OK;
}

kn_status text_table_next(const char **cells, slong *line, text_table *table,
                          const column_choice *choice, kn_error *error) {
    *line = 0;
    table_line row = {0};
    for (bool is_row = false; !is_row;) {
        if (table->next < table->sample.count) {
            row = table->sample.at[table->next++].line;
        } else {
            TRY(lines_next(&row, &table->sample.lines, error));
        }
        if (row.content == NULL) {
            return KN_OK;
        }
        TRY(take_line(&is_row, table, &row, choice, error));
    }
    *line = row.number;
    for (slong c = 0; c < choice->count; c++) {
        const char *cell = table->cells.at[table->layout.margin + choice->picks[c]];
        cells[c] = *cell == '\0' ? "nan" : cell;
    }
    if (table->sample.exponent != 0) {
        scale(cells, choice->count, table);
    }
    return KN_OK;
}

void text_table_note_titles(text *notes, const text_table *table, const table_survey *survey) {
    for (slong i = 0; i < table->layout.first_row; i++) {
        const table_line *line = &table->sample.at[i].line;
        bool is_header = i == table->layout.header && (survey->names != NULL || survey->colons > 0);
        text_printf(notes, "%s: line %ld is taken as a %s: '%s'\n", name_of(table), line->number,
                    is_header ? "header" : "title", excerpt_of(line->content, line->length).text);
    }
    if (table->numbered == NUMBERED_ROW) {
        text_printf(
            notes,
            "%s: line %ld, '%s', is taken as a row; if it names the columns, give --header yes\n",
            name_of(table), survey->line, survey->shown.text);
    }
}

static void note_count(text *notes, const text_table *table, slong count, const char *what) {
    if (count > 0) {
        text_printf(notes, "%s: passed over %ld %s%s\n", name_of(table), count, what,
                    count == 1 ? "" : "s");
    }
}

void text_table_note_rows(text *notes, const text_table *table) {
    if (table->sample.exponent != 0) {
        text_printf(notes, "%s: every number is multiplied by the common factor 1e%+ld\n",
                    name_of(table), table->sample.exponent);
    }
    if (table->decimal_mark == ',' && !table->mark_was_given) {
        text_printf(notes, "%s: the comma is taken as the decimal mark\n", name_of(table));
    }
    note_count(notes, table, table->sample.comments, "comment line");
    note_count(notes, table, table->sample.empty_rows, "empty row");
    note_count(notes, table, table->repeated_headers, "repeated header");
}

void text_table_clear(text_table *table) {
    sample_clear(&table->sample);
    cells_free(&table->cells);
    text_free(&table->scaled);
}
