/* Every binary32 parameter of a curve's range. A float's index is its place in their order: 0 for
 * both zeros, and 1 for the least subnormal. */
#ifndef STABILITY_EXHAUSTIVE_H
#define STABILITY_EXHAUSTIVE_H

#include "stability/guest.h"
#include "stability/statistics.h"

static inline float float_at(slong index) {
    uint32_t bits = index < 0 ? (uint32_t)-index | 0x80000000U : (uint32_t)index;
    float x = 0;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* The index of the first float that is at least x. */
slong float_index_from(const fmpq_t x);

slong exhaustive_float_count(const study_setting *where);

/* The range comes in blocks, which may be scanned in any order, by any thread. */
enum { FLOATS_PER_BLOCK = 1 << 16 };

/* Belongs to one thread. */
typedef struct scanner scanner;

scanner *scanner_new(const study_setting *where, guest_line *line);
void scanner_free(scanner *self);

/* `results` has an item for each method of the setting, and is the same at every call. */
kn_status scan_block(statistics *results, scanner *self, slong block, kn_error *error);

#endif
