/* A file of raw doubles, as NumPy's tofile writes it. Release the data with flint_free. */
#ifndef BENCH_DOUBLES_H
#define BENCH_DOUBLES_H

#include "number/memory.h"

typedef struct {
    double *data;
    size_t count;
} doubles;

static inline doubles read_doubles(const char *path) {
    FILE *file = fopen(path, "rb");
    if (file == NULL || fseek(file, 0, SEEK_END) != 0) {
        abort();
    }
    long count = ftell(file) / (long)sizeof(double);
    doubles read = {allocate(count, sizeof(double)), (size_t)count};
    if (fseek(file, 0, SEEK_SET) != 0 ||
        fread(read.data, sizeof(double), read.count, file) != read.count) {
        abort();
    }
    (void)fclose(file);
    return read;
}

#endif
