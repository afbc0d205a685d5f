/* Reading values out of the tree that json.c builds. */
#include <ctype.h>
#include <strings.h>

#include "text/json/json.h"
#include "text/suggest.h"
#include "number/memory.h"
#include "number/parse.h"

static const char *const kind_names[] = {"null",     "false",    "true",     "a number",
                                         "a string", "an array", "an object"};

void json_place(kn_error *error, const json_value *value) {
    if (value != NULL && value->key != NULL) {
        error_prefix(error, "line %ld: \"%s\"", value->line,
                     excerpt_of(value->key, strlen(value->key)).text);
    } else if (value != NULL) {
        error_prefix(error, "line %ld", value->line);
    }
}

kn_status json_placed(kn_status status, const json_value *value, kn_error *error) {
    if (status != KN_OK) {
        json_place(error, value);
    }
    return status;
}

bool json_same_word(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " _-");
        b += strspn(b, " _-");
        if (tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
            return false;
        }
        if (*a == '\0') {
            return true;
        }
    }
}

const json_value *json_member(const json_value *object, const char *key) {
    slong count = json_is(object, JSON_OBJECT) ? object->count : 0;
    for (slong i = 0; i < count; i++) {
        if (strcmp(object->items[i].key, key) == 0) {
            return object->items + i;
        }
    }
    for (slong i = 0; i < count; i++) {
        if (json_same_word(object->items[i].key, key)) {
            return object->items + i;
        }
    }
    return NULL;
}

const json_value *json_optional(const json_value *object, const char *key) {
    const json_value *member = json_member(object, key);
    return json_is(member, JSON_NULL) ? NULL : member;
}

static kn_status refuse_kind(const json_value *value, const char *wanted, kn_error *error) {
    if (json_is(value, JSON_STRING)) {
        return JSON_FAIL(error, value, "expected %s, but found '%s'", wanted,
                         excerpt_of(value->text, strlen(value->text)).text);
    }
    return JSON_FAIL(error, value, "expected %s, but found %s", wanted,
                     value != NULL ? kind_names[value->kind] : "nothing");
}

kn_status json_expect(const json_value *value, json_kind kind, kn_error *error) {
    return json_is(value, kind) ? KN_OK : refuse_kind(value, kind_names[kind], error);
}

kn_status json_require(const json_value **member, const json_value *object, const char *key,
                       kn_error *error) {
    *member = json_member(object, key);
    TRY(json_expect(object, JSON_OBJECT, error));
    return *member != NULL ? KN_OK : JSON_FAIL(error, object, "the key \"%s\" is missing", key);
}

static kn_status refuse_key(const json_value *member, const char *const *keys, slong count,
                            kn_error *error) {
    const char *nearest = nearest_name(member->key, keys, count);
    error_set(error, "line %ld: unknown key \"%s\"; ", member->line,
              excerpt_of(member->key, strlen(member->key)).text);
    if (nearest != NULL) {
        error_append(error, "did you mean \"%s\"?", nearest);
    }
    for (slong k = 0; nearest == NULL && k < count; k++) {
        error_append(error, "%s%s", k == 0 ? "the keys are " : ", ", keys[k]);
    }
    return KN_INVALID;
}

kn_status json_check_keys(const json_value *object, const char *const *keys, slong count,
                          kn_error *error) {
    return json_check_listed_keys(object, keys, count, count, error);
}

kn_status json_check_listed_keys(const json_value *object, const char *const *keys, slong count,
                                 slong listed, kn_error *error) {
    TRY(json_expect(object, JSON_OBJECT, error));
    for (slong i = 0; i < object->count; i++) {
        const json_value *member = object->items + i;
        const char *known = NULL;
        for (slong k = 0; k < count; k++) {
            if (known == NULL ? json_same_word(member->key, keys[k])
                              : strcmp(member->key, keys[k]) == 0) {
                known = keys[k];
            }
        }
        if (known == NULL) {
            return refuse_key(member, keys, listed, error);
        }
        if (json_member(object, known) != member) {
            return JSON_FAIL(error, member, "duplicate key: \"%s\" is on line %ld too", known,
                             json_member(object, known)->line);
        }
    }
    return KN_OK;
}

kn_status json_number(fmpq_t number, const json_value *value, const limits *bounds,
                      kn_error *error) {
    if (!json_is(value, JSON_NUMBER) && !json_is(value, JSON_STRING)) {
        return refuse_kind(value, "a number", error);
    }
    return json_placed(parse_number(number, value->text, strlen(value->text), bounds, error), value,
                       error);
}

kn_status json_integer(slong *number, const json_value *value, slong least, slong most,
                       kn_error *error) {
    if (!json_is(value, JSON_NUMBER) && !json_is(value, JSON_STRING)) {
        return refuse_kind(value, "a whole number", error);
    }
    return json_placed(parse_integer(number, value->text, strlen(value->text), least, most, error),
                       value, error);
}

kn_status json_boolean(bool *truth, const json_value *value, kn_error *error) {
    const char *word = value != NULL ? value->text : "";
    *truth = json_is(value, JSON_TRUE) || strcasecmp(word, "true") == 0 || strcmp(word, "1") == 0;
    if (*truth || json_is(value, JSON_FALSE) || strcasecmp(word, "false") == 0 ||
        strcmp(word, "0") == 0) {
        return KN_OK;
    }
    return refuse_kind(value, "true or false", error);
}

kn_status json_append_number(number_list *list, const json_value *value, number_budget *budget,
                             kn_error *error) {
    if (!json_is(value, JSON_NUMBER) && !json_is(value, JSON_STRING)) {
        return refuse_kind(value, "a number", error);
    }
    return json_placed(number_list_parse(list, value->text, strlen(value->text), budget, error),
                       value, error);
}

kn_status json_append_numbers(number_list *list, const json_value *array, number_budget *budget,
                              kn_error *error) {
    if (!json_is(array, JSON_ARRAY)) {
        return refuse_kind(array, "an array of numbers", error);
    }
    for (slong i = 0; i < array->count; i++) {
        TRY(json_append_number(list, array->items + i, budget, error));
    }
    return KN_OK;
}
