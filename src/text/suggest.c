#include "text/suggest.h"

#include <ctype.h>
#include <strings.h>

enum { LONGEST_NAME = 48 };

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that make a into b. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t least = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            least = FLINT_MIN(least, FLINT_MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                least = FLINT_MIN(least, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = least;
        }
    }
    return cost[a_length][b_length];
}

const char *nearest_name(const char *word, const char *const *names, slong count) {
    size_t length = strlen(word);
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (slong i = 0; length <= LONGEST_NAME && i < count; i++) {
        size_t other = names[i] != NULL ? strlen(names[i]) : 0;
        if (other == 0 || other > LONGEST_NAME) {
            continue;
        }
        size_t distance = edit_distance(word, length, names[i], other);
        size_t shorter = FLINT_MIN(length, other);
        bool abbreviates = shorter >= 3 && strncasecmp(word, names[i], shorter) == 0;
        if ((abbreviates || distance <= (FLINT_MAX(length, other) + 1) / 3) && distance < least) {
            nearest = names[i];
            least = distance;
        }
    }
    return nearest;
}

kn_status parse_choice(int *choice, const char *value, const char *const *names, slong count,
                       kn_error *error) {
    for (int i = 0; i < count; i++) {
        if (strcmp(value, names[i]) == 0) {
            *choice = i;
            return KN_OK;
        }
    }
    error_set(error, "'%s' is not one of", excerpt_of(value, strlen(value)).text);
    for (slong i = 0; i < count; i++) {
        error_append(error, "%s %s", i > 0 ? "," : "", names[i]);
    }
    const char *nearest = nearest_name(value, names, count);
    if (nearest != NULL) {
        error_append(error, "; did you mean %s?", nearest);
    }
    return KN_INVALID;
}
