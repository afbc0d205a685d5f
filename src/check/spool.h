/* Bytes that are written and then read back in order, in bounded memory: past a few megabytes they
 * go to a temporary file. `spool s = {0};` is empty. */
#ifndef CHECK_SPOOL_H
#define CHECK_SPOOL_H

#include "number/text.h"

typedef struct {
    text memory;
    FILE *file;
    slong position; /* of reading, in memory */
    bool reading;
} spool;

kn_status spool_write(spool *self, const void *bytes, size_t count, kn_error *error);

/* The first read ends the writing. */
kn_status spool_read(void *bytes, spool *self, size_t count, kn_error *error);

void spool_clear(spool *self);

#endif
