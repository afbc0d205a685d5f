#include "stability/counts.h"

#include "number/memory.h"
#include "stability/exhaustive.h"
#include "stability/specimen.h"

static const char *const outcome_keys[SAMPLE_OUTCOMES] = {"measured", "failed", "skipped"};

/* Its size and index; and with `whole`, each size of its sample and what that belongs to. */
static void put_extreme(json_writer *w, const char *key, const extreme *record, bool whole) {
    if (record->exists) {
        json_begin_array(w, key, JSON_ONE_LINE);
        json_put_double(w, NULL, record->size);
        json_put_integer(w, NULL, record->index);
        for (int m = 0; whole && m < METRICS; m++) {
            json_put_double(w, NULL, record->sample.size[m]);
            json_put_integer(w, NULL, record->sample.which[m]);
        }
        json_end_array(w);
    }
}

static void put_found_input(json_writer *w, const statistics *counted, const study_setting *where) {
    specimen numbers = specimen_new(where);
    text written = {0};
    specimen_restore(&numbers, &counted->found_input);
    specimen_print(&written, &numbers);
    json_put_string(w, "input", written.data);
    text_free(&written);
    specimen_clear(&numbers);
}

void json_put_points(json_writer *w, const statistics *counted) {
    json_begin_array(w, "by_condition", JSON_ONE_LINE);
    for (slong i = 0; counted->by_condition != NULL && i < CONDITION_OCTAVES; i++) {
        if (counted->by_condition[i].condition > 0) {
            json_begin_array(w, NULL, JSON_ONE_LINE);
            json_put_double(w, NULL, counted->by_condition[i].condition);
            json_put_double(w, NULL, counted->by_condition[i].error);
            json_end_array(w);
        }
    }
    json_end_array(w);
}

void json_put_statistics(json_writer *w, const statistics *counted, const study_setting *where,
                         slong method) {
    bool whole = method == adapter_method();
    json_begin_object(w, NULL, JSON_ONE_LINE);
    for (int outcome = 0; outcome < SAMPLE_OUTCOMES; outcome++) {
        json_put_integer(w, outcome_keys[outcome], counted->counts[outcome]);
    }
    for (int m = 0; m < METRICS; m++) {
        json_begin_object(w, metric_names[m], JSON_ONE_LINE);
        put_extreme(w, "largest", counted->largest + m, whole && m < ERROR_METRICS);
        json_begin_array(w, "bins", JSON_ONE_LINE); /* a bin, then its count */
        for (slong bin = -1, count = 0; (count = histogram_next(counted->spread + m, &bin)) > 0;) {
            json_put_integer(w, NULL, bin);
            json_put_integer(w, NULL, count);
        }
        json_end_array(w);
        json_end_object(w);
    }
    put_extreme(w, "failure", &counted->first_failure, false);
    put_extreme(w, "found", &counted->found, whole);
    if (counted->found.exists) {
        put_found_input(w, counted, where);
    }
    if (counted->refusal != NULL) {
        json_put_string(w, "refusal", counted->refusal);
    }
    if (plan_is_near_root(where->plan)) {
        json_put_points(w, counted);
    }
    json_begin_array(w, "profile", JSON_ONE_LINE);
    for (slong bin = 0; where->seen != NULL && bin < PROFILE_BINS; bin++) {
        json_put_double(w, NULL, counted->profile[bin]);
    }
    json_end_array(w);
    json_end_object(w);
}

/* The indices that samples have. */
typedef struct {
    slong first;
    slong count;
} index_range;

static kn_status read_size(double *size, const json_value *value, kn_error *error) {
    if (json_is(value, JSON_STRING) && strcmp(value->text, "inf") == 0) {
        *size = INFINITY;
        return KN_OK;
    }
    fmpq_t number;
    fmpq_init(number);
    kn_status status = json_number(number, value, NULL, error);
    if (status == KN_OK && fmpq_sgn(number) < 0) {
        status = JSON_FAIL(error, value, "an error cannot be negative");
    }
    *size = status == KN_OK ? round_binary(number, FORMAT_F64) : 0;
    fmpq_clear(number);
    return status;
}

static kn_status read_extreme(extreme *record, const json_value *pair, index_range indices,
                              bool whole, kn_error *error) {
    if (pair == NULL) {
        return KN_OK;
    }
    if (pair->kind != JSON_ARRAY || pair->count != (whole ? 2 + 2 * METRICS : 2)) {
        return JSON_FAIL(error, pair, "expected a size and an index%s",
                         whole ? ", then such a pair for each metric" : "");
    }
    record->exists = true;
    TRY(read_size(&record->size, pair->items, error));
    for (slong m = 0; whole && m < METRICS; m++) {
        TRY(read_size(record->sample.size + m, pair->items + 2 + 2 * m, error));
        TRY(json_integer(record->sample.which + m, pair->items + 3 + 2 * m, 0, INT32_MAX, error));
    }
    return json_integer(&record->index, pair->items + 1, indices.first,
                        indices.first + indices.count - 1, error);
}

kn_status shard_array(const json_value **array, const json_value *object, const char *key,
                      kn_error *error) {
    TRY(json_require(array, object, key, error));
    return json_expect(*array, JSON_ARRAY, error);
}

kn_status shard_integer(slong *number, const json_value *object, const char *key, slong least,
                        slong most, kn_error *error) {
    const json_value *member = NULL;
    TRY(json_require(&member, object, key, error));
    return json_integer(number, member, least, most, error);
}

static kn_status read_metric(statistics *counted, int m, const json_value *object,
                             index_range indices, bool whole, kn_error *error) {
    const json_value *bins = NULL;
    TRY(shard_array(&bins, object, "bins", error));
    slong left = counted->counts[SAMPLE_MEASURED];
    for (slong i = 0; i + 1 < bins->count && left >= 0; i += 2) {
        slong bin = 0;
        slong count = 0;
        TRY(json_integer(&bin, bins->items + i, 0, LAST_BIN, error));
        TRY(json_integer(&count, bins->items + i + 1, 1, indices.count, error));
        histogram_add_to_bin(counted->spread + m, bin, count);
        left -= count;
    }
    if (left != 0 || bins->count % 2 != 0) {
        return JSON_FAIL(error, bins, "the counts do not add up to \"measured\"");
    }
    TRY(read_extreme(counted->largest + m, json_member(object, "largest"), indices, whole, error));
    if (counted->counts[SAMPLE_MEASURED] > 0 && !counted->largest[m].exists) {
        return JSON_FAIL(error, object, "\"largest\" is missing");
    }
    return KN_OK;
}

static kn_status read_found(statistics *counted, const json_value *object,
                            const study_setting *where, kn_error *error) {
    const json_value *input = NULL;
    TRY(json_require(&input, object, "input", error));
    TRY(json_expect(input, JSON_STRING, error));
    specimen numbers = specimen_new(where);
    kn_status status = specimen_parse(&numbers, input->text, error);
    specimen_keep(&counted->found_input, &numbers);
    specimen_clear(&numbers);
    if (status != KN_OK) {
        json_place(error, input);
    }
    return status;
}

static kn_status read_points(statistics *counted, const json_value *object, kn_error *error) {
    const json_value *list = NULL;
    TRY(shard_array(&list, object, "by_condition", error));
    for (const json_value *pair = list->items; list->count > 0 && pair < list->items + list->count;
         pair++) {
        error_point point;
        if (pair->kind != JSON_ARRAY || pair->count != 2) {
            return JSON_FAIL(error, pair, "expected a condition number and an error");
        }
        TRY(read_size(&point.condition, pair->items, error));
        TRY(read_size(&point.error, pair->items + 1, error));
        statistics_add_point(counted, point);
    }
    return KN_OK;
}

kn_status json_statistics(statistics *counted, const json_value *object, const study_setting *where,
                          slong method, kn_error *error) {
    bool whole = method == adapter_method();
    index_range indices = {0, where->plan->cases};
    if (where->plan->exhaustive) {
        indices = (index_range){float_index_from(where->range), exhaustive_float_count(where)};
    }
    const json_value *member = NULL;
    TRY(json_expect(object, JSON_OBJECT, error));
    for (int outcome = 0; outcome < SAMPLE_OUTCOMES; outcome++) {
        TRY(shard_integer(counted->counts + outcome, object, outcome_keys[outcome], 0,
                          indices.count, error));
    }
    for (int m = 0; m < METRICS; m++) {
        TRY(json_require(&member, object, metric_names[m], error));
        TRY(read_metric(counted, m, member, indices, whole && m < ERROR_METRICS, error));
    }
    TRY(read_extreme(&counted->first_failure, json_member(object, "failure"), indices, false,
                     error));
    TRY(read_extreme(&counted->found, json_member(object, "found"), indices, whole, error));
    TRY(counted->found.exists ? read_found(counted, object, where, error) : KN_OK);
    TRY(plan_is_near_root(where->plan) ? read_points(counted, object, error) : KN_OK);
    member = json_member(object, "refusal");
    counted->refusal = json_is(member, JSON_STRING) ? string_copy(member->text) : NULL;
    TRY(shard_array(&member, object, "profile", error));
    if (member->count != (where->seen != NULL ? PROFILE_BINS : 0)) {
        return JSON_FAIL(error, member, "it has the wrong length");
    }
    for (slong bin = 0; bin < member->count; bin++) {
        TRY(read_size(counted->profile + bin, member->items + bin, error));
    }
    return KN_OK;
}
