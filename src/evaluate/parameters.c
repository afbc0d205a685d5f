#include "evaluate/parameters.h"

#include "text/table/table.h"
#include "number/memory.h"
#include "number/parse.h"

typedef struct {
    parameter_visitor *visit;
    void *context;
    const invocation *call;
    const kn_spline *spline;
    number_format inputs;
    fmpq *at;
} walk;

static kn_status walk_list(const walk *w, const char *list, kn_error *error) {
    for (;; list++) {
        size_t length = strcspn(list, ",");
        TRY_AT(parse_parameter(w->at, w->spline->axes, list, length, w->inputs,
                               &w->call->settings.bounds, error),
               error, "--at");
        TRY(w->visit(w->context, w->at, error));
        list += length;
        if (*list == '\0') {
            return KN_OK;
        }
    }
}

static kn_status visit_row(const walk *w, const table_row *row, kn_error *error) {
    if (row->count < w->spline->axes) {
        return FAIL(error, KN_INVALID, "a %s needs %d parameters in each row",
                    spline_kinds[w->spline->axes], w->spline->axes);
    }
    kn_status status = KN_OK;
    for (int a = 0; status == KN_OK && a < w->spline->axes; a++) {
        status = parse_input(w->at + a, row->cells[a], strlen(row->cells[a]), w->inputs,
                             &w->call->settings.bounds, error);
    }
    return status == KN_OK ? w->visit(w->context, w->at, error) : status;
}

static kn_status walk_file(const walk *w, const char *path, kn_error *error) {
    read_options options = settings_read_options(&w->call->settings);
    table_reader *reader = NULL;
    table_row row = {0};
    slong rows = 0;
    text notes = {0};
    kn_status status = table_open(&reader, path, 0, &options, error);
    while (status == KN_OK && (status = table_next(&row, reader, error)) == KN_OK &&
           row.cells != NULL) {
        if (rows++ == 0 && row.count > w->spline->axes) {
            text_printf(&notes, "%s: of its %ld columns, the parameters are the first %s\n",
                        table_name(reader), row.count, w->spline->axes == 1 ? "one" : "two");
        }
        status = visit_row(w, &row, error);
        if (status != KN_OK) {
            error_prefix(error, "%s, line %ld", table_name(reader), row.line);
        }
    }
    if (status == KN_OK) {
        table_notes(&notes, reader);
        call_note(w->call, "%s", text_string(&notes));
    }
    if (status == KN_OK && rows == 0) {
        status = FAIL(error, KN_INVALID, "%s: it holds no parameters", table_name(reader));
    }
    text_free(&notes);
    table_close(reader);
    return status;
}

/* One count for every axis, or one for each. */
static kn_status read_grid(slong *counts, slong *total, const walk *w, const char *written,
                           kn_error *error) {
    int axes = w->spline->axes;
    bool each = strchr(written, ':') != NULL;
    *total = 1;
    for (int a = 0; a < axes; a++) {
        size_t length = length_until(written, ':');
        if (each && (written[length] == ':') != (a + 1 < axes)) {
            return FAIL(error, KN_INVALID, "on a %s, give %s%.*s", spline_kinds[axes],
                        axes > 1 ? "N or " : "", 2 * axes - 1, "N:M:L");
        }
        TRY(parse_integer(counts + a, written, length, 1, WORD_MAX, error));
        *total = saturating_product(*total, counts[a]);
        written += each ? length + 1 : 0;
    }
    return limit_check(&w->call->settings.bounds, LIMIT_COUNT, *total, "the count of parameters",
                       error);
}

static kn_status walk_grid(const walk *w, const char *written, kn_error *error) {
    slong counts[MAX_AXES];
    slong total = 0;
    TRY_AT(read_grid(counts, &total, w, written, error), error, "--grid");
    for (slong i = 0; i < total; i++) {
        slong rest = i;
        for (int a = w->spline->axes - 1; a >= 0; a--) {
            axis_grid_point(w->at + a, w->spline->axis + a, rest % counts[a], counts[a]);
            (void)round_rational(w->at + a, w->inputs); /* between two knots, it cannot overflow */
            rest /= counts[a];
        }
        TRY(w->visit(w->context, w->at, error));
        if (i % 256 == 255 || i + 1 == total) {
            TRY(limit_progress(&w->call->settings.bounds, "evaluating", i + 1, total, error));
        }
    }
    return KN_OK;
}

kn_status call_each_parameter(parameter_visitor *visit, void *context, const invocation *call,
                              const kn_spline *spline, number_format inputs, kn_error *error) {
    static const struct {
        const char *option;
        kn_status (*walk)(const walk *w, const char *value, kn_error *error);
    } sources[] = {{"at", walk_list}, {"at-file", walk_file}, {"grid", walk_grid}};
    walk w = {visit, context, call, spline, inputs, rationals_new(MAX_AXES)};
    kn_status status = KN_OK;
    bool any = false;
    for (slong i = 0; status == KN_OK && i < LENGTH_OF(sources); i++) {
        const char *value = call_value(call, sources[i].option);
        any = any || value != NULL;
        status = value != NULL ? sources[i].walk(&w, value, error) : KN_OK;
    }
    rationals_free(w.at, MAX_AXES);
    return any ? status
               : FAIL(error, KN_INVALID, "say where: --at A,B,..., --at-file FILE or --grid N");
}
