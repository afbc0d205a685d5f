#include "stability/sentences.h"

#include "stability/options.h"
#include "stability/table.h"

static void describe_family(text *out, const study_plan *plan) {
    text_printf(out, plan->multiple_root ? "%ld random polynomials (x - r)^p" : "%ld random spans",
                plan->cases);
    if (plan->degrees.count == 1) {
        text_printf(out, " of degree %ld", plan->degrees.at[0]);
    }
    if (plan->multiple_root) {
        text_add(out, " in Bezier form, near r");
    } else if (plan->clusterings.count == 1 && plan->clusterings.at[0] == 0) {
        text_add(out, ", integer knots");
    } else if (plan->clusterings.count == 1) {
        text_printf(out, ", knot gaps from 1e-%ld to 1", plan->clusterings.at[0]);
    }
    slong range = plan->weight_ranges.at[0];
    if (plan->weight_ranges.count == 1 && range != UNWEIGHTED) {
        text_printf(out, ", weights from 1e-%ld to 1e%ld", range, range);
    }
    text_add(out, plan->mixed_signs ? ", one weight in four negative" : "");
}

void describe_quantity(text *out, const study_plan *plan) {
    if (!plan_is_of_derivatives(plan)) {
        text_add(out, plan->basis ? "Basis values" : "Values");
        return;
    }
    text_add(out, plan->basis ? "Basis derivatives of order " : "Derivatives of order ");
    plan_print_derivative(out, plan);
}

void describe_study(text *out, const study *whole) {
    const study_plan *plan = &whole->plan;
    describe_quantity(out, plan);
    if (plan->precisions.count == 1) {
        text_printf(out, " in %s", arith_name(&whole->settings[0].ar).text);
    }
    text_add(out, ": ");
    if (plan->spline == NULL) {
        describe_family(out, plan);
    } else {
        text_printf(out,
                    plan->exhaustive ? "%s, at all %ld floats" : "%s, at %ld random parameters",
                    plan->file, study_sample_count(whole));
    }
    if (plan->near != NULL) {
        text_printf(out, " near %s", excerpt_of_rational(plan->near).text);
    }
    text_add(out, "\n");
}

static void explain_adapter(text *out, const study_summary *summary) {
    const study_plan *plan = &summary->whole->plan;
    if (plan->precisions.count > 1 || plan->precisions.at[0] != PRECISION_F64) {
        text_add(out, "The adapter is not told the arithmetic: it gets inputs of that format, and "
                      "its results are rounded to it.\n");
    }
    for (int a = 0; plan->spline != NULL && a < plan->spline->axes; a++) {
        if (plan->spline->axis[a].periodic) {
            text_add(out, "Knots shifted by the period are rounded, for the adapter as for the "
                          "schemes; that is in their errors.\n");
            break;
        }
    }
    if (summary_count(summary, true, SAMPLE_SKIPPED) > 0) {
        text_add(out, "Skipped by the adapter: it answered skip; or it was not asked, at a pole or "
                      "at a knot with a jump.\n");
    }
    for (const study_row *row = summary->rows; row < summary->rows + summary->count; row++) {
        if (row->method == adapter_method() && row->counted->first_failure.exists) {
            text_add(out, "Failed by the adapter: it answered error, or gave no finite number. The "
                          "first time, at ");
            print_witness_parameter(out, row->witnesses + WITNESS_FAILURE);
            text_printf(out, ":\n  %s\n",
                        row->counted->refusal != NULL
                            ? row->counted->refusal
                            : "It gave NaN, or a number that is infinite in the arithmetic.");
            break;
        }
    }
    if (summary_count(summary, true, SAMPLE_MEASURED) == 0) {
        text_add(out, "NOT MEASURED: the adapter gave no value at all.\n");
    }
}

/* Scripts may hold the text of a study that the first release could make, so that has no more. */
static bool cites_theorems(const study_summary *summary) {
    const study_plan *plan = &summary->whole->plan;
    bool cites = plan_is_of_derivatives(plan) || plan_is_near_root(plan) ||
                 plan->adapter.command != NULL || (plan->spline != NULL && plan->spline->axes > 1);
    for (slong i = 0; i < plan->methods.count; i++) {
        cites = cites || runs_only_if_named(plan->methods.at[i]);
    }
    return cites;
}

static void cite_theorems(text *out, const study_summary *summary) {
    slong cited = 0;
    for (const study_row *row = summary->rows; row < summary->rows + summary->count; row++) {
        bool fresh = row->proof.theorem != NULL;
        for (const study_row *earlier = summary->rows; fresh && earlier < row; earlier++) {
            fresh = earlier->proof.theorem == NULL ||
                    strcmp(earlier->proof.theorem, row->proof.theorem) != 0;
        }
        if (fresh) {
            text_printf(out, "%s %s",
                        cited++ == 0     ? "Proved in proofs/:"
                        : cited % 3 == 1 ? ",\n "
                                         : ",",
                        row->proof.theorem);
        }
    }
    text_add(out, cited > 0 ? ".\n" : "");
}

void explain_study(text *out, const study_summary *summary) {
    const study_plan *plan = &summary->whole->plan;
    text_add(out,
             "Inputs are rounded to the arithmetic first. u is its unit roundoff, S the sum of "
             "the terms' sizes,\nand M the largest coefficient; the condition number is "
             "S/|value|. Percentiles are good to 1%.\n");
    if (plan_is_of_derivatives(plan)) {
        text_add(
            out,
            "For a derivative, S and M take each difference of coefficients as a sum of sizes.\n");
    }
    if (cites_theorems(summary)) {
        cite_theorems(out, summary);
    }
    text_add(out, plan->exhaustive
                      ? "The maxima are the true ones; percentiles below 0.001 show as 0.\n"
                      : "The maxima were found, not proved.\n");
    if (plan->search) {
        text_printf(
            out,
            "The search maximised the error in %s; the first table is of the sampling alone.\n",
            (const char *const[]){"ulps", "uS", "uM"}[plan->objective]);
    }
    if (summary_count(summary, false, SAMPLE_FAILED) > 0) {
        text_add(out,
                 "Failed: the scheme broke down, or gave no finite number, where the spline is "
                 "defined.\n");
    }
    if (summary_count(summary, false, SAMPLE_SKIPPED) > 0) {
        text_add(out,
                 "Skipped: a pole; for bajaj-xu, a curve with a pole that it rightly found.\n");
    }
    if (plan->adapter.command != NULL) {
        explain_adapter(out, summary);
    }
    for (slong r = 0; r < summary->count; r++) {
        if (row_against_bound(summary->rows + r) > summary->rows[r].bound) {
            text_add(out,
                     "An error passes its proved bound, which holds only if nothing underflows "
                     "or overflows.\n");
            break;
        }
    }
    if (plan->spline == NULL) {
        text_add(out, "--format json and --worst DIR give the worst inputs, in hex.\n");
    }
    bool by_function = plan->adapter.command != NULL && plan->adapter.command[0] == '\0';
    text_add(out, by_function ? "To reproduce, with the same function as the adapter: "
                              : "To reproduce: ");
    plan_print_command(out, plan);
    text_add(out, "\n");
}
