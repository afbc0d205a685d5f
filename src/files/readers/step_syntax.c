#include "files/readers/step_syntax.h"

#include <ctype.h>
#include <strings.h>

#include "number/memory.h"

typedef struct {
    char *at;
    slong line;
} scanner;

static bool is_punctuation(char c) {
    return strchr("(),=;'", c) != NULL;
}

static kn_status skip_comment(scanner *s, kn_error *error) {
    const char *end = strstr(s->at + 2, "*/");
    if (end == NULL) {
        return FAIL(error, KN_INVALID, "line %ld: this comment is never closed", s->line);
    }
    for (; s->at < end + 2; s->at++) {
        s->line += *s->at == '\n';
    }
    return KN_OK;
}

/* Compacts and terminates the next statement; NULL at the end. A line end means nothing, even in
 * the middle of a number. */
static kn_status next_statement(char **statement, slong *line, scanner *s, kn_error *error) {
    char *start = s->at;
    char *out = start;
    bool in_string = false;
    bool after_gap = false;
    *statement = NULL;
    while (*s->at != '\0' && (in_string || *s->at != ';')) {
        char c = *s->at;
        if (!in_string && c == '/' && s->at[1] == '*') {
            TRY(skip_comment(s, error));
            after_gap = true;
            continue;
        }
        s->at++;
        if (c == '\n') {
            s->line++;
        } else if (!in_string && isspace((unsigned char)c)) {
            after_gap = true;
        } else {
            if (out == start) {
                *line = s->line;
            } else if (after_gap && !is_punctuation(c) && !is_punctuation(out[-1])) {
                *out++ = ' ';
            }
            *out++ = c;
            in_string = in_string != (c == '\'');
            after_gap = false;
        }
    }
    if (*s->at == '\0' && out > start) {
        return FAIL(error, KN_INVALID, "line %ld: %s; is the file cut short?", *line,
                    in_string ? "a string from here on is never closed" : "the ';' is missing");
    }
    if (*s->at == ';') {
        s->at++;
        *out = '\0';
        *statement = start;
    }
    return KN_OK;
}

slong step_reference(const char *word, size_t length) {
    if (length < 2 || *word != '#') {
        return -1;
    }
    slong id = 0;
    for (size_t i = 1; i < length; i++) {
        if (!isdigit((unsigned char)word[i]) || id > WORD_MAX / 10 - 1) {
            return -1;
        }
        id = 10 * id + (word[i] - '0');
    }
    return id;
}

static kn_status add_instance(step_file *file, const char *statement, slong line, kn_error *error) {
    size_t length = strcspn(statement, "=");
    slong id = step_reference(statement, length);
    if (id < 0 || statement[length] != '=' || statement[strlen(statement) - 1] != ')') {
        return FAIL(error, KN_INVALID, "line %ld: expected #NUMBER=ENTITY(...), but found '%s'",
                    line, excerpt_of(statement, strlen(statement)).text);
    }
    file->at = reserve(file->at, &file->capacity, file->count + 1, sizeof(step_instance));
    file->at[file->count++] = (step_instance){id, line, statement + length + 1, {0}};
    return KN_OK;
}

static int by_id(const void *left, const void *right) {
    slong a = ((const step_instance *)left)->id;
    slong b = ((const step_instance *)right)->id;
    return (a > b) - (a < b);
}

static kn_status sort_instances(step_file *file, kn_error *error) {
    if (file->count > 1) {
        qsort(file->at, (size_t)file->count, sizeof(step_instance), by_id);
    }
    for (slong i = 1; i < file->count; i++) {
        if (file->at[i].id == file->at[i - 1].id) {
            return FAIL(error, KN_INVALID, "#%ld is defined twice, on lines %ld and %ld",
                        file->at[i].id, file->at[i - 1].line, file->at[i].line);
        }
    }
    return KN_OK;
}

kn_status step_index(step_file *file, char *content, kn_error *error) {
    scanner s = {content, 1};
    bool in_data = false;
    bool seen_data = false;
    for (;;) {
        char *statement = NULL;
        slong line = s.line;
        TRY(next_statement(&statement, &line, &s, error));
        if (statement == NULL || strcasecmp(statement, "END-ISO-10303-21") == 0) {
            break;
        }
        if (!in_data) {
            in_data = strcasecmp(statement, "DATA") == 0 || strncasecmp(statement, "DATA(", 5) == 0;
            seen_data = seen_data || in_data;
        } else if (strcasecmp(statement, "ENDSEC") == 0) {
            in_data = false;
        } else if (*statement != '\0' && add_instance(file, statement, line, error) != KN_OK) {
            return KN_INVALID;
        }
    }
    if (in_data || !seen_data) {
        return FAIL(error, KN_INVALID, "line %ld: %s; is the file cut short?", s.line,
                    in_data ? "the DATA section has no ENDSEC" : "there is no DATA section");
    }
    return sort_instances(file, error);
}

void step_file_free(step_file *file) {
    for (slong i = 0; i < file->count; i++) {
        number_list_free(&file->at[i].point);
    }
    flint_free(file->at);
}

step_instance *step_find(const step_file *file, slong id) {
    return bsearch(&(step_instance){.id = id}, file->at, (size_t)file->count, sizeof(step_instance),
                   by_id);
}

static const char *skip_word(const char *at) {
    if (*at != '\'') {
        return at + strcspn(at, "(),'");
    }
    while (*at == '\'') { /* an apostrophe inside a string is written twice */
        at += 1 + strcspn(at + 1, "'");
        at += *at != '\0';
    }
    return at;
}

typedef struct {
    step_node *nodes;
    slong count, capacity;
    slong open; /* the innermost open list, or -1; its `size` holds the next outer one */
    slong depth;
} tree_builder;

static const char *add_node(tree_builder *b, const char *at) {
    const char *end = skip_word(at);
    b->nodes = reserve(b->nodes, &b->capacity, b->count + 1, sizeof(step_node));
    b->nodes[b->count] = (step_node){at, (size_t)(end - at), *end == '(', 0, 1};
    if (b->open >= 0) {
        b->nodes[b->open].count++;
    }
    if (*end == '(') {
        b->nodes[b->count].size = b->open;
        b->open = b->count;
        b->depth++;
        end++;
    }
    b->count++;
    return end;
}

static const char *close_lists(tree_builder *b, const char *at) {
    for (; *at == ')' && b->open >= 0; at++) {
        step_node *list = b->nodes + b->open;
        b->open = list->size;
        list->size = b->nodes + b->count - list;
        b->depth--;
    }
    return at;
}

static kn_status build_tree(tree_builder *b, const char *body, const limits *bounds,
                            kn_error *error) {
    const char *at = body;
    do {
        at = add_node(b, at);
        TRY(limit_check(bounds, LIMIT_NESTING, b->depth, "the depth of nesting", error));
        TRY(limit_check(bounds, LIMIT_COUNT, b->count, "the count of parameters", error));
        if (b->open == b->count - 1 && *at != ')') {
            continue;
        }
        at = close_lists(b, at);
        /* The records of a complex instance have no commas between them. */
        bool between_records = *body == '(' && b->depth == 1 && at[-1] == ')' && *at != '\0';
        if (b->open < 0 ? *at != '\0' : *at != ',' && !between_records) {
            return FAIL(error, KN_INVALID, "a bracket or a comma is wrong before '%s;'",
                        excerpt_of(at, strlen(at)).text);
        }
        at += *at == ',';
    } while (b->open >= 0);
    return KN_OK;
}

kn_status step_parse(step_node **root, const char *body, const limits *bounds, kn_error *error) {
    tree_builder b = {.open = -1};
    kn_status status = build_tree(&b, body, bounds, error);
    *root = status == KN_OK ? b.nodes : NULL;
    if (status != KN_OK) {
        flint_free(b.nodes);
    }
    return status;
}

const step_node *step_item(const step_node *list, slong i) {
    if (list == NULL || i >= list->count) {
        return NULL;
    }
    const step_node *item = list + 1;
    while (i-- > 0) {
        item = step_next(item);
    }
    return item;
}

size_t step_next_name(const char **at, size_t length) {
    const char *next = *at + length;
    if (length == 0) {
        next += *next == '(';
    } else {
        slong depth = 0;
        do {
            depth += (*next == '(') - (*next == ')');
            next = *next == '\'' ? skip_word(next) : next + (*next != '\0');
        } while (depth > 0 && *next != '\0');
    }
    *at = next;
    return strcspn(next, "()");
}
