/* Failures as they come in, and their causes once all are in. Several causes may fit one failure by
 * chance, so each is named by the whole audit. */
#ifndef AUDIT_FAILURES_H
#define AUDIT_FAILURES_H

#include "audit/families.h"
#include "audit/marking.h"

/* One failure; or a finding, which is the failures of one fault and the best example of them. */
typedef struct {
    cause_set causes; /* each one that explains it; one is then elected: */
    cause fault;
    reply_kind symptom; /* REPLY_VALUES unless it is a breakdown */
    bool apart;
    slong count; /* of parameters that were examined, or of breakdowns */
    family_set families;
    audit_case example;
    trait_values traits; /* the example's, where it fails */
    trait_box trigger;   /* unless it was varied, just what the failures have in common */
    bool varied;
    bool known;       /* it then has no example until it has a count */
    bool lost_digits; /* and nothing worse */
    bool follows;     /* it is another symptom of the finding before it */
    slong provoked;   /* how often a known breakdown has come so far */
    slong serial;     /* breaks ties in sorting */
    bool ambiguous;   /* another cause explains the example too */
    bool reproduced;  /* it failed again when it was sent again */
    /* Of wrong values: */
    slong parameter;
    verdict found;
    double allowed_normwise;
    text true_digits;
    text detail;        /* of any other failure: what happened */
    text messages;      /* of a breakdown, as in `reply` */
    text got, expected; /* of an operation, as the protocol spells them */
} audit_failure;

/* Such a cause is a fault by itself, wherever it shows; the others are symptoms of many. */
static inline bool is_specific(const audit_failure *one) {
    return one->example.what == NULL && one->fault < CAUSE_RAISED && one->fault != CAUSE_NOT_FINITE;
}

/* All zeros is empty. */
typedef struct {
    audit_failure *at;
    slong count, capacity;
} failure_list;

/* A new last entry, all zeros. */
audit_failure *failures_extend(failure_list *list);

/* What an error or a breakdown is, or else entry k of those that the marking examined. It has no
 * family yet, and borrows the case. */
audit_failure failure_of(const audit_case *c, const reply *answer, const marking *marks, int k);
void failure_clear_texts(audit_failure *failure);
void failure_clear(audit_failure *failure);

/* Sets what follows from its example and verdict. */
void failure_measure(audit_failure *failure);

/* Takes over the texts, and copies the case. */
void failures_add(failure_list *list, audit_failure one, int f, bool apart);

void failures_elect_causes(failure_list *list);

void failures_clear(failure_list *list);

/* How bad a failure is: only its last digits are wrong; half of them are; or it is off by a good
 * part of M. */
typedef enum { HARM_LOST_DIGITS, HARM_WRONG, HARM_GROSS } harm;

harm harm_of(const verdict *found);

#endif
