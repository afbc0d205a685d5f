#include "number/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(kn_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void error_prefix(kn_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    kn_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    /* Half the room at most, so that a long file name cannot push the cause out. */
    (void)vsnprintf(error->message, sizeof error->message / 2, format, arguments);
    va_end(arguments);
    error_append(error, ": %s", cause.message);
}

void error_append(kn_error *error, const char *format, ...) {
    if (error == NULL) {
        return;
    }
    size_t used = strlen(error->message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
}

excerpt excerpt_of(const char *input, size_t length) {
    excerpt result = {{0}};
    size_t room = sizeof result.text - sizeof "...";
    size_t shown = length;
    if (length > room) {
        shown = room;
        while (shown > 0 && ((unsigned char)input[shown] & 0xC0U) == 0x80U) {
            shown--; /* do not cut a UTF-8 sequence */
        }
        memcpy(result.text + shown, "...", sizeof "...");
    }
    for (size_t i = 0; i < shown; i++) {
        unsigned char byte = (unsigned char)input[i];
        result.text[i] = (char)(byte < 0x20 || byte == 0x7F ? '?' : input[i]);
    }
    return result;
}

excerpt system_message(int number) {
    excerpt message;
    if (strerror_r(number, message.text, sizeof message.text) != 0) {
        (void)snprintf(message.text, sizeof message.text, "error %d", number);
    }
    return message;
}
