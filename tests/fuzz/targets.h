/* The parsers under test. Each takes any bytes, and aborts if it finds a fault. */
#ifndef FUZZ_TARGETS_H
#define FUZZ_TARGETS_H

#include "number/limits.h"
#include "number/memory.h"

/* A NUL follows the bytes, and they may be changed. */
typedef void fuzz_function(char *bytes, size_t length);

typedef struct {
    const char *name;
    fuzz_function *run;
} fuzz_target;

/* Each ends with a NULL name. */
extern const fuzz_target text_targets[], files_targets[], operation_targets[], check_targets[],
    audit_targets[], stability_targets[];

/* Low, so that an input which takes long is a finding. */
extern const limits low_limits;

#define REQUIRE(condition) require(condition, #condition)
void require(bool holds, const char *what);

/* A failure must come with one line of text. */
bool succeeded(kn_status status, const kn_error *error);

/* Gives a copy of the bytes to the target of that name. False if there is none. */
bool fuzz_run(const char *name, const void *bytes, size_t length);

#endif
