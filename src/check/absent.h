/* The entries that a table of a basis leaves out. Its rows may come in any order. */
#ifndef CHECK_ABSENT_H
#define CHECK_ABSENT_H

#include "check/conventions.h"

enum { ABSENT_SHOWN = 5 };

typedef struct {
    slong count;  /* of entries that the table lacks, and for which 0 would fail */
    bool partial; /* too many parameters were incomplete at once to follow them all */
    struct {
        double at[MAX_AXES];
        slong point;
        double rounded;
    } first[ABSENT_SHOWN]; /* by the line that first has their parameter */
} absent_entries;

typedef struct roll_call roll_call;

roll_call *roll_call_new(referee *grading);
void roll_call_free(roll_call *self);

kn_status roll_call_see(roll_call *self, const result_row *row, kn_error *error);

/* Once, after the last row. */
void roll_call_finish(absent_entries *absent, roll_call *self);

#endif
