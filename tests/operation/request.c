#include "support/unit.h"

#include "operation/operation.h"

static kn_status read_text(operation_request *request, const char *written, kn_error *error) {
    json_value *root = NULL;
    *request = (operation_request){0};
    TRY(json_parse(&root, written, strlen(written), "request", NULL, error));
    kn_status status = request_from_json(request, root, NULL, error);
    json_free(root);
    return status;
}

static operation_answer answer_to(const char *written) {
    operation_request request;
    ASSERT_OK(read_text(&request, written, &error));
    operation_answer answer;
    ASSERT_OK(operation_apply(&answer, &request, &(operation_mode){0}, &error));
    request_clear(&request);
    return answer;
}

#define HAT "\"degree\": 1, \"knots\": [0, 0, 1, 3, 3], \"points\": [0, 4, 2]"

Test(request, is_read_and_answered) {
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
