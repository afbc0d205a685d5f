/* The one place that reads input. Whatever the file's byte-order mark, encoding (UTF-8, UTF-16,
 * UTF-32) and line ends, callers see bytes without NUL, in lines that end in '\n'. Every failure's
 * message begins with the source's name. */
#ifndef TEXT_SOURCE_H
#define TEXT_SOURCE_H

#include "number/limits.h"
#include "number/text.h"

typedef struct text_source text_source;

/* "standard input" for "-", else the path. */
const char *source_name_of(const char *path);

/* On failure *input is NULL. */
kn_status source_open(text_source **input, const char *path, const limits *bounds, kn_error *error);

/* The bytes are borrowed until the source is closed. */
text_source *source_of_bytes(const char *bytes, size_t length, const char *name,
                             const limits *bounds);

/* Whether the source begins with the signature, of at most 32 bytes. If so it is never decoded, and
 * source_whole gives its bytes as they are, signature and NULs included. Ask before reading. */
kn_status source_is_binary(bool *is, text_source *input, const char *signature, kn_error *error);

/* The next line, terminated, without its line end; NULL at the end of the input. The caller may
 * change it, and it lasts until the next call. LIMIT_FILE_SIZE bounds its length. */
kn_status source_line(char **line, size_t *length, text_source *input, kn_error *error);

/* All that is left, in the same way. */
kn_status source_whole(char **bytes, size_t *length, text_source *input, kn_error *error);

/* What comes next, terminated: at least `least` > 0 bytes, unless the input ends sooner. It lasts
 * until the next call. source_skip then moves past some of it. */
kn_status source_peek(const char **ahead, size_t *length, text_source *input, slong least,
                      kn_error *error);
void source_skip(text_source *input, size_t count);

/* Copies *count bytes of a binary source, and lowers *count if it ends sooner. A pipe keeps what it
 * has read, unless `onward` promises that nothing before this offset will be asked for again. */
kn_status source_bytes_at(void *bytes, slong *count, text_source *input, slong offset, bool onward,
                          kn_error *error);

/* Of the line last returned, from 1. */
slong source_line_number(const text_source *input);

const char *source_name(const text_source *input);

/* Accepts NULL. */
void source_close(text_source *input);

#endif
