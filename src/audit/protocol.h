/* The two lines of the audit's protocol: a request, and the reply to it. */
#ifndef AUDIT_PROTOCOL_H
#define AUDIT_PROTOCOL_H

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

static inline cause breakdown_cause(reply_kind kind) {
    return kind == REPLY_CRASH ? CAUSE_CRASH : is_timeout(kind) ? CAUSE_TIMEOUT : CAUSE_BAD_REPLY;
}

typedef struct {
    reply_kind kind;
    double *values; /* room for every coordinate at every parameter */
    text detail;    /* of a breakdown: what happened, in a sentence */
    text messages;  /* and the end of what the program wrote to standard error */
    /* Of the values' text; all zeros if they never were text. */
    printed_precision printed;
    bool beyond_single;
} reply;

void reply_clear(reply *result);

/* In seconds. */
typedef struct {
    double for_answer, for_start;
} patience;

/* The program under audit: something that answers cases, or breaks down trying. */
typedef struct {
    /* Fails only if the audit cannot go on, as when there is no such program. */
    kn_status (*answer)(reply *result, void *context, const audit_case *c, patience wait,
                        kn_error *error);
    /* Makes the program forget all earlier requests; NULL if nothing can. */
    void (*restart)(void *context);
    void *context;
} subject;

static inline double elapsed_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* One JSON object, without a line end. Numbers read back as the case's doubles. It is several times
 * quicker not to cut the parameters to their shortest form. */
void print_request(text *out, const audit_case *c, bool quickly);

/* The same without its braces, to go into a larger object. */
void print_request_members(text *out, const audit_case *c, bool quickly);

/* Room for every double written out exactly, which takes up to 1077 characters. */
static inline slong longest_reply(slong count) {
    return 4096 + 1100 * count;
}

/* Reads any bytes, of which line[length] must be a NUL, as a reply of `count` numbers.
 * Sets the kind to REPLY_VALUES, REPLY_SKIP, or REPLY_RUBBISH with its detail. */
void parse_reply(reply *result, const char *line, size_t length, slong count);

#endif
