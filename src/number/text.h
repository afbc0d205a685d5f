/* A growing string. `text t = {0};` is empty; text_free releases it. */
#ifndef NUMBER_TEXT_H
#define NUMBER_TEXT_H

#include <stdarg.h>

#include "number/error.h"
#include "number/flint.h"

typedef struct {
    char *data;
    slong length;
    slong capacity;
} text;

void text_add(text *out, const char *string);
void text_add_bytes(text *out, const char *bytes, size_t count);
void text_add_char(text *out, char character, slong repeat);
void text_printf(text *out, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(text *out, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* The content, terminated; valid until the next change. */
static inline const char *text_string(const text *t) {
    return t->length > 0 ? t->data : "";
}

/* Empties the text and returns it, to print into it afresh. */
static inline text *text_reset(text *t) {
    t->length = 0;
    return t;
}

void text_free(text *t);

/* An array that `allocate` made. */
void texts_free(text *array, slong count);

/* Cuts *rest at the first separator, moves it past that or to NULL, and returns the part before.
 * NULL once *rest is. */
char *cut_at(char **rest, char separator);

/* Of what precedes the first such character; of the whole string if there is none. */
static inline size_t length_until(const char *string, char character) {
    return strcspn(string, (const char[]){character, '\0'});
}

#endif
