#include "support/unit.h"

#include "operation/operation.h"
#include "text/output_file.h"

static kn_status read_text(operation_request *request, const char *written, kn_error *error) {
    json_value *root = NULL;
    *request = (operation_request){0};
    TRY(json_parse(&root, written, strlen(written), "request", NULL, error));
    kn_status status = request_from_json(request, root, NULL, error);
    json_free(root);
    return status;
}

/* The answer to a request that has been written and read again. */
static operation_answer answer_to(const char *written) {
    operation_request request;
    output_buffer again;
    ASSERT_OK(read_text(&request, written, &error));
    ASSERT_OK(output_open(&again, &error));
    json_writer w = {.out = again.stream};
    json_begin_object(&w, NULL, JSON_ONE_LINE);
    json_put_request_members(&w, &request, &(spline_style){0});
    json_end_object(&w);
    ASSERT_OK(output_settle(&again, &error));
    request_clear(&request);
    ASSERT_OK(read_text(&request, again.bytes, &error));
    operation_answer answer;
    ASSERT_OK(operation_apply(&answer, &request, &(operation_mode){0}, &error));
    request_clear(&request);
    output_free(&again);
    return answer;
}

#define HAT "\"degree\": 1, \"knots\": [0, 0, 1, 3, 3], \"points\": [0, 4, 2]"

Test(request, survives_json_and_is_answered) {
    static const char *const cases[][2] = {
        {"{" HAT ", \"at\": [\"1/2\", 2], \"derivative\": 1}", "4 -1"},
        {"{" HAT ", \"operation\": \"basis\", \"at\": [\"5/2\"]}", "0 1/4 3/4"},
        {"{" HAT ", \"operation\": \"insert\", \"knot\": 2, \"times\": 2}", "0 4 3 3 2"},
        {"{" HAT ", \"operation\": \"bezier\"}", "0 4 2"},
        {"{\"operation\": \"interpolate\", \"degree\": 2, \"sites\": [2, 0, 1], \"values\": [[4, "
         "1], [0, 1], [1, 1]]}",
         "0 1 0 1 4 1"},
    };
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        operation_answer answer = answer_to(cases[i][0]);
        assert_rationals(answer.made.spline != NULL ? answer.made.spline->points : answer.values,
                         cases[i][1]);
        answer_clear(&answer);
    }
}

Test(request, names_what_is_wrong) {
    static const char *const cases[][2] = {
        {"{" HAT ", \"operation\": \"insret\"}", "insert"},
        {"{" HAT ", \"operation\": \"insert\"}", "insert needs \"knot\""},
        {"{" HAT ", \"operation\": \"insert\", \"knot\": 1, \"times\": 0}", "\"times\": 0 is not"},
        {"{" HAT ", \"operation\": \"bezier\", \"along\": \"v\"}", "a curve has no axis v"},
    };
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        operation_request request;
        ASSERT_FAILS(read_text(&request, cases[i][0], &error), KN_INVALID, cases[i][1]);
        request_clear(&request);
    }
}
