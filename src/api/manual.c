/* The manual page and shell completion. */
#include "api/commands.h"
#include "api/help.h"

static void write_roff(FILE *out, const char *string) {
    (void)fputs("\\&", out);
    for (const char *at = string; *at != '\0'; at++) {
        const char *special = *at == '-'    ? "\\-"
                              : *at == '\\' ? "\\e"
                              : *at == '\'' ? "\\(aq"
                              : *at == '`'  ? "\\(ga"
                              : *at == '^'  ? "\\(ha"
                              : *at == '\n' ? "\n\\&"
                                            : NULL;
        (void)(special != NULL ? fputs(special, out) : fputc(*at, out));
    }
}

static void write_command_section(FILE *out, const command *what) {
    (void)fprintf(out, ".SS knotary %s ", what->name);
    write_roff(out, what->operands);
    (void)fputc('\n', out);
    write_roff(out, what->details);
    option_list list = command_options(what);
    for (const command_option *option = list.all; option < list.all + list.count; option++) {
        (void)fputs("\n.TP\n\\fB\\-\\-", out);
        write_roff(out, option->name);
        (void)fputs("\\fR ", out);
        write_roff(out, option->argument != NULL ? option->argument : "");
        (void)fputc('\n', out);
        write_roff(out, option->help);
    }
    (void)fputs("\n.PP\n.nf\n", out);
    write_roff(out, what->examples);
    (void)fputs("\n.fi\n", out);
}

void write_manual_page(FILE *out) {
    command_list commands = all_commands();
    (void)fputs(".TH KNOTARY 1 \"\" \"Knotary " KNOTARY_VERSION "\"\n.ad l\n.nh\n"
                ".SH NAME\nknotary \\- " KNOTARY_PURPOSE "\n"
                ".SH SYNOPSIS\n.B knotary\n.I COMMAND\n.RI [ ARGUMENTS ]\n"
                ".SH DESCRIPTION\nKnotary evaluates splines exactly, correctly rounded, or in the "
                "arithmetic of another program,\nand grades that program's results. Numbers are "
                "read exactly from their text.\nA file named \\- is standard input.\nThe examples "
                "run in the folder that holds the documentation.\n.SH COMMANDS\n",
                out);
    for (int i = 0; i < commands.count; i++) {
        write_command_section(out, commands.at[i]);
    }
    (void)fputs(".SH EXIT STATUS\n" KNOTARY_EXIT_STATUSES "\n", out);
}

/* Of a|b|c, the words that are choices as they stand, and the stems of those like mpfr:BITS. */
static void write_choices(FILE *out, const command_option *option) {
    for (slong i = 0; strcmp(option->name, "scheme") == 0 && i < scheme_count; i++) {
        (void)fprintf(out, " %s", schemes[i].name);
    }
    for (const char *at = option->argument; *at != '\0'; at += strspn(at, "|")) {
        int stem = (int)strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789-:");
        (void)fprintf(out, "%s%.*s", stem > 0 ? " " : "", stem, at);
        at += strcspn(at, "|");
    }
}

static void write_command_case(FILE *out, const command *what) {
    option_list list = command_options(what);
    (void)fprintf(out, "    %s)\n        case $previous in\n", what->name);
    for (const command_option *option = list.all; option < list.all + list.count; option++) {
        if (option->argument != NULL) {
            (void)fprintf(out, "        --%s) words='", option->name);
            write_choices(out, option);
            (void)fputs("' ;;\n", out);
        }
    }
    (void)fputs("        *) [[ $current == -* ]] && words='", out);
    for (int i = 0; i < list.count; i++) {
        (void)fprintf(out, " --%s", list.all[i].name);
    }
    (void)fputs("' ;;\n        esac ;;\n", out);
}

void write_bash_completion(FILE *out) {
    command_list commands = all_commands();
    (void)fputs("# bash completion for knotary\n_knotary() {\n"
                "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} "
                "words=\n    case ${COMP_WORDS[1]} in\n",
                out);
    for (int i = 0; i < commands.count; i++) {
        write_command_case(out, commands.at[i]);
    }
    (void)fputs("    esac\n    ((COMP_CWORD == 1)) && words='--help --version", out);
    for (int i = 0; i < commands.count; i++) {
        (void)fprintf(out, " %s", commands.at[i]->name);
    }
    (void)fputs("'\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n}\n"
                "complete -o default -F _knotary knotary\n",
                out);
}
