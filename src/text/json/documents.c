#include "text/json/documents.h"

/* Where the first value ends: at the first line end outside all brackets. */
static size_t document_length(const char *bytes, size_t length) {
    slong depth = 0;
    bool quoted = false;
    size_t at = 0;
    for (; at < length && (bytes[at] != '\n' || depth > 0); at++) {
        if (quoted && bytes[at] == '\\') {
            at++;
        } else if (bytes[at] == '"') {
            quoted = !quoted;
        } else if (!quoted) {
            depth +=
                (bytes[at] == '{' || bytes[at] == '[') - (bytes[at] == '}' || bytes[at] == ']');
        }
    }
    return FLINT_MIN(at, length);
}

/* A blank line, a comment, or a Markdown fence. */
static bool is_filler(const char *line) {
    line += strspn(line, " \t");
    return line[0] == '\0' || line[0] == '\n' || line[0] == '#' || strncmp(line, "//", 2) == 0 ||
           strncmp(line, "```", 3) == 0;
}

kn_status json_each_document(const char *bytes, size_t length, const limits *bounds,
                             document_reader *take, void *context, kn_error *error) {
    kn_status status = KN_OK;
    slong line = 1;
    for (size_t at = 0; status == KN_OK && at < length;) {
        bool filler = is_filler(bytes + at);
        size_t size = filler ? strcspn(bytes + at, "\n") : document_length(bytes + at, length - at);
        json_value *root = NULL;
        if (!filler) {
            status = json_parse_decoded(&root, bytes + at, size, bounds, error);
            status = status == KN_OK ? take(context, root, error) : status;
        }
        if (status != KN_OK && line > 1) {
            error_prefix(error, "counting from line %ld", line);
        }
        for (size_t end = at + size + 1; at < end; at++) {
            line += at < length && bytes[at] == '\n';
        }
    }
    return status;
}
