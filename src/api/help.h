/* Everything that is written from the table of commands. */
#ifndef API_HELP_H
#define API_HELP_H

#include "command/command.h"

#define KNOTARY_PURPOSE "the true value of a spline, and how far your program is from it"
#define KNOTARY_EXIT_STATUSES                                                                     \
    "0 yes; 1 the verification says no; 2 bad usage, bad input, an undefined value or a limit;\n" \
    "3 undecided at the precision allowed, or nothing was verified."

void write_overview(FILE *out);
void write_command_help(FILE *out, const command *what);
void write_manual_page(FILE *out);
void write_bash_completion(FILE *out);

#endif
