/* JSON as people type it, or as Python and JavaScript print it, rewritten as strict JSON. */
#include "text/json/json.h"

#include <ctype.h>

#include "number/memory.h"

static bool begins(const char *at, const char *end, const char *word) {
    size_t length = strlen(word);
    return (size_t)(end - at) >= length && memcmp(at, word, length) == 0;
}

static const char *skip_digits(const char *at, const char *end) {
    while (at < end && isdigit((unsigned char)*at)) {
        at++;
    }
    return at;
}

static bool is_strict_number(const char *at, const char *end) {
    at += *at == '-';
    const char *next = skip_digits(at, end);
    if (next == at || (*at == '0' && next > at + 1)) {
        return false;
    }
    if (next < end && *next == '.') {
        at = next + 1;
        next = skip_digits(at, end);
    }
    if (next > at && next < end && (*next == 'e' || *next == 'E')) {
        at = next + 1;
        at += at < end && (*at == '+' || *at == '-');
        next = skip_digits(at, end);
    }
    return next > at && next == end;
}

static bool is_word_character(const char *at, const char *end) {
    if (*at == '/') {
        return !begins(at, end, "//") && !begins(at, end, "/*");
    }
    return isalnum((unsigned char)*at) || *at == '.' || *at == '-' || *at == '+' || *at == '_';
}

static const char *copy_word(text *out, const char *at, const char *end) {
    static const char *const literals[][2] = {
        {"true", "True"}, {"false", "False"}, {"null", "None"}};
    const char *stop = at;
    while (stop < end && is_word_character(stop, end)) {
        stop++;
    }
    size_t length = (size_t)(stop - at);
    bool bare = is_strict_number(at, stop);
    for (slong i = 0; !bare && i < LENGTH_OF(literals); i++) {
        if (length == strlen(literals[i][0]) &&
            (begins(at, stop, literals[i][0]) || begins(at, stop, literals[i][1]))) {
            text_add(out, literals[i][0]);
            return stop;
        }
    }
    text_add_char(out, '"', !bare);
    text_add_bytes(out, at, length);
    text_add_char(out, '"', !bare);
    return stop;
}

static bool is_escape(const char *at, const char *end) {
    if (*at != 'u') {
        return strchr("\"\\/bfnrt", *at) != NULL;
    }
    int digits = 0;
    while (digits < 4 && at + digits + 1 < end && isxdigit((unsigned char)at[digits + 1])) {
        digits++;
    }
    return digits == 4;
}

static const char *copy_string(text *out, const char *at, const char *end) {
    char quote = *at++;
    text_add_char(out, '"', 1);
    for (; at < end && *at != quote && *at != '\n'; at++) {
        if (*at == '\\' && at + 1 < end) {
            /* A backslash that begins no escape, as in a Windows path, stands for itself. */
            at++;
            text_add_char(out, '\\', *at == '\'' ? 0 : is_escape(at, end) ? 1 : 2);
        } else if (*at == '"') {
            text_add_char(out, '\\', 1);
        }
        text_add_char(out, *at, 1);
    }
    if (at == end || *at != quote) {
        return at;
    }
    text_add_char(out, '"', 1);
    return at + 1;
}

/* Returns `at` if no whole comment begins there. */
static const char *skip_comment(text *out, const char *at, const char *end) {
    if (*at == '#' || begins(at, end, "//") || begins(at, end, "```")) {
        const char *stop = memchr(at, '\n', (size_t)(end - at));
        return stop != NULL ? stop : end;
    }
    if (!begins(at, end, "/*")) {
        return at;
    }
    const char *stop = at + 2;
    while (stop + 1 < end && !(stop[0] == '*' && stop[1] == '/')) {
        stop++;
    }
    if (stop + 1 >= end) {
        text_add_bytes(out, at, (size_t)(end - at));
        return end;
    }
    for (text_add_char(out, ' ', 1); at < stop; at++) {
        text_add_char(out, '\n', *at == '\n');
    }
    return stop + 2;
}

void json_relax(text *out, const char *bytes, size_t length) {
    const char *end = bytes + length;
    slong comma = -1; /* where the last token is, if it is a comma that follows a value */
    bool after_value = false;
    for (const char *at = bytes; at < end;) {
        const char *next = skip_comment(out, at, end);
        if (next > at) {
            at = next;
        } else if (isspace((unsigned char)*at)) {
            text_add_char(out, *at++, 1);
        } else if (begins(at, end, "\xc2\xa0")) { /* a no-break space, from a web page */
            text_add_char(out, ' ', 1);
            at += 2;
        } else if (*at == '"' || *at == '\'' || is_word_character(at, end)) {
            at = *at == '"' || *at == '\'' ? copy_string(out, at, end) : copy_word(out, at, end);
            comma = -1;
            after_value = true;
        } else {
            bool closes = *at == ']' || *at == '}';
            if (closes && comma >= 0) {
                out->data[comma] = ' ';
            }
            comma = *at == ',' && after_value ? out->length : -1;
            after_value = closes;
            text_add_char(out, *at++, 1);
        }
    }
}
