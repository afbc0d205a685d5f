#include "number/text.h"

#include "number/memory.h"

/* Lengthens the text and returns the new, unset part. */
static char *extend(text *out, slong count) {
    out->data = reserve(out->data, &out->capacity, out->length + count + 1, 1);
    out->length += count;
    out->data[out->length] = '\0';
    return out->data + out->length - count;
}

void text_add(text *out, const char *string) {
    text_add_bytes(out, string, strlen(string));
}

void text_add_bytes(text *out, const char *bytes, size_t count) {
    if (count > 0) {
        memcpy(extend(out, (slong)count), bytes, count);
    }
}

void text_add_char(text *out, char character, slong repeat) {
    if (repeat > 0) {
        memset(extend(out, repeat), character, (size_t)repeat);
    }
}

void text_vprintf(text *out, const char *format, va_list arguments) {
    char small[256];
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(small, sizeof small, format, arguments);
    if (length < (int)sizeof small) {
        text_add_bytes(out, small, (size_t)FLINT_MAX(length, 0));
    } else {
        (void)vsnprintf(extend(out, length), (size_t)length + 1, format, again);
    }
    va_end(again);
}

void text_printf(text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(out, format, arguments);
    va_end(arguments);
}

void text_free(text *t) {
    flint_free(t->data);
    *t = (text){0};
}

void texts_free(text *array, slong count) {
    for (slong i = 0; i < count; i++) {
        text_free(array + i);
    }
    flint_free(array);
}

char *cut_at(char **rest, char separator) {
    char *part = *rest;
    *rest = part != NULL ? strchr(part, separator) : NULL;
    if (*rest != NULL) {
        *(*rest)++ = '\0';
    }
    return part;
}
