#include "study/standing.h"

#include "study/agreement.h"

/* In standard deviations of an expectation. */
#define FAR_FROM_EXPECTED 3
/* An angle with a smaller error is well known, even if it lies near zero. */
#define SMALL_ANGLE 2

/* Only the kinds of test that the stages alone show are told apart; the rest may be there. */
static bool gives_evidence(const Test *test, Evidence evidence) {
    const bool of_shear =
        evidence == BY_FAILURE || evidence == BY_CRITICAL_STATE || evidence == BY_VOLUME;
    if (!of_shear && evidence != BY_LOADING && evidence != BY_COMPRESSION)
        return true;
    bool gives = test->single_count > 0 && evidence != BY_LOADING &&
                 is_compression(test->main_stage->kind) != of_shear;
    for (const Comparison *c = test->comparisons; c; c = c->next)
        gives |= is_compression(c->stage->kind) == (evidence == BY_COMPRESSION);
    return gives;
}

static bool lacks_evidence(const Plan *plan, const Unknown *unknown) {
    for (const Test *test = plan->test; unknown->usual && test < plan->test + plan->test_count;
         test++)
        TRY(!test_is_fitted_to(test) || !gives_evidence(test, unknown->usual->evidence));
    return unknown->usual != NULL;
}

Standing standing_of(const Study *study, int unknown) {
    const Estimate *estimate = &study->fit.estimate[unknown];
    const double least = study->plan.unknown[unknown].kind == KIND_ANGLE ? SMALL_ANGLE : 0;
    if (estimate->at_bound || estimate->at_limit)
        return AT_BOUND;
    if (estimate->distance > FAR_FROM_EXPECTED)
        return CONTRARY;
    if (estimate->determinacy != DETERMINED)
        return estimate->determinacy == FROM_EXPECTATION ? EXPECTED : UNDETERMINED;
    if (isnan(estimate->std_error))
        return UNJUDGED;
    if (lacks_evidence(&study->plan, &study->plan.unknown[unknown]))
        return INDIRECT;
    return estimate->std_error > larger(least, 0.5 * fabs(study->fit.value[unknown])) ? LOOSE
                                                                                      : SETTLED;
}

const char *unknown_settled_by(const Unknown *unknown) {
    return unknown->usual ? evidence_text(unknown->usual->evidence) : "a test that depends on it";
}

/* Then more tests would not help. */
static bool misses_most_tests(const Study *study) {
    double sum = 0;
    for (const TestResult *r = study->result; r < study->result + study->finished; r++)
        sum += test_is_fitted_to(r->test) ? worst_misfit(r) : 0;
    return misfit_grade(sum / plan_count_fitted(&study->plan)) == GRADE_POOR;
}

static void add_phrase(Sentence *remark, const char *first, const char *second) {
    say(remark, "%s%s%s", *remark->text ? "; " : "", first, second);
}

static void add_standing(Sentence *remark, const Study *study, int index) {
    const Estimate *estimate = &study->fit.estimate[index];
    const Unknown *unknown = &study->plan.unknown[index];
    const Standing standing = standing_of(study, index);
    if (standing == AT_BOUND)
        add_phrase(remark,
                   estimate->at_limit ? "at a limit of the law"
                   : estimate->at_low ? "at its lower bound"
                                      : "at its upper bound",
                   "");
    else if (standing == CONTRARY)
        say(remark, "%.0f deviations from its expectation; check that, and the tests",
            estimate->distance);
    else if (standing == UNJUDGED)
        add_phrase(remark, "too few measurements for an error", "");
    else if (standing == INDIRECT)
        add_phrase(remark, "inferred, not measured; to settle it, add ",
                   unknown_settled_by(unknown));
    else if (standing == LOOSE)
        add_phrase(remark, "its error is over half its value", "");
    else if (standing == EXPECTED && misses_most_tests(study))
        add_phrase(remark, "mostly from expectation, as the law misses the tests by too much", "");
    else if (standing == EXPECTED)
        add_phrase(remark,
                   estimate->from_data < 0.1 ? "from expectation; to settle it, add "
                                             : "mostly from expectation; to settle it, add ",
                   unknown_settled_by(unknown));
}

Sentence estimate_remark(const Study *study, int index) {
    const Estimate *estimate = &study->fit.estimate[index];
    char partner[LABEL_SIZE] = "";
    Sentence remark = {.tone = TONE_PLAIN};
    if (estimate->partner >= 0)
        unknown_label(&study->plan, estimate->partner, partner);
    add_standing(&remark, study, index);
    if (estimate->determinacy >= UNDETERMINED_ALONE)
        add_phrase(&remark,
                   *partner ? "not determined by the data, except in combination with "
                            : "not determined by the data",
                   partner);
    else if (*partner && estimate->determinacy == DETERMINED)
        add_phrase(&remark, "correlated with ", partner);
    return remark;
}

typedef struct {
    int index[MAX_UNKNOWNS];
    int count;
} Unknowns;

static Unknowns unknowns_that(const Study *study, Standing standing) {
    Unknowns list = {.count = 0};
    for (int i = 0; study->fitted && i < study->fit.count; i++)
        if (standing_of(study, i) == standing)
            list.index[list.count++] = i;
    return list;
}

int count_standing(const Study *study, Standing standing) {
    return unknowns_that(study, standing).count;
}

static void say_unknowns(Sentence *sentence, const Study *study, const Unknowns *list) {
    const int named = list->count > 2 * MOST_NAMED ? MOST_NAMED : list->count;
    for (int i = 0; i < named; i++) {
        char label[LABEL_SIZE];
        unknown_label(&study->plan, list->index[i], label);
        say(sentence, "%s%s", list_joint(i, list->count), label);
    }
    if (named < list->count)
        say(sentence, " and %d more", list->count - named);
}

static void report_unknowns(Sentence *sentence, const Study *study, Standing standing,
                            const char *before) {
    const Unknowns list = unknowns_that(study, standing);
    if (list.count == 0)
        return;
    say_next(sentence, standing == SETTLED ? TONE_GOOD : TONE_CARE);
    say(sentence, "%s", before);
    say_unknowns(sentence, study, &list);
    say(sentence, ".");
}

static void suggest_tests(Sentence *sentence, const Study *study) {
    bool any = false;
    for (Evidence evidence = 0; evidence < EVIDENCES; evidence++) {
        Unknowns list = {.count = 0};
        for (int i = 0; i < study->fit.count; i++) {
            const Usual *usual = study->plan.unknown[i].usual;
            if (standing_of(study, i) >= INDIRECT && usual && usual->evidence == evidence)
                list.index[list.count++] = i;
        }
        if (list.count == 0)
            continue;
        say(sentence, any ? "; for " : " To settle ");
        say_unknowns(sentence, study, &list);
        say(sentence, ", add %s", evidence_text(evidence));
        any = true;
    }
    say(sentence, "%s", any ? "." : "");
}

Sentence standings_describe(const Study *study) {
    static const char *const WORDS[] = {
        [SETTLED] = "The tests settle ",
        [AT_BOUND] = "A bound or a limit of the law, and not the tests, decides ",
        [CONTRARY] = "The tests contradict the expectation of ",
        [UNJUDGED] = "There are too few measurements for an error of ",
        [INDIRECT] = "No test measures ",
        [LOOSE] = "The error is over half the value for ",
        [UNDETERMINED] = "The tests do not determine ",
        [EXPECTED] = "Expectation, more than the tests, gives "};
    Sentence sentence = {.tone = TONE_PLAIN};
    for (Standing standing = SETTLED; standing <= EXPECTED; standing++)
        report_unknowns(&sentence, study, standing, WORDS[standing]);
    if (misses_most_tests(study))
        say(&sentence, " First find out why the law misses the tests; more tests will not help.");
    else
        suggest_tests(&sentence, study);
    return sentence;
}
