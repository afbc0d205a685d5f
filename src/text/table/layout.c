#include "text/table/layout.h"

#include <ctype.h>

typedef struct {
    const table_sample *sample;
    slong count;
    cell_list *cells;
    table_layout layout;
} study;

typedef struct {
    slong numbers;
    slong near_numbers; /* the numbers among them */
    slong words;
    slong filled;
    bool begins_with_word;
} census;

static const char *line_at(const study *s, slong line) {
    return s->sample->at[line].line.content;
}

static census split_at(study *s, slong line, char separator) {
    cells_split(s->cells, line_at(s, line), separator);
    census found = {.filled = cells_filled(s->cells)};
    for (slong i = 0; i < s->cells->count; i++) {
        const char *cell = s->cells->at[i];
        bool is_number = cell_is_number(cell);
        bool near = is_number || cell_resembles_number(cell);
        found.numbers += is_number;
        found.near_numbers += near;
        found.words += !near && *cell != '\0';
        found.begins_with_word =
            found.begins_with_word || (found.words > 0 && found.near_numbers == 0);
    }
    return found;
}

static census split_line(study *s, slong line) {
    return split_at(s, line, s->layout.separator);
}

/* The one that yields the most numbers and the fewest broken ones; on a tie, the first. */
static char best_separator(study *s, const char *candidates) {
    /* The numbers in a title say nothing, */
    slong first = 0;
    while (first < s->count &&
           isalpha((unsigned char)line_at(s, first)[strspn(line_at(s, first), " \t\"")])) {
        first++;
    }
    bool has_labels = first == s->count;
    first = has_labels ? s->count / 2 : first;
    char best = *candidates;
    slong best_score = WORD_MIN;
    for (const char *separator = candidates; *separator != '\0'; separator++) {
        slong score = 0;
        for (slong i = first; i < s->count; i++) {
            const char *line = line_at(s, i);
            if (*separator != ',' && line[strspn(line, DIGITS ".,+-eE")] == '\0') {
                continue; /* it would stay in one piece */
            }
            census found = split_at(s, i, *separator);
            /* nor does a line in one piece, or a sentence. */
            bool is_row = has_labels || found.words <= found.near_numbers || *separator != ' ' ||
                          cell_is_number(s->cells->at[0]);
            if (is_row && s->cells->count > 1) {
                score += 2 * found.numbers - found.near_numbers;
            }
        }
        if (score > best_score) {
            best = *separator;
            best_score = score;
        }
    }
    return best;
}

bool cells_are_numbered(const cell_list *cells, slong first, slong start) {
    for (slong i = first; i < cells->count; i++) {
        char expected[24];
        (void)snprintf(expected, sizeof expected, "%ld", start + i - first);
        if (strcmp(cells->at[i], expected) != 0) {
            return false;
        }
    }
    return first < cells->count;
}

static bool is_under_header(study *s, slong line) {
    census own = split_line(s, line);
    census above = line > 0 ? split_line(s, line - 1) : own;
    return line > 0 && above.near_numbers == 0 && above.filled == own.filled;
}

/* A word that is not a slip for a number. */
static bool is_name(const char *cell) {
    return isalpha((unsigned char)*cell) && !cell_resembles_number(cell) &&
           strspn(cell, "OolI") < strlen(cell);
}

/* pandas calls unnamed columns 0, 1, ..., which is evident after the name of an index, above wider
 * rows, in quotes, or if the next row starts from 0 or below again, spelt as a float. */
static bool is_numbered_header(study *s, slong line) {
    if (line + 1 == s->count || is_under_header(s, line)) {
        return false;
    }
    const cell_list *cells = s->cells;
    slong last_width = split_line(s, s->count - 1).filled;
    census next = split_line(s, line + 1);
    const char *start = cells->at[0];
    const char *mark = strpbrk(start, ".,");
    bool has_start = *start != '\0';
    bool is_float = mark != NULL && strcmp(mark + 1, "0") == 0;
    bool is_zero = is_float && cell_value(start) == 0;
    bool is_negative = is_float && *start == '-';
    bool is_label = cell_is_integer(start) || next.begins_with_word;
    bool next_is_quoted = cells->first_is_quoted;
    (void)split_line(s, line);
    if (*cells->at[0] == '\0' || (is_name(cells->at[0]) && !next.begins_with_word)) {
        return has_start && (cells_are_numbered(cells, 1, 0) ||
                             (cells->count > 2 && cells_are_numbered(cells, 1, 1)));
    }
    bool is_short = is_label && cells->count == next.filled - 1 && next.filled == last_width;
    return cells_are_numbered(cells, 0, 0) && !s->sample->lines.is_array &&
           (is_zero || (is_negative && cells->count > 1) || is_short ||
            (cells->first_is_quoted && !next_is_quoted));
}

/* "Run 7" or "step = 0.1" has by chance as many words as a row has cells. */
static bool is_phrase(study *s, slong line, const census *row) {
    if (s->layout.separator != ' ' || is_under_header(s, line)) {
        return false;
    }
    census found = split_line(s, line);
    return is_name(s->cells->at[0]) && !row->begins_with_word &&
           (found.words > row->words + 1 || strpbrk(line_at(s, line), ".,") == NULL);
}

/* Under a line that would do as the header, a cell such as "about 0" makes a row. */
static bool is_row_with_words(study *s, slong line, slong width) {
    if (split_line(s, line - 1).filled != width) {
        return false;
    }
    census found = split_at(s, line, (char)(width == 1 ? ';' : s->layout.separator));
    const char *blank = strchr(s->cells->at[0], ' ');
    return found.filled == width && blank != NULL && cell_is_number(blank + 1);
}

/* A line above the first row of numbers is passed over only if it cannot be a row with a slip in
 * it: it has nothing like a number; or it begins with a word, and either has not the width of a row
 * or stands above a line without numbers. */
static void find_first_row(study *s, yes_or_no header) {
    table_layout *layout = &s->layout;
    census last = split_line(s, s->count - 1);
    census row = {.filled = -1};
    slong clean = 0;
    slong last_text = -1;
    for (; clean < s->count; clean++) {
        if (header != SAID_NO && is_numbered_header(s, clean)) {
            layout->first_row = clean + 1;
            return;
        }
        census found = split_line(s, clean);
        /* Rows may have words too: quoted names, or as many as the last row has. */
        bool named = found.words == 1 && found.begins_with_word && s->cells->first_is_quoted;
        bool like_last = found.words == last.words && found.filled == last.filled &&
                         found.begins_with_word == last.begins_with_word && clean + 1 < s->count;
        if (found.numbers > 0 && (found.words == 0 || named || like_last)) {
            row = found;
            break;
        }
        last_text = found.near_numbers == 0 ? clean : last_text;
    }
    for (; layout->first_row < clean; layout->first_row++) {
        slong line = layout->first_row;
        census found = split_line(s, line);
        bool unlike_row =
            line < last_text || found.words > found.near_numbers + 1 + last.words ||
            (row.filled >= 0 && (found.filled != row.filled || is_phrase(s, line, &row)));
        bool is_dated = found.numbers == 0 && line < last_text;
        if (found.near_numbers > 0 && !(found.begins_with_word && unlike_row) && !is_dated) {
            break;
        }
    }
    if (layout->first_row >= 2 && is_row_with_words(s, layout->first_row - 1, row.filled)) {
        layout->first_row--;
    }
}

/* The user says that there is a header: is it the line that looks like the first row? */
static bool header_is_next(study *s) {
    slong first = s->layout.first_row;
    if (first == 0 || first == s->count) {
        return first == 0;
    }
    slong names = split_line(s, first - 1).filled;
    census row = split_line(s, first);
    bool is_odd =
        cells_are_numbered(s->cells, 0, 0) || row.words > split_line(s, s->count - 1).words;
    return names < row.filled - 1 || (names != row.filled && is_odd);
}

static void measure_rows(study *s, slong needed) {
    table_layout *layout = &s->layout;
    const cell_list *cells = s->cells;
    slong width = 0;
    slong first_count = 0;
    layout->margin = WORD_MAX;
    for (slong i = layout->first_row; i < s->count; i++) {
        census found = split_line(s, i);
        slong empty = 0;
        while (empty + 1 < cells->count && *cells->at[empty] == '\0') {
            empty++;
        }
        layout->margin = FLINT_MIN(layout->margin, empty);
        first_count = i == layout->first_row ? cells->count : first_count;
        width = FLINT_MAX(width, FLINT_MIN(found.filled, first_count));
    }
    /* An empty column that is needed, or has a name, is one of missing values. */
    width = FLINT_MAX(width, FLINT_MIN(layout->margin + needed, first_count));
    slong names = layout->header >= 0 ? split_line(s, layout->header).filled : 0;
    if (layout->header >= 0 && cells->count == first_count) {
        width = FLINT_MAX(width, names);
    }
    layout->width = FLINT_MAX(width - layout->margin, 1);
}

/* Two tabs align the columns, unless the empty cell between them is needed, or has a name. */
static bool tabs_only_align(study *s, slong needed) {
    const table_layout *layout = &s->layout;
    const char *first = line_at(s, layout->first_row);
    slong width = split_line(s, layout->first_row).filled;
    if (layout->separator != '\t' || strstr(first + strspn(first, "\t"), "\t\t") == NULL ||
        width == needed ||
        (layout->header >= 0 && split_line(s, layout->header).filled >= width - 1 &&
         strstr(line_at(s, layout->header), "\t\t") == NULL)) {
        return false;
    }
    s->cells->joins_tabs = true;
    width = split_line(s, layout->first_row).filled;
    for (slong i = layout->first_row + 1; i < s->count; i++) {
        if (split_line(s, i).filled != width) {
            return false;
        }
    }
    return true;
}

/* Under a header of one name, 0,5 in a table of one column is a half. */
static bool commas_are_decimal(study *s) {
    if (s->layout.separator != ',' || s->layout.header < 0) {
        return false;
    }
    (void)split_line(s, s->layout.header);
    bool decimal = s->cells->count == 1;
    for (slong i = s->layout.first_row; decimal && i < s->count; i++) {
        decimal = split_at(s, i, ';').numbers == 1 && strchr(line_at(s, i), '.') == NULL;
    }
    return decimal;
}

table_layout table_layout_of(const table_sample *sample, cell_list *cells,
                             const table_request *request, const read_options *options) {
    study s = {
        sample, FLINT_MIN(sample->count, SAMPLE_LINES), cells, {.separator = ',', .header = -1}};
    if (s.count == 0) {
        return s.layout;
    }
    bool quotes = false;
    for (slong i = 0; i < s.count; i++) {
        quotes = quotes || strstr(line_at(&s, i), "\",") || strstr(line_at(&s, i), ",\"");
    }
    s.layout.separator =
        best_separator(&s, options->decimal_mark == ',' && !quotes ? ";\t| " : ",;\t| ");
    find_first_row(&s, options->header);
    s.layout.first_row += options->header == SAID_YES && header_is_next(&s);
    s.layout.header = options->header == SAID_NO ? -1 : s.layout.first_row - 1;
    slong needed = request->parameters + FLINT_MAX(request->values, 0);
    if (s.layout.first_row < s.count) {
        bool may_be_one = needed <= 1 && (request->values == 0 || request->parameters == 0);
        if (may_be_one && options->decimal_mark == 0 && options->columns == NULL &&
            commas_are_decimal(&s)) {
            s.layout.separator = ' ';
        }
        cells->joins_tabs = tabs_only_align(&s, needed);
        measure_rows(&s, needed);
    }
    return s.layout;
}

void split_row(cell_list *cells, const table_layout *layout, const char *line) {
    slong count = layout->margin + layout->width;
    cells_split(cells, line, layout->separator);
    if (layout->separator == '\t' && (cells->count < count || cells_filled(cells) > count)) {
        cells_split(cells, line, ' ');
    }
}
