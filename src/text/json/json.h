/* JSON as a tree that keeps the text of every number and the line of every value.
 *
 * The helpers' messages begin with the line and the key: "line 3: "knots": ...". Their caller adds
 * the file's name. Those that take a value refuse NULL, so fetch with json_require first. */
#ifndef TEXT_JSON_JSON_H
#define TEXT_JSON_JSON_H

#include "text/number_list.h"
#include "text/source.h"

typedef enum {
    JSON_NULL,
    JSON_FALSE,
    JSON_TRUE,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
} json_kind;

typedef struct json_value {
    json_kind kind;
    slong line;
    const char *key;  /* its key, or that of the nearest enclosing value that has one, or NULL */
    const char *text; /* of a number or a string, terminated; otherwise "" */
    slong count;      /* of items or members; 0 for the other kinds */
    const struct json_value *items;
} json_value;

/* Gives the root, or NULL on failure, with a message that begins with the file's name.
 * Decodes as source.h does, and refuses a key that an object has twice. */
kn_status json_parse(json_value **root, const char *bytes, size_t length, const char *name,
                     const limits *bounds, kn_error *error);
/* For text that is decoded already; here the caller adds the name. */
kn_status json_parse_decoded(json_value **root, const char *bytes, size_t length,
                             const limits *bounds, kn_error *error);

/* relax.c: removes comments and trailing commas, changes single quotes and True, False and None,
 * and puts quotes around bare words such as 1/3, .5, NaN or a key. Strict JSON keeps its meaning,
 * and everything stays on its line. */
void json_relax(text *out, const char *bytes, size_t length);

/* Takes a root, or NULL. */
void json_free(json_value *root);

/* Whether they differ only in case, blanks, '_' and '-'. */
bool json_same_word(const char *a, const char *b);

/* The member whose key is the same word; NULL if there is none or `object` is NULL or no object. */
const json_value *json_member(const json_value *object, const char *key);

/* The same, but NULL for a member that is null. */
const json_value *json_optional(const json_value *object, const char *key);

/* The same, but a missing member is an error. */
kn_status json_require(const json_value **member, const json_value *object, const char *key,
                       kn_error *error);

/* Refuses what is no object, a key that is not listed (and suggests the nearest), and two spellings
 * of one key. */
kn_status json_check_keys(const json_value *object, const char *const *keys, slong count,
                          kn_error *error);

/* The same, but messages name only the first `listed` keys. */
kn_status json_check_listed_keys(const json_value *object, const char *const *keys, slong count,
                                 slong listed, kn_error *error);

kn_status json_expect(const json_value *value, json_kind kind, kn_error *error);

static inline bool json_is(const json_value *value, json_kind kind) {
    return value != NULL && value->kind == kind;
}

/* A JSON number, or a string that parse_number accepts, exactly. */
kn_status json_number(fmpq_t number, const json_value *value, const limits *bounds,
                      kn_error *error);
kn_status json_integer(slong *number, const json_value *value, slong least, slong most,
                       kn_error *error);
kn_status json_boolean(bool *truth, const json_value *value, kn_error *error);

/* One number, or an array of them, onto a list. */
kn_status json_append_number(number_list *list, const json_value *value, number_budget *budget,
                             kn_error *error);
kn_status json_append_numbers(number_list *list, const json_value *array, number_budget *budget,
                              kn_error *error);

/* Puts the value's line and key before the message. */
void json_place(kn_error *error, const json_value *value);

/* Passes the status on, and places the message of a failure. */
kn_status json_placed(kn_status status, const json_value *value, kn_error *error);

/* return JSON_FAIL(error, value, "...") is FAIL with KN_INVALID and the value's place. */
#define JSON_FAIL(error, value, ...) \
    (error_set(error, __VA_ARGS__), json_place(error, value), KN_INVALID)

#endif
