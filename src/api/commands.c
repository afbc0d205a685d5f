#include "api/commands.h"

#include <getopt.h>

#include "text/suggest.h"
#include "number/memory.h"

#define COMMAND(name) extern const command name##_command;
#include "command_list.h"
#undef COMMAND

static const command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "command_list.h"
#undef COMMAND
};

enum { COMMAND_COUNT = sizeof commands / sizeof(const command *) };

const command *command_at(slong position) {
    for (int i = 0; i < COMMAND_COUNT; i++) {
        slong before = 0;
        for (int j = 0; j < COMMAND_COUNT; j++) {
            int order = commands[j]->rank - commands[i]->rank;
            before += order < 0 || (order == 0 && j < i);
        }
        if (before == position) {
            return commands[i];
        }
    }
    return NULL;
}

kn_status command_named(const command **found, const char *name, kn_error *error) {
    const char *names[COMMAND_COUNT];
    for (int i = 0; i < COMMAND_COUNT; i++) {
        names[i] = command_at(i)->name;
    }
    int choice = 0;
    kn_status status = parse_choice(&choice, name, names, COMMAND_COUNT, error);
    *found = command_at(choice);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "unknown command");
}

static bool holds_word(const char *words, const char *word) {
    for (const char *at = words; at != NULL && *at != '\0'; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        if (length == strlen(word) && strncmp(at, word, length) == 0) {
            return true;
        }
        at += length;
    }
    return false;
}

static void add_option(option_list *list, command_option option) {
    for (int i = 0; i < list->count; i++) {
        if (strcmp(list->all[i].name, option.name) == 0) {
            return;
        }
    }
    list->all[list->count++] = option;
}

option_list command_options(const command *what) {
    option_list list = {.count = 0};
    for (const command_option *own = what->options; own != NULL && own->name != NULL; own++) {
        add_option(&list, *own);
    }
    list.own = list.count;
    for (const setting *s = shared_settings; s < shared_settings + shared_setting_count; s++) {
        if (holds_word(what->shared, s->name) || strcmp(s->name, "limit") == 0) {
            add_option(&list, (command_option){s->name, s->argument, s->help, false});
        }
    }
    add_option(&list, (command_option){"output", "FILE",
                                       "write the result there, whole or not at all", false});
    add_option(&list, (command_option){"help", NULL, "show this help", false});
    return list;
}

static kn_status refuse_option(const invocation *call, const option_list *list,
                               const char *argument, kn_error *error) {
    const char *names[MOST_OPTIONS];
    for (int i = 0; i < list->count; i++) {
        names[i] = list->all[i].name;
    }
    excerpt written = excerpt_of(argument, strcspn(argument, "="));
    const char *bare = written.text + strspn(written.text, "-");
    const char *nearest = nearest_name(bare, names, list->count);
    if (nearest != NULL && strcmp(nearest, bare) == 0 && bare == written.text + 2) {
        return FAIL(error, KN_INVALID, "--%s takes no value", nearest);
    }
    error_set(error, "%s has no option %s", call->what->name, written.text);
    if (strstr(call->what->operands, "-- ") != NULL) {
        error_append(error, " (put -- before a command that has options of its own)");
    }
    if (nearest != NULL) {
        error_append(error, "; did you mean --%s?", nearest);
    } else {
        error_append(error, "; see `knotary %s --help`", call->what->name);
    }
    return KN_INVALID;
}

static kn_status store_own(char **slot, const command_option *option, const char *value,
                           kn_error *error) {
    if (*slot != NULL && !option->list && option->argument != NULL) {
        return FAIL(error, KN_INVALID, "--%s is given twice", option->name);
    }
    text joined = {0};
    if (*slot != NULL && option->list) {
        text_printf(&joined, "%s,", *slot);
    }
    text_add(&joined, value != NULL ? value : "");
    flint_free(*slot);
    *slot = string_copy(text_string(&joined));
    text_free(&joined);
    return KN_OK;
}

static kn_status check_operands(const invocation *call, kn_error *error) {
    const command *what = call->what;
    bool too_few = call->operand_count < what->least_operands;
    if (too_few || (what->most_operands >= 0 && call->operand_count > what->most_operands)) {
        return FAIL(error, KN_INVALID,
                    "too %s arguments; usage: knotary %s %s (see `knotary %s --help`)",
                    too_few ? "few" : "many", what->name, what->operands, what->name);
    }
    return KN_OK;
}

kn_status parse_arguments(invocation *call, bool *wants_help, int count, char **arguments,
                          kn_error *error) {
    enum { FIRST_CODE = 256 };
    option_list list = command_options(call->what);
    struct option table[MOST_OPTIONS + 1] = {{0}};
    for (int i = 0; i < list.count; i++) {
        int takes = list.all[i].argument != NULL ? required_argument : no_argument;
        table[i] = (struct option){list.all[i].name, takes, NULL, FIRST_CODE + i};
    }
    for (int code = 0; (code = getopt_long(count, arguments, ":ho:", table, NULL)) != -1;) {
        const char *written = arguments[optind - (optarg == arguments[optind - 1] ? 2 : 1)];
        if (code == ':') {
            return FAIL(error, KN_INVALID, "%s needs a value",
                        excerpt_of(written, strlen(written)).text);
        }
        if (code == '?') {
            char letter[] = {'-', (char)optopt, '\0'};
            return refuse_option(call, &list, optopt > 0 && optopt < FIRST_CODE ? letter : written,
                                 error);
        }
        const char *name = code == 'h'   ? "help"
                           : code == 'o' ? "output"
                                         : table[code - FIRST_CODE].name;
        /* An abbreviation would stop working as soon as a later option shared it. */
        if (code >= FIRST_CODE && strcspn(written, "=") != strlen(name) + 2) {
            return refuse_option(call, &list, written, error);
        }
        kn_status status = KN_OK;
        if (strcmp(name, "help") == 0) {
            *wants_help = true;
            return KN_OK;
        }
        if (strcmp(name, "output") == 0) {
            call->output_path = optarg;
        } else if (code - FIRST_CODE < list.own) {
            status = store_own(call->values + (code - FIRST_CODE), list.all + (code - FIRST_CODE),
                               optarg, error);
        } else {
            status = settings_set(&call->settings, name, optarg, error);
        }
        if (status != KN_OK) {
            return status;
        }
    }
    call->operands = arguments + optind;
    call->operand_count = count - optind;
    kn_status status = check_operands(call, error);
    return status == KN_OK ? settings_check(&call->settings, error) : status;
}
