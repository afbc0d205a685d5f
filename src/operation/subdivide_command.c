#include "command/command.h"
#include "files/obj.h"
#include "operation/subdivide.h"

typedef struct {
    fmpq_poly_t weight;
    text_source *input;
    text notes;
    mesh net;
} subdivision;

static kn_status subdivide(subdivision *self, invocation *call, kn_error *error) {
    const limits *bounds = &call->settings.bounds;
    const char *arithmetic = call_value(call, "arith");
    const char *weight = call_value(call, "weight-function");
    weight = weight != NULL ? weight : CUP_WEIGHT;
    slong times = 1;
    TRY(call_integer(&times, call, "times", 0, WORD_MAX, error));
    if (arithmetic != NULL && strcmp(arithmetic, "exact") != 0) {
        return FAIL(error, KN_INVALID,
                    "--arith: a net is subdivided exactly; --round rounds the result");
    }
    TRY_AT(parse_cut_weight(self->weight, weight, bounds, error), error, "--weight-function");
    TRY(source_open(&self->input, call->operands[0], bounds, error));
    TRY(obj_read(&self->net, &self->notes, self->input, bounds, error));
    char *rest = self->notes.data;
    for (char *note = cut_at(&rest, '\n'); rest != NULL; note = cut_at(&rest, '\n')) {
        call_note(call, "%s", note);
    }
    TRY_AT(mesh_subdivide(&self->net, self->weight, times, bounds, error), error,
           "%s, with --times %ld", source_name(self->input), times);
    (void)fprintf(call->out, "# knotary subdivide --times %ld --weight-function '%s'\n", times,
                  excerpt_of(weight, strlen(weight)).text);
    if (arithmetic == NULL && !rounding_is_set(call->settings.round)) {
        (void)fprintf(call->out,
                      "# Coordinates that are no short decimals are rounded to %d digits; "
                      "--arith exact gives fractions.\n",
                      OBJ_DIGITS);
    }
    TRY_AT(obj_write(call->out, &self->net, call->settings.round, arithmetic != NULL, error), error,
           "--round");
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    subdivision self = {0};
    fmpq_poly_init(self.weight);
    kn_status status = subdivide(&self, call, error);
    mesh_clear(&self.net);
    text_free(&self.notes);
    source_close(self.input);
    fmpq_poly_clear(self.weight);
    return status;
}

static const command_option options[] = {
    {"times", "N", "the count of steps; each gives four times the vertices (default: 1)", false},
    {"weight-function", "EXPR", "w_0 on [0, 1]; 1 gives quadratics (default: " CUP_WEIGHT ")",
     false},
    {"arith", "exact", "write fractions, which other programs do not read", false},
    {0}};

const command subdivide_command = {
    .name = "subdivide",
    .rank = 71,
    .operands = "MESH",
    .summary = "cut the corners of an OBJ control net of any topology",
    .details =
        "Prints the finer net as OBJ, computed exactly. This is Bister and Prautzsch's Figure 1. "
        "On\n"
        "a grid it equals `insert --subdivide` at degree 2, clamped at the boundary. The paper "
        "has\n"
        "no rules for other faces and vertices, so those are Knotary's own, and no smoothness is\n"
        "claimed for them. The net must be a manifold, with or without boundary.",
    .examples = "knotary subdivide examples/cup/cup.obj --times 2 --round 6\n"
                "knotary subdivide examples/cup/cup.obj --weight-function 1 --arith exact",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .shared = "round",
    .run = run,
};
