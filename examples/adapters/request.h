/* Reads the audit's requests for curves, in C or C++, without a JSON library. */
#ifndef REQUEST_H
#define REQUEST_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NUMBERS = 8192 };

typedef struct {
    char line[1 << 20];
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

/* Number i of an argument such as "knot" or "interval"; 0 if there is none. */
static inline double argument(request *r, const char *name, int i) {
    static double numbers[MOST_NUMBERS];
    char key[32];
    (void)snprintf(key, sizeof key, "\"%s\":", name);
    return i < numbers_of(numbers, r->line, key) ? numbers[i] : 0;
}

static inline int asks_for(const request *r, const char *wanted) {
    const char *key = strstr(r->line, "\"operation\": \"");
    const char *name = key != NULL ? key + strlen("\"operation\": \"") : "evaluate\"";
    return strncmp(name, wanted, strlen(wanted)) == 0 && name[strlen(wanted)] == '"';
}

/* Returns 0 at the end of the input. Skips surfaces, periodic curves and fits by itself. */
static inline int read_request(request *r) {
    while (fflush(stdout) == 0 && fgets(r->line, sizeof r->line, stdin) != NULL) {
        if (numbers_of(r->at, r->line, "\"degree\"") != 1 || strstr(r->line, "\"sites\"") != NULL ||
            strstr(r->line, "\"periodic\"") != NULL) {
            puts("skip");
            continue;
        }
        r->degree = (int)r->at[0];
        r->derivative = (int)argument(r, "derivative", 0);
        r->knot_count = numbers_of(r->knots, r->line, "\"knots\"");
        r->point_count = r->knot_count - r->degree - 1;
        r->dimension = numbers_of(r->points, r->line, "\"points\"") / r->point_count;
        r->weight_count = numbers_of(r->weights, r->line, "\"weights\"");
        r->count = numbers_of(r->at, r->line, "\"at\"");
        return 1;
    }
    return 0;
}

static inline void print_list(const double *numbers, int count) {
    for (int i = 0; i < count; i++) {
        printf("%c%.17g", i > 0 ? ',' : '[', numbers[i]);
    }
    printf(count > 0 ? "]" : "[]");
}

/* A reply, but for the end of its line. `weights` may be NULL. */
static inline void print_curve(int degree, int count, const double *knots, const double *points,
                               int dimension, const double *weights) {
    printf("{\"degree\": %d, \"knots\": ", degree);
    print_list(knots, count + degree + 1);
    if (weights != NULL) {
        printf(", \"weights\": ");
        print_list(weights, count);
    }
    for (int i = 0; i < count; i++, points += dimension) {
        printf(i > 0 ? ", " : ", \"points\": [");
        print_list(points, dimension);
    }
    printf("]}");
}

#endif
