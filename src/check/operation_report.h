/* `check REQUEST RESULT`. */
#ifndef CHECK_OPERATION_REPORT_H
#define CHECK_OPERATION_REPORT_H

#include "check/operation.h"

/* The verdict, its cause and notes, and the number that is furthest off. */
void report_operation(report *r, const operation_request *request, const operation_verdict *found);

/* Grades the call's second operand, reports, and draws. */
kn_status call_check_operation(invocation *call, const operation_request *request, kn_error *error);

#endif
