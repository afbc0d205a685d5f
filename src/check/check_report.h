/* What `check` prints. */
#ifndef CHECK_CHECK_REPORT_H
#define CHECK_CHECK_REPORT_H

#include "check/row_text.h"
#include "command/command.h"

static inline command_outcome check_outcome(const check_result *result) {
    return result->passes ? OUTCOME_YES : result->failed > 0 ? OUTCOME_NO : OUTCOME_UNDECIDED;
}

void report_check(report *r, const check_result *result, const spline_origin *origin);

#endif
