/* `merge`, for the shards of `audit` and of `vectors`. */
#ifndef AUDIT_MERGE_CASES_H
#define AUDIT_MERGE_CASES_H

#include "command/command.h"

/* The first operand has been read already, since it may be standard input. */
kn_status merge_case_shards(invocation *call, const char *first, size_t length, kn_error *error);

#endif
