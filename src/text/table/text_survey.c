/* The evidence in a table of text: its names, and how its numbers are written. */
#include "text/table/layout.h"

#include <ctype.h>

#include "number/memory.h"

/* How the rows are written. */
typedef struct {
    bool only_first_quoted;
    bool has_label_0;
    /* These leave out the first row. */
    bool padded;          /* some number has a zero that it could do without, as 2.0 or 0.50 */
    bool has_ratio;       /* some number is a fraction or a hex float */
    slong first_integers; /* in the first column, written as such */
} habits;

/* Not a number with a unit, a date, or something like f(0.5). */
static bool is_label(const char *cell) {
    const char *mark = strpbrk(cell, ".(");
    return !cell_resembles_number(cell) && (mark == NULL || strspn(mark + 1, DIGITS "-") == 0);
}

static bool is_padded(const char *cell) {
    const char *mark = strpbrk(cell, ".,");
    return mark != NULL && cell_is_number(cell) &&
           strchr(".,0", mark[strspn(mark + 1, DIGITS)]) != NULL;
}

/* Numbers without a point, perhaps in brackets, whose first comma could be a decimal mark. */
static bool is_by_commas(const char *line) {
    const char *comma = strchr(line, ',');
    return line[strspn(line, DIGITS ",-+eE[](){}; ")] == '\0' && strstr(line, ",-") == NULL &&
           (comma == NULL || (comma > line && isdigit((unsigned char)comma[-1]) &&
                              isdigit((unsigned char)comma[1])));
}

static void survey_row(table_survey *survey, habits *seen, bool *has_number,
                       const char *const *cells, slong count, slong row) {
    for (slong c = 0; c < survey->width; c++) {
        const char *cell = c < count ? cells[c] : "";
        bool is_number = cell_is_number(cell);
        survey->numbers[row * survey->width + c] = cell_value(cell);
        has_number[c] = has_number[c] || (is_number && strcmp(cell, "nan") != 0);
        if (has_number[c]) {
            survey->kinds[c] = COLUMN_NUMBERS;
        } else if (!is_number && *cell != '\0' && survey->kinds[c] != COLUMN_OTHER) {
            survey->kinds[c] = is_label(cell) ? COLUMN_TEXT : COLUMN_OTHER;
        }
        survey->all_integers = survey->all_integers && (!is_number || cell_is_integer(cell));
        seen->has_ratio = seen->has_ratio || (is_number && strpbrk(cell, "/xX") != NULL);
        seen->padded = seen->padded || (row > 0 && is_padded(cell));
    }
    const char *first = count > 0 ? cells[0] : "";
    survey->has_labels = survey->has_labels && cell_is_integer(first) && *first != '-';
    seen->has_label_0 = seen->has_label_0 || strcmp(first, "0") == 0;
    seen->first_integers += row > 0 && cell_is_integer(first);
}

static habits survey_rows(table_survey *survey, const table_sample *sample,
                          const table_layout *layout, cell_list *cells) {
    habits seen = {.only_first_quoted = true};
    bool *has_number = allocate(survey->width, sizeof(bool));
    survey->has_labels = survey->all_integers = survey->by_commas = true;
    for (slong i = survey->rows - 1; i >= 0; i--) {
        const char *line = sample->at[layout->first_row + i].line.content;
        split_row(cells, layout, line);
        slong margin = FLINT_MIN(layout->margin, cells->count);
        survey_row(survey, &seen, has_number, cells->at + margin, cells->count - margin, i);
        seen.only_first_quoted = seen.only_first_quoted && cells->first_is_quoted &&
                                 !cells->others_are_quoted && cells->count > 1;
        survey->by_commas = survey->by_commas && layout->separator == ',' && is_by_commas(line);
    }
    survey->colons = cells->colons;
    for (slong i = 0; sample->exponent != 0 && i < survey->rows * survey->width; i++) {
        survey->numbers[i] *= pow(10, (double)sample->exponent);
    }
    flint_free(has_number);
    return seen;
}

/* `missing` is 1 if the first column has no name. */
static void take_names(table_survey *survey, const char *const *names, slong missing) {
    survey->names = allocate(survey->width, sizeof(char *));
    for (slong c = 0; c < survey->width; c++) {
        survey->names[c] = string_copy(c < missing ? "" : names[c - missing]);
    }
}

/* Whether a line that is one cell short of the rows may be a title rather than their header. R
 * counts rows from 1 and leaves one blank; pandas indents its header. */
static bool may_be_title(const char *line, const char *row, const cell_list *names, char separator,
                         const habits *seen) {
    if (names->first_is_quoted || cells_are_numbered(names, 0, 0) ||
        (separator != ' ' && names->count > 1)) {
        return false;
    }
    bool is_sentence =
        isupper((unsigned char)names->at[0][0]) && islower((unsigned char)names->at[0][1]);
    for (slong c = 0; c < names->count; c++) {
        if (cell_is_number(names->at[c]) || strchr(names->at[c], ' ') != NULL) {
            return true;
        }
        is_sentence = is_sentence && (c == 0 || islower((unsigned char)*names->at[c]));
    }
    return is_sentence || (*line != ' ' && (seen->has_label_0 || strstr(row, "  ") != NULL));
}

/* numpy.savetxt and gnuplot put the names in a comment. */
static void read_comment(table_survey *survey, const char *comment, cell_list *cells,
                         char separator) {
    for (const char *mark = (const char[]){separator, ',', ' ', '\0'}; *mark != '\0'; mark++) {
        cells_split(cells, comment, *mark);
        bool is_header = cells->count == survey->width;
        for (slong c = 0; is_header && c < cells->count; c++) {
            is_header = !cell_resembles_number(cells->at[c]);
        }
        if (is_header) {
            take_names(survey, cells->at, 0);
            survey->sign = sign_of_name(cells->at[0]);
            return;
        }
    }
}

static void read_header(table_survey *survey, const char *line, const char *row,
                        const table_layout *layout, cell_list *cells, const habits *seen) {
    cells_split(cells, line, layout->separator);
    slong names = cells_filled(cells) - layout->margin;
    const char *last = cells->at[FLINT_MAX(cells_filled(cells) - 1, 0)];
    if (*last != '\0' && strchr("=:", last[strlen(last) - 1]) != NULL) {
        survey->is_array = survey->is_array || *last == '='; /* MATLAB's "A =" */
    } else if (names == survey->width) {
        take_names(survey, cells->at + layout->margin, 0);
        survey->sign = sign_of_name(survey->names[0]);
    } else if (survey->colons > 0 ||
               (survey->is_array && strpbrk(row + strspn(row, " ") + 1, "[({") != NULL)) {
        /* One name covers several cells, so only the first says anything. */
        survey->sign = *line == ','   ? SIGN_UNNAMED
                       : *line == ' ' ? SIGN_TITLE
                                      : sign_of_name(cells->at[names > 0 ? layout->margin : 0]);
    } else if (names == survey->width - 1 && names > 0) {
        survey->sign =
            may_be_title(line, row, cells, layout->separator, seen) ? SIGN_TITLE : SIGN_SHORT;
        if (survey->sign == SIGN_SHORT || survey->has_labels) {
            take_names(survey, cells->at + layout->margin, 1);
        }
    }
}

/* For a first row that is 0, 1, ... pandas puts no blank after a comma, and writes decimals. */
static numbered_line judge_numbered_row(const table_survey *survey, const char *line,
                                        const habits *seen) {
    if (survey->all_integers || survey->rows < 2 || seen->has_ratio || strstr(line, ", ") != NULL) {
        return NUMBERED_NOT;
    }
    number_run first = survey_column(survey, 0);
    double step = first.at[first.stride];
    bool is_even = survey->rows > 2;
    bool repeats = false;
    for (slong i = 1; i < first.count; i++) {
        is_even =
            is_even && fabs(first.at[i * first.stride] / (double)i - step) < 1e-3 * fabs(step);
        repeats = repeats || first.at[i * first.stride] == 0;
    }
    bool fits = is_even || 2 * seen->first_integers >= (survey->width == 1 ? 1 : survey->rows);
    return seen->padded ? NUMBERED_UNLIKE : fits && !repeats ? NUMBERED_ROW : NUMBERED_IN_DOUBT;
}

numbered_line survey_text(table_survey *survey, const table_sample *sample,
                          const table_layout *layout, cell_list *cells, yes_or_no header) {
    const sample_line *first = sample->at + layout->first_row;
    survey_begin(survey, layout->width, sample->count - layout->first_row);
    survey->is_whole = survey->is_whole && sample->is_whole;
    survey->line = first->line.number;
    survey->shown = excerpt_of(first->line.content, first->line.length);
    survey->is_array = sample->lines.is_array;
    survey->is_broken_list = sample->lines.is_broken_list;
    survey->is_deep = sample->lines.is_deep;
    survey->sign = SIGN_NO_HEADER;
    habits seen = survey_rows(survey, sample, layout, cells);
    bool is_numbered = cells_are_numbered(cells, 0, 0);
    if (layout->header >= 0) {
        read_header(survey, sample->at[layout->header].line.content, first->line.content, layout,
                    cells, &seen);
    }
    if (survey->names == NULL && first->comment != NULL && header != SAID_NO) {
        read_comment(survey, first->comment, cells, layout->separator);
    }
    if (survey->sign == SIGN_NO_HEADER &&
        (survey->is_array || survey->colons > 0 || sample->exponent != 0)) {
        survey->sign = SIGN_NAMED;
    } else if (survey->sign != SIGN_NAMED && seen.only_first_quoted &&
               (survey->has_labels || survey->sign >= SIGN_SHORT)) {
        survey->sign = SIGN_QUOTED;
    } else if (survey->sign == SIGN_TITLE && header == SAID_YES) {
        survey->sign = SIGN_SHORT;
    }
    bool may_be_header = is_numbered && header == UNSAID &&
                         (survey->sign == SIGN_NO_HEADER || survey->sign == SIGN_TITLE);
    return may_be_header ? judge_numbered_row(survey, first->line.content, &seen) : NUMBERED_NOT;
}
