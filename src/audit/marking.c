#include "audit/marking.h"

#include "audit/case_request.h"
#include "number/memory.h"

void grade_totals_add(grade_totals *all, const grade_totals *part) {
    all->count += part->count;
    all->values += part->values;
    all->failed += part->failed;
    all->notes |= part->notes;
    all->unverified += part->unverified;
    all->left_limits += part->left_limits;
    all->worst_grade = FLINT_MAX(all->worst_grade, part->worst_grade);
    all->most_normwise = FLINT_MAX(all->most_normwise, part->most_normwise);
}

static result_row row_of(const audit_case *c, const double *values, slong index) {
    return (result_row){.at = case_parameter(c, index), .results = values + index * c->dimension};
}

/* Whether the parameter is so near a knot that the library may take it for that, which *snapped
 * then is. */
static bool may_snap(parameter *snapped, const audit_case *c, slong index, double tolerance) {
    bool moved = false;
    *snapped = case_parameter(c, index);
    for (int a = 0; tolerance > 0 && a < c->axes; a++) {
        double x = snapped->value[a];
        double length = case_end(c->axis + a) - case_start(c->axis + a);
        x -= c->axis[a].periodic ? floor((x - case_start(c->axis + a)) / length) * length : 0;
        /* Many libraries first map the domain to [0, 1]. */
        double reach = tolerance * fmax(length, 1);
        for (slong i = c->axis[a].degree; i <= c->axis[a].points; i++) {
            if (fabs(x - c->axis[a].knots[i]) <= reach * (1 + 0x1p-20) &&
                x != c->axis[a].knots[i]) {
                snapped->value[a] = c->axis[a].knots[i];
                moved = true;
            }
        }
    }
    return moved;
}

static bool has_argument_near_knot(const audit_case *c, const audit_options *options) {
    bool near = false;
    for (slong i = 0; c->what != NULL && !case_is_fit(c) && i < c->count; i++) {
        near |= may_snap(&(parameter){0}, c, i, options->plan.knot_tolerance);
    }
    return near;
}

bool may_raise(const audit_case *c, const audit_options *options) {
    if (c->what == NULL || has_argument_near_knot(c, options)) {
        return c->what != NULL;
    }
    operation_request request;
    bool may =
        case_request(&request, c, NULL) == KN_OK &&
        excuse_for_breakdown(&request, options->grading.format, &options->grading.bounds) != NULL;
    request_clear(&request);
    return may;
}

typedef struct {
    const audit_case *asked;
    const double *values;
    const audit_options *options;
    checker *grader;
    const table_traits *traits;
    diagnostician *doctor; /* once one is needed */
    examined_failure *failures;
} marker;

static cause_set causes_of(marker *self, slong index, const verdict *found) {
    const check_options *rules = &self->options->grading;
    if (self->doctor == NULL) {
        self->doctor = diagnostician_new(checker_judge(self->grader), self->traits, rules->required,
                                         &rules->bounds);
    }
    result_row row = row_of(self->asked, self->values, index);
    return diagnose_row(self->doctor, &row, found) & (ANY_CAUSE | TELLING_FIT | ROW_OF_ZEROS);
}

/* It gave the value at the knot, or took the piece beyond it, as its documentation says it may. */
static bool is_excused(marker *self, slong index, const verdict *found) {
    result_row row = row_of(self->asked, self->values, index);
    verdict there;
    return may_snap(&row.at, self->asked, index, self->options->plan.knot_tolerance) &&
           ((checker_add(&there, self->grader, &row, NULL) == KN_OK && there.passes) ||
            (causes_of(self, index, found) & CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT)) != 0);
}

static kn_status grade_all(grade_totals *totals, marker *self, kn_error *error) {
    const audit_case *c = self->asked;
    for (slong i = 0; i < c->count; i++) {
        result_row row = row_of(c, self->values, i);
        verdict found;
        kn_status status = checker_add(&found, self->grader, &row, error);
        if (status == KN_UNDEFINED) {
            continue;
        }
        TRY(status);
        if (found.passes ? found.unverified != DOUBT_NONE : is_excused(self, i, &found)) {
            totals->unverified++;
            continue;
        }
        self->failures[totals->failed] = (examined_failure){.parameter = i, .found = found};
        grade_totals_add(totals, &(grade_totals){.count = 1,
                                                 .values = c->dimension,
                                                 .failed = !found.passes,
                                                 .worst_grade = found.mark,
                                                 .most_normwise = found.normwise});
    }
    totals->left_limits = checker_left_limits(self->grader);
    return KN_OK;
}

/* The worst at each kind of place, since a fault at one must not hide a fault at another; and then,
 * so that the commonest cause has the most votes, a sample of all. */
static void examine(marking *result, marker *self) {
    slong count = result->totals.failed;
    case_flags places[MOST_EXAMINED];
    int kinds = 0;
    for (const examined_failure *one = self->failures; one < self->failures + count; one++) {
        case_flags own = parameter_flags_of(self->asked, one->parameter);
        int k = 0;
        while (k < kinds && places[k] != own) {
            k++;
        }
        if (k < MOST_EXAMINED &&
            (k == kinds || verdict_is_worse(&one->found, &result->examined[k].found))) {
            places[k] = own;
            result->examined[k] = *one;
            kinds += k == kinds;
        }
    }
    result->examined_count = (int)FLINT_MIN(count, MOST_EXAMINED);
    for (int k = 0; k < result->examined_count; k++) {
        examined_failure *one = result->examined + k;
        *one = k < kinds ? *one : self->failures[k * count / result->examined_count];
        one->causes = causes_of(self, one->parameter, &one->found);
    }
}

static kn_status mark_values(marking *result, marker self, kn_error *error) {
    check_options own = self.options->grading;
    own.ask = case_query(self.asked, own.ask.side);
    kn_spline *spline = NULL;
    TRY(case_spline(&spline, self.asked, error));
    self.failures = allocate(self.asked->count, sizeof *self.failures);
    kn_status status = checker_new(&self.grader, spline, &own, error);
    status = status == KN_OK ? grade_all(&result->totals, &self, error) : status;
    if (status == KN_OK) {
        examine(result, &self);
    }
    if (self.doctor != NULL) {
        diagnostician_free(self.doctor);
    }
    flint_free(self.failures);
    checker_free(self.grader);
    spline_free(spline);
    return status;
}

static kn_status mark_operation(marking *result, const audit_case *c, const program_answer *given,
                                const audit_options *options, kn_error *error) {
    operation_request request;
    operation_verdict found;
    grading_options rules = {.ask = options->grading.ask,
                             .side_given = options->grading.side_given,
                             .format = options->grading.format,
                             .tolerance = options->tolerance,
                             .bounds = &options->grading.bounds};
    kn_status status = case_request(&request, c, error);
    if (status == KN_OK) {
        status = check_operation(&found, &request, given, &rules, error);
    }
    request_clear(&request);
    TRY(status);
    if (found.outcome == OUTCOME_UNDECIDED ||
        (found.outcome == OUTCOME_NO && has_argument_near_knot(c, options))) {
        result->totals.unverified = 1;
        return KN_OK;
    }
    result->examined_count = found.outcome == OUTCOME_NO;
    result->totals = (grade_totals){.count = 1,
                                    .values = found.count - found.unverified,
                                    .failed = result->examined_count,
                                    .worst_grade = found.mark,
                                    .most_normwise = found.excess};
    *result->examined = (examined_failure){
        .parameter = -1,
        .found = {.mark = found.mark,
                  .result = found.got,
                  .rounded = found.expected,
                  .normwise = found.excess},
        .causes = found.fault == CAUSE_UNEXPLAINED ? 0 : CAUSE_BIT(found.fault) | TELLING_FIT};
    result->detail = found.detail;
    result->totals.notes = found.notes;
    return KN_OK;
}

kn_status mark_reply(marking *result, const audit_case *c, const reply *answer,
                     const audit_options *options, const table_traits *traits, kn_error *error) {
    *result = (marking){0};
    return c->what != NULL
               ? mark_operation(result, c, &answer->given, options, error)
               : mark_values(result, (marker){c, answer->values, options, .traits = traits}, error);
}

double allowed_normwise(const audit_case *c, number_format format) {
    double u = unit_roundoff(format);
    slong roundings = grade_roundings(case_size_of(c).degree, c->weights != NULL);
    return c->what != NULL ? 1 : gamma_bound(roundings, u) / u;
}
