/* The user's own algorithm, as a guest among the schemes: an adapter of the audit's protocol. It
 * gets only the plain evaluations that every adapter knows. */
#ifndef STABILITY_GUEST_H
#define STABILITY_GUEST_H

#include <pthread.h>

#include "check/printed.h"
#include "stability/gauge.h"

/* What all threads share of it. Set the first four members. */
typedef struct guest {
    char *const *arguments; /* none, for the host's function */
    const kn_host *host;
    double timeout;       /* seconds for one request */
    pthread_mutex_t lock; /* over the rest, and over the start of each process */
    printed_precision printed;
    kn_error breakdown; /* the first, which ends the study */
    text evidence;      /* its request, and what the adapter wrote to standard error */
} guest;

/* One thread's own process of the adapter. It starts when it is first asked. */
typedef struct guest_line guest_line;

/* NULL for NULL. */
guest_line *guest_line_new(guest *source);
void guest_line_free(guest_line *self);

typedef struct {
    double at[STUDY_AXES];
    sample_outcome outcome; /* failed if the adapter answered `error` */
    char *refusal;          /* and then its words */
} guest_answer;

/* Parameters of one spline, and the answers there. `guest_batch b = {0};` is empty. */
typedef struct {
    guest_answer *answers;
    slong count;
    double *values; /* query_width for each, rounded to the arithmetic */
} guest_batch;

/* Empties the batch, and makes room for so many parameters. */
void guest_batch_reset(guest_batch *self, slong count);
void guest_batch_clear(guest_batch *self);

/* Asks, in one request if the adapter takes it, at each parameter that is not skipped already. A
 * crash, a hang or a reply that cannot be read is a failure. */
kn_status guest_ask(guest_batch *batch, guest_line *line, const kn_spline *seen,
                    const study_setting *where, kn_error *error);

/* Whether the derivative may jump at an inner knot there, where an adapter may take either limit.
 */
bool may_jump_at(const kn_spline *seen, const study_plan *plan, const fmpq *at);

/* The request for one parameter; in a study of the basis, for the function of that point. */
void guest_print_request(text *out, const kn_spline *seen, const study_setting *where,
                         const fmpq *at, slong point);

#endif
