/* What `check` prints. */
#ifndef CHECK_CHECK_REPORT_H
#define CHECK_CHECK_REPORT_H

#include "text/report.h"
#include "check/check.h"

/* How a command would name the spline again. Without a path no such command is shown. */
typedef struct {
    const char *path;
    const char *id; /* or NULL */
    bool homogeneous;
} spline_origin;

void report_check(report *r, const check_result *result, const spline_origin *origin);

/* A word that a shell takes literally. */
void print_shell_word(text *out, const char *word);

#endif
