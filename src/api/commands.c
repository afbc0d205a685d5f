#include "api/commands.h"

#include "operation/operation.h"
#include "text/suggest.h"

#define COMMAND(name) extern const command name##_command;
#include "command_list.h"
#undef COMMAND

static const command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "command_list.h"
#undef COMMAND
    NULL};

/* After those of the same rank. */
static void add_command(command_list *list, const command *what) {
    int i = list->count++;
    for (; i > 0 && list->at[i - 1]->rank > what->rank; i--) {
        list->at[i] = list->at[i - 1];
    }
    list->at[i] = what;
}

command_list all_commands(void) {
    command_list list = {.count = 0};
    for (const command *const *what = commands; *what != NULL; what++) {
        add_command(&list, *what);
    }
    for (slong i = 0; operation_command_at(i) != NULL; i++) {
        add_command(&list, operation_command_at(i));
    }
    return list;
}

kn_status command_named(const command **found, const char *name, kn_error *error) {
    command_list list = all_commands();
    const char *names[MOST_COMMANDS];
    for (int i = 0; i < list.count; i++) {
        names[i] = list.at[i]->name;
    }
    int choice = 0;
    TRY_AT(parse_choice(&choice, name, names, list.count, error), error, "unknown command");
    *found = list.at[choice];
    return KN_OK;
}
