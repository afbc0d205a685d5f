/* The families hold what they promise, and the protocol carries it unchanged. */
#include "support/unit.h"

#include "audit/protocol.h"
#include "audit/replay.h"
#include "audit/audit.h"

static case_plan default_plan(uint64_t seed, number_format format) {
    family_set all = default_families(
        &(case_plan){.surfaces = true, .volumes = true, .periodic = true, .outside = true});
    return (case_plan){
        .families = all, .seed = seed, .cases = plan_rounds(all, DEFAULT_ROUNDS), .format = format};
}

Test(audit_cases, the_default_plan_covers_every_flag_and_degree) {
    for (number_format format = FORMAT_F64; format < FORMAT_KINDS; format++) {
        case_plan plan = default_plan(format, format);
        case_flags seen = 0;
        uint64_t degrees = 0;
        for (slong i = 0; i < plan.cases; i++) {
            audit_case c = plan_case(&plan, i);
            const family *own = families + plan_family(&plan, i);
            cr_assert(case_is_valid(&c), "%s", own->name);
            cr_assert_eq((case_flags_of(&c) & DISPUTED_FLAGS) != 0, own->apart, "%s", own->name);
            seen |= case_flags_of(&c);
            for (slong n = 0; n < c.count; n++) {
                seen |= parameter_flags_of(&c, n);
                cr_assert(c.at[n] == round_double(c.at[n], format));
                cr_assert(c.at[n] == 0 || fabs(c.at[n]) >= smallest_normal(format), "%s",
                          own->name);
            }
            degrees |= (uint64_t)1 << (unsigned)FLINT_MIN(case_size_of(&c).highest_degree, 33);
            case_clear(&c);
        }
        cr_assert_eq(seen, FLAG_BIT(FLAG_KINDS) - 1);
        cr_assert_eq(degrees, ((uint64_t)1 << 34U) - 1);
    }
}

static void assert_same(const double *a, const double *b, slong count) {
    cr_assert_eq(a == NULL, b == NULL);
    cr_assert(a == NULL || b == NULL || memcmp(a, b, (size_t)count * sizeof(double)) == 0);
}

Test(audit_cases, a_request_reads_back_as_its_case) {
    case_plan plan = default_plan(5, FORMAT_F64);
    for (slong i = 0; i < 3L * FAMILY_COUNT; i++) {
        audit_case c = plan_case(&plan, i);
        text line = {0};
        print_request(&line, &c, i % 2 == 1);
        text_source *input = source_of_bytes(line.data, (size_t)line.length, "line", NULL);
        case_list read = {0};
        ASSERT_OK(read_requests(&read, input, &(case_plan){.format = FORMAT_F64, .outside = true},
                                NULL, &error));
        for (int a = 0; a < c.axes; a++) {
            cr_assert_eq(read.cases->axis[a].derivative, c.axis[a].derivative);
            assert_same(read.cases->axis[a].knots, c.axis[a].knots, case_knot_count(c.axis + a));
        }
        assert_same(read.cases->points, c.points, case_point_count(&c) * c.dimension);
        assert_same(read.cases->weights, c.weights, case_point_count(&c));
        assert_same(read.cases->at, c.at, c.count * c.axes);
        case_list_clear(&read);
        source_close(input);
        text_free(&line);
        case_clear(&c);
    }
}

Test(audit_cases, replies_are_read_or_refused) {
    static const struct {
        const char *line;
        reply_kind kind;
        double second;
    } rows[] = {
        {"1 2.5", REPLY_VALUES, 2.5},
        {"\t1e0  -0x1.8p1 \r", REPLY_VALUES, -3},
        {"NaN -Infinity", REPLY_VALUES, -INFINITY},
        {"NA 5e-324", REPLY_VALUES, 0x1p-1074},
        {"skip", REPLY_SKIP, 0},
        {" SKIP \r", REPLY_SKIP, 0},
        {"1 skip", REPLY_RUBBISH, 0},
        {"skip no weights", REPLY_SKIP, 0},
        {"skipped", REPLY_RUBBISH, 0},
        {"error: ValueError 3", REPLY_ERROR, 0},
        {"error", REPLY_ERROR, 0},
        {"1", REPLY_RUBBISH, 0},
        {"1 2 3", REPLY_RUBBISH, 0},
        {"1,5 2,5", REPLY_RUBBISH, 0},
        {"[1, 2]", REPLY_VALUES, 2},
        {" [[null], [\"-inf\"]]", REPLY_VALUES, -INFINITY},
        {"[]", REPLY_RUBBISH, 0},
        {"{\"knots\": [1, 2]}", REPLY_RUBBISH, 0},
        {"1 2x", REPLY_RUBBISH, 0},
        {"", REPLY_RUBBISH, 0},
    };
    const audit_case two = {.count = 2, .dimension = 1};
    for (slong i = 0; i < LENGTH_OF(rows); i++) {
        reply answer = reply_for(&two);
        parse_reply(&answer, rows[i].line, strlen(rows[i].line), &two, NULL);
        cr_assert_eq(answer.kind, rows[i].kind, "%s", rows[i].line);
        cr_assert_eq(answer.detail.length > 0, answer.kind > REPLY_SKIP);
        cr_assert(answer.kind != REPLY_VALUES || answer.values[1] == rows[i].second);
        reply_clear(&answer);
    }
    reply answer = reply_for(&two);
    parse_reply(&answer, "1 2\0003", 5, &two, NULL);
    cr_assert_eq(answer.kind, REPLY_RUBBISH);
    reply_clear(&answer);
}

/* If not, the search for a trigger would take the ratio of the spans for no condition. */
Test(audit_cases, spans_can_be_brought_to_any_ratio_though_their_knots_round) {
    double knots[] = {0, 0, 1023.999999, 1024, 1024};
    double points[] = {0, 1, 0};
    audit_case original = {.axes = 1,
                           .axis = {{.degree = 1, .points = 3, .knots = knots}},
                           .dimension = 1,
                           .points = points,
                           .what = operation_named("bezier")};
    for (int ratio = 1; ratio < 30; ratio++) {
        trait_box box = box_of_all();
        box_fix(&box, TRAIT_SPAN_RATIO, ratio);
        audit_case variant = case_copy(&original);
        cr_expect(case_conform(&variant, &box, FORMAT_F64), "2^%d", ratio);
        case_clear(&variant);
    }
}
