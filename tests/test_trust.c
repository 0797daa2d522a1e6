/* The verdict on a set of parameters, and its grounds. */
#include "study/sets.h"
#include "study/standing.h"
#include "study/trust.h"
#include "support/overlaid.h"

#define STEEL "units MPa; material elastic; nu = 0.3; "
#define PULL                                                                                       \
    "data \"d.csv\"; stage uniaxial; eps_zz = column \"eps\"; compare sig_zz = column \"sig\"; "

/* A bar with E = 200 GPa. */
static void write_record(void) {
    write_file("d.csv", "eps,sig,side\n0,0,0\n0.001,200,-0.0001\n0.002,400,-0.0002\n");
}

#define assert_says(sentence, expected_tone, words)                                                \
    do {                                                                                           \
        const Sentence said = sentence;                                                            \
        assert_contains(said.text, words);                                                         \
        assert_int_equal(said.tone, expected_tone);                                                \
    } while (0)

TEST(a_grade_includes_its_limit) {
    const double misfit[] = {NAN, 0, 0.05, 0.051, 0.1, 0.2, 0.201, INFINITY};
    const Grade grade[] = {GRADE_NONE, GRADE_CLOSE, GRADE_CLOSE, GRADE_FAIR,
                           GRADE_FAIR, GRADE_ROUGH, GRADE_POOR,  GRADE_POOR};
    for (int i = 0; i < COUNT(misfit); i++)
        assert_int_equal(misfit_grade(misfit[i]), grade[i]);
}

TEST(the_verdict_follows_the_misfit) {
    write_record();
    assert_says(trust_verdict(overlaid(STEEL "E = 200000;" PULL)), TONE_GOOD,
                "with the test is close (misfit at most 0.0 %).");
    assert_says(trust_verdict(overlaid(STEEL "E = 150000;" PULL)), TONE_CARE,
                "Use this set with care for the stress sig_zz");
    const Study *study = overlaid(STEEL "E = 50000;" PULL);
    const double misfit = misfit_value(study->result->misfits, study->plan.test->comparisons);
    assert_int_equal(study->status, STATUS_OK);
    assert_says(trust_verdict(study), TONE_BAD,
                text_of("Do not rely on this set for the stress sig_zz: the agreement is poor "
                        "(misfit %.1f %%).",
                        100 * misfit));
}

TEST(a_poor_quantity_is_told_from_a_good_one) {
    write_record();
    const Study *study = overlaid(STEEL "E = 200000;" PULL "compare eps_xx = column \"side\"");
    assert_says(trust_verdict(study), TONE_BAD, "Do not rely on this set for eps_xx:");
    assert_says(trust_verdict(study), TONE_BAD, "For the stress sig_zz it is close.");
}

TEST(a_stop_or_a_failed_check_overrules_good_agreement) {
    write_record();
    assert_says(trust_verdict(overlaid(STEEL "E = 200000;" PULL "check sig_zz < 1")), TONE_BAD,
                "a check failed");
    const Study *study =
        overlaid("units MPa; material von-mises; E = 200000; nu = 0.3; "
                 "sigma_y = 500; test a;" PULL "test b; stage uniaxial; sig_zz = 600");
    assert_says(trust_verdict(study), TONE_BAD, "Do not use this set: the law could not follow b.");
}

TEST(a_run_without_measurements_is_not_approved) {
    const Study *study = overlaid(STEEL "E = 200000; stage uniaxial; eps_zz = 1 %%");
    assert_says(trust_verdict(study), TONE_PLAIN, "Nothing is compared");
    assert_string_equal(trust_grounds(study, TOPIC_RANGE).text, "");
}

TEST(a_fit_to_one_specimen_has_a_caveat) {
    write_record();
    assert_says(trust_verdict(overlaid(STEEL "E = fit 150000;" PULL)), TONE_CARE, "one specimen");
    const Study *study = overlaid(STEEL "E = fit 150000; test a;" PULL "test b;" PULL);
    assert_says(trust_verdict(study), TONE_GOOD, "both tests is close");
    assert_says(trust_grounds(study, TOPIC_PREDICTION), TONE_CARE, "Not checked");
}

TEST(values_from_expectation_or_at_a_bound_are_named) {
    write_record();
    const Study *study = overlaid("units MPa; material von-mises; nu = 0.3; E = fit 150000; "
                                  "sigma_y = fit 900 +- 10 %%;" PULL);
    const Sentence grounds = trust_grounds(study, TOPIC_PARAMETERS);
    assert_says(grounds, TONE_CARE,
                "The tests settle E. Expectation, more than the tests, gives sigma_y.");
    assert_contains(grounds.text, text_of("To settle sigma_y, add %s.",
                                          unknown_settled_by(&study->plan.unknown[1])));
    assert_says(trust_verdict(study), TONE_CARE, "do not settle 1 of 2");
    assert_says(
        trust_grounds(overlaid(STEEL "E = fit 150000 in 100000 .. 195000;" PULL), TOPIC_PARAMETERS),
        TONE_CARE, "and not the tests, decides E.");
}

TEST(a_held_out_test_counts_apart) {
    write_record();
    write_file("soft.csv", "eps,sig\n0,0\n0.001,100\n0.002,200\n");
    const Study *study = overlaid(STEEL "E = fit 150000; test a;" PULL
                                        "test b; held-out; data \"soft.csv\"; stage uniaxial; "
                                        "eps_zz = column 1; compare sig_zz = column 2");
    assert_says(trust_grounds(study, TOPIC_AGREEMENT), TONE_BAD,
                "sig_zz is close (misfit 0.0 %). In the held-out uniaxial test, sig_zz is poor");
    assert_says(trust_verdict(study), TONE_BAD, "poor in the held-out test b");
}

TEST(a_bad_prediction_spoils_good_agreement) {
    write_record();
    Study *study = overlaid(STEEL "E = fit 150000; test a;" PULL "test b;" PULL);
    study->validation = (Validation[]){{.done = true, .misfit = {0.02}, .inside = 1, .points = 30},
                                       {.done = true, .misfit = {0.31}, .inside = 0, .points = 10}};
    assert_says(trust_grounds(study, TOPIC_PREDICTION), TONE_BAD, "75 % of the points");
    assert_says(trust_verdict(study), TONE_CARE, "a fit without b misses that test by 31.0 %");
}

TEST(single_values_make_one_misfit) {
    write_file("f.csv", "strain,peak\n0.001,190\n0.002,420\n");
    const Study *study = overlaid(STEEL "E = 200000; test each row \"f.csv\"; stage uniaxial; "
                                        "eps_zz = entry 1; compare max sig_zz = entry 2");
    const double range = study->plan.test->single->range;
    assert_close(worst_misfit(&study->result[1]), 20 / range, 1e-9);
    assert_contains(trust_grounds(study, TOPIC_AGREEMENT).text,
                    text_of("(misfit %.1f %% over 2 tests)", 100 * sqrt(250) / range));
}

TEST(the_range_is_that_of_the_measurements) {
    write_file("d.csv", "eps,q,u\n0,0,0\n0.01,60,50\n0.02,90,80\n");
    const char *replay = "data \"d.csv\"; stage triaxial undrained; eps_a = column 1; "
                         "compare q = column 2; compare u = column 3";
    const Study *study = overlaid("units kPa;" SAND "test a; initial; p = 100; %s; test b; "
                                  "initial; p = 300; %s",
                                  replay, replay);
    assert_contains(trust_grounds(study, TOPIC_RANGE).text,
                    "cell pressure from 100 to 300 kPa, q up to 90 kPa, eps_a up to 2 %.");
}

TEST(tests_with_their_own_materials_are_several_sets) {
    write_record();
    const Study *study = overlaid("units MPa; test a; material elastic; nu = 0.3; E = 200000;" PULL
                                  "test b; material elastic; nu = 0.3; E = 201000;" PULL
                                  "test c; material elastic; nu = 0.3; E = 200000;" PULL);
    assert_int_equal(count_sets(&study->plan), 2);
    assert_contains(trust_verdict(study).text, "these sets");
}

TEST(the_summary_ends_with_the_verdict) {
    write_record();
    write_path("a.path", STEEL "E = 50000;" PULL);
    assert_contains(shell_to(0, "matpoint --no-plot a.path").out, "\nverdict: Do not rely on");
    write_path("a.path", STEEL "E = 50000; stage uniaxial; eps_zz = 1 %");
    assert_null(strstr(shell_to(0, "matpoint --no-plot a.path").out, "verdict"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_grade_includes_its_limit),
        CASE(the_verdict_follows_the_misfit),
        CASE(a_poor_quantity_is_told_from_a_good_one),
        CASE(a_stop_or_a_failed_check_overrules_good_agreement),
        CASE(a_run_without_measurements_is_not_approved),
        CASE(a_fit_to_one_specimen_has_a_caveat),
        CASE(values_from_expectation_or_at_a_bound_are_named),
        CASE(a_held_out_test_counts_apart),
        CASE(a_bad_prediction_spoils_good_agreement),
        CASE(single_values_make_one_misfit),
        CASE(the_range_is_that_of_the_measurements),
        CASE(tests_with_their_own_materials_are_several_sets),
        CASE(the_summary_ends_with_the_verdict),
    };
    return RUN_TESTS(tests);
}
