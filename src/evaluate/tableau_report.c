#include "evaluate/tableau_report.h"

#include "number/memory.h"
#include "spline/locate.h"

const char *const tableau_columns[TABLEAU_COLUMNS] = {"along", "name",       "level",
                                                      "i",     "coordinate", "value"};

static const char *meaning_of(const char *name) {
    static const char *const meanings[][2] = {
        {"N", "the basis, by degree"},
        {"dN", "the basis, differentiated once more at each degree"},
        {"P", "de Boor's points, by level"},
        {"dP", "the points of each derivative"},
        {"e1", "the corrections of the points, by level"},
        {"e2", "the second corrections, by level"},
        {"e3", "the third corrections, by level"},
        {"H", "the coefficients of the powers of tau, then Horner's sums"},
        {"tau", "the ratios, by level"},
        {"f", "the divided differences of (s - x)_+^p from knot i on, by order"},
        {"w", "the weights, by level"},
        {"c", "the points, by level"},
        {"R", "the rational basis, by degree"},
        {"X", "the rational basis before it is normalised, by degree"},
        {"p", "the shape parameters w_i/w_(i+1)"}};
    for (slong i = 0; i < LENGTH_OF(meanings); i++) {
        if (strcmp(meanings[i][0], name) == 0) {
            return meanings[i][1];
        }
    }
    return "by level";
}

static kn_status print_number(text *out, const tableau *record, const tableau_entry *entry, slong c,
                              rounding round, kn_error *error) {
    if (!values_print_rounded(out, entry->values, c, &record->ar, round)) {
        return FAIL(error, KN_UNDECIDED,
                    "a ball of the tableau is too wide to round; raise the precision");
    }
    return KN_OK;
}

/* One quantity along one axis: its cells, a row for each index and a column for each level. */
typedef struct {
    slong least_level;
    slong levels;
    slong least_position;
    slong positions;
    slong *indices;
    text *cells;
} triangle;

static bool same_quantity(const tableau_entry *a, const tableau_entry *b) {
    return a->axis == b->axis && strcmp(a->name, b->name) == 0;
}

static triangle triangle_of(const tableau_entry *first, const tableau_entry *end) {
    slong levels[2] = {first->level, first->level};
    slong positions[2] = {first->position, first->position};
    for (const tableau_entry *entry = first; entry < end; entry++) {
        if (same_quantity(entry, first)) {
            levels[0] = FLINT_MIN(levels[0], entry->level);
            levels[1] = FLINT_MAX(levels[1], entry->level);
            positions[0] = FLINT_MIN(positions[0], entry->position);
            positions[1] = FLINT_MAX(positions[1], entry->position);
        }
    }
    triangle t = {levels[0],    levels[1] - levels[0] + 1,
                  positions[0], positions[1] - positions[0] + 1,
                  NULL,         NULL};
    t.indices = allocate(t.positions, sizeof(slong));
    t.cells = allocate(t.positions * t.levels, sizeof(text));
    return t;
}

static kn_status fill_cell(triangle *t, const tableau *record, const tableau_entry *entry,
                           rounding round, kn_error *error) {
    slong row = entry->position - t->least_position;
    text *cell = t->cells + row * t->levels + entry->level - t->least_level;
    t->indices[row] = entry->index;
    kn_status status = KN_OK;
    for (slong c = 0; status == KN_OK && c < entry->count; c++) {
        text_add(cell, c > 0 ? ", " : entry->count > 1 ? "(" : "");
        status = print_number(cell, record, entry, c, round, error);
    }
    text_add(cell, entry->count > 1 ? ")" : "");
    return status;
}

static void report_triangle(report *r, triangle *t) {
    excerpt *levels = allocate(t->levels, sizeof(excerpt));
    const char **columns = allocate(t->levels + 1, sizeof(char *));
    columns[0] = "i";
    for (slong j = 0; j < t->levels; j++) {
        (void)snprintf(levels[j].text, sizeof levels[j].text, "j=%ld", t->least_level + j);
        columns[j + 1] = levels[j].text;
    }
    report_table_begin(r, NULL, columns, t->levels + 1);
    for (slong row = 0; row < t->positions; row++) {
        report_cell_integer(r, t->indices[row]);
        for (text *cell = t->cells + row * t->levels; cell < t->cells + (row + 1) * t->levels;
             cell++) {
            report_cell(r, text_string(cell));
            text_free(cell);
        }
    }
    report_table_end(r);
    flint_free(levels);
    flint_free(columns);
    flint_free(t->indices);
    flint_free(t->cells);
}

kn_status report_triangles(report *r, const tableau *record, rounding round, int axes,
                           kn_error *error) {
    bool *shown = allocate(record->count, sizeof(bool));
    kn_status status = KN_OK;
    for (slong e = 0; status == KN_OK && e < record->count; e++) {
        const tableau_entry *first = record->entries + e;
        if (shown[e]) {
            continue;
        }
        triangle t = triangle_of(first, record->entries + record->count);
        for (slong other = e; status == KN_OK && other < record->count; other++) {
            if (same_quantity(record->entries + other, first)) {
                shown[other] = true;
                status = fill_cell(&t, record, record->entries + other, round, error);
            }
        }
        report_gap(r);
        report_line(r, "%s%s%s: %s", first->name, axes > 1 ? " along " : "",
                    axes > 1 ? parameter_name(axes, first->axis) : "", meaning_of(first->name));
        report_triangle(r, &t);
    }
    flint_free(shown);
    return status;
}

kn_status json_put_tableau(json_writer *w, const tableau *record, rounding round, int axes,
                           kn_error *error) {
    text shown = {0};
    kn_status status = KN_OK;
    json_begin_array(w, "tableau", JSON_BLOCK);
    for (const tableau_entry *entry = record->entries;
         entry != NULL && entry < record->entries + record->count; entry++) {
        json_begin_object(w, NULL, JSON_ONE_LINE);
        json_put_string(w, "along", parameter_name(axes, entry->axis));
        json_put_string(w, "name", entry->name);
        json_put_integer(w, "level", entry->level);
        json_put_integer(w, "i", entry->index);
        json_begin_array(w, "value", JSON_ONE_LINE);
        for (slong c = 0; status == KN_OK && c < entry->count; c++) {
            status = print_number(text_reset(&shown), record, entry, c, round, error);
            json_put_string(w, NULL, text_string(&shown));
        }
        json_end_array(w);
        json_end_object(w);
    }
    json_end_array(w);
    text_free(&shown);
    return status;
}

kn_status report_tableau_rows(report *r, const tableau *record, rounding round,
                              const text *parameters, int axes, kn_error *error) {
    text shown = {0};
    kn_status status = KN_OK;
    for (slong e = 0; e < record->count; e++) {
        const tableau_entry *entry = record->entries + e;
        for (slong c = 0; status == KN_OK && c < entry->count; c++) {
            status = print_number(text_reset(&shown), record, entry, c, round, error);
            for (int a = 0; a < axes; a++) {
                report_cell(r, text_string(parameters + a));
            }
            report_cell(r, parameter_name(axes, entry->axis));
            report_cell(r, entry->name);
            report_cell_integer(r, entry->level);
            report_cell_integer(r, entry->index);
            report_cell_integer(r, c);
            report_cell(r, text_string(&shown));
        }
    }
    text_free(&shown);
    return status;
}
