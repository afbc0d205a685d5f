#include "audit/known.h"

#include "number/memory.h"

#define BLANKS " \t"
#define LOST_DIGITS "lost-digits"

enum { LONGEST_EXAMPLE = 400 };

/* With single blanks between its words, and none around them. */
static char *tidied(char *words) {
    char *end = words;
    for (const char *at = words + strspn(words, BLANKS); *at != '\0';) {
        size_t gap = strspn(at, BLANKS);
        at += gap;
        if (*at != '\0') {
            *end++ = (char)(gap > 0 ? ' ' : *at++);
        }
    }
    *end = '\0';
    return words;
}

static kn_status read_parts(audit_failure *entry, char *rest, kn_error *error) {
    char *head = tidied(cut_at(&rest, ':'));
    const char *name = cut_at(&head, ' ');
    const char *reason = cut_at(&head, ' ');
    const operation *what = NULL;
    int fault = 0;
    if (rest == NULL || reason == NULL || (head != NULL && strcmp(head, LOST_DIGITS) != 0)) {
        return FAIL(error, KN_INVALID,
                    "a finding is an operation, a cause, perhaps '" LOST_DIGITS
                    "', a colon and its "
                    "trigger, as in 'evaluate unexplained: from degree 4'");
    }
    TRY(parse_operation(&what, name, error));
    TRY(parse_choice(&fault, reason, cause_names, CAUSE_KINDS, error));
    *entry = (audit_failure){.fault = (cause)fault,
                             .known = true,
                             .varied = true,
                             .lost_digits = head != NULL,
                             .trigger = box_of_all(),
                             .example.what = what == operation_at(0) ? NULL : what};
    if (strcmp(tidied(rest), "always") == 0) {
        return KN_OK;
    }
    while (rest != NULL) {
        TRY(box_read_condition(&entry->trigger, tidied(cut_at(&rest, ',')), error));
    }
    return KN_OK;
}

kn_status read_known_line(failure_list *list, const char *line, kn_error *error) {
    char *copy = string_copy(line);
    copy[length_until(copy, '#')] = '\0';
    kn_status status =
        *tidied(copy) == '\0' ? KN_OK : read_parts(failures_extend(list), copy, error);
    flint_free(copy);
    return status;
}

kn_status read_known(failure_list *list, text_source *input, kn_error *error) {
    for (;;) {
        char *line = NULL;
        size_t length = 0;
        TRY(source_line(&line, &length, input, error));
        if (line == NULL) {
            return KN_OK;
        }
        TRY_AT(read_known_line(list, line, error), error, "%s: line %ld", source_name(input),
               source_line_number(input));
    }
}

void print_known(text *out, const audit_failure *entry) {
    text_printf(out, "%s %s%s: ", case_operation(&entry->example)->command.name,
                cause_names[entry->fault], entry->lost_digits ? " " LOST_DIGITS : "");
    slong before = out->length;
    print_box(out, &entry->trigger, "", "");
    text_add(out, out->length == before ? "always" : "");
}

void write_known(FILE *out, const failure_list *list) {
    (void)fputs(
        "# Findings that `knotary audit --known` lets pass: an operation, a cause, and the\n"
        "# conditions under which it occurs. Delete a line once its fault is mended.\n",
        out);
    text line = {0};
    for (slong i = 0; i < list->count && !list->at[i].apart; i++) {
        text_reset(&line);
        if (list->at[i].count > 0) {
            print_request(&line, &list->at[i].example, false);
        }
        bool shows = line.length > 0 && line.length <= LONGEST_EXAMPLE;
        (void)fprintf(out, shows ? "\n# %s\n" : "\n", text_string(&line));
        print_known(text_reset(&line), list->at + i);
        (void)fprintf(out, "%s\n", text_string(&line));
    }
    text_free(&line);
}
