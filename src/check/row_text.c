#include "check/row_text.h"

void print_shell_word(text *out, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:,=@%";
    if (word[0] != '\0' && word[strspn(word, plain)] == '\0') {
        text_add(out, word);
        return;
    }
    text_add(out, "'");
    for (const char *at = word; *at != '\0'; at++) {
        text_add_bytes(out, *at == '\'' ? "'\\''" : at, *at == '\'' ? 4 : 1);
    }
    text_add(out, "'");
}

static void print_place(text *out, const check_result *result, const finding *row, bool hex) {
    if (row->exact_at != NULL) {
        text_add(out, row->exact_at);
        return;
    }
    for (int a = 0; a < result->axes; a++) {
        text_add(out, a > 0 ? ":" : "");
        if (hex) {
            print_hex(out, row->at[a]);
        } else {
            print_binary(out, row->at[a], result->options.inputs);
        }
    }
}

slong index_along(const check_result *result, slong point, int along) {
    for (int a = along + 1; a < result->axes; a++) {
        point /= result->points[a];
    }
    return point % result->points[along];
}

/* Which number of the row: a coordinate, or a basis function. */
static void print_which(text *out, const check_result *result, const finding *row) {
    if (!result->options.ask.basis) {
        text_printf(out, "%ld", row->found.coordinate);
    }
    for (int a = 0; result->options.ask.basis && a < result->axes; a++) {
        text_printf(out, "%s%ld", a > 0 ? ":" : "", index_along(result, row->point, a));
    }
}

static void print_replay(text *out, const check_result *result, const finding *row,
                         const spline_origin *origin) {
    const check_options *options = &result->options;
    const query *ask = &options->ask;
    text_printf(out, "knotary %s %s", ask->basis ? "basis" : "eval",
                origin->path[0] == '-' && origin->path[1] != '\0' ? "./" : "");
    print_shell_word(out, origin->path);
    if (origin->id != NULL) {
        text_add(out, " --id ");
        print_shell_word(out, origin->id);
    }
    text_printf(out, "%s --at ", origin->homogeneous ? " --homogeneous" : "");
    print_place(out, result, row, false);
    for (int a = 0; query_order(ask) > 0 && a < result->axes; a++) {
        text_printf(out, "%s%ld", a > 0 ? ":" : " --derivative ", ask->derivative[a]);
    }
    text_add(out, row->side == SIDE_LEFT ? " --side left" : "");
    if (ask->outside != OUTSIDE_ERROR) {
        text_printf(out, " --outside %s", outside_names[ask->outside]);
    }
    text_printf(out, " --inputs %s --round %s", number_format_names[options->inputs],
                number_format_names[options->format]);
}

row_text row_text_of(const check_result *result, const finding *row, const spline_origin *origin) {
    row_text shown = {0};
    print_place(shown.part + ROW_AT, result, row, false);
    print_place(shown.part + ROW_AT_HEX, result, row, true);
    print_which(shown.part + ROW_WHICH, result, row);
    print_binary(shown.part + ROW_GOT, row->found.result, result->options.format);
    print_binary(shown.part + ROW_EXPECTED, row->found.rounded, result->options.format);
    if (origin->path != NULL) {
        print_replay(shown.part + ROW_REPLAY, result, row, origin);
    }
    return shown;
}

void row_text_free(row_text *shown) {
    for (int i = 0; i < ROW_PARTS; i++) {
        text_free(shown->part + i);
    }
}
