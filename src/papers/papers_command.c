#include "command/command.h"
#include "papers/paper_report.h"
#include "number/memory.h"
#include "text/picture/page.h"

static kn_status save_figures(const reproduction *results, const char *path, kn_error *error) {
    chart *all = NULL;
    slong count = 0;
    slong capacity = 0;
    for (const reproduction *r = results; r->paper != NULL; r++) {
        for (slong i = 0; i < r->figure_count; i++) {
            all = reserve(all, &capacity, count + 1, sizeof *all);
            all[count++] = r->figures[i];
        }
    }
    kn_status status =
        count > 0 ? save_pictures(&(picture_page){.charts = all, .count = count}, path, NULL, error)
                  : FAIL(error, KN_INVALID, "--svg: these papers have no figures; shaini has");
    flint_free(all);
    return status;
}

/* Reproduces the papers that the operands name, or all. */
static kn_status reproduce(reproduction *results, const char *const *names, slong known,
                           invocation *call, kn_error *error) {
    slong count = call->operand_count > 0 ? call->operand_count : known;
    for (int i = 0; i < count; i++) {
        int choice = i;
        if (call->operand_count > 0) {
            TRY_AT(parse_choice(&choice, call->operands[i], names, known, error), error,
                   "the paper's name");
        }
        results[i].paper = paper_at(choice);
        results[i].seed = call->settings.seed;
    }
    for (slong i = 0; i < count; i++) {
        TRY(paper_reproduce(results + i, results[i].paper, error));
        TRY(limit_progress(&call->settings.bounds, "papers", i + 1, count, error));
        call->outcome = reproduction_failures(results + i) > 0 ? OUTCOME_NO : call->outcome;
    }
    const char *picture = call_value(call, "svg");
    TRY(picture != NULL ? save_figures(results, picture, error) : KN_OK);
    call_report(call, report_papers, results);
    return KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    slong known = 0;
    while (paper_at(known) != NULL) {
        known++;
    }
    const char **names = allocate(known, sizeof(char *));
    for (slong i = 0; i < known; i++) {
        names[i] = paper_at(i)->paper;
    }
    reproduction *results = allocate(known + call->operand_count + 1, sizeof *results);
    kn_status status = reproduce(results, names, known, call, error);
    for (reproduction *r = results; r->paper != NULL; r++) {
        reproduction_free(r);
    }
    flint_free(results);
    flint_free(names);
    return status;
}

static const command_option options[] = {{"svg", "FILE", "draw the papers' figures again", false},
                                         {0}};

const command papers_command = {
    .name = "papers",
    .rank = 110,
    .operands = "[NAME...]",
    .summary = "reproduce the papers' tables, identities and errata",
    .details =
        "Shows what each paper prints beside what the library computes now. NAME is joy, shaini,\n"
        "casciola, bister-prautzsch, bajaj-xu or hermes; without one, all are reproduced. A claim\n"
        "is the paper's own; an observation is ours. The exit status is 1 if a printed value\n"
        "disagrees, if an identity fails, or if an erratum's counter-example does not refute the\n"
        "text and bear out the correction.",
    .examples = "knotary papers joy\n"
                "knotary papers joy --format csv",
    .most_operands = -1,
    .options = options,
    .shared = "format seed",
    .run = run,
};
