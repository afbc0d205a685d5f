/* The two lines of the audit's protocol: a request, and the reply to it. */
#ifndef AUDIT_PROTOCOL_H
#define AUDIT_PROTOCOL_H

#include "audit/subject.h"

/* One JSON object, without a line end. Numbers read back as the case's doubles. */
void print_request(text *out, const audit_case *c);

/* The same without its braces, to go into a larger object. */
void print_request_members(text *out, const audit_case *c);

/* As print_request, but several times quicker: parameters are not cut to their shortest form. */
void print_request_quickly(text *out, const audit_case *c);

/* The most bytes that a reply of so many numbers may have. */
slong longest_reply(slong count);

/* Reads any bytes, of which line[length] must be a NUL, as a reply of `count` numbers. Sets the
 * kind to REPLY_VALUES, REPLY_SKIP, or REPLY_RUBBISH with its detail. result->values has room for
 * them.
 */
void parse_reply(reply *result, const char *line, size_t length, slong count);

#endif
