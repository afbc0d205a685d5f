#include "text/table/npy.h"

#include "number/memory.h"
#include "text/table/spelling.h"

enum { MOST_HEADER = 1 << 20, BLOCK_BYTES = 1 << 18, PREAMBLE = 12 };

static kn_status refuse_header(const char *at, kn_error *error) {
    return FAIL(error, KN_INVALID, "the header of the NumPy array is malformed at '%s'",
                excerpt_of(at, strlen(at)).text);
}

/* The header is a Python dict. Passes the token, if it is next. */
static bool accept(char **at, const char *token) {
    *at += strspn(*at, " \n");
    bool found = strncmp(*at, token, strlen(token)) == 0;
    *at += found ? strlen(token) : 0;
    return found;
}

static kn_status expect(char **at, const char *token, kn_error *error) {
    return accept(at, token) ? KN_OK : refuse_header(*at, error);
}

static kn_status read_string(char **string, char **at, kn_error *error) {
    char *end = accept(at, "'") || accept(at, "\"") ? strchr(*at, (*at)[-1]) : NULL;
    if (end == NULL) {
        return refuse_header(*at, error);
    }
    *string = *at;
    *end = '\0';
    *at = end + 1;
    return KN_OK;
}

static bool is_numeric(const npy_type *type) {
    return strchr("fiub", type->kind) != NULL;
}

/* Such as '<f8'. A field may also be text or a date, which is left out, or padding. */
static kn_status read_type(npy_table *table, char **at, const char *name, kn_error *error) {
    char *code = NULL;
    TRY(read_string(&code, at, error));
    bool is_known =
        strlen(code) > 2 && strchr("<>|", code[0]) != NULL && strspn(code + 2, DIGITS) < 9;
    npy_type type = {.offset = table->row_size};
    if (is_known) {
        type.kind = code[1];
        type.big_endian = code[0] == '>';
        type.size = strtol(code + 2, NULL, 10) * (type.kind == 'U' ? 4 : 1);
        is_known = is_numeric(&type)
                       ? type.size == 8 || type.size == 4 || type.size == 2 ||
                             (type.size == 1 && type.kind != 'f')
                       : name != NULL && type.size >= 0 && strchr("SUVMm", type.kind) != NULL;
    }
    if (!is_known) {
        return FAIL(error, KN_INVALID,
                    "the NumPy array has the type '%s', but only integers and floats of up to 64 "
                    "bits can be read; convert it with astype(float)",
                    excerpt_of(code, strlen(code)).text);
    }
    table->row_size += type.size;
    if (type.kind != 'V') {
        type.name = name != NULL ? string_copy(name) : NULL;
        table->types =
            reserve(table->types, &table->type_capacity, table->type_count + 1, sizeof type);
        table->types[table->type_count++] = type;
    }
    return KN_OK;
}

static kn_status read_types(npy_table *table, char **at, kn_error *error) {
    table->has_fields = accept(at, "[");
    if (!table->has_fields) {
        return read_type(table, at, NULL, error);
    }
    while (!accept(at, "]")) {
        char *name = NULL;
        TRY(expect(at, "(", error));
        TRY(read_string(&name, at, error));
        TRY(expect(at, ",", error));
        bool is_nested = accept(at, "[");
        TRY(is_nested ? KN_OK : read_type(table, at, name, error));
        if (is_nested || !accept(at, ")")) {
            return FAIL(
                error, KN_INVALID,
                "the field '%s' is not one number; save a matrix, as numpy.column_stack makes",
                excerpt_of(name, strlen(name)).text);
        }
        (void)accept(at, ",");
    }
    return KN_OK;
}

static kn_status read_shape(npy_table *table, char **at, kn_error *error) {
    TRY(expect(at, "(", error));
    for (int axis = 0; !accept(at, ")"); axis++) {
        size_t digits = strspn(*at, DIGITS);
        if (digits == 0 || digits > 18) {
            return refuse_header(*at, error);
        }
        if (axis == 2) {
            return FAIL(error, KN_INVALID,
                        "the NumPy array has more than two axes; make it a table with reshape(-1, "
                        "columns)");
        }
        *(axis == 0 ? &table->rows : &table->width) = strtol(*at, at, 10);
        (void)accept(at, "L"); /* Python 2 */
        (void)accept(at, ",");
    }
    return KN_OK;
}

static kn_status read_dict(npy_table *table, char *at, kn_error *error) {
    static const char *const keys[] = {"descr", "fortran_order", "shape"};
    bool seen[] = {false, false, false};
    TRY(expect(&at, "{", error));
    while (!seen[0] || !seen[1] || !seen[2]) {
        char *key = NULL;
        TRY(read_string(&key, &at, error));
        int k = 0;
        while (k < 3 && (seen[k] || strcmp(key, keys[k]) != 0)) {
            k++;
        }
        TRY(k < 3 ? expect(&at, ":", error) : refuse_header(key, error));
        seen[k] = true;
        if (k == 1) {
            table->by_columns = accept(&at, "True");
            TRY(table->by_columns ? KN_OK : expect(&at, "False", error));
        } else {
            TRY(k == 0 ? read_types(table, &at, error) : read_shape(table, &at, error));
        }
        (void)accept(&at, ",");
    }
    return expect(&at, "}", error);
}

static kn_status read_bytes(void *bytes, slong count, const npy_table *table, slong offset,
                            bool onward, kn_error *error) {
    slong got = count;
    TRY(source_bytes_at(bytes, &got, table->input, offset, onward, error));
    return got == count ? KN_OK
                        : FAIL(error, KN_INVALID, "%s: the NumPy array is cut short",
                               source_name(table->input));
}

static kn_status measure(npy_table *table, kn_error *error) {
    if (table->has_fields && table->width != 1) {
        return FAIL(error, KN_INVALID,
                    "the NumPy array is a matrix of records; flatten it with ravel()");
    }
    table->by_columns = table->by_columns && !table->has_fields;
    table->row_size = saturating_product(table->row_size, table->width);
    table->width = table->has_fields ? table->type_count : table->width;
    table->rows = table->width > 0 && table->row_size > 0 ? table->rows : 0;
    TRY(limit_check(table->bounds, LIMIT_COUNT, table->width, "the count of columns", error));
    TRY(limit_check(table->bounds, LIMIT_FILE_SIZE, table->row_size, "the size of a row", error));
    return saturating_product(table->rows, table->row_size) < WORD_MAX / 2
               ? KN_OK
               : FAIL(error, KN_INVALID, "the shape of the NumPy array is impossibly large");
}

static kn_status read_header(npy_table *table, kn_error *error) {
    const char *name = source_name(table->input);
    unsigned char b[PREAMBLE];
    TRY(read_bytes(b, PREAMBLE, table, 0, false, error));
    if (b[6] < 1 || b[6] > 3) {
        return FAIL(error, KN_INVALID,
                    "%s: it is a NumPy array of version %d, but only 1 to 3 are known", name, b[6]);
    }
    slong length = b[8] + (b[9] << 8) + (b[6] > 1 ? (b[10] << 16) + ((slong)b[11] << 24) : 0);
    if (length > MOST_HEADER) {
        return FAIL(error, KN_INVALID, "%s: the header of the NumPy array is longer than %d bytes",
                    name, MOST_HEADER);
    }
    table->start = (b[6] > 1 ? PREAMBLE : PREAMBLE - 2) + length;
    table->block = allocate(length + 1, 1);
    TRY(read_bytes(table->block, length, table, table->start - length, false, error));
    table->rows = table->width = 1;
    TRY_AT(read_dict(table, (char *)table->block, error), error, "%s", name);
    TRY_AT(measure(table, error), error, "%s", name);
    /* The first row must be there before room is made for it. */
    return table->rows > 0
               ? read_bytes(b, 1, table, table->start + table->row_size - 1, false, error)
               : KN_OK;
}

/* Holds the rows from `next` on, in the order of the file. */
static kn_status read_block(npy_table *table, kn_error *error) {
    slong first = table->block_first = table->next;
    slong rows = table->block_rows =
        FLINT_MIN(table->rows - first, FLINT_MAX(1, BLOCK_BYTES / table->row_size));
    table->block = flint_realloc(table->block, (size_t)(rows * table->row_size));
    if (!table->by_columns) {
        return read_bytes(table->block, rows * table->row_size, table,
                          table->start + first * table->row_size, true, error);
    }
    slong size = table->types->size;
    for (slong c = 0; c < table->width; c++) {
        TRY(read_bytes(table->block + c * rows * size, rows * size, table,
                       table->start + (c * table->rows + first) * size, c == 0, error));
    }
    return KN_OK;
}

static double float_of_bits(uint64_t bits, slong size) {
    if (size == 2) {
        int exponent = (int)(bits >> 10 & 31);
        double fraction = (double)(bits & 1023);
        double magnitude = exponent == 31 ? (fraction == 0 ? HUGE_VAL : (double)NAN)
                                          : ldexp(fraction + (exponent > 0 ? 1024 : 0),
                                                  FLINT_MAX(exponent, 1) - 25);
        return bits >> 15 ? -magnitude : magnitude;
    }
    union {
        uint64_t bits;
        double value;
    } twice = {bits};
    union {
        uint32_t bits;
        float value;
    } single = {(uint32_t)bits};
    return size == 8 ? twice.value : (double)single.value;
}

static binary_cell cell_at(const npy_table *table, slong row, slong column) {
    const npy_type *type = table->types + (table->has_fields ? column : 0);
    if (!is_numeric(type)) {
        return (binary_cell){NAN, 0};
    }
    row -= table->block_first;
    slong offset = table->by_columns ? (column * table->block_rows + row) * type->size
                                     : row * table->row_size +
                                           (table->has_fields ? type->offset : column * type->size);
    const unsigned char *bytes = table->block + offset;
    bool negative = type->kind == 'i' && bytes[type->big_endian ? 0 : type->size - 1] >= 0x80;
    uint64_t bits = negative ? UINT64_MAX : 0;
    for (slong i = 0; i < type->size; i++) {
        bits = bits << 8 | bytes[type->big_endian ? i : type->size - 1 - i];
    }
    if (type->kind == 'f') {
        return (binary_cell){float_of_bits(bits, type->size), 0};
    }
    /* Both halves are exact, and Fast2Sum leaves nothing of their sum. */
    bits = negative ? -bits : bits;
    double sign = negative ? -1 : 1;
    double high = sign * ldexp((double)(bits >> 32), 32);
    double low = sign * (double)(bits & UINT32_MAX);
    return (binary_cell){high + low, low - ((high + low) - high)};
}

kn_status npy_begin(npy_table *table, table_survey *survey, kn_error *error) {
    TRY(read_header(table, error));
    if (table->rows == 0) {
        return KN_OK;
    }
    TRY(read_block(table, error));
    survey_begin(survey, table->width, table->block_rows);
    survey->is_whole = survey->rows == table->rows;
    survey->is_array = true;
    survey->line = 1;
    survey->has_labels = table->has_fields && strchr("iu", table->types->kind) != NULL;
    for (slong i = 0; i < survey->rows * survey->width; i++) {
        survey->numbers[i] = cell_at(table, i / survey->width, i % survey->width).rounded;
    }
    if (table->has_fields) {
        survey->names = allocate(survey->width, sizeof(char *));
        for (slong c = 0; c < survey->width; c++) {
            const npy_type *type = table->types + c;
            survey->names[c] = string_copy(type->name);
            survey->kinds[c] = is_numeric(type) && type->kind != 'b' ? COLUMN_NUMBERS
                               : strchr("Mm", type->kind) != NULL    ? COLUMN_OTHER
                                                                     : COLUMN_TEXT;
        }
        survey->sign = sign_of_name(table->types->name);
    }
    return KN_OK;
}

kn_status npy_next(binary_cell *cells, slong *line, npy_table *table, const column_choice *choice,
                   kn_error *error) {
    *line = 0;
    if (table->next == table->rows) {
        char byte = 0;
        slong more = 1;
        TRY(source_bytes_at(&byte, &more, table->input,
                            table->start + table->rows * table->row_size, true, error));
        return more == 0 ? KN_OK
                         : FAIL(error, KN_INVALID,
                                "%s: more follows the NumPy array; save one array, as "
                                "numpy.column_stack makes",
                                source_name(table->input));
    }
    if (table->next == table->block_first + table->block_rows) {
        TRY(read_block(table, error));
    }
    for (slong c = 0; c < choice->count; c++) {
        cells[c] = cell_at(table, table->next, choice->picks[c]);
    }
    *line = ++table->next;
    return KN_OK;
}

void npy_clear(npy_table *table) {
    for (slong i = 0; i < table->type_count; i++) {
        flint_free(table->types[i].name);
    }
    flint_free(table->types);
    flint_free(table->block);
}
