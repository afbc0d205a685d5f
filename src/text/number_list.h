/* Growing lists of exact numbers. A few bytes of input can stand for much memory (1e9999, or a knot
 * of multiplicity 10^9), so all the lists of one file draw on one budget. */
#ifndef TEXT_NUMBER_LIST_H
#define TEXT_NUMBER_LIST_H

#include "number/limits.h"

/* Start with the bounds and zeros. LIMIT_COUNT bounds the numbers, and a quarter of LIMIT_FILE_SIZE
 * the bytes of their digits, which leaves room for the copies that commands make. */
typedef struct {
    const limits *bounds;
    slong numbers;
    slong bytes;
} number_budget;

/* `number_list list = {0};` is empty. */
typedef struct {
    fmpq *at;
    slong count;
    slong capacity;
} number_list;

/* Pays for `copies` of x. */
kn_status budget_spend(number_budget *budget, const fmpq_t x, slong copies, kn_error *error);

/* x must not be in the list. */
kn_status number_list_add(number_list *list, const fmpq_t x, slong copies, number_budget *budget,
                          kn_error *error);

kn_status number_list_add_integer(number_list *list, slong n, slong copies, number_budget *budget,
                                  kn_error *error);

/* Adds what parse_number reads. */
kn_status number_list_parse(number_list *list, const char *input, size_t length,
                            number_budget *budget, kn_error *error);

/* Keeps the first `count` numbers. */
void number_list_truncate(number_list *list, slong count);

void number_list_free(number_list *list);

#endif
