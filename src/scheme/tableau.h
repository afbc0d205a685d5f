/* A record of every intermediate value of a scheme. `tableau t = {0};` is empty. */
#ifndef SCHEME_TABLEAU_H
#define SCHEME_TABLEAU_H

#include "number/arith.h"

typedef struct {
    const char *name; /* the paper's letter: N, P, tau, w, R, ...; a string literal */
    int axis;
    slong level; /* steps of the recurrence taken so far */
    slong index; /* of the basis function, point or knot, as the spline counts them */
    void *values;
    slong count;
    slong position; /* the index, before a period wraps it round */
} tableau_entry;

typedef struct {
    arith ar;
    tableau_entry *entries; /* in the order of computation */
    slong count;
    slong capacity;
} tableau;

/* Takes over the entry's values, which values_new made in the tableau's arithmetic. */
void tableau_add(tableau *record, tableau_entry entry);

/* The first entry with this name, level and index, or NULL. */
const tableau_entry *tableau_find(const tableau *record, const char *name, slong level,
                                  slong index);

void tableau_free(tableau *record);

#endif
