/* Answers as files and reports, and what the commands that give them share. */
#ifndef OPERATION_ANSWER_REPORT_H
#define OPERATION_ANSWER_REPORT_H

#include "operation/operation.h"

/* Refuses settings that contradict each other. */
kn_status mode_of_settings(operation_mode *mode, const settings *given, kn_error *error);

/* Refuses a --format that a spline file cannot follow. */
kn_status check_spline_format(const settings *given, kn_error *error);

/* Floats are decimals that read back to them. Balls are strings "[mid +/- rad]", which makes a file
 * for people only. Refuses a --round that would give a spline of another kind. */
kn_status call_write_answer(invocation *call, const operation_answer *answer, kn_error *error);

#endif
