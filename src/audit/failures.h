/* Failures as they come in, in memory that does not grow with their count, and their causes once
 * all are in. Several causes may fit one failure by chance, so each is named by the whole audit. */
#ifndef AUDIT_FAILURES_H
#define AUDIT_FAILURES_H

#include "audit/families.h"
#include "audit/marking.h"

/* Failures that are alike, and the best example of them. */
typedef struct {
    cause_set causes; /* each one that explains them, until one is elected: */
    cause fault;
    reply_kind symptom; /* REPLY_VALUES unless it is a breakdown */
    bool apart;
    slong count; /* of parameters that were examined, or of breakdowns */
    family_set families;
    audit_case example;
    int origin;      /* the example's family */
    bool ambiguous;  /* another cause explains the example too */
    bool reproduced; /* it failed again when it was sent again */
    /* Of wrong values: */
    slong parameter;
    verdict found;
    double allowed_normwise;
    text true_digits;
    /* Of a breakdown, as in `reply`: */
    text detail;
    text messages;
} audit_failure;

/* All zeros is empty. */
typedef struct {
    audit_failure *at;
    slong count, capacity;
} failure_list;

/* A new last entry, all zeros. */
audit_failure *failures_extend(failure_list *list);

/* Of wrong values; or with NULL for `wrong`, of a breakdown. */
void failures_add(failure_list *list, const audit_case *c, int f, bool apart, const reply *answer,
                  const examined_failure *wrong);

void failures_elect_causes(failure_list *list);

/* Joins those that are alike, and sorts: those that decide first, and then the commonest. */
void failures_join(failure_list *list, bool shrunk);

void failures_clear(failure_list *list);

/* How bad a failure is: only its last digits are wrong; half of them are; or it is off by a good
 * part of M. */
typedef enum { HARM_LOST_DIGITS, HARM_WRONG, HARM_GROSS } harm;

harm harm_of(const verdict *found);

/* Copies what a reply says of its breakdown. */
void audit_failure_describe(audit_failure *failure, const reply *answer);

#endif
