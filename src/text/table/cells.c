#include "text/table/cells.h"

#include <ctype.h>
#include <strings.h>

#include "number/memory.h"

#define DIGITS "0123456789"

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool begins(const char *cell, const char *word) {
    return strncasecmp(cell, word, strlen(word)) == 0;
}

static bool is_one_of(const char *cell, const char *const *words, slong count) {
    for (slong i = 0; i < count; i++) {
        if (strcasecmp(cell, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

/* "nan", "inf" or "-inf" if the cell is any program's spelling of it; else NULL. */
static const char *special_value(const char *cell) {
    static const char *const missing[] = {
        "nan",  "nanq",   "nans",     "qnan",    "snan",       "nan32",     "nan.0",
        ".nan", "na",     "n/a",      "<na>",    "null",       "none",      "nil",
        "#n/a", "#num!",  "#div/0!",  "#value!", "missing",    "undefined", "indeterminate",
        "#nv",  "#zahl!", "na_real_", "np.nan",  "double.nan", "@nan@"};
    static const char *const infinite[] = {"inf",  "infinity", "inf32",  "inf.0",
                                           ".inf", "\u221e",   "np.inf", "@inf@"};
    bool negative = *cell == '-';
    cell += negative || *cell == '+';
    /* Microsoft's C library pads 1.#INF, 1.#IND and 1.#QNAN with zeros to the precision. */
    const char *padded = begins(cell, "1.#") || begins(cell, "1,#") ? cell + 3 : "";
    if (is_digit(*cell) && *padded == '\0') {
        return NULL;
    }
    if (is_one_of(cell, infinite, LENGTH_OF(infinite)) || begins(padded, "inf")) {
        return negative ? "-inf" : "inf";
    }
    bool has_payload = begins(cell, "nan(") && cell[strlen(cell) - 1] == ')';
    if (is_one_of(cell, missing, LENGTH_OF(missing)) || has_payload || begins(padded, "ind") ||
        begins(padded, "qnan") || begins(padded, "snan")) {
        return "nan";
    }
    return NULL;
}

/* Skips [sign] digits, points and commas; NULL if there is no digit or a comma comes last. */
static const char *skip_significand(const char *at) {
    at += *at == '+' || *at == '-';
    size_t length = strspn(at, DIGITS ".,");
    return strcspn(at, DIGITS) < length && at[length - 1] != ',' ? at + length : NULL;
}

static const char *skip_exponent(const char *at) {
    at += *at == '+' || *at == '-';
    return is_digit(*at) ? at + strspn(at, DIGITS) : NULL;
}

static const char *skip_number(const char *at) {
    const char *digits = at + (*at == '+' || *at == '-');
    bool hex = begins(digits, "0x") && (isxdigit((unsigned char)digits[2]) || digits[2] == '.');
    at = hex ? digits + 2 + strspn(digits + 2, DIGITS "abcdefABCDEF.") : skip_significand(at);
    return at != NULL && tolower((unsigned char)*at) == (hex ? 'p' : 'e') ? skip_exponent(at + 1)
                                                                          : at;
}

bool cell_is_number(const char *cell) {
    const char *end = skip_number(cell);
    if (end != NULL && *end == '/') {
        end = skip_number(end + 1);
    }
    return end != NULL ? *end == '\0'
                       : strcmp(cell, "nan") == 0 || strcmp(cell + (*cell == '-'), "inf") == 0;
}

bool cell_resembles_number(const char *cell) {
    slong digits = 0;
    slong marks = 0;
    slong foreign = 0;
    for (const char *at = cell; *at != '\0'; at++) {
        digits += is_digit(*at);
        marks += *at == '.' || *at == ',';
        foreign += strchr(DIGITS ".,+- ", *at) == NULL && (*at & 0xC0) != 0x80;
    }
    /* x1 and V2 are names, and so is R's X0.5. */
    bool is_name = isalpha((unsigned char)*cell) && (marks == 0 || strchr("xXyYzZvV", *cell));
    const char *end = skip_significand(cell);
    bool begins_well = end != NULL && (marks > 0 || foreign <= 1);
    return cell_is_number(cell) || begins_well || (digits > 0 && foreign <= 1 && !is_name);
}

/* Where the exponent's digits or sign begin, if it is marked in any known way; else NULL. */
static const char *exponent_of(const char *significand, const char *end) {
    const char *exponent = NULL;
    if (*end != '\0' && strchr("eEdDqQf", *end) != NULL) {
        exponent = end + 1;
    } else if (begins(end, "*^")) { /* Mathematica */
        exponent = end + 2;
    } else if ((*end == '+' || *end == '-') && strlen(end) == 4 && strchr(significand, '.')) {
        exponent = end; /* Fortran drops the letter before three digits */
    }
    const char *stop = exponent != NULL ? skip_exponent(exponent) : NULL;
    return stop != NULL && *stop == '\0' ? exponent : NULL;
}

/* Whether the first `length` bytes are 1 to 3 digits, then groups of a mark and 3 digits. */
static bool is_grouped(const char *digits, size_t length, char mark) {
    size_t at = strspn(digits, DIGITS);
    if (at == 0 || at > 3 || *digits == '0') {
        return false;
    }
    while (at < length && digits[at] == mark && strspn(digits + at + 1, DIGITS) == 3) {
        at += 4;
    }
    return at == length;
}

/* 1 234 or 1'234. */
static void ungroup(char *cell, char mark) {
    char *digits = cell + (*cell == '+' || *cell == '-');
    if (strchr(digits, mark) == NULL || !is_grouped(digits, strcspn(digits, ".,"), mark)) {
        return;
    }
    char *out = digits;
    bool whole = true;
    for (const char *at = digits; *at != '\0'; at++) {
        whole = whole && *at != '.' && *at != ',';
        *out = *at;
        out += !whole || *at != mark;
    }
    *out = '\0';
}

/* Respells in place, and needs room for three more bytes. */
static void respell(char *cell) {
    const char *special = special_value(cell);
    if (special != NULL) {
        memcpy(cell, special, strlen(special) + 1);
        return;
    }
    ungroup(cell, ' ');
    ungroup(cell, '\'');
    const char *end = skip_significand(cell);
    const char *exponent = end != NULL ? exponent_of(cell, end) : NULL;
    if (exponent != NULL) {
        char *marker = cell + (end - cell);
        memmove(marker + 1, exponent, strlen(exponent) + 1);
        *marker = 'e';
    }
}

/* Typographic signs and spaces as ASCII; a byte-order mark, left by joining files, as a blank. */
static char next_character(const char **at) {
    static const char *const signs[][2] = {{"\u2212", "-"}, {"\u2013", "-"},  {"\u00a0", " "},
                                           {"\u202f", " "}, {"\u2009", " "},  {"\u200b", " "},
                                           {"\ufeff", " "}, {"\u201c", "\""}, {"\u201d", "\""}};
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

/* Copies the line without typography, a trailing comment, and the brackets of a printed list. */
static void clean_line(char *out, const char *line, char separator) {
    char *start = out;
    char first = line[strspn(line, " \t")];
    bool is_list = first == '[' || first == '(' || first == '{';
    bool quoted = false;
    while (*line != '\0') {
        if (!quoted && out > start && is_blank(out[-1]) && !is_blank(*line) && *line != '%' &&
            line_is_comment(line)) {
            break;
        }
        if (*line == 'n' && begins(line, "np.float")) { /* NumPy prints np.float64(0.5) */
            line += strlen("np.float");
            line += strspn(line, DIGITS);
            is_list = true;
            continue;
        }
        char c = next_character(&line);
        quoted = quoted != (c == '"');
        *out++ = (char)(is_list && strchr("[](){}", c) != NULL ? ' ' : c);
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

static bool separates(char c, char separator) {
    return c == '\0' || (separator == ' ' ? is_blank(c) : c == separator);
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
    while (!separates(*at, separator)) {
        *out++ = *at++;
    }
    while (out > start && is_blank(out[-1])) {
        out--;
    }
    *out = '\0';
    return at;
}

/* Returns the first free byte after the cell. */
static char *add_cell(cell_list *cells, char *cell) {
    respell(cell);
    cells->at = reserve(cells->at, &cells->capacity, cells->count + 1, sizeof(char *));
    cells->at[cells->count++] = cell;
    return cell + strlen(cell) + 1;
}

/* Adds U:V as two cells, and anything else as one. */
static char *add_cells(cell_list *cells, char *cell) {
    char *colon = strchr(cell, ':');
    if (colon == NULL || skip_significand(cell) == NULL || skip_significand(colon + 1) == NULL ||
        strchr(colon + 1, ':') != NULL) {
        return add_cell(cells, cell);
    }
    char *second = memmove(colon + 4, colon + 1, strlen(colon));
    *colon = '\0';
    (void)add_cell(cells, cell);
    return add_cell(cells, second);
}

void cells_split(cell_list *cells, const char *line, char separator) {
    /* The clean line, then its cells, which at worst double in length. */
    slong room = (slong)strlen(line) + 8;
    text *storage = &cells->storage;
    storage->data = reserve(storage->data, &storage->capacity, 3 * room, 1);
    clean_line(storage->data, line, separator);
    unquote_row(storage->data);
    cells->count = 0;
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
    const char *ignored = strstr(line, "---") || strstr(line, "===") ? " \t|:+=-" : " \t\f,;|\"[]";
    return line[strspn(line, ignored)] == '\0';
}

char cell_decimal_mark(const char *cell) {
    const char *point = strrchr(cell, '.');
    const char *comma = strrchr(cell, ',');
    if (point != NULL && comma != NULL) {
        return point > comma ? '.' : ',';
    }
    const char *mark = point != NULL ? point : comma;
    cell += *cell == '+' || *cell == '-';
    return (char)(mark == NULL || is_grouped(cell, strlen(cell), *mark) ? 0 : *mark);
}

bool cell_use_point(char *cell, char mark) {
    char grouping = mark == '.' ? ',' : '.';
    char *digits = cell + (*cell == '+' || *cell == '-');
    size_t whole = strcspn(digits, mark == '.' ? "." : ",");
    if (strchr(digits, grouping) != NULL &&
        (!is_grouped(digits, whole, grouping) || strchr(digits + whole, grouping) != NULL)) {
        return false;
    }
    char *out = digits;
    for (const char *at = digits; *at != '\0'; at++) {
        if (*at != grouping) {
            *out++ = (char)(*at == mark ? '.' : *at);
        }
    }
    *out = '\0';
    return true;
}
