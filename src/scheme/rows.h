/* All the arithmetic that operations do on control points. Only net.c calls it. */
#ifndef SCHEME_ROWS_H
#define SCHEME_ROWS_H

#include "number/arith.h"

typedef struct {
    size_t size; /* of a value */
    void (*copy)(void *to, const void *from, slong count);
    /* to = (above/below) from, or with `adds` to + (above/below) from. `below` may be NULL. */
    void (*scale)(void *to, const void *from, slong count, const fmpq *above, const fmpq *below,
                  bool adds, const arith *ar);
    /* Multiplies or divides a point by the weight that follows it, unless that is 0. */
    void (*weigh)(void *point, slong dimension, bool divides, const arith *ar);
} row_operations;

TYPED_DECLARE(const row_operations, row_operations);

#endif
