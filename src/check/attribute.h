/* From the causes that could explain each row to the one that is named for it. Several may fit a
 * row by chance, so the cause that explains the most rows takes them all, and so on with the rest.
 */
#ifndef CHECK_ATTRIBUTE_H
#define CHECK_ATTRIBUTE_H

#include "check/check.h"

/* The rows that one set of causes explains. */
typedef struct {
    cause_set causes;
    slong count;
    finding worst;
    bool named;
} cause_class;

/* `cause_tally t = {0};` is empty. */
typedef struct {
    cause_class *classes;
    slong count;
    slong capacity;
} cause_tally;

void cause_tally_add(cause_tally *tally, cause_set causes, const finding *row);

void cause_tally_clear(cause_tally *tally);

/* Returns the count of groups. */
int cause_tally_settle(failure_group groups[CAUSE_KINDS], cause_tally *tally,
                       const table_traits *traits);

/* A copy has no true digits yet. */
finding finding_copy(const finding *row);
void finding_clear(finding *row);

#endif
