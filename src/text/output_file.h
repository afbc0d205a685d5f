/* Output that is whole or absent: it is gathered in memory, and delivered only once it is complete.
 */
#ifndef TEXT_OUTPUT_FILE_H
#define TEXT_OUTPUT_FILE_H

#include "number/error.h"
#include "number/flint.h"

typedef struct {
    FILE *stream; /* write here */
    char *bytes;
    size_t length;
} output_buffer;

/* The buffer must not move until it is freed. */
kn_status output_open(output_buffer *buffer, kn_error *error);

/* Makes `bytes`, which is terminated, and `length` current. */
kn_status output_settle(output_buffer *buffer, kn_error *error);

/* To a file, which is replaced in one step, or to standard output if the path is NULL or "-". */
kn_status output_deliver(output_buffer *buffer, const char *path, kn_error *error);

void output_free(output_buffer *buffer);

#endif
