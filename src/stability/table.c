#include "stability/table.h"

enum {
    COLUMN_ARITH,
    COLUMN_DEGREE,
    COLUMN_CLUSTERING,
    COLUMN_WEIGHTS,
    COLUMN_SCHEME,
    COLUMN_SPREADS, /* the largest, the median and the 99th percentile of each metric */
    COLUMN_BOUND = COLUMN_SPREADS + 3 * METRICS,
    COLUMN_BOUND_SCALE,
    COLUMN_THEOREM,
    COLUMN_ADDITIONS,
    COLUMN_MULTIPLICATIONS,
    COLUMN_DIVISIONS,
    COLUMN_OUTCOMES,
    COLUMN_SAMPLED = COLUMN_OUTCOMES + SAMPLE_OUTCOMES,
    COLUMN_FOUND,
    COLUMN_GAIN,
    COLUMN_WORST_ULPS,
    COLUMN_WORST,
    COLUMN_WORST_FOUND,
    COLUMNS
};

_Static_assert((int)COLUMNS == (int)STUDY_COLUMNS, "stability_table.h counts the columns");

enum { ERRORS = 1 << TABLE_ERRORS, COST = 1 << TABLE_COST, SEARCH = 1 << TABLE_SEARCH };
enum { WORST = 1 << TABLE_WORST, EVERY = ERRORS | COST | SEARCH | WORST };

static const struct {
    const char *key;
    const char *label;
    unsigned tables;
} study_columns[COLUMNS] = {
    {"arith", "arith", EVERY},
    {"degree", "degree", EVERY},
    {"clustering", "clustering", EVERY},
    {"weights", "weights", EVERY},
    {"scheme", "scheme", EVERY},
    {"ulps_max", "ulps: max", ERRORS},
    {"ulps_median", "median", ERRORS},
    {"ulps_p99", "99%", ERRORS},
    {"componentwise_max", "uS: max", ERRORS},
    {"componentwise_median", "median", ERRORS},
    {"componentwise_p99", "99%", ERRORS},
    {"normwise_max", "uM: max", ERRORS},
    {"normwise_median", "", 0},
    {"normwise_p99", "", 0},
    {"condition_max", "condition: max", COST},
    {"condition_median", "median", COST},
    {"condition_p99", "", 0},
    {"bound", "proved", ERRORS},
    {"bound_scale", "", 0},
    {"theorem", "", 0},
    {"additions", "add", COST},
    {"multiplications", "multiply", COST},
    {"divisions", "divide", COST},
    {"measured", "", 0},
    {"failed", "failed", ERRORS},
    {"skipped", "skipped", ERRORS},
    {"sampled_max", "sampling", SEARCH},
    {"search_max", "search", SEARCH},
    {"search_gain", "ratio", SEARCH},
    {"ulps_at", "worst in ulps", WORST},
    {"componentwise_at", "worst in uS", WORST},
    {"search_at", "by search", SEARCH},
};

const char *const study_table_titles[STUDY_TABLES] = {
    "Errors", "Condition number, and operations in one evaluation",
    "Largest error by sampling and by search, at the same count of evaluations",
    "Parameters of the largest errors"};

const char *study_column_key(int column) {
    return study_columns[column].key;
}

const char *study_column_label(int column) {
    return study_columns[column].label;
}

static void set_words(study_cell *cell, const char *words) {
    if (words != NULL) {
        cell->kind = CELL_WORDS;
        text_add(&cell->shown, words);
    }
}

static void set_count(study_cell *cell, slong count, bool exists) {
    if (exists) {
        cell->kind = CELL_COUNT;
        cell->count = count;
        text_printf(&cell->shown, "%ld", count);
    }
}

static void set_real(study_cell *cell, double real) {
    if (!isnan(real)) {
        cell->kind = CELL_REAL;
        cell->real = real;
        text_printf(&cell->shown, real >= 999 && real < 1e5 ? "%.0f" : "%.3g", real);
    }
}

void print_witness_parameter(text *out, const witness *w) {
    const kn_spline *seen = w->input.where->seen;
    for (int a = 0; a < (seen != NULL ? seen->axes : 1); a++) {
        text_add(out, a > 0 ? ":" : "");
        print_binary_fraction(out, w->input.at + a);
    }
}

static void set_parameter(study_cell *cell, const witness *w) {
    if (w->exists) {
        cell->kind = CELL_WORDS;
        print_witness_parameter(&cell->shown, w);
    }
}

static void describe_setting(study_cell *cell, const study_row *row, int column) {
    const study_setting *where = row->where;
    if (column == COLUMN_ARITH) {
        set_words(cell, arith_name(&where->ar).text);
    } else if (column == COLUMN_DEGREE) {
        set_count(cell, where->degree, true);
    } else if (column == COLUMN_CLUSTERING) {
        set_count(cell, where->clustering, where->seen == NULL && !where->plan->multiple_root);
    } else if (column == COLUMN_WEIGHTS) {
        set_count(cell, where->weight_range, where->weight_range != UNWEIGHTED);
        text_add(&cell->shown, cell->kind == CELL_NONE ? "none" : "");
    } else {
        set_words(cell, method_name(row->method));
    }
}

static void describe_bound(study_cell *cell, const study_row *row, int column) {
    bool normwise = row->proof.scale == BOUND_NORMWISE;
    if (row->proof.scale == BOUND_NONE) {
        return;
    }
    if (column == COLUMN_BOUND) {
        set_real(cell, row->bound);
        text_add(&cell->shown, normwise ? " uM" : " uS");
    } else {
        set_words(cell, column == COLUMN_THEOREM
                            ? row->proof.theorem
                            : metric_names[normwise ? METRIC_NORMWISE : METRIC_COMPONENTWISE]);
    }
}

static void describe_search(study_cell *cell, const study_row *row, int column) {
    double sampled = row->largest[row->where->plan->objective];
    if (row->where->plan->search) {
        set_real(cell, column == COLUMN_SAMPLED ? sampled
                       : column == COLUMN_FOUND ? row->found
                                                : row->found / sampled);
    }
}

void study_cell_of(study_cell *cell, const study_row *row, int column) {
    cell->kind = CELL_NONE;
    text_reset(&cell->shown);
    if (column < COLUMN_SPREADS) {
        describe_setting(cell, row, column);
    } else if (column < COLUMN_BOUND) {
        const double *const figures[] = {row->largest, row->median, row->percentile};
        set_real(cell, figures[(column - COLUMN_SPREADS) % 3][(column - COLUMN_SPREADS) / 3]);
    } else if (column < COLUMN_ADDITIONS) {
        describe_bound(cell, row, column);
    } else if (column < COLUMN_OUTCOMES) {
        const slong counts[] = {row->operations.additions, row->operations.multiplications,
                                row->operations.divisions};
        set_count(cell, counts[column - COLUMN_ADDITIONS],
                  row->witnesses[METRIC_COMPONENTWISE].exists && row->method != adapter_method());
    } else if (column < COLUMN_SAMPLED) {
        set_count(cell, row->counted->counts[column - COLUMN_OUTCOMES], true);
    } else if (column < COLUMN_WORST_ULPS) {
        describe_search(cell, row, column);
    } else {
        static const int kinds[] = {METRIC_ULPS, METRIC_COMPONENTWISE, WITNESS_FOUND};
        set_parameter(cell, row->witnesses + kinds[column - COLUMN_WORST_ULPS]);
    }
}

static bool says_something(const study_summary *summary, int column) {
    const study_plan *plan = &summary->whole->plan;
    const sweep *const swept[] = {&plan->precisions, &plan->degrees, &plan->clusterings,
                                  &plan->weight_ranges};
    if (column < COLUMN_SCHEME) {
        return swept[column]->count > 1;
    }
    if (column >= COLUMN_OUTCOMES && column < COLUMN_SAMPLED) {
        sample_outcome outcome = (sample_outcome)(column - COLUMN_OUTCOMES);
        return summary_count(summary, false, outcome) + summary_count(summary, true, outcome) > 0;
    }
    /* In a family, a parameter means little without its spline. */
    return column < COLUMN_WORST_ULPS || plan->spline != NULL;
}

slong study_table_columns(int columns[STUDY_COLUMNS], const study_summary *summary,
                          study_table table) {
    const study_plan *plan = &summary->whole->plan;
    if ((table == TABLE_SEARCH && !plan->search) ||
        (table == TABLE_WORST && plan->spline == NULL)) {
        return 0;
    }
    slong count = 0;
    for (int column = 0; column < COLUMNS; column++) {
        if ((study_columns[column].tables >> table & 1U) != 0 && says_something(summary, column)) {
            columns[count++] = column;
        }
    }
    return count;
}
