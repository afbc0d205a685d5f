/* The sentences that go with a study's tables. */
#ifndef STABILITY_SENTENCES_H
#define STABILITY_SENTENCES_H

#include "stability/summary.h"

/* Such as "Values", or "Basis derivatives of order 2". */
void describe_quantity(text *out, const study_plan *plan);

/* What was measured, and what the reader must know of the tables: lines that end in '\n'. */
void describe_study(text *out, const study *whole);
void explain_study(text *out, const study_summary *summary);

#endif
