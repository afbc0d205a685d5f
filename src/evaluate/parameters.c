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
        kn_status status = parse_parameter(w->at, w->spline->axes, list, length, w->inputs,
                                           &w->call->settings.bounds, error);
        status =
            status == KN_OK ? w->visit(w->context, w->at, error) : FAIL_AT(error, status, "--at");
        list += length;
        if (status != KN_OK || *list == '\0') {
            return status;
        }
    }
}

static kn_status visit_row(const walk *w, const table_row *row, kn_error *error) {
    if (row->count < w->spline->axes) {
        return FAIL(error, KN_INVALID, "a surface needs two parameters in each row");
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

static void grid_point(const walk *w, int along, slong index, slong count) {
    axis_grid_point(w->at + along, w->spline->axis + along, index, count);
    (void)round_rational(w->at + along, w->inputs); /* between two knots, it cannot overflow */
}

static kn_status walk_grid(const walk *w, const char *written, kn_error *error) {
    size_t length = strcspn(written, ":");
    slong counts[MAX_AXES] = {1, 1};
    kn_status status = parse_integer(
        counts, written, w->spline->axes == 2 ? length : strlen(written), 1, WORD_MAX, error);
    if (status == KN_OK && w->spline->axes == 2) {
        const char *second = written[length] == ':' ? written + length + 1 : written;
        status = parse_integer(counts + 1, second, strlen(second), 1, WORD_MAX, error);
    }
    slong total = saturating_product(counts[0], counts[1]);
    if (status == KN_OK) {
        status = limit_check(&w->call->settings.bounds, LIMIT_COUNT, total,
                             "the count of parameters", error);
    }
    if (status != KN_OK) {
        return FAIL_AT(error, status, "--grid");
    }
    for (slong i = 0; status == KN_OK && i < total; i++) {
        grid_point(w, 0, i / counts[1], counts[0]);
        if (w->spline->axes == 2) {
            grid_point(w, 1, i % counts[1], counts[1]);
        }
        status = w->visit(w->context, w->at, error);
        if (status == KN_OK && (i % 256 == 255 || i + 1 == total)) {
            status = limit_progress(&w->call->settings.bounds, "evaluating", i + 1, total, error);
        }
    }
    return status;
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
