#include "text/number_list.h"

#include "number/memory.h"
#include "number/parse.h"

kn_status budget_spend(number_budget *budget, const fmpq_t x, slong copies, kn_error *error) {
    slong size = (slong)(fmpz_bits(fmpq_numref(x)) + fmpz_bits(fmpq_denref(x))) / 8;
    slong bytes = saturating_product(size, copies);
    if (copies > limit_of(budget->bounds, LIMIT_COUNT) - budget->numbers) {
        return FAIL(error, KN_LIMIT,
                    "the count of numbers in the file is past the limit of %ld; raise it with "
                    "--limit count=N",
                    limit_of(budget->bounds, LIMIT_COUNT));
    }
    if (bytes > limit_of(budget->bounds, LIMIT_FILE_SIZE) / 4 - budget->bytes) {
        return FAIL(error, KN_LIMIT,
                    "held exactly, the numbers take more than a quarter of the limit of %ld bytes; "
                    "raise it with --limit file-size=N",
                    limit_of(budget->bounds, LIMIT_FILE_SIZE));
    }
    budget->numbers += copies;
    budget->bytes += bytes;
    return KN_OK;
}

static fmpq *push(number_list *list) {
    list->at = reserve(list->at, &list->capacity, list->count + 1, sizeof(fmpq));
    fmpq_init(list->at + list->count);
    return list->at + list->count++;
}

kn_status number_list_add(number_list *list, const fmpq_t x, slong copies, number_budget *budget,
                          kn_error *error) {
    TRY(budget_spend(budget, x, copies, error));
    for (slong i = 0; i < copies; i++) {
        fmpq_set(push(list), x);
    }
    return KN_OK;
}

kn_status number_list_add_integer(number_list *list, slong n, slong copies, number_budget *budget,
                                  kn_error *error) {
    fmpq_t x;
    fmpq_init(x);
    fmpq_set_si(x, n, 1);
    kn_status status = number_list_add(list, x, copies, budget, error);
    fmpq_clear(x);
    return status;
}

kn_status number_list_parse(number_list *list, const char *input, size_t length,
                            number_budget *budget, kn_error *error) {
    fmpq *x = push(list);
    TRY(parse_number(x, input, length, budget->bounds, error));
    return budget_spend(budget, x, 1, error);
}

void number_list_truncate(number_list *list, slong count) {
    while (list->count > count) {
        fmpq_clear(list->at + --list->count);
    }
}

void number_list_free(number_list *list) {
    rationals_free(list->at, list->count);
    *list = (number_list){0};
}
