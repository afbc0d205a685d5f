#include "text/report.h"

#include <stdarg.h>

#include "text/escape.h"
#include "text/grid.h"
#include "number/memory.h"

const char *const output_format_names[OUTPUT_KINDS] = {"text", "csv", "json", "latex"};

/* A list of strings, each followed by its terminator. */
typedef text string_list;

struct report {
    FILE *out;
    output_format format;
    json_writer json;
    grid *table; /* NULL in JSON, and for a table that CSV leaves out */
    slong tables;
    string_list keys; /* of the open table, in JSON */
    slong next_key;
    string_list fields; /* keys and values, in CSV, until it is known that no table follows */
    text scratch;
};

static void list_add(string_list *list, const char *string) {
    text_add_bytes(list, string, strlen(string) + 1);
}

report *report_begin(FILE *out, output_format format) {
    report *r = allocate(1, sizeof *r);
    *r = (report){.out = out, .format = format, .json = {.out = out}};
    if (format == OUTPUT_JSON) {
        json_begin_object(&r->json, NULL, JSON_BLOCK);
    } else if (format == OUTPUT_LATEX) {
        (void)fputs("\\documentclass{article}\n"
                    "\\setlength{\\parindent}{0pt}\\setlength{\\oddsidemargin}{-1cm}"
                    "\\setlength{\\textwidth}{18cm}\n"
                    "\\setlength{\\topmargin}{-2cm}\\setlength{\\textheight}{25cm}\n"
                    "\\begin{document}\n\n",
                    out);
    }
    return r;
}

void report_end(report *r) {
    if (r->format == OUTPUT_JSON) {
        json_end_object(&r->json);
    } else if (r->format == OUTPUT_LATEX) {
        (void)fputs("\\end{document}\n", r->out);
    } else if (r->format == OUTPUT_CSV && r->tables == 0) {
        report_table_begin(r, NULL, (const char *const[]){"key", "value"}, 2);
        for (slong at = 0; at < r->fields.length; at += (slong)strlen(r->fields.data + at) + 1) {
            report_cell(r, r->fields.data + at);
        }
        report_table_end(r);
    }
    text_free(&r->keys);
    text_free(&r->fields);
    text_free(&r->scratch);
    flint_free(r);
}

output_format report_format(const report *r) {
    return r->format;
}

json_writer *report_json(report *r) {
    return r->format == OUTPUT_JSON ? &r->json : NULL;
}

static bool is_for_people(const report *r) {
    return r->format != OUTPUT_CSV && r->format != OUTPUT_JSON;
}

static const struct {
    const char *before;
    void (*write)(FILE *out, const char *string);
    const char *after;
    const char *gap;
} prose_styles[] = {[OUTPUT_TEXT] = {"", write_terminal_text, "\n", "\n"},
                    [OUTPUT_LATEX] = {"", write_latex_text, "\n\n", "\\medskip\n"},
                    [OUTPUT_HTML] = {"<p>", write_xml_text, "</p>\n", "<br>\n"}};

void report_line(report *r, const char *format, ...) {
    if (!is_for_people(r)) {
        return;
    }
    text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    (void)fputs(prose_styles[r->format].before, r->out);
    prose_styles[r->format].write(r->out, text_string(&line));
    (void)fputs(prose_styles[r->format].after, r->out);
    text_free(&line);
}

void report_gap(report *r) {
    if (is_for_people(r)) {
        (void)fputs(prose_styles[r->format].gap, r->out);
    }
}

/* A value as this format shows it, and whether JSON needs quotes around it. */
typedef struct {
    const char *shown;
    bool quoted;
} item;

static item integer_item(report *r, slong value) {
    text_printf(text_reset(&r->scratch), "%ld", value);
    return (item){text_string(&r->scratch), false};
}

static item flag_item(const report *r, bool value) {
    static const char *const words[2][2] = {{"false", "true"}, {"no", "yes"}};
    return (item){words[is_for_people(r)][value], false};
}

static item real_item(report *r, double value) {
    if (is_for_people(r) && isfinite(value)) {
        bool whole = fabs(value) >= 999 && fabs(value) < 1e5;
        text_printf(text_reset(&r->scratch), whole ? "%.0f" : "%.3g", value);
    } else {
        print_binary(text_reset(&r->scratch), value, FORMAT_F64);
    }
    return (item){text_string(&r->scratch), !isfinite(value)};
}

static void put_json(report *r, const char *key, item value) {
    (value.quoted ? json_put_string : json_put_raw)(&r->json, key, value.shown);
}

static void put_field(report *r, const char *key, const char *label, item value) {
    if (r->format == OUTPUT_JSON) {
        put_json(r, key, value);
    } else if (value.shown == NULL) {
        return;
    } else if (r->format == OUTPUT_CSV) {
        list_add(&r->fields, key);
        list_add(&r->fields, value.shown);
    } else if (label != NULL) {
        report_line(r, "%s: %s", label, value.shown);
    }
}

void report_string(report *r, const char *key, const char *label, const char *value) {
    put_field(r, key, label, (item){value, true});
}

void report_integer(report *r, const char *key, const char *label, slong value) {
    put_field(r, key, label, integer_item(r, value));
}

void report_flag(report *r, const char *key, const char *label, bool value) {
    put_field(r, key, label, flag_item(r, value));
}

void report_table_begin(report *r, const char *key, const char *const *columns, slong count) {
    if (r->format == OUTPUT_JSON) {
        json_begin_array(&r->json, key, JSON_BLOCK);
        text_reset(&r->keys);
        for (slong c = 0; c < count; c++) {
            list_add(&r->keys, columns[c]);
        }
    } else if (r->format != OUTPUT_CSV || r->tables == 0) {
        r->table = grid_begin(r->out, r->format, columns, count);
    }
    r->tables++;
}

void report_table_end(report *r) {
    if (r->format == OUTPUT_JSON) {
        json_end_array(&r->json);
    } else if (r->table != NULL) {
        grid_end(r->table);
        r->table = NULL;
    }
}

static void put_cell(report *r, item value) {
    if (r->table != NULL) {
        grid_cell(r->table, value.shown != NULL ? value.shown : "");
    } else if (r->format == OUTPUT_JSON) {
        if (r->next_key == 0) {
            json_begin_object(&r->json, NULL, JSON_ONE_LINE);
        }
        const char *key = r->keys.data + r->next_key;
        put_json(r, key, value);
        r->next_key = (r->next_key + (slong)strlen(key) + 1) % r->keys.length;
        if (r->next_key == 0) {
            json_end_object(&r->json);
        }
    }
}

void report_cell(report *r, const char *value) {
    put_cell(r, (item){value, true});
}
void report_cell_integer(report *r, slong value) {
    put_cell(r, integer_item(r, value));
}
void report_cell_flag(report *r, bool value) {
    put_cell(r, flag_item(r, value));
}
void report_cell_real(report *r, double value) {
    put_cell(r, real_item(r, value));
}

void report_cell_rational(report *r, const fmpq_t value) {
    report_cell_rounded(r, value, (rounding){0});
}

void report_cell_rounded(report *r, const fmpq_t value, rounding target) {
    if (rounding_is_set(target)) {
        print_rounded(text_reset(&r->scratch), value, target);
    } else {
        print_rational(text_reset(&r->scratch), value);
    }
    report_cell(r, text_string(&r->scratch));
}
