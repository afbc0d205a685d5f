/* Writes doubles as terms of proofs/FastReplay.v, each after a space. */
#ifndef TESTS_PROOFS_COQ_H
#define TESTS_PROOFS_COQ_H

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "number/twofold.h"

static inline void coq_double(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    printf(" (bits %s 0x%" PRIx64 ")", bits >> 63 != 0 ? "true" : "false", bits << 1 >> 1);
}

static inline void coq_doubles(const double *numbers, slong count) {
    printf(" [");
    for (slong i = 0; i < count; i++) {
        printf(i == 0 ? "" : ";");
        coq_double(numbers[i]);
    }
    printf("]");
}

static inline void coq_triple(twofold a) {
    printf(" (Triple");
    coq_double(a.high);
    coq_double(a.low);
    coq_double(a.radius);
    printf(")");
}

#endif
