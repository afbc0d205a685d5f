/* The exchange structure of ISO 10303-21, whatever its schema. */
#ifndef FILES_READERS_STEP_SYNTAX_H
#define FILES_READERS_STEP_SYNTAX_H

#include "text/number_list.h"

typedef struct {
    slong id;
    slong line;
    const char *body;  /* what follows "#id=", without comments, line ends and spare blanks */
    number_list point; /* a point's coordinates, once they have been read */
} step_instance;

typedef struct {
    step_instance *at; /* by rising id */
    slong count, capacity;
} step_file;

/* Finds the instances of the data sections, compacting the content in place. Release the file even
 * on failure. */
kn_status step_index(step_file *file, char *content, kn_error *error);
void step_file_free(step_file *file);

/* NULL if there is none. */
step_instance *step_find(const step_file *file, slong id);

/* The number of "#12", or -1. */
slong step_reference(const char *word, size_t length);

/* A parameter: a word (number, string, reference, enumeration), a list, or both, as in NAME(...).
 * A list's items follow it in memory, each with its own items. */
typedef struct {
    const char *word;
    size_t length;
    bool is_list;
    slong count; /* of items */
    slong size;  /* in nodes: itself and all within it */
} step_node;

/* The body as a tree, whose root is a record, or a nameless list of records for a complex instance.
 * Release with flint_free; NULL on failure. */
kn_status step_parse(step_node **root, const char *body, const limits *bounds, kn_error *error);

/* Item i of a list, or NULL. Takes time in proportion to i. */
const step_node *step_item(const step_node *list, slong i);

static inline const step_node *step_next(const step_node *node) {
    return node + node->size;
}

/* Walks the entity names of a body: sets *at to the next one and returns its length, or 0 at the
 * end. Start with *at the body and `length` 0; then pass the last result. */
size_t step_next_name(const char **at, size_t length);

#endif
