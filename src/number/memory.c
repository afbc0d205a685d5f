#include "number/memory.h"

void *allocate(slong count, size_t item_size) {
    return flint_calloc((size_t)FLINT_MAX(count, 1), item_size);
}

void *reserve(void *array, slong *capacity, slong needed, size_t item_size) {
    if (array != NULL && needed <= *capacity) {
        return array;
    }
    *capacity = FLINT_MAX(needed, 2 * *capacity + 8);
    return flint_realloc(array, (size_t)*capacity * item_size);
}

char *string_copy(const char *string) {
    size_t size = strlen(string) + 1;
    return memcpy(flint_malloc(size), string, size);
}

fmpq *rationals_new(slong count) {
    fmpq *vector = allocate(count, sizeof(fmpq));
    for (slong i = 0; i < count; i++) {
        fmpq_init(vector + i);
    }
    return vector;
}

fmpq *rationals_copy(const fmpq *source, slong count) {
    if (source == NULL) {
        return NULL;
    }
    fmpq *vector = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        fmpq_set(vector + i, source + i);
    }
    return vector;
}

void rationals_free(fmpq *vector, slong count) {
    if (vector == NULL) {
        return;
    }
    for (slong i = 0; i < count; i++) {
        fmpq_clear(vector + i);
    }
    flint_free(vector);
}
