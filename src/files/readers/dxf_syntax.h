/* A DXF file as a sequence of groups, each a code and a value. In ASCII they take a line each. */
#ifndef FILES_READERS_DXF_SYNTAX_H
#define FILES_READERS_DXF_SYNTAX_H

#include "text/number_list.h"

#define DXF_SIGNATURE "AutoCAD Binary DXF"

typedef struct {
    char *start, *at, *end;
    int code_bytes;   /* 0 in ASCII */
    const char *unit; /* of `place`: "line" or "byte" */
    slong place;      /* of the value */
    slong code;
    char *value;   /* terminated; "" for a binary number; NULL at the end of the file */
    double number; /* a binary one */
} dxf_scanner;

bool dxf_recognises(const char *content);

/* Borrows the content, and changes it. */
kn_status dxf_open(dxf_scanner *s, char *content, size_t length, kn_error *error);

/* Passes over comments. */
kn_status dxf_next(dxf_scanner *s, kn_error *error);

/* The group's value, exactly. */
kn_status dxf_add_number(number_list *list, const dxf_scanner *s, number_budget *budget,
                         kn_error *error);
kn_status dxf_count(slong *count, const dxf_scanner *s, slong most, kn_error *error);

#endif
