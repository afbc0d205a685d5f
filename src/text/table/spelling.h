/* The ways in which programs spell a number in a cell. */
#ifndef TEXT_TABLE_SPELLING_H
#define TEXT_TABLE_SPELLING_H

#include <strings.h>

#include "number/text.h"

#define DIGITS "0123456789"

/* These two ignore case. */
static inline bool begins(const char *cell, const char *word) {
    return (*cell | 0x20) == (*word | 0x20) && strncasecmp(cell, word, strlen(word)) == 0;
}

bool is_one_of(const char *cell, const char *const *words, slong count);

/* "nan", "inf" or "-inf" if the cell is any program's spelling of it; else NULL. */
const char *special_value(const char *cell);

/* Skips [sign] digits, points and commas; NULL if there is no digit or a comma comes last. */
const char *skip_significand(const char *at);

/* Gives the spelling of table.h, but for the decimal mark. Needs room for three more bytes. */
void cell_respell(char *cell);

/* For a respelt cell; either decimal mark will do, and "nan" and "inf" count. */
bool cell_is_number(const char *cell);

/* A number, or what may be one with a slip in it, such as 0.5x or O.5. */
bool cell_resembles_number(const char *cell);

/* The decimal mark that a number must have, or 0 if it has none or could have either (1,234). */
char cell_decimal_mark(const char *cell);

/* Removes marks that group thousands and leaves a decimal point. False if the number is malformed
 * under this decimal mark. */
bool cell_use_point(char *cell, char mark);

/* Digits alone, perhaps after a minus. */
bool cell_is_integer(const char *cell);

/* Near enough to judge a table's layout by; NaN if it is no number. */
double cell_value(const char *cell);

#endif
