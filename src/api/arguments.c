#include "api/arguments.h"

#include "number/memory.h"
#include "text/suggest.h"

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
        if (holds_word(what->shared, s->name) ||
            (s->group != NULL && holds_word(what->shared, s->group)) ||
            strcmp(s->name, "limit") == 0) {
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

/* The place in the list of the option that the word names, or -1. An abbreviation names none: it
 * would stop working as soon as a later option shared it. *value is what the word holds besides. */
static int find_option(const char **value, const option_list *list, const char *word) {
    const char *name = word[1] == 'h' ? "help" : word[1] == 'o' ? "output" : "";
    size_t length = strlen(name);
    *value = word[1] == 'o' && word[2] != '\0' ? word + 2 : NULL;
    if (word[1] == '-') {
        name = word + 2;
        length = strcspn(name, "=");
        *value = name[length] == '=' ? name + length + 1 : NULL;
    }
    for (int i = 0; i < list->count; i++) {
        if (strlen(list->all[i].name) == length && strncmp(list->all[i].name, name, length) == 0) {
            return i;
        }
    }
    return -1;
}

kn_status parse_arguments(invocation *call, bool *wants_help, char **operands,
                          const char *const *words, slong count, kn_error *error) {
    option_list list = command_options(call->what);
    bool options_ended = false;
    call->operands = operands;
    for (slong i = 0; i < count; i++) {
        const char *word = words[i];
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
            continue;
        }
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            operands[call->operand_count++] = (char *)word; /* as exec takes them; none changes */
            call->operands_after_dashes += options_ended;
            continue;
        }
        const char *value = NULL;
        int found = find_option(&value, &list, word);
        if (found < 0) {
            return refuse_option(call, &list, word, error);
        }
        const command_option *option = list.all + found;
        if (option->argument == NULL && value != NULL) {
            return FAIL(error, KN_INVALID, "--%s takes no value", option->name);
        }
        if (option->argument != NULL && value == NULL) {
            if (++i == count) {
                return FAIL(error, KN_INVALID, "%s needs a value", word);
            }
            value = words[i];
        }
        if (strcmp(option->name, "help") == 0) {
            *wants_help = true;
            return KN_OK;
        }
        if (strcmp(option->name, "output") == 0) {
            call->output_path = value;
        } else if (found < list.own) {
            TRY(store_own(call->values + found, option, value, error));
        } else {
            TRY(settings_set(&call->settings, option->name, value, error));
        }
    }
    TRY(check_operands(call, error));
    return settings_check(&call->settings, error);
}
