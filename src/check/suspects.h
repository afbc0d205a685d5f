/* What a program with each known fault would compute. */
#ifndef CHECK_SUSPECTS_H
#define CHECK_SUSPECTS_H

#include "check/cause.h"
#include "check/judge.h"
#include "check/nearby.h"

/* One result under a suspicion, and how far a sound computation of it may be off. */
typedef struct {
    double value;
    double allowed;
} prediction;

typedef struct suspects suspects;

/* `sound` is the judge of the real spline, and must outlive this, as must the lines of its axes. */
suspects *suspects_new(const judge *sound, const knot_line *lines, const limits *bounds);
void suspects_free(suspects *self);

/* A fault can be made in several ways, each of which is a suspect. Suspect 0 is no fault at all. */
extern const int suspect_count;
cause suspect_cause(int suspect);

/* The row's results at `at` under this suspicion; false if it does not apply there. */
bool suspect_predict(prediction *results, suspects *self, int suspect, const result_row *row,
                     const parameter *at);

#endif
