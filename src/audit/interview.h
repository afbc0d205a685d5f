/* Asks the program, tells a slow one from one that hangs, and fits the audit to it.
 *
 * The textbook recursion takes 2^p steps, so at degree 30 it would seem to hang, though it is
 * sound. Before the audit the program is therefore timed at one parameter for each degree in turn,
 * and is never sent a degree above the first that takes too long. Later, a case that would take
 * more than its share of the time loses parameters. A quick program gets every case whole, so its
 * report does not depend on the clock. */
#ifndef AUDIT_INTERVIEW_H
#define AUDIT_INTERVIEW_H

#include "audit/options.h"
#include "audit/protocol.h"

/* What the requests of one audit share. */
typedef struct {
    const subject *program;
    const audit_options *options;
    table_traits traits; /* of all the replies so far */
    slong done;          /* cases, for the host to see */
    double last;         /* seconds that the last answer took */
    double spent;        /* on all the answers to cases */
    slong highest_degree;
    double overhead;                        /* the seconds of a request, whatever it asks */
    double costs[HIGHEST_DRAWN_DEGREE + 1]; /* and those of one value, by degree */
    double slowest;                         /* of the answers to other operations, */
    bool asked_before; /* which do not count if the program had to start first */
    bool has_hung;
} interview;

/* Waits for so many seconds, and rounds the values to the format. Clear the reply either way. */
kn_status interview_ask(reply *answer, interview *self, const audit_case *c, double seconds,
                        kn_error *error);

/* The simplest case, which is the first that a program gets. */
audit_case pace_probe(slong degree, number_format format);

/* A breakdown only ends the timing: the audit will meet it again, and report it. */
kn_status pace_measure(interview *self, kn_error *error);

/* How many of its parameters to send; -1 if not the case itself. */
slong pace_parameters(const interview *self, const audit_case *c);

/* How long to wait for the answer. `brief` is for when no verdict depends on it any more. */
double pace_patience(const interview *self, const audit_case *c, bool brief);

#endif
