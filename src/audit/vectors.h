/* What `vectors` prints. docs/vectors.schema.json describes the JSON. */
#ifndef AUDIT_VECTORS_H
#define AUDIT_VECTORS_H

#include "audit/options.h"

/* With the first so many parameters of each case. CSV has a row for each number. */
kn_status write_vectors(const invocation *call, const case_plan *plan, slong most_parameters,
                        kn_error *error);

#endif
