/* The two lines of the audit's protocol: a request, and the reply to it. */
#ifndef AUDIT_PROTOCOL_H
#define AUDIT_PROTOCOL_H

#include <time.h>

#include "audit/request_print.h"
#include "check/check.h"
#include "check/operation.h"

typedef enum {
    REPLY_VALUES,
    REPLY_SKIP,
    REPLY_ERROR, /* the library refused, or raised */
    REPLY_CRASH,
    REPLY_HANG,
    REPLY_UNFLUSHED, /* it came only once the input was closed */
    REPLY_FLOOD,
    REPLY_RUBBISH,
    REPLY_KINDS
} reply_kind;

extern const char *const reply_names[REPLY_KINDS];

static inline bool is_breakdown(reply_kind kind) {
    return kind > REPLY_ERROR;
}

static inline bool is_timeout(reply_kind kind) {
    return kind == REPLY_HANG || kind == REPLY_UNFLUSHED;
}

/* Of an error or a breakdown. */
static inline cause breakdown_cause(reply_kind kind) {
    if (kind == REPLY_ERROR) {
        return CAUSE_RAISED;
    }
    return kind == REPLY_CRASH ? CAUSE_CRASH : is_timeout(kind) ? CAUSE_TIMEOUT : CAUSE_BAD_REPLY;
}

typedef struct {
    reply_kind kind;
    double *values;       /* of an evaluation: room for every coordinate at every parameter */
    program_answer given; /* of any other operation */
    text detail;          /* of an error or a breakdown: what happened, in a sentence */
    text messages;        /* and the end of what the program wrote to standard error */
    /* Of the values' text; all zeros if they never were text. */
    printed_precision printed;
    bool beyond_single;
} reply;

/* Nothing yet, with room for the values of this case, which are NaN. */
reply reply_for(const audit_case *c);
void reply_clear(reply *result);

/* Each sets the kind. */
void reply_take_numbers(reply *result, const audit_case *c, const double *numbers, slong count);
void reply_take_error(reply *result, const char *message, size_t length);

typedef struct {
    const audit_case *asked;
    const check_options *grading; /* for the format and the limits of the reply */
    double for_answer, for_start; /* seconds to wait */
} question;

/* The program under audit: something that answers cases, or breaks down trying. */
typedef struct {
    /* Fails only if the audit cannot go on, as when there is no such program. */
    kn_status (*answer)(reply *result, void *context, question ask, kn_error *error);
    /* Makes the program forget all earlier requests; NULL if nothing can. */
    void (*restart)(void *context);
    void *context;
} subject;

static inline double elapsed_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The most bytes that a reply may have: room for every double written out exactly. */
slong longest_reply(const audit_case *c);

/* Reads any bytes, of which line[length] must be a NUL. */
void parse_reply(reply *result, const char *line, size_t length, const audit_case *c,
                 const check_options *rules);

#endif
