#include "text/table/columns.h"

#include "number/memory.h"

/* A row of so many numbers, alone or above a few others, is no parameter with its coordinates. */
enum { LONG_ROW = 5 };

static slong least_count(const table_request *request) {
    return request->parameters + (request->values == ANY_VALUES ? 1 : request->values);
}

static bool fits(const table_request *request, slong count) {
    if (request->values <= 0) {
        return count >= least_count(request);
    }
    return count == least_count(request) ||
           (request->dense_values > 0 && count == request->parameters + request->dense_values);
}

/* Whether the first column is 0, 1, 2, ... or 1, 2, 3, ... */
static bool counts_rows(const table_survey *survey) {
    double start = survey->numbers[0];
    bool counts = survey->has_labels && start <= 1;
    for (slong i = 0; counts && i < survey->rows; i++) {
        counts = survey->numbers[i * survey->width] == start + (double)i;
    }
    return counts;
}

static void pick_numbers(column_choice *choice) {
    const table_survey *survey = choice->survey;
    const table_request *request = choice->request;
    /* A count that comes out right is evidence enough against dates and the like. */
    column_kind dropped = request->values > 0 && survey->names != NULL ? COLUMN_OTHER : COLUMN_TEXT;
    for (slong c = choice->has_index; c < survey->width; c++) {
        choice->picks[choice->count] = c;
        choice->count += survey->kinds[c] < dropped;
    }
    /* Otherwise the text is where numbers should be, and the caller will say so. */
    if (choice->count < least_count(request) || (survey->names == NULL && survey->rows == 1)) {
        choice->count = 0;
        for (slong c = choice->has_index; c < survey->width; c++) {
            choice->picks[choice->count++] = c;
        }
    }
}

typedef enum { FIRST_IS_DATA, FIRST_IS_INDEX, FIRST_IN_DOUBT } first_column;

static bool repeats_second(const column_choice *choice) {
    const table_survey *survey = choice->survey;
    for (slong i = 0; i < survey->rows; i++) {
        const double *row = survey->numbers + i * survey->width;
        if (row[0] != row[choice->picks[1]]) {
            return false;
        }
    }
    return true;
}

/* Whole numbers under a sign of an index. The row numbers of a filtered table increase, but so do
 * years, which show as sites when the next column is no better as such. */
static first_column judge_labels(const column_choice *choice) {
    const table_survey *survey = choice->survey;
    const table_request *request = choice->request;
    if (survey->sign == SIGN_QUOTED || counts_rows(survey) || !fits(request, choice->count) ||
        run_direction(survey_column(survey, 0)) != 1 ||
        !columns_are_possible(survey, choice->picks, request)) {
        return FIRST_IS_INDEX;
    }
    bool second_will_do = columns_are_possible(survey, choice->picks + 1, request) &&
                          (request->values != ANY_VALUES ||
                           run_direction(survey_column(survey, choice->picks[1])) != 0);
    return second_will_do ? FIRST_IS_INDEX : FIRST_IN_DOUBT;
}

/* Increasing whole numbers beside a column in no order may be the index of a table both filtered
 * and unsorted; but hardly if they begin as late as years do, or all their steps share a large
 * factor. */
static bool are_evidently_parameters(const column_choice *choice) {
    enum { EARLIEST_YEAR = 1000, LARGE_FACTOR = 5 };
    number_run first = survey_column(choice->survey, 0);
    if (choice->request->parameters != 1 || run_direction(first) != 1 ||
        run_direction(survey_column(choice->survey, choice->picks[1])) != 0) {
        return false;
    }
    double factor = 0;
    for (slong i = 1; i < first.count; i++) {
        for (double step = first.at[i * first.stride] - *first.at; step > 0;) {
            double rest = fmod(factor, step);
            factor = step;
            step = rest;
        }
    }
    return *first.at >= EARLIEST_YEAR || factor >= LARGE_FACTOR;
}

static first_column judge_first_column(const column_choice *choice) {
    const table_survey *survey = choice->survey;
    const table_request *request = choice->request;
    index_sign sign = survey->sign;
    bool fits_as_data = fits(request, choice->count);
    if (!fits(request, choice->count - 1)) {
        bool is_evident = sign >= SIGN_UNNAMED && counts_rows(survey) && choice->count > 1;
        return !is_evident ? FIRST_IS_DATA : fits_as_data ? FIRST_IN_DOUBT : FIRST_IS_INDEX;
    }
    if (survey->has_labels && (sign >= SIGN_SHORT || (sign == SIGN_TITLE && !fits_as_data))) {
        return judge_labels(choice);
    }
    bool is_marked = sign >= SIGN_INDEX_NAME;
    if (!is_marked) {
        /* Numbers that repeat are a grid's, and a table of whole numbers alone was typed. */
        bool like_index = survey->has_labels &&
                          (request->parameters <= 1 || run_is_distinct(survey_column(survey, 0)));
        if (!like_index || (fits_as_data && (sign == SIGN_NAMED || survey->all_integers))) {
            return FIRST_IS_DATA;
        }
    }
    if (is_marked && (request->parameters == 0 || repeats_second(choice))) {
        return FIRST_IS_INDEX;
    }
    bool as_data = columns_are_possible(survey, choice->picks, request);
    bool as_index = columns_are_possible(survey, choice->picks + 1, request);
    if (!as_data && as_index && (is_marked || run_is_distinct(survey_column(survey, 0)))) {
        return FIRST_IS_INDEX;
    }
    if (as_data && fits_as_data && sign == SIGN_NO_HEADER && request->parameters > 0 &&
        are_evidently_parameters(choice)) {
        return FIRST_IS_DATA;
    }
    return as_index && request->parameters > 0 ? FIRST_IN_DOUBT : FIRST_IS_DATA;
}

static void begin_count_message(const column_choice *choice, kn_error *error) {
    const table_request *request = choice->request;
    slong least = least_count(request);
    error_set(error, "expected %ld column%s", least, least == 1 ? "" : "s");
    if (request->dense_values > 0 && request->dense_values != request->values) {
        error_append(error, " (or %ld, of a dense matrix)",
                     request->parameters + request->dense_values);
    }
    error_append(error, ", but found %ld%s", choice->count,
                 choice->has_index ? " after the index" : "");
    if (*choice->survey->shown.text != '\0') {
        error_append(error, " in '%s'", choice->survey->shown.text);
    }
}

static kn_status refuse_count(const column_choice *choice, kn_error *error) {
    const table_survey *survey = choice->survey;
    slong least = least_count(choice->request);
    begin_count_message(choice, error);
    if (choice->count > least) {
        error_append(error, "; pick them by name or number, as with ");
        advise_columns(error, survey,
                       choice->picks +
                           (!choice->has_index && survey->sign >= SIGN_SHORT && survey->has_labels),
                       least);
    }
    if (choice->count > least && survey->by_commas) {
        error_append(error, "; decimal commas need another separator, such as ';'");
    }
    if (choice->count > least && survey->is_whole && survey->rows == least) {
        error_append(error, "; if the first row holds the parameters, transpose the table");
    }
    return KN_INVALID;
}

static kn_status refuse_first_column(const column_choice *choice, kn_error *error) {
    if (!fits(choice->request, choice->count)) {
        begin_count_message(choice, error);
        error_append(error, "; if the first column only numbers the rows, give --index yes, or "
                            "else pick columns, as with ");
        advise_columns(error, choice->survey, choice->picks, least_count(choice->request));
    } else if (!fits(choice->request, choice->count - 1)) {
        column_choice rest = *choice;
        rest.count--;
        rest.has_index = true;
        begin_count_message(&rest, error);
        error_append(error, "; if that column holds the parameters, give --index no");
    } else {
        error_set(error, "the first column may be an index or hold the parameters; give --index "
                         "yes to leave it out, or --index no to read it");
    }
    return KN_INVALID;
}

/* Parameters may have been written along a row, alone or above their values. */
static kn_status judge_first_row(column_choice *choice, kn_error *error) {
    const table_survey *survey = choice->survey;
    const table_request *request = choice->request;
    slong width = survey->width;
    int axes = request->parameters;
    if (request->values > 0 || axes == 0 || width <= axes || choice->count < width ||
        survey->names != NULL) {
        return KN_OK;
    }
    if (survey->is_deep) {
        return FAIL(error, KN_INVALID,
                    "the lists are nested three deep; make them a table with reshape(-1, columns), "
                    "or if each outer one is a row, give --columns");
    }
    number_run row = {survey->numbers, width, 1};
    if (survey->is_whole && survey->rows == 1 && request->values == 0) {
        bool has_second = run_is_possible((number_run){row.at + 1, 1, 1}, request, 0);
        choice->is_list = axes > 1 ? survey->colons * axes == width * (axes - 1)
                                   : width >= LONG_ROW || has_second;
        if (!choice->is_list || axes > 1 || survey->is_array || width >= LONG_ROW ||
            (width > 2 && run_direction(row) != 0)) {
            return KN_OK;
        }
        return FAIL(error, KN_INVALID,
                    "the only row may be a list of parameters, or one with its values; put each on "
                    "a line of its own, or give --columns 1");
    }
    bool is_wide =
        survey->is_whole && survey->rows > 1 && survey->rows < LONG_ROW && width > survey->rows + 1;
    if (axes == 1 && ((survey->is_broken_list && request->values == 0) ||
                      (is_wide && run_direction(row) == 1 && run_is_possible(row, request, 0)))) {
        error_set(error, "the parameters may run along the rows; if so, write them as a column, "
                         "and otherwise give --columns 1");
        if (request->values != 0) {
            error_append(error, "-%ld", width);
        }
        return KN_INVALID;
    }
    return KN_OK;
}

/* Whether the column after the parameters could number something. */
static bool has_indices(const column_choice *choice) {
    number_run run = survey_column(choice->survey, choice->picks[choice->request->parameters]);
    for (slong i = 0; i < run.count; i++) {
        double x = run.at[i * run.stride];
        if (x != floor(x) && !isnan(x)) {
            return false;
        }
    }
    return true;
}

static kn_status judge_density(column_choice *choice, bool was_told, kn_error *error) {
    const table_request *request = choice->request;
    if (request->dense_values == 0 ||
        choice->count != request->parameters + request->dense_values) {
        return KN_OK;
    }
    bool may_be_sparse = request->dense_values >= request->values && has_indices(choice);
    choice->is_dense = !may_be_sparse || request->dense_values > request->values;
    if (choice->is_dense && may_be_sparse && !was_told && request->parameters == 1 &&
        !run_is_distinct(survey_column(choice->survey, choice->picks[0]))) {
        return FAIL(error, KN_INVALID,
                    "the rows may be those of a dense matrix, or hold an index, a value and more; "
                    "give --columns %ld-%ld or --columns %ld-%ld",
                    choice->picks[0] + 1, choice->picks[choice->count - 1] + 1,
                    choice->picks[0] + 1, choice->picks[request->values] + 1);
    }
    return KN_OK;
}

static kn_status pick_by_evidence(column_choice *choice, const read_options *options,
                                  kn_error *error) {
    const table_survey *survey = choice->survey;
    bool is_bare = survey->sign == SIGN_NO_HEADER ||
                   (survey->is_array && survey->names == NULL && survey->rows > 1);
    if (survey->by_commas && survey->width == 2 && least_count(choice->request) == 1 &&
        choice->request->values == 0 && is_bare && options->decimal_mark == 0 &&
        options->index == UNSAID) {
        return FAIL(error, KN_INVALID,
                    "the comma in '%s' may be a decimal mark or separate two columns; give "
                    "--decimal comma or --decimal point",
                    survey->shown.text);
    }
    choice->has_index =
        options->index == UNSAID
            ? survey->sign >= SIGN_SHORT && survey->kinds[0] != COLUMN_NUMBERS && survey->width > 1
            : options->index == SAID_YES;
    pick_numbers(choice);
    if (options->index != SAID_YES) {
        TRY(judge_first_row(choice, error));
    }
    if (options->index == UNSAID && !choice->is_list && choice->count > 0 &&
        choice->picks[0] == 0) {
        first_column first = judge_first_column(choice);
        if (first == FIRST_IN_DOUBT) {
            return refuse_first_column(choice, error);
        }
        choice->has_index = first == FIRST_IS_INDEX;
        choice->count -= choice->has_index;
        memmove(choice->picks, choice->picks + choice->has_index,
                (size_t)choice->count * sizeof(slong));
    }
    return fits(choice->request, choice->count) ? order_by_names(choice, error) : KN_OK;
}

kn_status choose_columns(column_choice *choice, const read_options *options, kn_error *error) {
    const table_request *request = choice->request;
    bool is_told = options->columns != NULL;
    choice->picks = allocate(choice->survey->width, sizeof(slong));
    TRY(is_told ? pick_as_told(choice, options->columns, error)
                : pick_by_evidence(choice, options, error));
    if (is_told && !fits(request, choice->count)) {
        return FAIL(error, KN_INVALID, "--columns picks %ld, but %s%ld are needed", choice->count,
                    request->values > 0 ? "" : "at least ", least_count(request));
    }
    /* A caller that takes any count of values has its own words for none. */
    if (!fits(request, choice->count) && (request->values != ANY_VALUES || choice->count == 0)) {
        return refuse_count(choice, error);
    }
    if (request->values == 0 && !choice->is_list) {
        choice->count = request->parameters;
    }
    return judge_density(choice, is_told, error);
}
