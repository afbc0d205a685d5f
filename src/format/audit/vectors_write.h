/* What `vectors` prints. docs/vectors.schema.json describes the JSON. */
#ifndef FORMAT_AUDIT_VECTORS_WRITE_H
#define FORMAT_AUDIT_VECTORS_WRITE_H

#include "format/report.h"
#include "verify/audit/families.h"

typedef struct {
    case_plan plan;
    slong parameters; /* the first so many of each case */
    slong threads;
    const limits *bounds;
    bool csv; /* a row for each coordinate of each value, in place of JSON */
    void (*progress)(void *context, slong done, slong total);
    void *progress_context;
} vectors_options;

kn_status write_vectors(FILE *out, const vectors_options *options, kn_error *error);

/* A table of the families. */
void report_family_list(report *r);

#endif
