/* Failures as they come in, in memory that does not grow with their count, and their causes once
 * all are in. Several causes may fit one failure by chance, so each is named by the whole audit. */
#ifndef AUDIT_EVIDENCE_H
#define AUDIT_EVIDENCE_H

#include "audit/audit.h"

/* The failures that one set of causes explains. */
typedef struct {
    cause_set causes;
    audit_failure failure;
} evidence_class;

/* `evidence e = {0};` is empty. */
typedef struct {
    evidence_class *classes;
    slong count;
    slong capacity;
} evidence;

void evidence_add_values(evidence *self, const audit_case *c, int f, bool apart,
                         const examined_failure *failure);
void evidence_add_breakdown(evidence *self, const audit_case *c, int f, bool apart,
                            const reply *answer);

/* Moves it all into the result's failures. */
void evidence_settle(audit_result *result, evidence *self);

/* After shrinking, when a fault of derivatives may have turned out to be one of values too. */
void join_alike_failures(audit_result *result);

/* How bad a failure is: only its last digits are wrong; half of them are; or it is off by a good
 * part of M. */
typedef enum { HARM_LOST_DIGITS, HARM_WRONG, HARM_GROSS } harm;

harm harm_of(const verdict *found);

void audit_failure_clear(audit_failure *failure);

/* Copies what a reply says of its breakdown. */
void audit_failure_describe(audit_failure *failure, const reply *answer);

#endif
