/* Knot insertion and Bezier extraction, whatever the pieces are made of. */
#ifndef OPERATION_INSERT_H
#define OPERATION_INSERT_H

#include "operation/answer.h"
#include "scheme/refine.h"

/* Clear the answer, even on failure. */
kn_status answer_refinement(operation_answer *answer, const kn_spline *spline,
                            const refinement along[MAX_AXES], const operation_mode *mode,
                            kn_error *error);

#endif
