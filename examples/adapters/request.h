/* Reads the audit's requests for curves, in C or C++, without a JSON library. */
#ifndef REQUEST_H
#define REQUEST_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NUMBERS = 8192 };

typedef struct {
    int degree, derivative, dimension;
    int knot_count, point_count, weight_count, count;
    double knots[MOST_NUMBERS], points[MOST_NUMBERS], weights[MOST_NUMBERS], at[MOST_NUMBERS];
} request;

/* Every number from the key up to the next key, however they are nested. */
static int numbers_of(double *numbers, char *line, const char *key) {
    int count = 0;
    char *at = strstr(line, key);
    for (at = at != NULL ? at + strlen(key) : NULL; at != NULL && count < MOST_NUMBERS; count++) {
        at += strspn(at, ":[], ");
        if (*at == '"' || *at == '}') {
            break;
        }
        numbers[count] = strtod(at, &at);
    }
    return count;
}

/* Returns 0 at the end of the input. Skips surfaces by itself. */
static int read_request(request *r) {
    static char line[1 << 20];
    while (fflush(stdout) == 0 && fgets(line, sizeof line, stdin) != NULL) {
        if (numbers_of(r->at, line, "\"degree\"") != 1) {
            puts("skip");
            continue;
        }
        r->degree = (int)r->at[0];
        numbers_of(r->at, line, "\"derivative\"");
        r->derivative = (int)r->at[0];
        r->knot_count = numbers_of(r->knots, line, "\"knots\"");
        r->point_count = r->knot_count - r->degree - 1;
        r->dimension = numbers_of(r->points, line, "\"points\"") / r->point_count;
        r->weight_count = numbers_of(r->weights, line, "\"weights\"");
        r->count = numbers_of(r->at, line, "\"at\"");
        return 1;
    }
    return 0;
}

#endif
