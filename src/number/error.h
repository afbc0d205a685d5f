/* Writing the message that goes with a failing status. */
#ifndef NUMBER_ERROR_H
#define NUMBER_ERROR_H

#include <stddef.h>

#include <knotary/status.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void error_set(kn_error *error, const char *format, ...) PRINTF_LIKE(2);

/* Puts the place, and a colon, before the message that is there. */
void error_prefix(kn_error *error, const char *format, ...) PRINTF_LIKE(2);

/* Adds advice after the message that is there. */
void error_append(kn_error *error, const char *format, ...) PRINTF_LIKE(2);

/* return FAIL(error, KN_INVALID, "...") sets the message and yields the status; FAIL_AT adds the
 * place to a callee's message. Macros, so that static analysis sees which status results. */
#define FAIL(error, status, ...) (error_set(error, __VA_ARGS__), (kn_status)(status))
#define FAIL_AT(error, status, ...) (error_prefix(error, __VA_ARGS__), (kn_status)(status))

/* Leaves the function if the call fails; TRY_AT adds the place. A function that uses these owns
 * nothing: its caller holds what must be released. */
#define TRY(call)                 \
    do {                          \
        kn_status tried = (call); \
        if (tried != KN_OK) {     \
            return tried;         \
        }                         \
    } while (0)
#define TRY_AT(call, error, ...)                       \
    do {                                               \
        kn_status tried = (call);                      \
        if (tried != KN_OK) {                          \
            return FAIL_AT(error, tried, __VA_ARGS__); \
        }                                              \
    } while (0)

/* A piece of input or a number, short and free of control characters, to show in a message:
 * FAIL(error, KN_INVALID, "'%s' is not a number", excerpt_of(word, length).text) */
typedef struct {
    char text[72];
} excerpt;

excerpt excerpt_of(const char *input, size_t length);

/* What an errno means. Unlike strerror, safe among threads. */
excerpt system_message(int number);

#endif
