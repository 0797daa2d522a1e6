#include "study/agreement.h"

#include "core/text.h"

double grade_limit(Grade grade) {
    static const double LIMITS[] = {0, 0.05, 0.10, 0.20, INFINITY};
    return LIMITS[grade];
}

Grade misfit_grade(double misfit) {
    Grade grade = isnan(misfit) ? GRADE_NONE : GRADE_CLOSE;
    while (misfit > grade_limit(grade))
        grade++;
    return grade;
}

const char *grade_name(Grade grade) {
    static const char *const NAMES[] = {"not judged", "close", "fair", "rough", "poor"};
    return NAMES[grade];
}

Tone grade_tone(Grade grade) {
    static const Tone TONES[] = {TONE_CARE, TONE_GOOD, TONE_GOOD, TONE_CARE, TONE_BAD};
    return TONES[grade];
}

double single_misfit(const TestResult *result, int single) {
    const Single *line = &result->test->single[single];
    return result->outcome.status == STATUS_OK
               ? fabs(result->single[single] - line->measured) / line->range
               : NAN;
}

double worst_misfit(const TestResult *result) {
    const Test *test = result->test;
    double worst = NAN;
    for (int i = 0; i < test->measured_count; i++)
        worst = fmax(worst, misfit_of_quantity(test, result->misfits, test->measured[i]));
    for (int i = 0; i < test->single_count; i++)
        worst = fmax(worst, single_misfit(result, i));
    return worst;
}

static void rank(Agreement *agreement, const Test *test, double misfit) {
    agreement->least = fmin(agreement->least, misfit);
    for (int i = WORST_NAMED - 1; i >= 0 && !isnan(misfit) && !(agreement->misfit[i] >= misfit);
         i--) {
        if (i + 1 < WORST_NAMED) {
            agreement->misfit[i + 1] = agreement->misfit[i];
            agreement->test[i + 1] = agreement->test[i];
        }
        agreement->misfit[i] = misfit;
        agreement->test[i] = test;
    }
}

typedef struct {
    Agreement *found;
    int first, count; /* those of the present kind start at `first` */
} Gathering;

static void enter(Gathering *list, const Test *test, const char *name, bool pooled, double misfit) {
    int i = list->first;
    while (i < list->count && strcmp(list->found[i].name, name) != 0)
        i++;
    if (i == MAX_AGREEMENTS)
        return;
    if (i == list->count)
        list->found[list->count++] = (Agreement){
            name, test->main_stage->kind, test->held_out, pooled, 0, NAN, {NAN, NAN, NAN}, {NULL}};
    list->found[i].count++;
    rank(&list->found[i], test, misfit);
}

int agreements_gather(const Study *study, Agreement found[MAX_AGREEMENTS]) {
    Gathering list = {found, 0, 0};
    for (int group = 0; group < 2 * STAGE_KINDS; group++, list.first = list.count)
        for (int i = 0; i < study->finished; i++) {
            const TestResult *result = &study->result[i];
            const Test *test = result->test;
            if (test->held_out * STAGE_KINDS + (int)test->main_stage->kind != group)
                continue;
            for (int k = 0; k < test->measured_count; k++)
                enter(&list, test, test_variable(test, test->measured[k])->name, false,
                      misfit_of_quantity(test, result->misfits, test->measured[k]));
            for (int k = 0; k < test->single_count; k++)
                enter(&list, test, test->single[k].name, true, study_pooled_misfit(study, i, k));
        }
    return list.count;
}

static void describe(Sentence *sentence, const Agreement *agreement) {
    const Grade best = misfit_grade(agreement->least), worst = misfit_grade(agreement->misfit[0]);
    const bool several = round(1000 * agreement->misfit[0]) > round(1000 * agreement->least);
    say(sentence, "%s is %s%s", agreement->name, grade_name(worst),
        worst != best ? " at worst" : "");
    if (worst == GRADE_NONE)
        return;
    say(sentence, " (misfit %.1f", 100 * agreement->least);
    if (several)
        say(sentence, " to %.1f", 100 * agreement->misfit[0]);
    say(sentence, " %%");
    if (agreement->pooled && agreement->count > 1)
        say(sentence, " over %d tests", agreement->count);
    for (int i = 0; i < WORST_NAMED && agreement->count > 1 && !agreement->pooled; i++)
        if (worst >= GRADE_ROUGH && misfit_grade(agreement->misfit[i]) == worst)
            say(sentence, "%s%s", i ? ", " : ", largest in ", test_title(agreement->test[i]));
    say(sentence, ")");
}

Sentence agreements_describe(const Study *study) {
    Agreement found[MAX_AGREEMENTS];
    const int count = agreements_gather(study, found);
    Sentence sentence = {.tone = TONE_PLAIN};
    for (const Agreement *a = found; a < found + count; a++) {
        const bool begins = a == found || a->kind != a[-1].kind || a->held_out != a[-1].held_out;
        if (a > found)
            say(&sentence, begins ? "." : ";");
        say_next(&sentence, grade_tone(misfit_grade(a->misfit[0])));
        if (begins)
            say(&sentence, "In the %s%s test%s, ", a->held_out ? "held-out " : "",
                stage_kind_name(a->kind), plural(a->count));
        describe(&sentence, a);
    }
    say(&sentence, "%s", count > 0 ? "." : "");
    return sentence;
}
