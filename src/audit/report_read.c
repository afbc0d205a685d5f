/* Reads back what report_audit wrote as JSON. */
#include "audit/known.h"
#include "audit/report.h"
#include "audit/shards.h"

/* No count may be larger, so that the sums over shards cannot overflow. */
#define MOST_COUNT (WORD(1) << 40)

/* Keeps the first failure, after which every read gives a harmless value. */
typedef struct {
    kn_status status;
    kn_error *error;
} reader;

static const json_value *member(reader *self, const json_value *object, const char *key) {
    static const json_value nothing = {.text = ""};
    const json_value *value = NULL;
    if (self->status == KN_OK) {
        self->status = json_require(&value, object, key, self->error);
    }
    return self->status == KN_OK ? value : &nothing;
}

static const json_value *list_in(reader *self, const json_value *object, const char *key) {
    const json_value *value = member(self, object, key);
    if (self->status == KN_OK) {
        self->status = json_expect(value, JSON_ARRAY, self->error);
    }
    return value;
}

static slong integer_in(reader *self, const json_value *object, const char *key, slong least,
                        slong most) {
    const json_value *value = member(self, object, key);
    slong number = 0;
    if (self->status == KN_OK) {
        self->status = json_integer(&number, value, least, most, self->error);
    }
    return self->status == KN_OK ? number : 0;
}

static slong count_in(reader *self, const json_value *object, const char *key) {
    return integer_in(self, object, key, 0, MOST_COUNT);
}

/* Of a key that release 1 did not write. */
static slong later_count_in(reader *self, const json_value *object, const char *key) {
    return json_member(object, key) != NULL ? count_in(self, object, key) : 0;
}

static bool flag_in(reader *self, const json_value *object, const char *key) {
    const json_value *value = member(self, object, key);
    bool flag = false;
    if (self->status == KN_OK) {
        self->status = json_boolean(&flag, value, self->error);
    }
    return flag;
}

/* A number, or a string such as "nan". */
static double real_in(reader *self, const json_value *object, const char *key) {
    const json_value *value = member(self, object, key);
    char *end = NULL;
    double real = strtod(value->text, &end);
    if (self->status == KN_OK && (end == value->text || *end != '\0')) {
        self->status = JSON_FAIL(self->error, value, "expected a number");
    }
    return real;
}

static int name_of(reader *self, const json_value *value, const char *const *names, int count) {
    for (int i = 0; i < count; i++) {
        if (strcmp(value->text, names[i]) == 0) {
            return i;
        }
    }
    if (self->status == KN_OK) {
        self->status = JSON_FAIL(self->error, value, "'%s' is not known",
                                 excerpt_of(value->text, strlen(value->text)).text);
    }
    return 0;
}

static int family_of(reader *self, const json_value *value) {
    int f = NARROWED_FAMILY;
    if (self->status == KN_OK && strcmp(value->text, family_name(f)) != 0) {
        self->status = json_placed(parse_family(&f, value->text, self->error), value, self->error);
    }
    return f;
}

static grade grade_in(reader *self, const json_value *object) {
    return (grade)name_of(self, member(self, object, "grade"), grade_names, GRADE_KINDS);
}

static number_format format_in(reader *self, const json_value *object, const char *key) {
    return (number_format)name_of(self, member(self, object, key), number_format_names,
                                  FORMAT_KINDS);
}

/* The members that a family's row and the whole report share. */
static family_result read_counts(reader *self, const json_value *object) {
    family_result own = {0};
    own.cases = count_in(self, object, "cases");
    own.skipped = count_in(self, object, "skipped");
    own.broken = count_in(self, object, "broken");
    own.totals.count = count_in(self, object, "count");
    own.totals.failed = count_in(self, object, "failed");
    own.totals.worst_grade = own.totals.count > 0 ? grade_in(self, object) : GRADE_ROUNDED;
    return own;
}

static void read_verdict(reader *self, audit_failure *failure, const json_value *object) {
    failure->parameter = integer_in(self, object, "parameter", 0, failure->example.count - 1);
    failure->found.coordinate =
        integer_in(self, object, "coordinate", 0, failure->example.dimension - 1);
    failure->found.result = real_in(self, object, "got");
    failure->found.rounded = real_in(self, object, "expected");
    failure->found.ulps = real_in(self, object, "ulps");
    failure->found.normwise = real_in(self, object, "normwise");
    failure->allowed_normwise = real_in(self, object, "allowed");
    text_add(&failure->true_digits, member(self, object, "true")->text);
}

static void read_failure(reader *self, audit_failure *failure, const json_value *object,
                         const limits *bounds) {
    failure->fault = (cause)name_of(self, member(self, object, "cause"), cause_names, CAUSE_KINDS);
    failure->causes = failure->fault == CAUSE_UNEXPLAINED ? 0 : CAUSE_BIT(failure->fault);
    failure->count = integer_in(self, object, "count", 1, MOST_COUNT);
    failure->reproduced = flag_in(self, object, "reproduced");
    failure->found.mark = grade_in(self, object);
    const json_value *names = list_in(self, object, "families");
    for (slong i = 0; i < names->count; i++) {
        failure->families |= FAMILY_BIT(family_of(self, names->items + i));
    }
    const json_value *request = member(self, object, "case");
    if (self->status == KN_OK) {
        self->status =
            json_request(&failure->example, request,
                         &(case_plan){.format = FORMAT_F64, .outside = true}, bounds, self->error);
    }
    const json_value *symptom = json_member(object, "symptom");
    if (symptom == NULL && failure->example.what != NULL) {
        failure->found.normwise = real_in(self, object, "normwise");
        text_add(&failure->detail, member(self, object, "detail")->text);
        text_add(&failure->got, member(self, object, "got")->text);
        text_add(&failure->expected, member(self, object, "expected")->text);
        return;
    }
    if (symptom == NULL) {
        read_verdict(self, failure, object);
        return;
    }
    failure->symptom = (reply_kind)name_of(self, symptom, reply_names, REPLY_KINDS);
    text_add(&failure->detail, member(self, object, "detail")->text);
    text_add(&failure->messages, member(self, object, "stderr")->text);
}

/* False if the member is null, or absent as in release 1. */
static bool box_in(trait_box *box, reader *self, const json_value *object, const char *key) {
    if (json_optional(object, key) == NULL) {
        return false;
    }
    const json_value *list = list_in(self, object, key);
    *box = box_of_all();
    for (slong i = 0; self->status == KN_OK && i < list->count; i++) {
        self->status = json_placed(box_read_condition(box, list->items[i].text, self->error), list,
                                   self->error);
    }
    return true;
}

static void read_findings(reader *self, failure_list *findings, const json_value *root,
                          standing which, const limits *bounds) {
    bool is_later = which == STANDING_KNOWN || which == STANDING_GONE;
    if (is_later && json_member(root, standing_keys[which]) == NULL) {
        return;
    }
    const json_value *list = list_in(self, root, standing_keys[which]);
    for (slong i = 0; self->status == KN_OK && i < list->count; i++) {
        const json_value *item = list->items + i;
        if (which == STANDING_GONE) {
            self->status =
                json_placed(read_known_line(findings, item->text, self->error), item, self->error);
            continue;
        }
        audit_failure *failure = failures_extend(findings);
        *failure =
            (audit_failure){.apart = which == STANDING_APART, .known = is_later, .parameter = -1};
        read_failure(self, failure, item, bounds);
        if (self->status == KN_OK) {
            failure_measure(failure);
            failure->varied = box_in(&failure->trigger, self, item, "trigger");
        }
        if (json_member(item, "lost_digits") != NULL) {
            failure->lost_digits = flag_in(self, item, "lost_digits");
        }
    }
}

static void read_coverage(reader *self, audit_result *whole, const json_value *list) {
    for (slong i = 0; self->status == KN_OK && list != NULL && i < list->count; i++) {
        const json_value *item = list->items + i;
        const operation *what = operation_named(member(self, item, "operation")->text);
        int place = operation_place(what);
        whole->options.named |= flag_in(self, item, "named") ? families_of_operation(place) : 0;
        whole->accepted[place].answers |=
            box_in(&whole->accepted[place].box, self, item, "accepts");
    }
}

static void read_options_in(reader *self, audit_options *options, const json_value *root) {
    options->strict = flag_in(self, root, "strict");
    options->grading.inputs = format_in(self, root, "inputs");
    options->grading.format = format_in(self, root, "arith");
    options->plan.cases = count_in(self, root, "planned");
    options->plan.seed = strtoull(member(self, root, "seed")->text, NULL, 10);
    (void)snprintf(options->rules, sizeof options->rules, "%s", member(self, root, "rules")->text);
}

kn_status add_audit_report(audit_result *whole, const json_value *root, const limits *bounds,
                           kn_error *error) {
    reader self = {KN_OK, error};
    bool first = whole->options.plan.cases == 0;
    read_options_in(&self, &whole->options, root);
    family_result all = read_counts(&self, root);
    all.totals.values = count_in(&self, root, "values");
    all.totals.unverified = later_count_in(&self, root, "unverified");
    all.totals.left_limits = count_in(&self, root, "left_limits");
    all.thinned = count_in(&self, root, "thinned");
    all.unsent = count_in(&self, root, "unsent");
    family_result_add(&whole->deciding, &all);
    slong highest = integer_in(&self, root, "too_slow_above", -1, HIGHEST_DRAWN_DEGREE);
    whole->highest_degree = first ? highest : FLINT_MAX(whole->highest_degree, highest);
    whole->out_of_time |= flag_in(&self, root, "out_of_time");
    const json_value *rows = list_in(&self, root, "families");
    for (slong i = 0; self.status == KN_OK && i < rows->count; i++) {
        const json_value *row = rows->items + i;
        family_result own = read_counts(&self, row);
        own.totals.unverified = strcmp(member(&self, row, "outcome")->text, "not verified") == 0;
        own.unsent = own.cases == 0;
        own.totals.most_normwise = own.totals.count > 0 ? real_in(&self, row, "normwise") : 0;
        family_result_add(whole->by_family + family_of(&self, member(&self, row, "family")), &own);
    }
    const json_value *notes = json_member(root, "notes");
    for (slong i = 0; self.status == KN_OK && notes != NULL && i < notes->count; i++) {
        int note = name_of(&self, member(&self, notes->items + i, "note"), note_names, NOTE_KINDS);
        int f = family_of(&self, member(&self, notes->items + i, "family"));
        whole->by_family[f].totals.notes |= 1U << (unsigned)note;
    }
    read_coverage(&self, whole, json_member(root, "coverage"));
    for (standing which = 0; which < STANDINGS; which++) {
        read_findings(&self, &whole->failures, root, which, bounds);
    }
    return self.status;
}
