/* Files of known findings: a line for each, with its operation, its cause and its trigger. */
#ifndef AUDIT_KNOWN_H
#define AUDIT_KNOWN_H

#include "audit/failures.h"

/* Adds each as a finding that has no failures yet. Clear the list either way. */
kn_status read_known(failure_list *list, text_source *input, kn_error *error);

/* The same for one line, without the place in its message. */
kn_status read_known_line(failure_list *list, const char *line, kn_error *error);

/* Without a line end. */
void print_known(text *out, const audit_failure *entry);

/* All that are not apart. */
void write_known(FILE *out, const failure_list *list);

#endif
