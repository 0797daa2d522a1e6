/* The public C interface, and the built-in laws as a UMAT. */
#include "laws/flat.h"
#include "laws/props.h"
#include "matpoint/matpoint.h"
#include "support/materials.h"

static matpoint_law *create(const char *name, const matpoint_value *values, size_t count) {
    matpoint_law *law;
    matpoint_error error;
    REQUIRE(matpoint_law_create(name, values, count, &law, &error) == MATPOINT_OK, "%s",
            error.message);
    return law;
}

TEST(shears_are_engineering_and_keep_their_slots) {
    matpoint_law *law =
        create("elastic", (matpoint_value[]){{"K", 1000, NULL}, {"G", 300, NULL}}, 2);
    double stress[6] = {0}, state[16], tangent[36];
    assert_int_equal(matpoint_law_start(law, stress, NULL, 0, state, NULL), MATPOINT_OK);
    assert_int_equal(matpoint_law_update(law, (double[]){0, 0, 0, 0.01, 0.02, 0.03}, stress, state,
                                         tangent, NULL),
                     MATPOINT_OK);
    for (int i = 3; i < 6; i++) {
        assert_close(stress[i], 3 * (i - 2), 1e-15);
        assert_close(tangent[6 * i + i], 300, 1e-15);
    }
    matpoint_law_free(law);
}

TEST(the_tangent_is_stress_by_row_and_strain_by_column) {
    matpoint_law *law = create("drucker-prager",
                               (matpoint_value[]){{"E", 5e4, NULL},
                                                  {"nu", 0.3, NULL},
                                                  {"phi", 30, NULL},
                                                  {"c", 5, NULL},
                                                  {"k_d", 0, "compression"},
                                                  {"integrator", 0, "bipotential"}},
                               6);
    double stress[7][6], state[16], tangent[36];
    for (int j = 0; j < 7; j++) {
        double strain[7] = {1e-3, 2e-3, -4e-3, 5e-3, -2e-3, 3e-3};
        strain[j] += 1e-9;
        memcpy(stress[j], (double[]){-100, -100, -100, 0, 0, 0}, sizeof *stress);
        assert_int_equal(matpoint_law_start(law, stress[j], NULL, 0, state, NULL), MATPOINT_OK);
        assert_int_equal(matpoint_law_update(law, strain, stress[j], state, tangent, NULL),
                         MATPOINT_OK);
    }
    for (int k = 0; k < 36; k++)
        assert_near(tangent[k], (stress[k % 6][k / 6] - stress[6][k / 6]) / 1e-9, 0.1);
    assert_true(fabs(tangent[2] - tangent[12]) > 1000);
    assert_string_equal(matpoint_law_state_name(law, 6), "epsp_eq");
    assert_string_equal(matpoint_law_state_name(law, 7), "cohesion");
    assert_null(matpoint_law_state_name(law, 8));
    matpoint_law_free(law);
}

TEST(errors_are_values) {
    matpoint_law *law;
    matpoint_error error;
    assert_int_equal(matpoint_law_create("elastic",
                                         (matpoint_value[]){{"E", 1, NULL}, {"nu", NAN, NULL}}, 2,
                                         &law, &error),
                     MATPOINT_BAD_INPUT);
    assert_null(law);
    assert_contains(error.message, "nu = nan is out of range");
    law =
        create("cam-clay",
               (matpoint_value[]){
                   {"lambda", 0.2, NULL}, {"kappa", 0.04, NULL}, {"M", 1, NULL}, {"nu", 0.3, NULL}},
               4);
    double stress[6] = {-100, -100, -100}, state[16];
    assert_int_equal(matpoint_law_start(law, stress,
                                        (matpoint_value[]){{"e", 1, NULL}, {"pc", 50, NULL}}, 2,
                                        state, &error),
                     MATPOINT_BAD_INPUT);
    assert_int_equal(matpoint_law_start(law, stress,
                                        (matpoint_value[]){{"e", 1, NULL}, {"OCR", 1, NULL}}, 2,
                                        state, &error),
                     MATPOINT_OK);
    assert_int_equal(
        matpoint_law_update(law, (double[]){NAN, 0, 0, 0, 0, 0}, stress, state, NULL, &error),
        MATPOINT_STOPPED);
    assert_true(stress[0] == -100 && state[FLAT_INTERNAL] == 100);
    matpoint_law_free(law);
}

static int stop_at_the_third(const matpoint_row *row, void *context) {
    assert_string_equal(row->names[0], "step");
    return ++*(int *)context == 3;
}

TEST(a_path_gives_the_statuses_of_the_program) {
    static const char BAR[] =
        "material von-mises\nE = 1000\nnu = 0.3\nsigma_y = 1\nstage uniaxial\n%s";
    matpoint_error error;
    int rows = 0;
    assert_int_equal(matpoint_run_file(source_file("paths/triaxial.path"), NULL, NULL, NULL),
                     MATPOINT_OK);
    assert_int_equal(
        matpoint_run_string(text_of(BAR, "eps_zz = 0.01\ncheck sig_zz = 2"), NULL, NULL, &error),
        MATPOINT_CHECK_FAILED);
    assert_contains(error.message, "got 1 against 2");
    assert_int_equal(matpoint_run_string(text_of(BAR, "eps_zz = 20"), NULL, NULL, &error),
                     MATPOINT_BAD_INPUT);
    assert_contains(error.message, "<string>:6:10");
    assert_int_equal(matpoint_run_string(text_of(BAR, "sig_zz = 2"), NULL, NULL, &error),
                     MATPOINT_STOPPED);
    assert_contains(error.message, "limit load");
    assert_int_equal(
        matpoint_run_string(text_of(BAR, "sig_zz = 1"), stop_at_the_third, &rows, &error),
        MATPOINT_STOPPED);
    assert_int_equal(rows, 3);
}

/* From the card that the program prints to a `material umat` block. */
static const char *as_umat(const char *material) {
    write_path("card.path", text_of("%s stage mixed", material));
    char *card = (char *)shell_to(0, "matpoint --umat-card card.path").out;
    const char *name = "", *props = "", *count = "";
    for (const char *line; (line = strsep(&card, "\n")) && *line;) {
        if (starts_with(line, "*MATERIAL"))
            name = strchr(line, '=') + 1;
        else if (starts_with(line, "*DEPVAR"))
            count = strsep(&card, "\n");
        else if (*line != '*')
            props = text_of("%s%s%s", props, *props ? ", " : "", line);
    }
    return text_of(
        "material umat \"%s\"; name = \"%s_1\"; props = %s; nstatv = %s; initial; p = 100;",
        built_file("libmatpoint.so"), name, props, count);
}

TEST(every_law_loaded_back_as_a_umat_gives_the_native_results) {
    static const char PATH[] =
        "%s solver; accuracy = off; tolerance = 1e-12; stage mixed; eps_zz = -2 %%; gamma_xy = 0.4 "
        "%%; gamma_xz = 0.2 %%; gamma_yz = -0.1 %%; eps_yy = 0; steps = 4000";
    Random random = {81};
    for (int n = 0; LAWS[n / 3]; n++) {
        const char *material = random_material(&random, LAWS[n / 3]->name);
        if (strstr(material, "curve")) {
            write_path("curve.path", text_of("%s stage mixed", material));
            assert_contains(shell_to(2, "matpoint --umat-card curve.path").err,
                            "cannot carry `curve`");
            continue;
        }
        assert_near(run_distance(run_path(PATH, as_umat(material)), run_path(PATH, material)), 0,
                    1e-9);
    }
    assert_contains(
        run_to(STATUS_STOPPED,
               "material umat \"%s\"; name = \"ELASTIC\"; props = 1000, 0.3; stage mixed",
               built_file("libmatpoint.so"))
            ->message,
        "needs 8 state variables");
}

TEST(the_libraries_export_only_their_interface) {
    static const char OTHERS[] =
        "awk '$2 ~ /^[A-Z]$/ && $3 !~ /^(matpoint_|umat_$|__odr_asan)/ { print $3 }'";
    assert_string_equal(
        shell_to(0, "nm -D --defined-only '%s' | %s", built_file("libmatpoint.so"), OTHERS).out,
        "");
    assert_string_equal(
        shell_to(0, "nm -g --defined-only '%s' | %s", built_file("libmatpoint.a"), OTHERS).out, "");
    assert_contains(shell_to(0, "nm -D --defined-only '%s'", built_file("libmatpoint.so")).out,
                    "matpoint_law_update");
}

/* The steps are short beside tau; a longer one the UMAT would divide, and so do better. */
TEST(time_and_temperature_reach_a_law_through_the_umat) {
    static const char PATH[] =
        "%s temperature = 20; solver; accuracy = off; tolerance = 1e-12; stage mixed; eps_zz = -1 "
        "%%; eps_yy = 0; temperature = 90; duration = 1 h; steps = 4000;"
        "zero strain; stage mixed; eps_zz += 0; duration = 1 min; steps = 1000";
    Random random = {82};
    for (int n = 0; n < 6; n++) {
        const char *material =
            text_of("%s material; expansion = 3e-5; %s initial;",
                    random_viscous_material(&random, n % 2 ? "cam-clay" : "von-mises"),
                    n % 2 ? "tau = 1 h;" : "");
        if (!strstr(material, "curve"))
            assert_near(run_distance(run_path(PATH, as_umat(material)), run_path(PATH, material)),
                        0, 1e-9);
    }
}

TEST(a_step_takes_a_duration_and_temperatures) {
    const matpoint_value values[] = {{"K", 500, NULL},     {"G", 100, NULL},
                                     {"sigma_y", 0, NULL}, {"sigma_v", 600, NULL},
                                     {"n_v", 1, NULL},     {"expansion", 1e-4, NULL}};
    matpoint_law *law;
    matpoint_error error;
    double stress[6] = {0, 0, 0, 8}, state[32];
    assert_int_equal(matpoint_law_create("von-mises", values, 6, &law, NULL), MATPOINT_OK);
    assert_int_equal(matpoint_law_start(law, stress, NULL, 0, state, NULL), MATPOINT_OK);
    assert_int_equal(matpoint_law_update(law, (double[6]){0}, stress, state, NULL, &error),
                     MATPOINT_BAD_INPUT);
    assert_contains(error.message, "matpoint_law_step");
    assert_int_equal(
        matpoint_law_step(law, &(matpoint_increment){.duration = 2, .temperature = {20, 30}},
                          stress, state, NULL, NULL),
        MATPOINT_OK);
    assert_close(stress[0], -1.5, 1e-12);
    assert_close(stress[3], 8 / (1 + 3 * 100 * 2 / 600.0), 1e-12);
    matpoint_law_free(law);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(shears_are_engineering_and_keep_their_slots),
        CASE(the_tangent_is_stress_by_row_and_strain_by_column),
        CASE(errors_are_values),
        CASE(a_path_gives_the_statuses_of_the_program),
        CASE(every_law_loaded_back_as_a_umat_gives_the_native_results),
        CASE(the_libraries_export_only_their_interface),
        CASE(time_and_temperature_reach_a_law_through_the_umat),
        CASE(a_step_takes_a_duration_and_temperatures),
    };
    return RUN_TESTS(tests);
}
