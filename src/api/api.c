/* Options, reports, and the conversions that the other public functions share. */
#include "api/api.h"

#include "files/spline_file.h"
#include "number/memory.h"
#include "spline/doubles.h"

const char *kn_version(void) {
    return KNOTARY_VERSION;
}

void kn_text_free(char *string) {
    flint_free(string);
}

void kn_thread_end(void) {
    flint_cleanup();
}

kn_options *kn_options_new(void) {
    kn_options *options = allocate(1, sizeof *options);
    *options = settings_default();
    return options;
}

static kn_status set_option(kn_options *options, const char *name, const char *value,
                            kn_error *error) {
    TRY(require_pointer(options, "`options`", error));
    TRY(require_pointer(name, "the name", error));
    /* Tried on a copy first, so that a value past a limit changes nothing either. */
    settings trial = *options;
    trial.id = trial.columns = NULL;
    kn_status status = settings_set(&trial, name, value, error);
    status = status == KN_OK ? settings_check(&trial, error) : status;
    settings_clear(&trial);
    return status == KN_OK ? settings_set(options, name, value, error) : status;
}

kn_status kn_options_set(kn_options *options, const char *name, const char *value,
                         kn_error *error) {
    ambient saved;
    return GUARDED(&saved, set_option(options, name, value, error));
}

void kn_options_free(kn_options *options) {
    if (options != NULL) {
        settings_clear(options);
    }
    flint_free(options);
}

kn_status count_from(slong *result, size_t count, const char *what, const settings *given,
                     kn_error *error) {
    *result = count > WORD_MAX ? WORD_MAX : (slong)count;
    return limit_check(&given->bounds, LIMIT_COUNT, *result, what, error);
}

kn_status rationals_from(fmpq **result, const double *numbers, slong count, const char *what,
                         kn_error *error) {
    *result = numbers != NULL ? rationals_new(count) : NULL;
    for (slong i = 0; numbers != NULL && i < count; i++) {
        if (!isfinite(numbers[i])) {
            return FAIL(error, KN_INVALID, "%s[%ld] is %s, and a finite number is needed", what, i,
                        isnan(numbers[i]) ? "NaN" : "infinite");
        }
        rational_from_double(*result + i, numbers[i]);
    }
    return KN_OK;
}

kn_status spline_under(const kn_spline **result, kn_spline **owned, const kn_spline *spline,
                       number_format inputs, kn_error *error) {
    spline = spline_exact(spline);
    *owned = NULL;
    kn_status status =
        inputs != FORMAT_WRITTEN ? spline_file_read_as(owned, spline, inputs, error) : KN_OK;
    *result = *owned != NULL ? *owned : spline;
    return status;
}

kn_status take_output(char **content, output_buffer *buffer, kn_status status, kn_error *error) {
    status = status == KN_OK ? output_settle(buffer, error) : status;
    *content = status == KN_OK ? string_copy(buffer->bytes) : NULL;
    output_free(buffer);
    return status;
}

struct kn_report {
    command_outcome verdict;
    const char *grade_name;
    const char **causes;
    slong cause_count;
    char *for_people;
    char *for_programs;
};

static kn_status render(char **content, output_format format, report_writer *write,
                        const void *result, kn_error *error) {
    output_buffer buffer;
    kn_status status = output_open(&buffer, error);
    if (status == KN_OK) {
        report *r = report_begin(buffer.stream, format);
        write(r, result);
        report_end(r);
    }
    return take_output(content, &buffer, status, error);
}

kn_report *report_of_text(command_outcome verdict, const char *for_people,
                          const char *for_programs) {
    kn_report *self = allocate(1, sizeof *self);
    *self = (kn_report){verdict, "", NULL, 0, string_copy(for_people), string_copy(for_programs)};
    return self;
}

kn_status report_of_result(kn_report **made, report_writer *write, const void *result,
                           command_outcome verdict, const char *grade_name,
                           const char *const *causes, slong cause_count, kn_error *error) {
    kn_report *self = allocate(1, sizeof *self);
    *self = (kn_report){verdict,     grade_name, allocate(cause_count, sizeof(char *)),
                        cause_count, NULL,       NULL};
    for (slong i = 0; i < cause_count; i++) {
        self->causes[i] = causes[i];
    }
    kn_status status = render(&self->for_people, OUTPUT_TEXT, write, result, error);
    if (status == KN_OK) {
        status = render(&self->for_programs, OUTPUT_JSON, write, result, error);
    }
    if (status != KN_OK) {
        kn_report_free(self);
        self = NULL;
    }
    *made = self;
    return status;
}

int kn_report_status(const kn_report *outcome) {
    return outcome != NULL ? (int)outcome->verdict : 2;
}
int kn_report_passed(const kn_report *outcome) {
    return kn_report_status(outcome) == OUTCOME_YES;
}
const char *kn_report_grade(const kn_report *outcome) {
    return outcome != NULL ? outcome->grade_name : "";
}
const char *kn_report_text(const kn_report *outcome) {
    return outcome != NULL ? outcome->for_people : "";
}
const char *kn_report_json(const kn_report *outcome) {
    return outcome != NULL ? outcome->for_programs : "";
}

const char *kn_report_cause(const kn_report *outcome, size_t index) {
    return outcome != NULL && index < (size_t)outcome->cause_count ? outcome->causes[index] : NULL;
}

void kn_report_free(kn_report *outcome) {
    if (outcome != NULL) {
        flint_free(outcome->causes);
        flint_free(outcome->for_people);
        flint_free(outcome->for_programs);
    }
    flint_free(outcome);
}
