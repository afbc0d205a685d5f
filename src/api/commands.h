/* All commands, and the options of each. */
#ifndef API_COMMANDS_H
#define API_COMMANDS_H

#include "command/command.h"

/* In the order of their ranks; NULL past the last. */
const command *command_at(slong position);

kn_status command_named(const command **found, const char *name, kn_error *error);

typedef struct {
    command_option all[MOST_OPTIONS]; /* the command's own come first */
    int own;
    int count;
} option_list;

option_list command_options(const command *what);

/* Fills the invocation from the arguments that follow the command's name, which is arguments[0]. */
kn_status parse_arguments(invocation *call, bool *wants_help, int count, char **arguments,
                          kn_error *error);

#endif
