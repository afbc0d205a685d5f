/* Requests and answers as the audit's protocol spells them. Numbers read back as the same doubles.
 */
#ifndef AUDIT_REQUEST_PRINT_H
#define AUDIT_REQUEST_PRINT_H

#include "audit/case.h"

/* One JSON object, without a line end. It is several times quicker not to cut the parameters to
 * their shortest form. */
void print_request(text *out, const audit_case *c, bool quickly);

/* The same without its braces, to go into a larger object. */
void print_request_members(text *out, const audit_case *c, bool quickly);

/* A JSON array. */
void print_numbers(text *out, const double *numbers, slong count);

/* A JSON object, rounded to the format. */
void print_spline(text *out, const kn_spline *spline, number_format format);

/* Either of those. */
void print_true_answer(text *out, const operation_answer *answer, number_format format);

#endif
