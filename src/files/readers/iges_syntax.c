#include "files/readers/iges_syntax.h"

#include <ctype.h>

#include "number/memory.h"
#include "number/parse.h"

enum { WIDTH = 80, PARAMETER_WIDTH = 64, FIELD_WIDTH = 8 };

/* The section's letter belongs in column 73, before a sequence number. It is sought from the right,
 * since a name in UTF-8 shifts it. Returns its offset, or 0 if there is none. */
static size_t letter_offset(const char *line, size_t length) {
    while (length > 0 && (line[length - 1] == ' ' || isdigit((unsigned char)line[length - 1]))) {
        length--;
    }
    return length > PARAMETER_WIDTH && strchr("SGDPTCB", line[length - 1]) ? length - 1 : 0;
}

/* Files from tape have records of 80 columns and no line ends. */
static size_t line_length(const char *line, bool has_line_ends) {
    return has_line_ends ? strcspn(line, "\n") : strnlen(line, WIDTH);
}

static bool has_line_ends(const char *content) {
    return strcspn(content, "\n") < 2 * (size_t)WIDTH;
}

bool iges_recognises(const char *content) {
    content += strspn(content, "\n");
    size_t length = line_length(content, has_line_ends(content));
    size_t offset = letter_offset(content, length);
    return offset > 0 && length >= offset + FIELD_WIDTH &&
           strchr("SGCB", content[offset]) != NULL &&
           strtol(excerpt_of(content + offset + 1, length - offset - 1).text, NULL, 10) <= 1;
}

/* The global section begins with the two delimiters, each a string such as 1H, or left out. */
static void read_delimiters(iges_file *file, const char *global) {
    char *const delimiters[] = {&file->delimiter, &file->terminator};
    for (slong i = 0; i < LENGTH_OF(delimiters); i++) {
        global += strspn(global, " ");
        if (strncmp(global, "1H", 2) == 0 && global[2] != '\0') {
            *delimiters[i] = global[2];
            global += 3 + strspn(global + 3, " ");
        }
        global += *global == file->delimiter;
    }
}

static bool is_blank(const char *line, size_t length) {
    while (length > 0 && isspace((unsigned char)line[length - 1])) {
        length--;
    }
    return length == 0;
}

static void add_line(iges_section *section, iges_line line) {
    section->at = reserve(section->at, &section->capacity, section->count + 1, sizeof line);
    section->at[section->count++] = line;
}

static kn_status index_lines(iges_file *file, const char *content, kn_error *error) {
    bool ends = has_line_ends(content + strspn(content, "\n"));
    slong number = 0;
    for (size_t length = 0; *content != '\0'; content += length + (content[length] == '\n')) {
        length = line_length(content, ends);
        number++;
        size_t offset = letter_offset(content, length);
        if (offset == 0 && is_blank(content, length)) {
            continue;
        }
        switch (offset > 0 ? content[offset] : '\0') {
        case 'S':
            break;
        case 'G':
            text_add_bytes(&file->global, content, offset);
            break;
        case 'D':
            add_line(&file->directory, (iges_line){content, offset, number, false});
            break;
        case 'P':
            add_line(&file->parameters, (iges_line){content, offset, number, false});
            break;
        case 'T':
            return KN_OK;
        case '\0':
            return FAIL(error, KN_INVALID,
                        "line %ld: column 73 has no section letter; is the file cut short?",
                        number);
        default:
            return FAIL(error, KN_INVALID,
                        "it is compressed or binary IGES; save it as plain IGES");
        }
    }
    return FAIL(error, KN_INVALID,
                "line %ld: the terminate section is missing; is the file cut short?", number);
}

kn_status iges_index(iges_file *file, const char *content, kn_error *error) {
    *file = (iges_file){.delimiter = ',', .terminator = ';'};
    TRY(index_lines(file, content, error));
    read_delimiters(file, text_string(&file->global));
    if (file->directory.count % 2 != 0) {
        return FAIL(error, KN_INVALID, "the directory has %ld lines, but each entity takes two",
                    file->directory.count);
    }
    return KN_OK;
}

void iges_file_free(iges_file *file) {
    text_free(&file->global);
    flint_free(file->directory.at);
    flint_free(file->parameters.at);
}

static const iges_line *line_of(const iges_file *file, slong entity, iges_field field) {
    return file->directory.at + 2 * entity + (field > 10);
}

excerpt iges_field_text(const iges_file *file, slong entity, iges_field field) {
    const iges_line *line = line_of(file, entity, field);
    size_t start = (size_t)((field - 1) % 10) * FIELD_WIDTH;
    size_t end = FLINT_MIN(start + FIELD_WIDTH, line->length);
    while (start < end && line->data[start] == ' ') {
        start++;
    }
    while (start < end && line->data[end - 1] == ' ') {
        end--;
    }
    return excerpt_of(line->data + start, end - start);
}

kn_status iges_field_integer(slong *value, const iges_file *file, slong entity, iges_field field,
                             kn_error *error) {
    excerpt digits = iges_field_text(file, entity, field);
    *value = 0;
    if (*digits.text != '\0' &&
        parse_integer(value, digits.text, strlen(digits.text), 0, 99999999, error) != KN_OK) {
        return FAIL_AT(error, KN_INVALID, "directory field %d on line %ld", (int)field,
                       line_of(file, entity, field)->number);
    }
    return KN_OK;
}

/* Adds the line's parameters without blanks, and says whether the record ends on it. */
static bool add_parameters(text *content, const iges_line *line, char terminator) {
    size_t width = FLINT_MIN(line->length - FIELD_WIDTH, PARAMETER_WIDTH);
    for (size_t i = 0; i < width; i++) {
        if (line->data[i] == terminator) {
            return true;
        }
        text_add_char(content, line->data[i], line->data[i] != ' ');
    }
    return false;
}

kn_status iges_open_record(iges_record *record, iges_file *file, slong entity, kn_error *error) {
    *record = (iges_record){.delimiter = file->delimiter,
                            .line = line_of(file, entity, IGES_TYPE)->number};
    slong first = 0;
    slong type = 0;
    TRY(iges_field_integer(&first, file, entity, IGES_PARAMETERS, error));
    TRY(iges_field_integer(&type, file, entity, IGES_TYPE, error));
    if (first < 1 || first > file->parameters.count) {
        return FAIL(error, KN_INVALID, "its parameters should be at P%ld, which is not in the file",
                    first);
    }
    record->line = file->parameters.at[first - 1].number;
    bool ended = false;
    for (slong i = first - 1; !ended && i < file->parameters.count && !file->parameters.at[i].used;
         i++) {
        file->parameters.at[i].used = true;
        ended = add_parameters(&record->content, file->parameters.at + i, file->terminator);
    }
    if (!ended) {
        return FAIL(error, KN_INVALID, "its parameters have no end, or run into another entity's");
    }
    record->at = text_string(&record->content);
    slong found = 0;
    if (iges_integer(&found, record, WORD_MAX, NULL) != KN_OK || found != type) {
        return FAIL(error, KN_INVALID, "the parameters at P%ld are not those of an entity %ld",
                    first, type);
    }
    return KN_OK;
}

static kn_status next_parameter(const char **word, size_t *length, iges_record *record,
                                kn_error *error) {
    if (record->at == NULL) {
        return FAIL(error, KN_INVALID, "it has only %ld parameters, too few for its counts",
                    record->index - 1);
    }
    const char *end = record->at + length_until(record->at, record->delimiter);
    *word = end > record->at ? record->at : "0";
    *length = end > record->at ? (size_t)(end - record->at) : 1;
    record->at = *end != '\0' ? end + 1 : NULL;
    record->index++;
    return KN_OK;
}

kn_status iges_integer(slong *value, iges_record *record, slong most, kn_error *error) {
    const char *word = NULL;
    size_t length = 0;
    TRY(next_parameter(&word, &length, record, error));
    TRY_AT(parse_integer(value, word, length, 0, most, error), error, "parameter %ld",
           record->index - 1);
    return KN_OK;
}

kn_status iges_numbers(number_list *list, iges_record *record, slong count, number_budget *budget,
                       kn_error *error) {
    for (slong i = 0; i < count; i++) {
        const char *word = NULL;
        size_t length = 0;
        TRY(next_parameter(&word, &length, record, error));
        TRY_AT(number_list_parse(list, word, length, budget, error), error, "parameter %ld",
               record->index - 1);
    }
    return KN_OK;
}
