#include "command/command.h"
#include "papers/paper_report.h"
#include "number/memory.h"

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
        results[i].seed = 1;
    }
    for (slong i = 0; i < count; i++) {
        TRY(paper_reproduce(results + i, results[i].paper, error));
        TRY(limit_progress(&call->settings.bounds, "papers", i + 1, count, error));
        call->outcome = reproduction_failures(results + i) > 0 ? OUTCOME_NO : call->outcome;
    }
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

const command papers_command = {
    .name = "papers",
    .rank = 110,
    .operands = "[NAME...]",
    .summary = "reproduce the papers' tables, identities and errata",
    .details = "Shows what each paper prints beside what the library computes now. NAME is joy,\n"
               "shaini, casciola, bister-prautzsch or bajaj-xu; without one, all are reproduced.\n"
               "The exit status is 1 if a printed value that is no known erratum disagrees, if an\n"
               "identity fails, or if an erratum's counter-example does not refute the text.",
    .examples = "knotary papers joy\n"
                "knotary papers joy --format csv",
    .most_operands = -1,
    .shared = "format",
    .run = run,
};
