#include "text/table/lines.h"

#include <ctype.h>

#include "text/table/cells.h"

enum {
    LOOK_AHEAD = 1 << 14,
    LIST_LINES = 1000,  /* a table that has shown no list by this line is plain */
    WRAPPED_WIDTH = 50, /* NumPy breaks no shorter line */
};

/* The k of R's label "[k] " or "[k,] ", as `close` says, and where the label ends; else 0. */
static slong r_label(const char **rest, const char *line, const char *close) {
    line += strspn(line, " ");
    size_t digits = *line == '[' ? strspn(line + 1, DIGITS) : 0;
    if (digits == 0 || !begins(line + 1 + digits, close)) {
        return 0;
    }
    *rest = line + 1 + digits + strlen(close);
    return strtol(line + 1, NULL, 10);
}

/* Python's [1] 2.5, then [2] 3.5, are no such labels. */
static bool begins_r_vector(const line_reader *lines, const char *ahead) {
    const char *rest = NULL;
    if (lines->row_a_line || r_label(&rest, ahead, "] ") != 1) {
        return false;
    }
    rest += strcspn(rest, "[\n");
    return *rest == '\0' || (*rest == '\n' && r_label(&rest, rest + 1, "] ") != 2);
}

static kn_status add_to_row(line_reader *lines, const char *bytes, size_t count, kn_error *error) {
    TRY_AT(limit_check(lines->bounds, LIMIT_FILE_SIZE, lines->row.length + (slong)count,
                       "the length of a row", error),
           error, "%s: line %ld", source_name(lines->input), source_line_number(lines->input) + 1);
    text_add_bytes(&lines->row, bytes, count);
    return KN_OK;
}

static kn_status read_r_vector(line_reader *lines, kn_error *error) {
    lines->is_array = true;
    for (slong least = 1;; least = 2) {
        const char *ahead = NULL;
        size_t length = 0;
        TRY(source_peek(&ahead, &length, lines->input, LOOK_AHEAD, error));
        const char *rest = ahead;
        if (r_label(&rest, ahead, "] ") < least) {
            return KN_OK;
        }
        char *line = NULL;
        size_t label = (size_t)(rest - ahead) - (least > 1); /* a blank stays between lines */
        TRY(source_line(&line, &length, lines->input, error));
        TRY(add_to_row(lines, line + label, length - label, error));
    }
}

/* Past "A = " or "x <- ", if that is there. */
static const char *skip_assignment(const char *line) {
    const char *at = line;
    while (isalpha((unsigned char)*at) ||
           (at > line && (isdigit((unsigned char)*at) || *at == '_'))) {
        at++;
    }
    at += at > line ? strspn(at, " ") : 0;
    size_t sign = at == line ? 0 : *at == '=' ? 1 : begins(at, "<-") ? 2 : 0;
    return sign > 0 ? at + sign + strspn(at + sign, " ") : line;
}

/* Sets the style if the next line is not simply a row, and returns how much of it opens the list.
 */
static size_t begin_list(line_reader *lines, const char *ahead) {
    const char *line = ahead + strspn(ahead, " \t");
    const char *end = line + strcspn(line, "#\n");
    slong open = 0;
    bool has_brackets = false;
    for (const char *at = line; (at += strcspn(at, "[](){}#\n")) < end; at++) {
        open += is_opener(*at) - is_closer(*at);
        has_brackets = has_brackets || open > 0;
    }
    const char *value = skip_assignment(line);
    if (!has_brackets || !line_holds_list(value)) {
        return 0;
    }
    const char *opener = value + list_maker_length(value);
    bool is_wrapped = open > 0 && end - ahead >= WRAPPED_WIDTH;
    if (!is_opener(*opener)) {
        lines->is_array = true;
        lines->style = is_wrapped ? LIST_WRAPPED : LIST_NONE;
        return 0;
    }
    opener += opener > value && opener[0] == '(' && opener[1] == '[';
    const char *inner = opener + 1 + strspn(opener + 1, " \t\n");
    bool is_nested = is_opener(inner[list_maker_length(inner)]);
    if (!is_nested && strchr(DIGITS "+-.", *inner) == NULL && !begins(inner, "np.")) {
        return 0;
    }
    const char *next = end + length_until(end, '\n');
    next += strspn(next, " \t\n");
    /* With anything after it, "knots = [0, 1]" is a title. */
    bool is_alone = !lines->row_a_line && (value > line ? *next == '\0' : *next != *line);
    if (open <= 0 && !is_alone) {
        lines->row_a_line = true;
        lines->is_array = lines->is_array || value == line;
        return 0;
    }
    bool has_rows = *opener == '[' && memchr(line, ';', (size_t)(end - line) - 1) != NULL;
    bool is_one_row = open <= 0 || (is_wrapped && end[-1] != ';');
    lines->style = is_nested ? LIST_NESTED : is_one_row && !has_rows ? LIST_WRAPPED : LIST_MATRIX;
    lines->is_array = true;
    lines->depth = 1;
    lines->is_deep = *inner == '[' && inner[1 + strspn(inner + 1, " \t\n")] == '[';
    return (size_t)(opener + 1 - ahead);
}

/* Follows one bracket, semicolon or line end. Returns what stands for it in the row. */
static char follow(bool *ends_row, line_reader *lines, char c) {
    if (c != '\n' && line_is_comment(text_string(&lines->row))) {
        return c;
    }
    slong before = lines->depth;
    lines->depth = FLINT_MAX(0, before + is_opener(c) - is_closer(c));
    if (lines->style == LIST_NESTED) {
        *ends_row = c == '\n' ? before <= 1 : before > 1 && lines->depth == 1;
    } else if (lines->style == LIST_MATRIX) {
        *ends_row = c == '\n' || c == ';';
    } else {
        *ends_row = c == '\n' && before == 0;
    }
    if (c == '\n' && lines->depth == 0) {
        lines->style = LIST_NONE;
    }
    bool is_kept = c != '\n' && FLINT_MIN(before, lines->depth) > 0 && !(c == ';' && *ends_row);
    return (char)(is_kept ? c : ' ');
}

static kn_status read_in_list(table_line *line, line_reader *lines, kn_error *error) {
    text *row = &lines->row;
    text_add(row, lines->style == LIST_WRAPPED ? "[" : "");
    for (bool ends_row = false; !ends_row || (row->length == 0 && lines->style != LIST_NONE);) {
        const char *ahead = NULL;
        size_t length = 0;
        TRY(source_peek(&ahead, &length, lines->input, 1, error));
        if (length == 0) {
            bool is_cut = lines->depth > (lines->style != LIST_WRAPPED);
            lines->style = LIST_NONE;
            return is_cut ? FAIL(error, KN_INVALID, "%s: line %ld: a bracket is not closed",
                                 source_name(lines->input), line->number)
                          : KN_OK;
        }
        size_t between =
            row->length > 0 ? 0 : strspn(ahead, lines->style == LIST_NESTED ? " \t,;" : " \t,");
        if (row->length == 0) {
            line->number = source_line_number(lines->input) + 1;
        }
        size_t count = strcspn(ahead + between, "[](){};\n");
        TRY(add_to_row(lines, ahead + between, count, error));
        char c = ahead[between + count];
        source_skip(lines->input, between + count + (c != '\0'));
        if (c == '\n' && lines->style == LIST_MATRIX && count > 0 &&
            row->data[row->length - 1] == ',') {
            lines->is_broken_list = true;
        }
        if (lines->style == LIST_MATRIX && count > 0 && !line_is_comment(row->data)) {
            const char *rest = ahead + between + count + (c != '\0');
            lines->ends_at_lines |=
                c == '\n' && lines->depth > 0 && strpbrk(row->data, DIGITS) != NULL;
            lines->shares_lines |= c == ';' && skip_significand(rest + strspn(rest, " \t")) != NULL;
        }
        ends_row = false;
        if (c != '\0') {
            c = follow(&ends_row, lines, c);
            text_add_char(row, c, c != ' ' || row->length > 0);
        }
    }
    return KN_OK;
}

static kn_status read_printed(table_line *line, line_reader *lines, kn_error *error) {
    text_reset(&lines->row);
    if (lines->style == LIST_NONE) {
        const char *ahead = NULL;
        size_t length = 0;
        TRY(source_peek(&ahead, &length, lines->input, LOOK_AHEAD, error));
        if (begins_r_vector(lines, ahead)) {
            return read_r_vector(lines, error);
        }
        const char *rest = ahead;
        if (r_label(&rest, ahead, ",] ") > 0) {
            lines->is_array = true;
            source_skip(lines->input, (size_t)(rest - ahead));
            return KN_OK;
        }
        source_skip(lines->input, begin_list(lines, ahead));
    }
    return lines->style == LIST_NONE ? KN_OK : read_in_list(line, lines, error);
}

kn_status lines_next(table_line *line, line_reader *lines, kn_error *error) {
    line->number = source_line_number(lines->input) + 1;
    while (lines->is_array || line->number <= LIST_LINES) {
        slong number = line->number;
        TRY(read_printed(line, lines, error));
        if (lines->row.length > 0) {
            line->content = lines->row.data;
            line->length = (size_t)lines->row.length;
            return KN_OK;
        }
        line->number = source_line_number(lines->input) + 1;
        if (line->number == number) {
            break;
        }
    }
    return source_line(&line->content, &line->length, lines->input, error);
}
