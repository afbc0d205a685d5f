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

static kn_status read_document(const char *bytes, size_t length, const limits *bounds,
                               document_reader *take, void *context, kn_error *error) {
    json_value *root = NULL;
    TRY(json_parse_decoded(&root, bytes, length, bounds, error));
    return take(context, root, error);
}

kn_status json_each_document(const char *bytes, size_t length, const limits *bounds,
                             document_reader *take, void *context, kn_error *error) {
    slong line = 1;
    for (size_t at = 0; at < length;) {
        bool filler = is_filler(bytes + at);
        size_t size = filler ? strcspn(bytes + at, "\n") : document_length(bytes + at, length - at);
        kn_status status =
            filler ? KN_OK : read_document(bytes + at, size, bounds, take, context, error);
        if (status != KN_OK) {
            return line > 1 ? FAIL_AT(error, status, "counting from line %ld", line) : status;
        }
        for (size_t end = at + size + 1; at < end; at++) {
            line += at < length && bytes[at] == '\n';
        }
    }
    return KN_OK;
}
