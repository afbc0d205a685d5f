/* An adapter: a program, or a function of the host's, that speaks the audit's protocol. A program
 * is started when it is first asked, and again after each breakdown. */
#ifndef AUDIT_ADAPTER_H
#define AUDIT_ADAPTER_H

#include "audit/child.h"
#include "audit/protocol.h"

/* `adapter a = {.arguments = ..., .host = ...};` is ready. */
typedef struct {
    char *const *arguments;
    const kn_host *host; /* its `answer` is asked if there are no arguments */
    child process;
    double warm_up; /* seconds from reading its first request to answering, when last seen */
    text request;
    slong sent; /* bytes of the request */
    text received;
    text messages;
} adapter;

kn_status adapter_subject(subject *program, adapter *self, kn_error *error);

/* Closes its input, and gives it a moment to end by itself. */
void adapter_clear(adapter *self);

#endif
