#include "study/trust.h"

#include "core/text.h"
#include "study/coverage.h"
#include "study/sets.h"
#include "study/standing.h"

const char *topic_name(Topic topic) {
    static const char *const NAMES[TOPICS] = {"Runs", "Agreement", "Parameters", "Prediction",
                                              "Range"};
    return NAMES[topic];
}

/* Tests */

typedef bool (*TestFilter)(const TestResult *result);

static bool is_stopped(const TestResult *result) {
    return result->outcome.status != STATUS_OK;
}

static bool fails_check(const TestResult *result) {
    return !is_stopped(result) && first_failed_check(result);
}

static bool is_measured(const TestResult *result) {
    return test_compares(result->test);
}

static bool is_fitted(const TestResult *result) {
    return test_is_fitted_to(result->test);
}

static bool is_held_out(const TestResult *result) {
    return is_measured(result) && !is_fitted(result);
}

static bool lacks_misfit(const TestResult *result) {
    const Test *test = result->test;
    bool lacks = false;
    for (int i = 0; i < test->measured_count; i++)
        lacks |= isnan(misfit_of_quantity(test, result->misfits, test->measured[i])) != 0;
    for (int i = 0; i < test->single_count; i++)
        lacks |= isnan(result->single[i]) != 0;
    return lacks && !is_stopped(result);
}

static int count_tests(const Study *study, TestFilter filter) {
    int count = 0;
    for (int i = 0; i < study->finished; i++)
        count += filter(&study->result[i]);
    return count;
}

bool study_compares(const Study *study) {
    return count_tests(study, is_measured) > 0;
}

static void say_tests(Sentence *sentence, const Study *study, TestFilter filter) {
    const int count = count_tests(study, filter), named = count > MOST_NAMED ? WORST_NAMED : count;
    for (int i = 0, k = 0; k < named; i++)
        if (filter(&study->result[i]))
            say(sentence, "%s%s", list_joint(k++, count), test_title(study->result[i].test));
    if (named < count)
        say(sentence, " and %d more", count - named);
}

static void report_tests(Sentence *sentence, const Study *study, TestFilter filter, Tone tone,
                         const char *before, const char *after) {
    if (count_tests(study, filter) == 0)
        return;
    say_next(sentence, tone);
    say(sentence, "%s", before);
    say_tests(sentence, study, filter);
    say(sentence, "%s", after);
}

static int count_warnings(const Study *study) {
    int count = warning_count(study->plan.warnings);
    for (int i = 0; i < study->finished; i++)
        count += warning_count(study->result[i].warnings);
    return count;
}

static Sentence describe_runs(const Study *study) {
    Sentence sentence = {.tone = TONE_PLAIN};
    report_tests(&sentence, study, is_stopped, TONE_BAD, "The law stopped before the end of ", ".");
    report_tests(&sentence, study, fails_check, TONE_BAD, "A check failed in ", ".");
    report_tests(&sentence, study, lacks_misfit, TONE_CARE, "A misfit is missing in ",
                 ", because the law has no value in some compared row.");
    if (study->fitted && !study->fit.converged) {
        say_next(&sentence, TONE_BAD);
        say(&sentence, "The fit did not finish; these are its best values so far.");
    }
    int checks = 0;
    for (int i = 0; i < study->finished; i++)
        checks += study->result[i].test->check_count;
    if (checks > 0 && study->status == STATUS_OK) {
        say_next(&sentence, TONE_PLAIN);
        say(&sentence, "Every path was followed, and %d check%s held.", checks, plural(checks));
    }
    const int warnings = count_warnings(study);
    if (warnings > 0) {
        say_next(&sentence, TONE_CARE);
        say(&sentence, warnings == 1 ? "Read the warning" : "Read the %d warnings", warnings);
        say(&sentence, " after this page.");
    }
    return sentence;
}

static Sentence describe_parameters(const Study *study) {
    Sentence sentence = {.tone = TONE_PLAIN};
    if (study->fitted) {
        sentence = standings_describe(study);
    } else {
        say(&sentence, "Nothing was fitted: the values are those of the path file.");
    }
    const int sets = count_sets(&study->plan);
    if (sets > 1) {
        say_next(&sentence, TONE_CARE);
        say(&sentence,
            "The tests have %d different sets, and each misfit is that of the test's own set.",
            sets);
    }
    return sentence;
}

/* Tests that the fit did not see */

typedef struct {
    int count, failed; /* tests that were left out, and those of them that could not be predicted */
    double inside;     /* the share of their points */
    double worst;
    const Test *test; /* that has it, */
    const char *name; /* in this quantity */
} Prediction;

static void note_miss(Prediction *found, const Test *test, const char *name, double misfit) {
    if (!isnan(misfit) && !(misfit <= found->worst)) {
        found->worst = misfit;
        found->test = test;
        found->name = name;
    }
}

static Prediction gather_prediction(const Study *study) {
    Prediction found = {.worst = NAN, .failed = study_count_unpredicted(study)};
    found.inside = study_share_inside(study, &found.count);
    for (int i = 0; study->validation && i < study->finished; i++) {
        const Validation *validation = &study->validation[i];
        const Test *test = study->result[i].test;
        for (int k = 0; validation->done && k < test->measured_count; k++)
            note_miss(&found, test, test_variable(test, test->measured[k])->name,
                      validation->misfit[k]);
        for (int k = 0; validation->done && k < test->single_count; k++)
            note_miss(&found, test, test->single[k].name, validation->single[k]);
    }
    return found;
}

static bool is_overconfident(const Prediction *found) {
    return found->inside < LEAST_SHARE_INSIDE;
}

static void say_validation(Sentence *sentence, const Prediction *found) {
    if (found->count > 0 && !isnan(found->inside)) {
        say_next(sentence, is_overconfident(found) ? TONE_CARE : TONE_GOOD);
        say(sentence,
            "Each test was predicted by a fit without it: %.0f %% of the points lay in their "
            "90 %% bands%s.",
            100 * found->inside,
            is_overconfident(found) ? ", so the bands and errors may be too small" : "");
    }
    if (found->test) {
        say_next(sentence, grade_tone(misfit_grade(found->worst)));
        say(sentence, "The worst prediction was %s (%.1f %%, for %s in %s).",
            grade_name(misfit_grade(found->worst)), 100 * found->worst, found->name,
            test_title(found->test));
    }
    if (found->failed > 0) {
        say_next(sentence, TONE_CARE);
        say(sentence, "%d test%s could not be predicted.", found->failed, plural(found->failed));
    }
}

static Sentence describe_prediction(const Study *study) {
    Sentence sentence = {.tone = TONE_PLAIN};
    if (!study->fitted)
        return sentence;
    const Prediction found = gather_prediction(study);
    say_validation(&sentence, &found);
    report_tests(&sentence, study, is_held_out, TONE_PLAIN, "The fit did not see ",
                 ", so the misfits there are those of a prediction.");
    if (plan_count_fitted(&study->plan) == 1) {
        say_next(&sentence, TONE_CARE);
        say(&sentence, "The fit rests on one specimen. Another may differ from it by more than the "
                       "errors and bands.");
    } else if (!*sentence.text) {
        say_next(&sentence, TONE_CARE);
        say(&sentence, "Not checked: every test was used in the fit. Run with --validate to see "
                       "how well the set predicts a test that it has not seen.");
    }
    return sentence;
}

Sentence trust_grounds(const Study *study, Topic topic) {
    static Sentence (*const DESCRIBE[TOPICS])(const Study *) = {
        describe_runs, agreements_describe, describe_parameters, describe_prediction,
        coverage_describe};
    return DESCRIBE[topic](study);
}

/* The verdict */

/* Each compared quantity once, with its worst grade in any kind of test. */
typedef struct {
    const char *name[MAX_AGREEMENTS];
    Grade grade[MAX_AGREEMENTS];
    int count;
} Grades;

static Grades grade_quantities(const Agreement *found, int count) {
    Grades grades = {.count = 0};
    for (const Agreement *a = found; a < found + count; a++) {
        int k = 0;
        while (k < grades.count && strcmp(grades.name[k], a->name) != 0)
            k++;
        grades.count += k == grades.count;
        grades.name[k] = a->name;
        if (misfit_grade(a->misfit[0]) > grades.grade[k])
            grades.grade[k] = misfit_grade(a->misfit[0]);
    }
    return grades;
}

/* For a reader who does not know the path language. */
static const char *words_before(const char *name) {
    static const char *const WORDS[][2] = {
        {"q", "the deviator stress "},   {"p", "the mean stress "},
        {"u", "the pore pressure "},     {"e", "the void ratio "},
        {"eps_v", "the volume strain "}, {"eps_a", "the axial strain "},
        {"eps_r", "the radial strain "}, {"sig_a", "the axial stress "},
        {"sig_r", "the radial stress "}, {"sig_zz", "the stress "},
        {"eps_zz", "the strain "}};
    for (int i = 0; i < COUNT(WORDS); i++)
        if (strcmp(WORDS[i][0], name) == 0)
            return WORDS[i][1];
    return "";
}

/* Those with a grade from `best` to `worst`. Returns the worst grade that it named. */
static Grade say_quantities(Sentence *sentence, const Grades *grades, Grade best, Grade worst) {
    int listed[MAX_AGREEMENTS], count = 0;
    Grade named = GRADE_NONE;
    for (int i = 0; i < grades->count; i++)
        if (grades->grade[i] >= best && grades->grade[i] <= worst)
            listed[count++] = i;
    for (int k = 0; k < count; k++) {
        const char *name = grades->name[listed[k]];
        say(sentence, "%s%s%s", list_joint(k, count), words_before(name), name);
        named = grades->grade[listed[k]] > named ? grades->grade[listed[k]] : named;
    }
    return named;
}

static void say_miss(Sentence *sentence, const Study *study, const Agreement *worst) {
    const Grade grade = misfit_grade(worst->misfit[0]);
    const int tests = count_tests(study, is_measured);
    int missed = 0;
    for (int i = 0; i < study->finished; i++)
        missed += misfit_grade(worst_misfit(&study->result[i])) == grade;
    say(sentence, ": the agreement is %s", grade_name(grade));
    if (worst->pooled || tests == 1)
        say(sentence, " (misfit %.1f %%).", 100 * worst->misfit[0]);
    else if (missed == 1)
        say(sentence, " in %s%s (misfit %.1f %%).", worst->held_out ? "the held-out test " : "",
            test_title(worst->test[0]), 100 * worst->misfit[0]);
    else
        say(sentence, " in %d tests (misfit up to %.1f %%, in %s).", missed, 100 * worst->misfit[0],
            test_title(worst->test[0]));
}

/* A set that misses one quantity may still serve for the others. */
static void say_others(Sentence *sentence, const Grades *grades, Grade worst) {
    Sentence others = {.tone = TONE_PLAIN};
    const Grade grade = say_quantities(&others, grades, GRADE_CLOSE, worst - 1);
    if (grade != GRADE_NONE)
        say(sentence, " For %s it is %s%s.", others.text, grade > GRADE_CLOSE ? "at worst " : "",
            grade_name(grade));
}

/* The gravest doubt that agreement leaves, as a clause; empty if there is none. */
static Sentence find_doubt(const Study *study) {
    const int open = study->fitted ? study->fit.count - count_standing(study, SETTLED) : 0;
    const Prediction prediction = gather_prediction(study);
    Sentence doubt = {.tone = TONE_CARE};
    if (misfit_grade(prediction.worst) >= GRADE_ROUGH)
        say(&doubt, "a fit without %s misses that test by %.1f %%", test_title(prediction.test),
            100 * prediction.worst);
    else if (prediction.failed > 0)
        say(&doubt, "not every test could be predicted");
    else if (count_tests(study, lacks_misfit) > 0)
        say(&doubt, "not all that was measured could be compared");
    else if (open > 0)
        say(&doubt, "the measurements do not settle %d of %d fitted value%s", open,
            study->fit.count, plural(study->fit.count));
    else if (is_overconfident(&prediction))
        say(&doubt, "the errors may be too small");
    else if (count_warnings(study) > 0)
        say(&doubt, "read the warnings");
    else if (study->fitted && plan_count_fitted(&study->plan) == 1)
        say(&doubt, "it rests on one specimen");
    return doubt;
}

static Sentence approve(const Study *study, const char *set, double misfit) {
    const int tests = count_tests(study, is_measured);
    const Sentence doubt = find_doubt(study);
    Sentence verdict = {.tone = *doubt.text ? doubt.tone : TONE_GOOD};
    say(&verdict, "The agreement of %s with ", set);
    say(&verdict, tests == 1 ? "the test" : tests == 2 ? "both tests" : "all %d tests", tests);
    say(&verdict, " is %s (misfit at most %.1f %%)%s%s.", grade_name(misfit_grade(misfit)),
        100 * misfit, *doubt.text ? ", but " : "", doubt.text);
    return verdict;
}

static Sentence judge_agreement(const Study *study) {
    Agreement found[MAX_AGREEMENTS];
    const int count = agreements_gather(study, found);
    const Agreement *worst = NULL;
    for (const Agreement *a = found; a < found + count; a++)
        worst = a->misfit[0] > (worst ? worst->misfit[0] : -1) ? a : worst;
    if (!worst)
        return (Sentence){TONE_CARE, "The set cannot be judged: no misfit could be worked out."};
    const Grade grade = misfit_grade(worst->misfit[0]);
    const char *set = count_sets(&study->plan) > 1 ? "these sets" : "this set";
    if (grade < GRADE_ROUGH)
        return approve(study, set, worst->misfit[0]);
    const Grades grades = grade_quantities(found, count);
    Sentence verdict = {.tone = grade_tone(grade)};
    say(&verdict, grade == GRADE_POOR ? "Do not rely on %s for " : "Use %s with care for ", set);
    say_quantities(&verdict, &grades, grade, grade);
    say_miss(&verdict, study, worst);
    say_others(&verdict, &grades, grade);
    return verdict;
}

/* Curves may agree well with values that no real material has. */
static Sentence doubt_values(const Study *study, Sentence verdict) {
    const int count = study->plan.unusual_count;
    if (count > 0) {
        say_next(&verdict, TONE_CARE);
        say(&verdict, "%d value%s outside the usual range: check the data and their units.", count,
            count == 1 ? " is" : "s are");
    }
    return verdict;
}

Sentence trust_verdict(const Study *study) {
    const bool measured = study_compares(study);
    Sentence verdict = {.tone = TONE_PLAIN};
    if (count_tests(study, is_stopped) > 0)
        report_tests(&verdict, study, is_stopped, TONE_BAD,
                     measured ? "Do not use this set: the law could not follow "
                              : "The law could not follow ",
                     ".");
    else if (count_tests(study, fails_check) > 0)
        report_tests(&verdict, study, fails_check, TONE_BAD,
                     measured ? "Do not use this set: a check failed in " : "A check failed in ",
                     ".");
    else if (study->fitted && !study->fit.converged)
        verdict = (Sentence){TONE_BAD, "Do not use this set yet: the fit did not finish."};
    else if (measured)
        verdict = doubt_values(study, judge_agreement(study));
    else
        say(&verdict, "Nothing is compared with measurements, so this does not show whether the "
                      "set suits a real material.");
    return verdict;
}
