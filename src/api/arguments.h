/* The options of each command, and the reading of its words. */
#ifndef API_ARGUMENTS_H
#define API_ARGUMENTS_H

#include "command/command.h"

typedef struct {
    command_option all[MOST_OPTIONS]; /* the command's own come first */
    int own;
    int count;
} option_list;

option_list command_options(const command *what);

/* Fills the invocation from the words that follow the command's name. Options and operands may come
 * in any order, and all after "--" is operands. `operands` has room for count + 1, and borrows. */
kn_status parse_arguments(invocation *call, bool *wants_help, char **operands,
                          const char *const *words, slong count, kn_error *error);

#endif
