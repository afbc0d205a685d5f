/* All commands. */
#ifndef API_COMMANDS_H
#define API_COMMANDS_H

#include "api/arguments.h"

enum { MOST_COMMANDS = 64 };

/* In the order of their ranks. */
typedef struct {
    const command *at[MOST_COMMANDS];
    int count;
} command_list;

command_list all_commands(void);

kn_status command_named(const command **found, const char *name, kn_error *error);

#endif
