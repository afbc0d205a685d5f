/* Builds the tree from YAJL's events. access.c reads it. */
#include "text/json/json.h"

#include <yajl/yajl_parse.h>

#include "number/memory.h"

enum { BLOCK_SIZE = 1 << 14 };

typedef struct {
    json_value root; /* first, so that a root points to its document */
    void **blocks;
    slong block_count, block_capacity;
    char *spare;
    size_t spare_size;
} document;

typedef struct {
    document *tree;
    json_value *pending; /* the open containers, each followed by its items so far */
    slong pending_count, pending_capacity;
    slong open; /* the innermost open container, or -1; its `count` holds the next outer one */
    slong depth;
    const char *key;
    yajl_handle parser;
    const char *bytes;
    size_t counted; /* bytes whose line ends are in `line` */
    slong line;
    const limits *bounds;
    kn_status status;
    kn_error *error;
} builder;

static void *take(document *tree, size_t size) {
    size = (size + sizeof(void *)) / sizeof(void *) * sizeof(void *);
    if (size > tree->spare_size) {
        tree->spare_size = FLINT_MAX(size, BLOCK_SIZE);
        tree->spare = flint_malloc(tree->spare_size);
        tree->blocks =
            reserve(tree->blocks, &tree->block_capacity, tree->block_count + 1, sizeof(void *));
        tree->blocks[tree->block_count++] = tree->spare;
    }
    tree->spare += size;
    tree->spare_size -= size;
    return tree->spare - size;
}

void json_free(json_value *root) {
    document *tree = (document *)root;
    if (tree != NULL) {
        for (slong i = 0; i < tree->block_count; i++) {
            flint_free(tree->blocks[i]);
        }
        flint_free(tree->blocks);
        flint_free(tree);
    }
}

static slong current_line(builder *b) {
    size_t consumed = yajl_get_bytes_consumed(b->parser);
    for (; b->counted + 1 < consumed; b->counted++) {
        b->line += b->bytes[b->counted] == '\n';
    }
    return b->line;
}

/* Records the outcome of a step, and tells YAJL whether to go on. */
static int proceed(builder *b, kn_status status) {
    if (status != KN_OK && b->status == KN_OK) {
        b->status = FAIL_AT(b->error, status, "line %ld", current_line(b));
    }
    return b->status == KN_OK;
}

static const char *keep_text(builder *b, const void *bytes, size_t length) {
    if (memchr(bytes, '\0', length) != NULL) {
        (void)proceed(b, FAIL(b->error, KN_INVALID, "a string holds \\u0000"));
    }
    char *copy = memcpy(take(b->tree, length), bytes, length);
    copy[length] = '\0';
    return copy;
}

static int add_value(builder *b, json_kind kind, const char *content) {
    b->pending =
        reserve(b->pending, &b->pending_capacity, b->pending_count + 1, sizeof(json_value));
    b->pending[b->pending_count++] =
        (json_value){.kind = kind, .line = current_line(b), .key = b->key, .text = content};
    return b->status == KN_OK;
}

static int on_null(void *b) {
    return add_value(b, JSON_NULL, "");
}

static int on_boolean(void *b, int truth) {
    return add_value(b, truth ? JSON_TRUE : JSON_FALSE, "");
}

static int on_number(void *b, const char *digits, size_t length) {
    return add_value(b, JSON_NUMBER, keep_text(b, digits, length));
}

static int on_string(void *b, const unsigned char *bytes, size_t length) {
    return add_value(b, JSON_STRING, keep_text(b, bytes, length));
}

static int on_key(void *context, const unsigned char *bytes, size_t length) {
    builder *b = context;
    b->key = keep_text(b, bytes, length);
    return proceed(b, KN_OK);
}

static int open_container(builder *b, json_kind kind) {
    if (!add_value(b, kind, "")) {
        return 0;
    }
    b->pending[b->pending_count - 1].count = b->open;
    b->open = b->pending_count - 1;
    return proceed(
        b, limit_check(b->bounds, LIMIT_NESTING, ++b->depth, "the depth of nesting", b->error));
}

static int on_object(void *b) {
    return open_container(b, JSON_OBJECT);
}

static int on_array(void *b) {
    return open_container(b, JSON_ARRAY);
}

static int by_key_and_line(const void *left, const void *right) {
    const json_value *a = left;
    const json_value *b = right;
    int order = strcmp(a->key, b->key);
    return order != 0 ? order : (a->line > b->line) - (a->line < b->line);
}

/* Reorders the members. */
static kn_status refuse_duplicates(json_value *members, slong count, kn_error *error) {
    qsort(members, (size_t)count, sizeof *members, by_key_and_line);
    for (slong i = 1; i < count; i++) {
        if (strcmp(members[i - 1].key, members[i].key) == 0) {
            return JSON_FAIL(error, members + i, "duplicate key: it is on line %ld already",
                             members[i - 1].line);
        }
    }
    return KN_OK;
}

static int on_close(void *context) {
    builder *b = context;
    json_value *container = b->pending + b->open;
    slong count = b->pending_count - b->open - 1;
    size_t size = (size_t)count * sizeof(json_value);
    b->pending_count = b->open + 1;
    b->open = container->count;
    b->depth--;
    b->key = container->key;
    container->count = count;
    container->items = memcpy(take(b->tree, size), container + 1, size);
    if (container->kind == JSON_OBJECT) {
        b->status = refuse_duplicates(container + 1, count, b->error);
    }
    return b->status == KN_OK;
}

static kn_status refuse_syntax(builder *b, size_t length, kn_error *error) {
    slong line = current_line(b);
    size_t start = FLINT_MIN(b->counted, length);
    for (int back = 0; back < 24 && start > 0 && b->bytes[start - 1] != '\n'; back++) {
        start--;
    }
    start += strspn(b->bytes + start, " \t");
    excerpt near = excerpt_of(b->bytes + start, FLINT_MIN(strcspn(b->bytes + start, "\n"), 48));
    unsigned char *message = yajl_get_error(b->parser, 0, NULL, 0);
    const char *cause = strstr((const char *)message, ": ");
    cause = cause != NULL ? cause + 2 : (const char *)message;
    error_set(error, "line %ld: invalid JSON near '%s': %.*s", line, near.text,
              (int)strcspn(cause, ".\n"), cause);
    yajl_free_error(b->parser, message);
    return KN_INVALID;
}

/* Before any memory is spent on them. Each value but the root follows a comma or a bracket. A
 * scalar point in brackets makes two values, so twice the limit on numbers is allowed. */
static kn_status check_count(const builder *b, size_t length, kn_error *error) {
    slong values = 0;
    for (size_t i = 0; i < length; i++) {
        values += b->bytes[i] == ',' || b->bytes[i] == '[' || b->bytes[i] == '{';
    }
    bool too_many = values / 2 > limit_of(b->bounds, LIMIT_COUNT);
    return limit_check(b->bounds, LIMIT_COUNT, too_many ? values : 0, "the count of values", error);
}

static kn_status build(builder *b, size_t length, kn_error *error) {
    TRY(check_count(b, length, error));
    yajl_status outcome = yajl_parse(b->parser, (const unsigned char *)b->bytes, length);
    if (outcome == yajl_status_error) {
        return refuse_syntax(b, length, error);
    }
    if (outcome == yajl_status_ok && yajl_complete_parse(b->parser) == yajl_status_error) {
        if (b->open < 0) {
            return FAIL(error, KN_INVALID, "invalid JSON: it is empty or cut short");
        }
        return FAIL(error, KN_INVALID,
                    "line %ld: invalid JSON: the '%c' here is never closed; is the file cut short?",
                    b->pending[b->open].line, b->pending[b->open].kind == JSON_ARRAY ? '[' : '{');
    }
    return b->status;
}

kn_status json_parse_decoded(json_value **root, const char *bytes, size_t length,
                             const limits *bounds, kn_error *error) {
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_key,
                                             on_close,  on_array,   on_close};
    text strict = {0};
    json_relax(&strict, bytes, length);
    builder b = {.tree = allocate(1, sizeof(document)),
                 .open = -1,
                 .bytes = text_string(&strict),
                 .line = 1,
                 .bounds = bounds,
                 .error = error};
    b.parser = yajl_alloc(&callbacks, NULL, &b);
    /* A comment or a name in a legacy code page does no harm to the numbers. */
    (void)yajl_config(b.parser, yajl_dont_validate_strings, 1);
    kn_status status = build(&b, (size_t)strict.length, error);
    *root = NULL;
    if (status == KN_OK && b.pending != NULL) {
        b.tree->root = b.pending[0];
        *root = &b.tree->root;
    } else {
        json_free(&b.tree->root);
    }
    yajl_free(b.parser);
    flint_free(b.pending);
    text_free(&strict);
    return status;
}

static kn_status read_source(json_value **root, text_source *input, const limits *bounds,
                             kn_error *error) {
    char *bytes = NULL;
    size_t length = 0;
    TRY(source_whole(&bytes, &length, input, error));
    TRY_AT(json_parse_decoded(root, bytes, length, bounds, error), error, "%s", source_name(input));
    return KN_OK;
}

kn_status json_parse(json_value **root, const char *bytes, size_t length, const char *name,
                     const limits *bounds, kn_error *error) {
    *root = NULL;
    text_source *input = source_of_bytes(bytes, length, name, bounds);
    kn_status status = read_source(root, input, bounds, error);
    source_close(input);
    return status;
}
