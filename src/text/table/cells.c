#include "text/table/cells.h"

#include <ctype.h>

#include "number/memory.h"

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

/* Typography as ASCII; the bars of a box, and a byte-order mark left by joining files, as blanks.
 */
static char next_character(const char **at) {
    static const char *const signs[][2] = {{"\u2212", "-"}, {"\u2013", "-"},  {"\u00a0", " "},
                                           {"\u202f", " "}, {"\u2009", " "},  {"\u200b", " "},
                                           {"\ufeff", " "}, {"\u201c", "\""}, {"\u201d", "\""},
                                           {"\u2502", " "}, {"\u2506", " "}};
    const unsigned char *b = (const unsigned char *)*at;
    if (b[0] == 0xEF && b[1] == 0xBC && b[2] >= 0x8B &&
        b[2] <= 0x99) { /* full-width + , - . / and digits */
        *at += 3;
        return (char)(b[2] - 0x60);
    }
    for (slong i = 0; (**at & 0x80) != 0 && i < LENGTH_OF(signs); i++) {
        size_t length = strlen(signs[i][0]);
        if (strncmp(*at, signs[i][0], length) == 0) {
            *at += length;
            return signs[i][1][0];
        }
    }
    return *(*at)++;
}

size_t list_maker_length(const char *at) {
    static const char *const makers[] = {"array", "np.array", "numpy.array", "tensor", "matrix",
                                         "c",     "list",     "float32",     "float64"};
    for (slong i = 0; isalpha((unsigned char)*at) && i < LENGTH_OF(makers); i++) {
        if (begins(at, makers[i]) && is_opener(at[strlen(makers[i])])) {
            return strlen(makers[i]);
        }
    }
    return 0;
}

bool line_holds_list(const char *line) {
    const char *start = line + strspn(line, " \t");
    const char *at = start + strspn(start, DIGITS "+-.eE ,;\t\"");
    const char *opener = at + list_maker_length(at);
    if (at == start || !is_opener(*opener)) {
        return at == start && is_opener(*opener);
    }
    /* But [m] is a unit, an accountant's (1.5) is negative, and 1.5(2) has an uncertainty. */
    const char *first = opener + 1 + strspn(opener + 1, " ");
    bool has_number = strchr(DIGITS "+-.[", *first) != NULL || begins(first, "np.") ||
                      begins(first, "nan") || begins(first, "inf") || begins(first, "Fraction(");
    return has_number && strchr(" \t,;\"", at[-1]) != NULL &&
           (*at != '(' || first[strcspn(first, " )(")] != ')' || strstr(first, ",)") != NULL);
}

static bool begins_keyword(const char *at) {
    return begins(at, "dtype=") || begins(at, "shape=") || begins(at, "device=") ||
           begins(at, "grad_fn=");
}

/* Of the name in NumPy's np.float64(0.5); else 0. */
static size_t scalar_maker_length(const char *at) {
    size_t length = begins(at, "np.float") ? 8 : begins(at, "np.int") ? 6 : 0;
    return length > 0 ? length + strspn(at + length, DIGITS) : 0;
}

/* Python's Fraction(1, 3) as 1/3. */
static const char *copy_fraction(char **out, const char *at) {
    for (at = strchr(at, '(') + 1; *at != ')' && *at != '\0'; at++) {
        **out = (char)(*at == ',' ? '/' : *at);
        *out += *at != ' ';
    }
    return at + (*at != '\0');
}

/* Copies the line without typography, a trailing comment, and the syntax of a printed list. */
static void clean_line(char *out, const char *line, char separator, const cell_list *cells) {
    char *start = out;
    bool is_list = line_holds_list(line);
    bool is_mixed = is_list && !is_opener(line[strspn(line, " \t")]);
    bool quoted = false;
    while (*line != '\0') {
        size_t digits = isdigit((unsigned char)*line) ? strspn(line, DIGITS ".") : 0;
        if (digits > 0) { /* most of a line */
            memcpy(out, line, digits);
            out += digits;
            line += digits;
            continue;
        }
        bool in_word = out > start && isalpha((unsigned char)out[-1]);
        if (!quoted && out > start && is_blank(out[-1]) && !is_blank(*line) &&
            ((*line != '%' && line_is_comment(line)) || (is_list && begins_keyword(line)))) {
            break;
        }
        if (*line == 'F' && begins(line, "Fraction(")) {
            line = copy_fraction(&out, line);
            continue;
        }
        size_t maker = *line == 'n' ? scalar_maker_length(line) : 0;
        maker = maker == 0 && is_list && !in_word ? list_maker_length(line) : maker;
        if (maker > 0) {
            line += maker;
            is_list = true;
            continue;
        }
        char c = next_character(&line);
        bool is_gap =
            c == ',' && separator == ' ' &&
            (is_blank(*line) ? is_list || cells->keeps_commas : is_mixed && !cells->keeps_commas);
        bool is_syntax =
            is_gap ||
            (is_list && ((is_opener(c) && !in_word) || is_closer(c) || (c == '"' && is_mixed)));
        quoted = quoted != (c == '"');
        bool is_repeat = cells->joins_tabs && c == '\t' && out > start && out[-1] == c;
        *out = (char)(is_syntax ? ' ' : c);
        out += !is_repeat;
    }
    while (out > start && out[-1] != separator && strchr(" \t\f\v;,", out[-1]) != NULL) {
        out--;
    }
    *out = '\0';
}

/* A spreadsheet that took the whole row for one cell saves it in quotes. */
static void unquote_row(char *line) {
    size_t length = strlen(line);
    if (*line != '"' || length < 3 || strchr(line + 1, '"') != line + length - 1) {
        return;
    }
    const char *mark = strpbrk(line, ".,");
    if (strpbrk(line, " \t;") != NULL || (mark != NULL && strpbrk(mark + 1, ".,") != NULL)) {
        memmove(line, line + 1, length - 2);
        line[length - 2] = '\0';
    }
}

/* Copies one cell, and returns where its separator is. */
static const char *copy_cell(char *out, cell_list *cells, const char *at, char separator) {
    char *start = out;
    while (is_blank(*at) && (separator == ' ' || *at != separator)) {
        at++;
    }
    at += at[0] == '=' && at[1] == '"'; /* ="0.5" keeps a spreadsheet from rounding */
    char quote = *at;
    if (quote == '"' || (quote == '\'' && strchr(at + 1, '\'') != NULL)) {
        *(cells->count == 0 ? &cells->first_is_quoted : &cells->others_are_quoted) = true;
        for (at++; *at != '\0' && (*at != quote || at[1] == quote); at++) {
            at += *at == quote;
            *out = *at;
            out += out > start || !is_blank(*at);
        }
        cells->unclosed_quote = *at == '\0';
        at += *at != '\0';
    } else {
        at += quote == '\''; /* as does '0.5 */
    }
    size_t length = separator == ' ' ? strcspn(at, " \t\f\v") : length_until(at, separator);
    memcpy(out, at, length);
    out += length;
    at += length;
    while (out > start && is_blank(out[-1])) {
        out--;
    }
    *out = '\0';
    return at;
}

/* Returns the first free byte after the cell. */
static char *add_cell(cell_list *cells, char *cell) {
    cell_respell(cell);
    cells->at = reserve(cells->at, &cells->capacity, cells->count + 1, sizeof(char *));
    cells->at[cells->count++] = cell;
    return cell + strlen(cell) + 1;
}

/* Adds U:V as two cells, U:V:W as three, and anything else as one. */
static char *add_cells(cell_list *cells, char *cell) {
    slong colons = 0;
    bool numbers = true;
    for (const char *at = strchr(cell, ':'); at != NULL; at = strchr(at + 1, ':')) {
        numbers = numbers && skip_significand(cell) != NULL && skip_significand(at + 1) != NULL;
        if (++colons > 1 + cells->takes_triples || !numbers) {
            return add_cell(cells, cell);
        }
    }
    for (cells->colons += colons; colons > 0; colons--) {
        char *colon = cell + length_until(cell, ':');
        char *rest = memmove(colon + 4, colon + 1, strlen(colon));
        *colon = '\0';
        (void)add_cell(cells, cell);
        cell = rest;
    }
    return add_cell(cells, cell);
}

void cells_split(cell_list *cells, const char *line, char separator) {
    /* The clean line, then its cells, which at worst triple in length. */
    slong room = (slong)strlen(line) + 8;
    text *storage = &cells->storage;
    storage->data = reserve(storage->data, &storage->capacity, 4 * room, 1);
    clean_line(storage->data, line, separator, cells);
    unquote_row(storage->data);
    cells->count = cells->colons = 0;
    cells->first_is_quoted = cells->others_are_quoted = cells->unclosed_quote = false;
    char *out = storage->data + room;
    for (const char *at = storage->data;; at++) {
        at = copy_cell(out, cells, at, separator);
        out = add_cells(cells, out);
        if (*at == '\0' || (separator == ' ' && at[strspn(at, " \t")] == '\0')) {
            return;
        }
    }
}

slong cells_filled(const cell_list *cells) {
    slong count = cells->count;
    while (count > 0 && *cells->at[count - 1] == '\0') {
        count--;
    }
    return count;
}

void cells_free(cell_list *cells) {
    flint_free(cells->at);
    text_free(&cells->storage);
    *cells = (cell_list){0};
}

bool line_is_comment(const char *line) {
    line += strspn(line, " \t");
    if (*line != '#') {
        return *line == '%' || *line == '!' || begins(line, "//") || begins(line, "```");
    }
    /* A spreadsheet's #N/A is a cell, and so is the ##### of a column too narrow. */
    char word[16] = {0};
    size_t length = strcspn(line, " \t,;|");
    memcpy(word, line, FLINT_MIN(length, sizeof word - 1));
    bool overflowed = length > 2 && strspn(line, "#") == length && line[length] != '\0' &&
                      skip_significand(line + length + 1) != NULL && line[length] != ' ';
    return special_value(word) == NULL && !overflowed;
}

bool line_is_empty(const char *line) {
    if (strcmp(line, "\"\"") == 0) {
        return false; /* pandas' NaN in a table of one column */
    }
    bool is_rule = strstr(line, "---") || strstr(line, "===") || strstr(line, "__");
    return line[strspn(line, is_rule ? " \t|:+=-_" : " \t\f,;|\"[](){}")] == '\0' ||
           (strpbrk(line, DIGITS) == NULL &&
            (strstr(line, "\u2500\u2500") || strstr(line, "\u2550\u2550")));
}

bool line_is_remark(const char *line) {
    static const char *const types[] = {"<dbl>", "<int>",  "<num>",    "Float64 ", "Int64 ",
                                        "f64 ",  "dtype:", "shape: (", ">>",       "julia>"};
    while (*line == ' ' || begins(line, "\u2502")) {
        (void)next_character(&line);
    }
    const char *after = line + strspn(line, DIGITS);
    if (after > line) { /* Julia and MATLAB give the size, then the type */
        const char *blank = strchr(after, ' ');
        return (begins(after, "\u00d7") || begins(after, "-element ")) && blank != NULL &&
               isalpha((unsigned char)blank[1]);
    }
    for (slong i = 0; i < LENGTH_OF(types); i++) {
        if (begins(line, types[i])) {
            return true;
        }
    }
    return begins_keyword(line) || strstr(line, ", dtype: ") != NULL;
}
