#include "command/command.h"
#include "papers/paper_report.h"
#include "number/memory.h"

/* Those that the operands name, or all. */
static kn_status choose(const paper_part **chosen, slong count, const invocation *call, slong known,
                        kn_error *error) {
    const char **names = allocate(known, sizeof(char *));
    for (slong i = 0; i < known; i++) {
        names[i] = paper_at(i)->paper;
    }
    kn_status status = KN_OK;
    for (int i = 0; status == KN_OK && i < count; i++) {
        int choice = i;
        if (call->operand_count > 0) {
            status = parse_choice(&choice, call->operands[i], names, known, error);
        }
        chosen[i] = paper_at(choice);
    }
    flint_free(names);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "the paper's name");
}

static kn_status run(invocation *call, kn_error *error) {
    slong known = 0;
    while (paper_at(known) != NULL) {
        known++;
    }
    slong count = call->operand_count > 0 ? call->operand_count : known;
    const paper_part **papers = allocate(count, sizeof(paper_part *));
    reproduction *results = allocate(count, sizeof *results);
    kn_status status = choose(papers, count, call, known, error);
    for (slong i = 0; status == KN_OK && i < count; i++) {
        status = paper_reproduce(results + i, papers[i], error);
        call->outcome = reproduction_failures(results + i) > 0 ? OUTCOME_NO : call->outcome;
    }
    if (status == KN_OK) {
        report *r = report_begin(call->out, call->settings.format);
        report_papers(r, papers, results, count);
        report_end(r);
    }
    for (slong i = 0; i < count; i++) {
        reproduction_free(results + i);
    }
    flint_free(results);
    flint_free(papers);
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
