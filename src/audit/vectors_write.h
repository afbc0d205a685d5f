/* What `vectors` prints. docs/vectors.schema.json describes the JSON. */
#ifndef AUDIT_VECTORS_WRITE_H
#define AUDIT_VECTORS_WRITE_H

#include "text/report.h"
#include "audit/families.h"

typedef struct {
    case_plan plan;
    slong parameters; /* the first so many of each case */
    slong threads;
    const limits *bounds;
    bool csv; /* a row for each coordinate of each value, in place of JSON */
} vectors_options;

kn_status write_vectors(FILE *out, const vectors_options *options, kn_error *error);

/* A table of the families. */
void report_family_list(report *r);

#endif
