#include "text/table/survey.h"

#include "number/memory.h"
#include "text/table/sample.h"
#include "text/table/spelling.h"

enum { MOST_NUMBERS = 1 << 18 };

void survey_begin(table_survey *survey, slong width, slong rows) {
    slong most = FLINT_MAX(1, FLINT_MIN(SAMPLE_LINES, MOST_NUMBERS / FLINT_MAX(width, 1)));
    *survey =
        (table_survey){.width = width, .rows = FLINT_MIN(rows, most), .is_whole = rows <= most};
    survey->numbers = allocate(width * survey->rows, sizeof(double));
    survey->kinds = allocate(width, sizeof(column_kind));
}

void survey_clear(table_survey *survey) {
    for (slong c = 0; survey->names != NULL && c < survey->width; c++) {
        flint_free(survey->names[c]);
    }
    flint_free(survey->names);
    flint_free(survey->numbers);
    flint_free(survey->kinds);
    *survey = (table_survey){0};
}

index_sign sign_of_name(const char *name) {
    static const char *const names[] = {"index", "idx",       "unnamed: 0", "row", "#",  "id",
                                        "no",    "row.names", "rowname",    "no.", "nr", "...1"};
    return *name == '\0'                              ? SIGN_UNNAMED
           : is_one_of(name, names, LENGTH_OF(names)) ? SIGN_INDEX_NAME
                                                      : SIGN_NAMED;
}

number_run survey_column(const table_survey *survey, slong column) {
    return (number_run){survey->numbers + column, survey->rows, survey->width};
}

int run_direction(number_run run) {
    bool rises = true;
    bool falls = true;
    for (slong i = 1; i < run.count; i++) {
        rises = rises && run.at[i * run.stride] > run.at[(i - 1) * run.stride];
        falls = falls && run.at[i * run.stride] < run.at[(i - 1) * run.stride];
    }
    return rises ? 1 : falls ? -1 : 0;
}

bool run_is_distinct(number_run run) {
    for (slong i = 0; i < FLINT_MIN(run.count, SAMPLE_LINES); i++) {
        for (slong j = 0; j < i; j++) {
            if (run.at[i * run.stride] == run.at[j * run.stride]) {
                return false;
            }
        }
    }
    return true;
}

bool run_is_possible(number_run run, const table_request *request, int parameter) {
    const double *ends = request->domain[parameter];
    double slack = 1e-4 * fmax(fabs(ends[0]), fabs(ends[1])); /* five digits */
    for (slong i = 0; request->has_domain && i < run.count; i++) {
        double x = run.at[i * run.stride];
        if (x < ends[0] - slack || x > ends[1] + slack) {
            return false;
        }
    }
    return !request->distinct || run_is_distinct(run);
}

bool columns_are_possible(const table_survey *survey, const slong *columns,
                          const table_request *request) {
    for (int a = 0; a < request->parameters; a++) {
        if (!run_is_possible(survey_column(survey, columns[a]), request, a)) {
            return false;
        }
    }
    return true;
}
