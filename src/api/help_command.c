#include "api/commands.h"
#include "api/help.h"
#include "number/memory.h"

enum { HELP_COLUMN = 26 };

static void write_indented(FILE *out, const char *lines) {
    for (const char *at = lines; *at != '\0'; at += strspn(at, "\n")) {
        int length = (int)strcspn(at, "\n");
        (void)fprintf(out, "  %.*s\n", length, at);
        at += length;
    }
}

void write_overview(FILE *out) {
    command_list commands = all_commands();
    (void)fputs("knotary: " KNOTARY_PURPOSE "\n\nUsage: knotary COMMAND [ARGUMENTS]\n\nCommands:\n",
                out);
    for (int i = 0; i < commands.count; i++) {
        (void)fprintf(out, "  %-14s %s\n", commands.at[i]->name, commands.at[i]->summary);
    }
    (void)fputs("\nExamples:\n", out);
    for (int i = 0; i < commands.count; i++) {
        const char *examples = commands.at[i]->examples;
        (void)fprintf(out, "  %.*s\n", (int)strcspn(examples, "\n"), examples);
    }
    (void)fputs("\n`knotary COMMAND --help` tells more. A file named - is standard input.\n\n"
                "Exit status:\n",
                out);
    write_indented(out, KNOTARY_EXIT_STATUSES);
}

void write_command_help(FILE *out, const command *what) {
    (void)fprintf(out, "Usage: knotary %s %s\n\n%s\n\nOptions:\n", what->name, what->operands,
                  what->details);
    option_list list = command_options(what);
    for (const command_option *option = list.all; option < list.all + list.count; option++) {
        int used = fprintf(out, "  --%s%s%s", option->name, option->argument != NULL ? " " : "",
                           option->argument != NULL ? option->argument : "");
        bool fits = used + 2 <= HELP_COLUMN;
        (void)fprintf(out, "%s%*s%s\n", fits ? "" : "\n", HELP_COLUMN - (fits ? used : 0), "",
                      option->help);
    }
    (void)fputs("\nExamples:\n", out);
    write_indented(out, what->examples);
}

static void write_schemes(FILE *out) {
    for (slong i = 0; i < scheme_count; i++) {
        (void)fprintf(out, "%-27s %s\n", schemes[i].name, schemes[i].summary);
    }
}

static void write_limits(FILE *out) {
    for (int kind = 0; kind < LIMIT_KINDS; kind++) {
        (void)fprintf(out, "%-10s %11ld  %s\n", limit_names[kind], default_limits.most[kind],
                      limit_meanings[kind]);
    }
}

static kn_status run(invocation *call, kn_error *error) {
    static const struct {
        const char *name;
        void (*write)(FILE *out);
    } topics[] = {{"schemes", write_schemes},
                  {"limits", write_limits},
                  {"manual", write_manual_page},
                  {"completion", write_bash_completion}};
    if (call->operand_count == 0) {
        write_overview(call->out);
        return KN_OK;
    }
    for (slong i = 0; i < LENGTH_OF(topics); i++) {
        if (strcmp(call->operands[0], topics[i].name) == 0) {
            topics[i].write(call->out);
            return KN_OK;
        }
    }
    const command *what = NULL;
    TRY(command_named(&what, call->operands[0], error));
    write_command_help(call->out, what);
    return KN_OK;
}

const command help_command = {
    .name = "help",
    .rank = 1000,
    .operands = "[COMMAND | schemes | limits | manual | completion]",
    .summary = "explain a command, or list the schemes or the limits",
    .details =
        "Explains a command, or lists the schemes or the limits. `manual` writes the manual page,\n"
        "in roff, and `completion` the completion script for bash.",
    .examples = "knotary help schemes\nknotary help limits",
    .most_operands = 1,
    .run = run,
};
