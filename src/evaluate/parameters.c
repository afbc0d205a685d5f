#include "evaluate/parameters.h"

#include "number/memory.h"
#include "number/parse.h"

typedef struct {
    parameter_visitor *visit;
    grid_visitor *visit_grid;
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

table_request request_parameters(const kn_spline *spline, const query *ask) {
    table_request request = {.parameters = spline->axes,
                             .has_domain = ask->outside == OUTSIDE_ERROR};
    for (int a = 0; a < spline->axes; a++) {
        const axis *along = spline->axis + a;
        request.domain[a][0] =
            along->periodic ? -HUGE_VAL : round_binary(axis_start(along), FORMAT_F64);
        request.domain[a][1] =
            along->periodic ? HUGE_VAL : round_binary(axis_end(along), FORMAT_F64);
    }
    return request;
}

static kn_status walk_rows(const walk *w, table_reader *table, kn_error *error) {
    const char *name = table_name(table);
    for (bool any = false;; any = true) {
        table_row row;
        TRY(table_next(&row, table, error));
        if (row.count == 0) {
            return any ? KN_OK : FAIL(error, KN_INVALID, "%s: it holds no parameters", name);
        }
        for (int a = 0; a < w->spline->axes; a++) {
            TRY_AT(table_number(w->at + a, table, a, w->inputs, error), error, "%s, line %ld", name,
                   row.line);
        }
        TRY_AT(w->visit(w->context, w->at, error), error, "%s, line %ld", name, row.line);
    }
}

static kn_status walk_file(const walk *w, const char *path, kn_error *error) {
    read_options options = settings_read_options(&w->call->settings);
    table_reader *table = NULL;
    TRY(table_open(&table, path, request_parameters(w->spline, &w->call->settings.ask), &options,
                   error));
    kn_status status = walk_rows(w, table, error);
    text notes = {0};
    table_notes(&notes, table);
    call_note(w->call, "%s", text_string(&notes));
    text_free(&notes);
    table_close(table);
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
    parameter_grid grid;
    TRY_AT(read_grid(grid.counts, &grid.total, w, written, error), error, "--grid");
    return w->visit_grid(w->context, &grid, error);
}

void grid_parameter(fmpq *at, const parameter_grid *grid, slong index, const kn_spline *spline,
                    number_format inputs) {
    for (int a = spline->axes - 1; a >= 0; a--) {
        axis_grid_point(at + a, spline->axis + a, index % grid->counts[a], grid->counts[a]);
        (void)round_rational(at + a, inputs); /* between two knots, it cannot overflow */
        index /= grid->counts[a];
    }
}

static kn_status walk_all(const walk *w, kn_error *error) {
    const char *list = call_value(w->call, "at");
    const char *file = call_value(w->call, "at-file");
    const char *grid = call_value(w->call, "grid");
    if (list == NULL && file == NULL && grid == NULL) {
        return FAIL(error, KN_INVALID, "say where: --at A,B,..., --at-file FILE or --grid N");
    }
    TRY(list != NULL ? walk_list(w, list, error) : KN_OK);
    TRY(file != NULL ? walk_file(w, file, error) : KN_OK);
    return grid != NULL ? walk_grid(w, grid, error) : KN_OK;
}

kn_status call_each_parameter(parameter_visitor *visit, grid_visitor *visit_grid, void *context,
                              const invocation *call, const kn_spline *spline, number_format inputs,
                              kn_error *error) {
    walk w = {visit, visit_grid, context, call, spline, inputs, rationals_new(MAX_AXES)};
    kn_status status = walk_all(&w, error);
    rationals_free(w.at, MAX_AXES);
    return status;
}
