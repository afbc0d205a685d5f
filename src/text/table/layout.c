#include "text/table/layout.h"

#include <strings.h>

#include "number/memory.h"

typedef struct {
    const table_line *lines;
    slong count;
    cell_list cells;
    table_layout layout;
} survey;

typedef struct {
    slong numbers;
    slong near_numbers; /* the numbers among them */
    slong words;
} census;

static census split_line(survey *s, slong line, char separator) {
    cells_split(&s->cells, s->lines[line].content, separator);
    census found = {0};
    for (slong i = 0; i < s->cells.count; i++) {
        const char *cell = s->cells.at[i];
        bool near = cell_resembles_number(cell);
        found.numbers += cell_is_number(cell);
        found.near_numbers += near;
        found.words += !near && *cell != '\0';
    }
    return found;
}

/* The one that yields the most numbers and the fewest broken ones; on a tie, the first. */
static char best_separator(survey *s, const char *candidates) {
    char best = *candidates;
    slong best_score = WORD_MIN;
    for (const char *separator = candidates; *separator != '\0'; separator++) {
        slong score = 0;
        for (slong i = 0; i < s->count; i++) {
            census found = split_line(s, i, *separator);
            /* Neither the numbers in a title nor a line in one piece says anything. */
            if (found.words <= found.near_numbers && s->cells.count > 1) {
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

/* pandas calls unnamed columns 0, 1, ..., after an empty cell if it writes its index. Without that
 * cell the line could be a row, so it counts only if the next starts from 0 or below again, spelt
 * as pandas spells a whole float. Leaves the line's own cells split. */
static bool is_numbered_header(survey *s, slong line) {
    (void)split_line(s, line + 1, s->layout.separator);
    const char *next = s->cells.at[0];
    const char *point = strchr(next, '.');
    bool has_next = *next != '\0';
    bool starts_again =
        point != NULL && strcmp(point, ".0") == 0 && (*next == '-' || strcmp(next, "0.0") == 0);
    (void)split_line(s, line, s->layout.separator);
    slong first = *s->cells.at[0] == '\0';
    bool numbered = s->cells.count > 1 && (first == 1 ? has_next : starts_again);
    for (slong i = first; numbered && i < s->cells.count; i++) {
        char expected[24];
        (void)snprintf(expected, sizeof expected, "%ld", i - first);
        numbered = strcmp(s->cells.at[i], expected) == 0;
    }
    return numbered;
}

static bool begins_with_word(const cell_list *cells) {
    slong i = 0;
    while (i + 1 < cells->count && *cells->at[i] == '\0') {
        i++;
    }
    return *cells->at[i] != '\0' && !cell_resembles_number(cells->at[i]);
}

/* Under a line that would do as the header, a cell such as "about 0" makes a row. */
static bool is_row_with_words(survey *s, slong line, slong width) {
    (void)split_line(s, line - 1, s->layout.separator);
    if (cells_filled(&s->cells) != width) {
        return false;
    }
    (void)split_line(s, line, (char)(width == 1 ? ';' : s->layout.separator));
    const char *blank = strchr(s->cells.at[0], ' ');
    return cells_filled(&s->cells) == width && blank != NULL && cell_is_number(blank + 1);
}

/* A line above the first row of numbers is passed over only if it cannot be a row with a slip in
 * it: it has nothing like a number; or it begins with a word, and either has not the width of a row
 * or stands above a line without numbers. */
static void find_first_row(survey *s) {
    table_layout *layout = &s->layout;
    slong clean = 0;
    slong last_text = -1;
    slong width = -1;
    for (; clean < s->count; clean++) {
        census found = split_line(s, clean, layout->separator);
        if (last_text < 0 && clean + 1 < s->count && is_numbered_header(s, clean)) {
            layout->header = clean;
            layout->first_row = clean + 1;
            return;
        }
        /* Row names may be words, so two rows alike in that are rows too. */
        bool named = found.words == 1 && begins_with_word(&s->cells) && s->cells.first_is_quoted;
        if (found.numbers > 0 && (found.words == 0 || named)) {
            width = cells_filled(&s->cells);
            break;
        }
        last_text = found.near_numbers == 0 ? clean : last_text;
    }
    for (; layout->first_row < clean; layout->first_row++) {
        census found = split_line(s, layout->first_row, layout->separator);
        bool unlike_row = layout->first_row < last_text || found.words > found.near_numbers + 1 ||
                          (width >= 0 && cells_filled(&s->cells) != width);
        bool is_dated = found.numbers == 0 && layout->first_row < last_text;
        if (found.near_numbers > 0 && !(begins_with_word(&s->cells) && unlike_row) && !is_dated) {
            break;
        }
    }
    if (layout->first_row >= 2 && is_row_with_words(s, layout->first_row - 1, width)) {
        layout->first_row--;
    }
    layout->header = layout->first_row - 1;
}

static bool names_an_index(const char *name) {
    static const char *const names[] = {"",    "index", "idx", "unnamed: 0", "row",
                                        "#",   "id",    "no",  "row.names",  "rowname",
                                        "no.", "nr",    "...1"};
    for (slong i = 0; i < LENGTH_OF(names); i++) {
        if (strcasecmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* What the first column of the rows is like. */
typedef struct {
    bool counts;      /* 0, 1, 2, ... or 1, 2, 3, ... */
    bool only_quoted; /* quoted, while the others are not: R's row names */
} first_column;

static first_column survey_first_column(survey *s) {
    first_column column = {true, true};
    slong start = 0;
    for (slong i = s->layout.first_row; i < s->count; i++) {
        (void)split_line(s, i, s->layout.separator);
        const char *cell = s->cells.at[FLINT_MIN(s->layout.margin, s->cells.count - 1)];
        char expected[24];
        start = i == s->layout.first_row ? strcmp(cell, "1") == 0 : start;
        (void)snprintf(expected, sizeof expected, "%ld", start + i - s->layout.first_row);
        column.counts = column.counts && strcmp(cell, expected) == 0;
        column.only_quoted = column.only_quoted && s->cells.first_is_quoted &&
                             !s->cells.others_are_quoted && s->cells.count > 1;
    }
    return column;
}

/* Sets the margin, and returns the width of the rows after it. */
static slong measure_rows(survey *s) {
    table_layout *layout = &s->layout;
    slong width = 0;
    slong first_count = 0;
    layout->margin = WORD_MAX;
    for (slong i = layout->first_row; i < s->count; i++) {
        (void)split_line(s, i, layout->separator);
        slong empty = 0;
        while (empty + 1 < s->cells.count && *s->cells.at[empty] == '\0') {
            empty++;
        }
        layout->margin = FLINT_MIN(layout->margin, empty);
        first_count = i == layout->first_row ? s->cells.count : first_count;
        width = FLINT_MAX(width, FLINT_MIN(cells_filled(&s->cells), first_count));
    }
    if (layout->header >= 0) {
        /* An empty column under a name is one of missing values. */
        (void)split_line(s, layout->header, layout->separator);
        if (s->cells.count == first_count) {
            width = FLINT_MAX(width, cells_filled(&s->cells));
        }
    }
    return FLINT_MAX(width - layout->margin, 1);
}

/* Columns of labels or remarks are left out, if just the columns that are wanted remain. */
static void pass_over_text_columns(survey *s, slong width) {
    table_layout *layout = &s->layout;
    slong first = layout->margin + layout->has_index;
    census *seen = allocate(width, sizeof *seen);
    for (slong i = layout->first_row; i < s->count; i++) {
        (void)split_line(s, i, layout->separator);
        for (slong c = 0; c < FLINT_MIN(width, s->cells.count - first); c++) {
            const char *cell = s->cells.at[first + c];
            seen[c].numbers += cell_is_number(cell) && strcmp(cell, "nan") != 0;
            seen[c].words += *cell != '\0' && !cell_is_number(cell);
        }
    }
    slong *picks = allocate(width, sizeof *picks);
    slong kept = 0;
    for (slong c = 0; c < width; c++) {
        picks[kept] = c;
        kept += seen[c].numbers > 0 || seen[c].words == 0;
    }
    flint_free(seen);
    if (kept == layout->columns) {
        layout->picks = picks;
        layout->width = width;
    } else {
        flint_free(picks);
    }
}

enum {
    NAME_T,
    NAME_U,
    NAME_V,
    NAME_X,
    NAME_I,
    NAME_Y,
    NAME_Z,
    NAME_VALUE,
    NAMES = NAME_VALUE + 10
};

/* NAMES for a name that says nothing. Values may be numbered, as in value0 and value1. */
static slong rank_of_name(const char *name) {
    static const char *const names[] = {"t", "u", "v",  "x",   "i",     "y",
                                        "z", "f", "fx", "val", "result"};
    for (slong rank = 0; rank < LENGTH_OF(names); rank++) {
        if (strcasecmp(name, names[rank]) == 0) {
            return FLINT_MIN(rank, NAME_VALUE);
        }
    }
    if (strncasecmp(name, "value", 5) != 0 && strstr(name, "(x)") == NULL &&
        strstr(name, "(t)") == NULL) {
        return NAMES;
    }
    char last = name[strlen(name) - 1];
    return NAME_VALUE + (last >= '0' && last <= '9' ? last - '0' : 0);
}

/* Parameters come first. A header such as "y,x" or "x,y,t" shows another order, but u, v and t are
 * also names of values, as in "x,u", so a first x stays unless t is beside x and y. */
static void order_by_names(survey *s) {
    table_layout *layout = &s->layout;
    (void)split_line(s, layout->header, layout->separator);
    slong first = cells_filled(&s->cells) - layout->width;
    if (first < layout->margin || first > layout->margin + layout->has_index) {
        return;
    }
    slong place[NAMES + 1] = {0}; /* from 1 */
    bool sorted = true;
    slong leading = NAMES;
    for (slong c = 0, previous = 0; c < layout->columns; c++) {
        slong pick = layout->picks != NULL ? layout->picks[c] : c;
        slong rank = rank_of_name(s->cells.at[first + pick]);
        if (rank == NAMES || place[rank] > 0) {
            return;
        }
        place[rank] = pick + 1;
        leading = c == 0 ? rank : leading;
        sorted = sorted && rank >= previous;
        previous = rank;
    }
    bool may_be_values =
        place[NAME_U] > 0 || place[NAME_V] > 0 || (place[NAME_T] > 0 && place[NAME_Y] == 0);
    bool unusual =
        (place[NAME_U] > 0) != (place[NAME_V] > 0) || (place[NAME_I] > 0 && place[NAME_VALUE] == 0);
    if (sorted || unusual || (leading == NAME_X && may_be_values)) {
        return;
    }
    flint_free(layout->picks);
    layout->picks = allocate(NAMES, sizeof(slong));
    for (slong rank = 0, c = 0; rank < NAMES; rank++) {
        layout->picks[c] = place[rank] - 1;
        c += place[rank] > 0;
    }
}

static void find_columns(survey *s, slong columns) {
    table_layout *layout = &s->layout;
    slong width = measure_rows(s);
    first_column column = survey_first_column(s);
    bool labelled = false;
    bool unlabelled = false;
    if (layout->header >= 0) {
        (void)split_line(s, layout->header, layout->separator);
        slong names = cells_filled(&s->cells) - layout->margin;
        labelled = names == width && names_an_index(s->cells.at[layout->margin]);
        unlabelled = labelled && *s->cells.at[layout->margin] == '\0';
        /* R's write.table and pandas' print leave the index out of the header. */
        labelled = labelled || (names == width - 1 && column.counts && width == columns + 1);
        column.only_quoted = column.only_quoted && (labelled || names == width - 1);
    }
    if (width > 1 && (columns == 0 || width == columns + 1)) {
        layout->has_index = labelled || (column.only_quoted && (columns > 0 || column.counts));
    } else if (width > 1) {
        layout->has_index = column.counts && (unlabelled || column.only_quoted);
    }
    layout->may_have_index = !layout->has_index && column.counts && width == columns + 1;
    layout->width = layout->columns = columns > 0 ? columns : width - layout->has_index;
    if (layout->header >= 0 && width - layout->has_index > layout->columns) {
        pass_over_text_columns(s, width - layout->has_index);
    }
    if (layout->header >= 0) {
        order_by_names(s);
    }
}

static char find_decimal_mark(survey *s) {
    for (slong i = s->layout.first_row; i < s->count; i++) {
        (void)split_line(s, i, s->layout.separator);
        for (slong c = s->layout.margin + s->layout.has_index; c < s->cells.count; c++) {
            if (cell_is_number(s->cells.at[c]) && cell_decimal_mark(s->cells.at[c]) != 0) {
                return cell_decimal_mark(s->cells.at[c]);
            }
        }
    }
    return 0;
}

/* Under a header of one name, 0,5 in a table of one column is a half. */
static bool commas_are_decimal(survey *s, slong columns) {
    if (columns > 1 || s->layout.separator != ',' || s->layout.header < 0 || s->layout.has_index ||
        s->layout.picks != NULL) {
        return false;
    }
    (void)split_line(s, s->layout.header, ',');
    bool decimal = s->cells.count == 1;
    for (slong i = s->layout.first_row; decimal && i < s->count; i++) {
        decimal = split_line(s, i, ';').numbers == 1 && strchr(s->lines[i].content, '.') == NULL;
    }
    return decimal;
}

table_layout table_layout_of(const table_line *lines, slong count, slong columns,
                             char decimal_mark) {
    survey s = {.lines = lines,
                .count = count,
                .layout = {.header = -1, .width = columns, .columns = columns}};
    bool quotes = false;
    for (slong i = 0; i < count; i++) {
        quotes = quotes || strstr(lines[i].content, "\",") || strstr(lines[i].content, ",\"");
    }
    s.layout.separator = best_separator(&s, decimal_mark == ',' && !quotes ? ";\t| " : ",;\t| ");
    find_first_row(&s);
    if (s.layout.first_row < count) {
        find_columns(&s, columns);
        if (decimal_mark == 0 && commas_are_decimal(&s, columns)) {
            s.layout.separator = ' ';
            s.layout.width = s.layout.columns = 1;
        }
    }
    s.layout.decimal_mark = (char)(decimal_mark != 0 ? decimal_mark : find_decimal_mark(&s));
    cells_free(&s.cells);
    return s.layout;
}
