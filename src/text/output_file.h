/* Output that is whole or absent: it is gathered, and delivered only once it is complete. */
#ifndef TEXT_OUTPUT_FILE_H
#define TEXT_OUTPUT_FILE_H

#include "number/error.h"
#include "number/flint.h"

typedef struct {
    FILE *stream; /* write here */
    char *bytes;
    size_t length;
    FILE *earlier; /* what output_spill has moved out of `bytes`, or NULL */
} output_buffer;

/* The buffer must not move until it is freed. */
kn_status output_open(output_buffer *buffer, kn_error *error);

/* Makes `bytes`, which is terminated, and `length` current. */
kn_status output_settle(output_buffer *buffer, kn_error *error);

/* Moves what has been written to a temporary file, if it is much. It can then only be delivered. */
kn_status output_spill(output_buffer *buffer, kn_error *error);

/* Takes a part of the output, and returns 0 or an errno. */
typedef int output_sink(void *context, const char *bytes, size_t length);

/* Writes to the file descriptor that the context points to. */
output_sink write_to_descriptor;

kn_status output_hand_over(output_buffer *buffer, output_sink *take, void *context,
                           kn_error *error);

/* To a file, which is replaced in one step, or to standard output if the path is "-". */
kn_status output_deliver(output_buffer *buffer, const char *path, kn_error *error);

void output_free(output_buffer *buffer);

#endif
