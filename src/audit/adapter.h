/* An adapter: a program that speaks the audit's protocol. It is started when it is first asked, and
 * again after each breakdown. */
#ifndef AUDIT_ADAPTER_H
#define AUDIT_ADAPTER_H

#include "audit/child.h"
#include "audit/subject.h"

/* `adapter a = {.arguments = ..., .timeout = ...};` is ready. */
typedef struct {
    char *const *arguments;
    double timeout;
    child process;
    double warm_up; /* seconds from reading its first request to answering, when last seen */
    text request;
    slong sent; /* bytes of the request */
    text received;
    text messages;
} adapter;

subject adapter_subject(adapter *self);

/* Closes its input, and gives it a moment to end by itself. */
void adapter_clear(adapter *self);

#endif
