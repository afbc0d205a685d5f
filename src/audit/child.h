/* A program that runs beside this process, behind three pipes, and never outlives it. The process
 * may be another's, so its signal handlers and other state are left alone. */
#ifndef AUDIT_CHILD_H
#define AUDIT_CHILD_H

#include <sys/types.h>

#include "number/text.h"

/* `child c = {0};` is not running. */
typedef struct {
    pid_t guardian; /* leads the program's process group */
    pid_t program;
    int lifeline; /* when this closes, for whatever reason, the guardian kills the group */
    int unread;   /* the program's end of its input: while we hold it, no write raises SIGPIPE */
    int input, output, errors; /* our ends, which never block; -1 once closed */
    bool ended;
    int wait_status; /* once it has ended; -1 if the host ignores SIGCHLD, or took it */
} child;

static inline bool child_is_started(const child *self) {
    return self->guardian != 0;
}

/* Without a shell. arguments[0] is looked up in PATH, and NULL follows the last. */
kn_status child_start(child *self, char *const *arguments, kn_error *error);

/* Never waits. */
bool child_has_ended(child *self);

/* "exited with status 3", or "was killed by signal 11 (Segmentation fault)". */
void child_describe_end(text *out, const child *self);

void close_descriptor(int *descriptor);

/* Kills the program and all that it started, and waits for them. */
void child_stop(child *self);

#endif
