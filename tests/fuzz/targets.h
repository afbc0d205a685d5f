/* The parsers under test. Each takes any bytes, and aborts if it finds a fault. */
#ifndef FUZZ_TARGETS_H
#define FUZZ_TARGETS_H

#include "number/limits.h"

/* A NUL follows the bytes, and they may be changed. */
typedef void fuzz_function(char *bytes, size_t length);

/* Gives a copy of the bytes to the target of that name. False if there is none. */
bool fuzz_run(const char *target, const void *bytes, size_t length);

#endif
