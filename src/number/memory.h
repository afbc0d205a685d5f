/* Allocation through FLINT, so that one policy covers our memory and the numbers': it never
 * returns NULL. Callers check the limits first. Release with flint_free. */
#ifndef NUMBER_MEMORY_H
#define NUMBER_MEMORY_H

#include "number/flint.h"

#define LENGTH_OF(array) ((slong)(sizeof(array) / sizeof((array)[0])))

/* count zeroed items; count may be 0. */
void *allocate(slong count, size_t item_size) __attribute__((returns_nonnull));

/* Returns the array with room for `needed` items, doubling *capacity as it must. New items are not
 * initialised. */
void *reserve(void *array, slong *capacity, slong needed, size_t item_size)
    __attribute__((returns_nonnull));

char *string_copy(const char *string);

/* Vectors of rationals; a new one holds zeros. Copying or freeing NULL is allowed. */
fmpq *rationals_new(slong count) __attribute__((returns_nonnull));
fmpq *rationals_copy(const fmpq *source, slong count);
void rationals_free(fmpq *vector, slong count);

#endif
