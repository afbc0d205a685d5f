/* The program under audit: something that answers cases, or breaks down trying. */
#ifndef AUDIT_SUBJECT_H
#define AUDIT_SUBJECT_H

#include <time.h>

#include "audit/case.h"
#include "check/diagnose.h"

typedef enum {
    REPLY_VALUES,
    REPLY_SKIP,
    REPLY_CRASH,
    REPLY_HANG,
    REPLY_UNFLUSHED, /* it came only once the input was closed */
    REPLY_FLOOD,
    REPLY_RUBBISH,
    REPLY_KINDS
} reply_kind;

extern const char *const reply_names[REPLY_KINDS];

static inline bool is_breakdown(reply_kind kind) {
    return kind > REPLY_SKIP;
}

static inline bool is_timeout(reply_kind kind) {
    return kind == REPLY_HANG || kind == REPLY_UNFLUSHED;
}

/* Of a breakdown. */
cause breakdown_cause(reply_kind kind);

typedef struct {
    reply_kind kind;
    double *values; /* room for every coordinate at every parameter */
    text detail;    /* of a breakdown: what happened, in a sentence */
    text messages;  /* and the end of what the program wrote to standard error */
    /* Of the values' text; all zeros if they never were text. */
    printed_precision printed;
    bool beyond_single;
    double seconds;
} reply;

typedef struct {
    /* Sets all of the reply but `seconds`, waiting no longer than `patience` seconds if it can help
     * it. It fails only if the audit cannot go on, as when there is no such program. */
    kn_status (*answer)(reply *result, void *context, const audit_case *c, double patience,
                        kn_error *error);
    /* Makes the program forget all earlier requests; NULL if nothing can. */
    void (*restart)(void *context);
    void *context;
} subject;

/* Clear the reply either way. */
kn_status subject_ask(reply *result, const subject *program, const audit_case *c, double patience,
                      kn_error *error);
void reply_clear(reply *result);

static inline double elapsed_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
