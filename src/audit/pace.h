/* Tells a slow program from one that hangs, and fits the audit to it.
 *
 * The textbook recursion takes 2^p steps, so at degree 30 it would seem to hang, though it is
 * sound. Before the audit the program is therefore timed at one parameter for each degree in turn,
 * and is never sent a degree above the first that takes too long. Later, a case that would take
 * more than its share of the time loses parameters. A quick program gets every case whole, so its
 * report does not depend on the clock. */
#ifndef AUDIT_PACE_H
#define AUDIT_PACE_H

#include "audit/families.h"
#include "audit/subject.h"

typedef struct {
    double timeout;
    double budget; /* seconds for all the answers; infinite for no limit */
    double spent;
    slong highest_degree;
    double overhead;                        /* the seconds of a request, whatever it asks */
    double costs[HIGHEST_DRAWN_DEGREE + 1]; /* and those of one value, by degree */
    bool has_hung;
} pace;

pace pace_new(double timeout, double budget);

/* The simplest case, which is the first that a program gets. */
audit_case pace_probe(slong degree, number_format format);

/* A breakdown only ends the timing: the audit will meet it again, and report it. */
kn_status pace_measure(pace *self, const subject *program, number_format format, kn_error *error);

/* How many of its parameters to send when this part of the audit is done; 0 for none. */
slong pace_parameters(const pace *self, const audit_case *c, double part_done);

/* How long to wait for the answer. `brief` is for when no verdict depends on it any more. */
double pace_patience(const pace *self, const audit_case *c, bool brief);

#endif
