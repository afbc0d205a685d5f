/* The names of columns: in --columns, as evidence of their order, and in notes. */
#include "text/table/columns.h"

#include "number/memory.h"
#include "text/table/spelling.h"

enum { MOST_SHOWN = 8 };

static excerpt name_of(const table_survey *survey, slong column) {
    const char *name = survey->names != NULL ? survey->names[column] : "";
    return excerpt_of(name, strlen(name));
}

/* -1 if none has that name, and -2 if several have. Case matters only where it must. */
static slong column_named(const table_survey *survey, const char *name) {
    slong found = -1;
    for (int exactly = 1; exactly >= 0 && found == -1 && survey->names != NULL; exactly--) {
        for (slong c = 0; c < survey->width; c++) {
            if ((exactly ? strcmp : strcasecmp)(survey->names[c], name) == 0) {
                found = found == -1 ? c : -2;
            }
        }
    }
    return found;
}

static kn_status refuse_column(const table_survey *survey, const char *item, kn_error *error) {
    error_set(error, "--columns: %s '%s'; the table has %ld, numbered from 1",
              column_named(survey, item) == -2 ? "several columns are called"
                                               : "there is no column",
              excerpt_of(item, strlen(item)).text, survey->width);
    for (slong c = 0; survey->names != NULL && c < FLINT_MIN(survey->width, MOST_SHOWN); c++) {
        error_append(error, "%s'%s'", c == 0 ? ": " : ", ", name_of(survey, c).text);
    }
    if (survey->names == NULL) {
        error_append(error, ", and no header that names them all");
    }
    return KN_INVALID;
}

/* K, or the range K-L, counted from 1. */
static bool read_range(slong *range, const char *item, slong width) {
    char *end = NULL;
    range[0] = range[1] = strtol(item, &end, 10);
    if (*end == '-') {
        range[1] = strtol(end + 1, &end, 10);
    }
    return *end == '\0' && range[0] >= 1 && range[0] <= range[1] && range[1] <= width;
}

/* Numbers count the columns, unless the list only makes sense as names, as pandas' 0,1 does. */
static kn_status pick_items(column_choice *choice, bool *is_picked, char *list, bool names_only,
                            kn_error *error) {
    const table_survey *survey = choice->survey;
    memset(is_picked, 0, (size_t)survey->width * sizeof(bool));
    choice->count = 0;
    for (char *item = cut_at(&list, ','); item != NULL; item = cut_at(&list, ',')) {
        item += strspn(item, " ");
        slong range[2];
        if (names_only || !read_range(range, item, survey->width)) {
            range[0] = range[1] = column_named(survey, item) + 1;
        }
        if (range[0] < 1 ||
            (!names_only && cell_is_integer(item) && !read_range(range, item, survey->width))) {
            return refuse_column(survey, item, error);
        }
        for (slong c = range[0] - 1; c < range[1]; c++) {
            if (is_picked[c]) {
                return FAIL(error, KN_INVALID, "--columns picks column %ld twice", c + 1);
            }
            is_picked[c] = true;
            choice->picks[choice->count++] = c;
        }
    }
    return KN_OK;
}

kn_status pick_as_told(column_choice *choice, const char *list, kn_error *error) {
    char *copy = string_copy(list);
    bool *is_picked = allocate(choice->survey->width, sizeof(bool));
    kn_status status = pick_items(choice, is_picked, copy, false, error);
    memcpy(copy, list, strlen(list) + 1);
    kn_error unused;
    if (status != KN_OK && pick_items(choice, is_picked, copy, true, &unused) == KN_OK) {
        status = KN_OK;
    }
    flint_free(is_picked);
    flint_free(copy);
    return status;
}

void advise_columns(kn_error *error, const table_survey *survey, const slong *picks, slong count) {
    error_append(error, "--columns ");
    for (slong c = 0; c < FLINT_MIN(count, MOST_SHOWN); c++) {
        excerpt name = name_of(survey, picks[c]);
        bool is_usable = strspn(name.text, DIGITS) == 0 && *name.text != '\0' &&
                         column_named(survey, name.text) == picks[c] &&
                         strpbrk(name.text, " ,()[]'\"$*;&|<>`\\") == NULL;
        if (!is_usable) {
            (void)snprintf(name.text, sizeof name.text, "%ld", picks[c] + 1);
        }
        error_append(error, "%s%s", c > 0 ? "," : "", name.text);
    }
    error_append(error, "%s", count > MOST_SHOWN ? ",..." : "");
}

enum {
    NAME_T,
    NAME_U,
    NAME_V,
    NAME_W,
    NAME_X,
    NAME_I,
    NAME_Y,
    NAME_Z,
    NAME_VALUE,
    NAMES = NAME_VALUE + 10
};

/* NAMES for a name that says nothing. Values may be numbered, as in value0 and value1. */
static int rank_of_name(const char *name, int parameters) {
    static const char *const names[] = {"t", "u", "v", "w",  "x",   "i",
                                        "y", "z", "f", "fx", "val", "result"};
    for (int rank = 0; rank < LENGTH_OF(names); rank++) {
        if (strcasecmp(name, names[rank]) == 0 && (rank != NAME_W || parameters == 3)) {
            return FLINT_MIN(rank, NAME_VALUE);
        }
    }
    if (!begins(name, "value") && strstr(name, "(x)") == NULL && strstr(name, "(t)") == NULL) {
        return NAMES;
    }
    char last = name[strlen(name) - 1];
    return NAME_VALUE + (last >= '0' && last <= '9' ? last - '0' : 0);
}

/* What the names say, where they suggest other parameters than the first columns. */
typedef enum { NAMES_SILENT, NAMES_HINT_AGAINST, NAMES_HINT, NAMES_TELL } name_evidence;

/* `place` gives each name's column from 1, or 0. Beside x, the letters u, v and t are as often
 * values, and a capital T is as often a temperature. */
static name_evidence weigh_names(const column_choice *choice, const slong *place) {
    int axes = choice->request->parameters;
    bool has[NAMES];
    for (int rank = 0; rank < NAMES; rank++) {
        has[rank] = place[rank] > 0;
    }
    bool x_leads = place[NAME_X] == choice->picks[0] + 1;
    bool is_capital = has[NAME_T] && *choice->survey->names[place[NAME_T] - 1] == 'T';
    if (has[NAME_U] != has[NAME_V] || (has[NAME_I] && !has[NAME_VALUE]) ||
        (x_leads && (has[NAME_U] || (has[NAME_T] && (axes > 1 || (is_capital && !has[NAME_Y])))))) {
        return NAMES_SILENT;
    }
    if (has[NAME_T]) {
        bool is_curve = has[NAME_X] ? has[NAME_Y] : !has[NAME_Y] && !has[NAME_Z];
        return is_capital || (x_leads && !has[NAME_Y]) ? NAMES_HINT_AGAINST
               : is_curve && axes == 1                 ? NAMES_TELL
                                                       : NAMES_HINT;
    }
    int named = has[NAME_U]    ? 2 + has[NAME_W]
                : !has[NAME_X] ? 0
                               : 1 + has[NAME_Y] + (has[NAME_Y] && has[NAME_Z]);
    return (has[NAME_U] ? named == axes : named >= axes) ? NAMES_TELL : NAMES_HINT;
}

/* 1 for the order of the names, 0 for that of the file, and -1 for doubt. */
static int weigh_numbers(const column_choice *choice, const slong *named, name_evidence names) {
    const table_survey *survey = choice->survey;
    const table_request *request = choice->request;
    bool possible[2] = {columns_are_possible(survey, choice->picks, request),
                        columns_are_possible(survey, named, request)};
    bool sorted[2] = {run_direction(survey_column(survey, choice->picks[0])) != 0,
                      run_direction(survey_column(survey, named[0])) != 0};
    int likely = names != NAMES_HINT_AGAINST;
    if (!possible[0] || !possible[1]) {
        return !possible[0] && !possible[1] ? likely
               : possible[1]                ? 1
               : names == NAMES_TELL        ? -1
                                            : 0;
    }
    if (names == NAMES_TELL) {
        return request->values == ANY_VALUES && sorted[0] && !sorted[1] ? -1 : 1;
    }
    return request->parameters == 1 && sorted[likely] && !sorted[!likely] ? likely : -1;
}

kn_status order_by_names(column_choice *choice, kn_error *error) {
    const table_survey *survey = choice->survey;
    int axes = choice->request->parameters;
    if (survey->names == NULL || axes == 0) {
        return KN_OK;
    }
    slong place[NAMES] = {0};
    for (slong c = 0; c < choice->count; c++) {
        int rank = rank_of_name(survey->names[choice->picks[c]], axes);
        if (rank == NAMES || place[rank] > 0) {
            return KN_OK;
        }
        place[rank] = choice->picks[c] + 1;
    }
    slong named[NAMES + 1] = {0};
    for (slong rank = 0, c = 0; rank < NAMES; rank++) {
        named[c] = place[rank] - 1;
        c += place[rank] > 0;
    }
    name_evidence names = weigh_names(choice, place);
    bool same_parameters = memcmp(named, choice->picks, (size_t)axes * sizeof(slong)) == 0;
    int order = names == NAMES_SILENT ? 0
                : same_parameters     ? 1
                                      : weigh_numbers(choice, named, names);
    if (order < 0) {
        slong shown = choice->request->values == 0 ? axes : choice->count;
        error_set(error,
                  "the parameters may begin with column %ld (%s) or with column %ld (%s); give ",
                  choice->picks[0] + 1, name_of(survey, choice->picks[0]).text, named[0] + 1,
                  name_of(survey, named[0]).text);
        advise_columns(error, survey, choice->picks, shown);
        error_append(error, " or ");
        advise_columns(error, survey, named, shown);
        return KN_INVALID;
    }
    if (order == 1) {
        memcpy(choice->picks, named, (size_t)choice->count * sizeof(slong));
    }
    return KN_OK;
}

static void list_columns(text *out, const table_survey *survey, const slong *picks, slong count) {
    for (slong c = 0; c < count; c++) {
        if (c >= MOST_SHOWN / 2 && count > MOST_SHOWN && c + 1 < count) {
            text_add(out, c == MOST_SHOWN / 2 ? ", ..." : "");
            continue;
        }
        text_printf(out, "%s %ld", c > 0 ? "," : "", picks[c] + 1);
        if (*name_of(survey, picks[c]).text != '\0') {
            text_printf(out, " (%s)", name_of(survey, picks[c]).text);
        }
    }
}

void describe_choice(text *notes, const column_choice *choice, const char *name) {
    const table_survey *survey = choice->survey;
    const table_request *request = choice->request;
    int axes = request->parameters;
    if (choice->is_list) {
        text_printf(notes, "%s: the only row is taken as a list of parameters\n", name);
        return;
    }
    if (choice->has_index) {
        text_printf(notes, "%s: the first column is taken as an index\n", name);
    }
    bool is_plain = survey->names == NULL && choice->count == survey->width && !choice->is_dense &&
                    (request->values != ANY_VALUES || choice->count <= axes + 1);
    if (is_plain || axes == 0 || choice->count < axes) {
        return;
    }
    text_printf(notes, "%s: of %ld column%s, the parameter%s", name, survey->width,
                survey->width == 1 ? "" : "s", axes == 1 ? " is" : "s are");
    list_columns(notes, survey, choice->picks, axes);
    if (choice->count > axes) {
        text_add(notes, choice->is_dense ? ", followed by a dense matrix in" : ", followed by");
        list_columns(notes, survey, choice->picks + axes, choice->count - axes);
    }
    text_add(notes, survey->width > 1 ? "; --columns picks others\n" : "\n");
}
