/* Several JSON values in one text, each beginning on a line of its own. */
#ifndef TEXT_JSON_DOCUMENTS_H
#define TEXT_JSON_DOCUMENTS_H

#include "text/json/json.h"

/* Takes over the root, whether or not it succeeds. */
typedef kn_status document_reader(void *context, json_value *root, kn_error *error);

/* The text is decoded and terminated, as source_whole gives it. The caller adds the file's name. */
kn_status json_each_document(const char *bytes, size_t length, const limits *bounds,
                             document_reader *take, void *context, kn_error *error);

#endif
