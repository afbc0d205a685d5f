/* Reads the audit's requests, in C or C++, without a JSON library. */
#ifndef REQUEST_H
#define REQUEST_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NUMBERS = 8192 };

/* A fit has its sites in `at`, and its values in `points`. On a surface v runs fastest. */
typedef struct {
    char line[1 << 20];
    int degree, derivative, dimension;
    int knot_count, point_count, weight_count, count;
    double knots[MOST_NUMBERS], points[MOST_NUMBERS], weights[MOST_NUMBERS], at[MOST_NUMBERS];
    int is_surface, along_v;
    struct {
        int degree, point_count;
        double *knots;
    } v;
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

/* What an adapter takes besides curves. */
enum { SURFACES = 1, FITS = 2 };

/* Returns 0 at the end of the input. It skips periodic splines, and whatever else is not taken. */
static inline int read_request_taking(request *r, int taken) {
    while (fflush(stdout) == 0 && fgets(r->line, sizeof r->line, stdin) != NULL) {
        int axes = numbers_of(r->at, r->line, "\"degree\"");
        int is_fit = strstr(r->line, "\"sites\"") != NULL;
        if (axes < 1 || axes > 1 + (taken & SURFACES) || (is_fit && (taken & FITS) == 0) ||
            strstr(r->line, "\"periodic\"") != NULL) {
            puts("skip");
            continue;
        }
        r->degree = (int)r->at[0];
        r->derivative = (int)argument(r, "derivative", 0);
        int all = r->knot_count = numbers_of(r->knots, r->line, "\"knots\"");
        if (axes > 1) { /* the knots along u end at the first bracket that closes */
            const char *at = strstr(r->line, "\"knots\"");
            for (r->knot_count = 1; *at != ']'; at++) {
                r->knot_count += *at == ',';
            }
        }
        r->is_surface = axes > 1;
        r->along_v = strstr(r->line, "\"along\": \"v\"") != NULL;
        r->v.degree = (int)r->at[1];
        r->v.knots = r->knots + r->knot_count;
        r->v.point_count = axes > 1 ? all - r->knot_count - r->v.degree - 1 : 1;
        r->count = numbers_of(r->at, r->line, is_fit ? "\"sites\"" : "\"at\"") / axes;
        r->point_count = is_fit ? r->count : r->knot_count - r->degree - 1;
        r->dimension = numbers_of(r->points, r->line, is_fit ? "\"values\"" : "\"points\"") /
                       r->point_count / r->v.point_count;
        r->weight_count = numbers_of(r->weights, r->line, "\"weights\"");
        return 1;
    }
    return 0;
}

static inline int read_request(request *r) {
    return read_request_taking(r, 0);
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

static inline void print_surface(const int degrees[2], const int counts[2], const double *knots_u,
                                 const double *knots_v, const double *points, int dimension,
                                 const double *weights) {
    printf("{\"degree\": [%d, %d], \"knots\": [", degrees[0], degrees[1]);
    print_list(knots_u, counts[0] + degrees[0] + 1);
    printf(", ");
    print_list(knots_v, counts[1] + degrees[1] + 1);
    for (int i = 0; weights != NULL && i < counts[0]; i++, weights += counts[1]) {
        printf(i > 0 ? ", " : "], \"weights\": [");
        print_list(weights, counts[1]);
    }
    for (int i = 0; i < counts[0] * counts[1]; i++, points += dimension) {
        printf(i % counts[1] > 0 ? ", " : i > 0 ? "], [" : "], \"points\": [[");
        print_list(points, dimension);
    }
    printf("]]}");
}

#endif
