/* Writes JSON that people can read too: a container is either a block, one member a line, or all on
 * one line. `json_writer w = {.out = stream};` starts a document. Each function takes the member's
 * key, which is NULL inside an array and at the top. */
#ifndef TEXT_JSON_WRITE_H
#define TEXT_JSON_WRITE_H

#include "number/flint.h"

typedef enum { JSON_BLOCK, JSON_ONE_LINE } json_layout;

typedef struct {
    FILE *out;
    int depth;
    int one_line_depth; /* of the outermost one-line container, or 0 */
    bool after_member;
} json_writer;

void json_begin_object(json_writer *w, const char *key, json_layout layout);
void json_end_object(json_writer *w);
void json_begin_array(json_writer *w, const char *key, json_layout layout);
void json_end_array(json_writer *w);

/* NULL is null. */
void json_put_string(json_writer *w, const char *key, const char *value);
void json_put_integer(json_writer *w, const char *key, slong value);
void json_put_flag(json_writer *w, const char *key, bool value);

/* A number that reads back to the double; JSON has none for the strings "nan", "inf" and "-inf". */
void json_put_double(json_writer *w, const char *key, double value);

/* A string such as "1/3". */
void json_put_rational(json_writer *w, const char *key, const fmpq_t value);

/* Text that is JSON already. */
void json_put_raw(json_writer *w, const char *key, const char *json);

#endif
