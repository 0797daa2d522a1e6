/* Measured data, from the folder that MATPOINT_LAB_DATA names. */
#include "data/open.h"
#include "support/runs.h"

#include <glob.h>

static Run *run_on_lab_data(const char *name) {
    shell_to(0, "ln -sfn '%s' lab", lab_file(""));
    return run_path("%s", read_file(source_file(text_of("tests/lab/%s.path", name))));
}

static double misfit(const Run *run, int test, const char *quantity) {
    const TestResult *result = &run->study.result[test];
    return misfit_of_quantity(result->test, result->misfits,
                              (Quantity)test_quantity(result->test, quantity));
}

TEST(every_file_reads_untouched) {
    glob_t found;
    const char *pattern = lab_file("{gds/,karlsruhe/TM,karlsruhe/OE,semicolon/,steel/}*");
    assert_int_equal(glob(pattern, GLOB_BRACE, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Arena arena = {0};
        Table table;
        Error error;
        REQUIRE(table_read(&arena, found.gl_pathv[i], &table, &error), "%s", error.message);
        REQUIRE(table.header_line > 0 && table.footer_lines == 0 &&
                    table.line[0] <= table.header_line + 3,
                "%s: the layout is misread", table.file);
        double value;
        for (int k = 0; k < table.rows * table.width; k++)
            REQUIRE(*table.column[k % table.width].name &&
                        table_cell(&table, k / table.width, k % table.width, &value, &error),
                    "%s", error.message);
        arena_free(&arena);
    }
    assert_true(found.gl_pathc >= 23);
    globfree(&found);
}

TEST(names_and_units_are_found_in_each_kind_of_file) {
    static const struct {
        const char *file, *column;
        int rows;
        double unit; /* 0 for none */
    } COLUMNS[] = {
        {"karlsruhe/TMD1.dat", "eta = q/p", 421, 1},
        {"karlsruhe/TMD10.dat", "eps1", 414, 0},
        {"karlsruhe/OE11.dat", "voidratio", 84, 1},
        {"karlsruhe/TMU12.dat", "sigma3'", 3133, 1e3},
        {"steel/46NT71.csv", "True Stress", 0, 1e6},
        {"gds/2023-1-1.gds", "Axial Strain", 0, 0.01},
        {"semicolon/cisalhamento_cp1.csv", "Sigma_d", 20, 1e3},
    };
    for (int i = 0; i < COUNT(COLUMNS); i++) {
        Arena arena = {0};
        Table table;
        Error error;
        int k;
        REQUIRE(table_read(&arena, lab_file(COLUMNS[i].file), &table, &error) &&
                    table_find(&table, COLUMNS[i].column, &k, &error),
                "%s", error.message);
        assert_true(COLUMNS[i].rows == 0 || table.rows == COLUMNS[i].rows);
        assert_close(table.column[k].unit ? table.column[k].unit->size : 0, COLUMNS[i].unit, 0);
        arena_free(&arena);
    }
    assert_refused(
        "write `in 1`",
        "units kPa;" WEALD
        "data \"%s\"; initial; p = 50; OCR = 1; e = first column \"Void ratio\"; stage mixed",
        lab_file("karlsruhe/TMD1.dat"));
}

/* The sum over the tests of the mean squared error in stress. */
static double steel_measure(const Run *run) {
    double sum = 0;
    for (int i = 0; i < run->study.finished; i++)
        sum += pow(misfit(run, i, "sig_zz") * run->study.plan.test[i].comparisons->range, 2);
    return sum;
}

TEST(the_steel_fit_beats_the_published_one) {
    const Run *published =
        run_path("material von-mises; E = 185115; nu = 0.3; sigma_y = 255.416; Q = 91.727; b = "
                 "9.595; C1 = 17430.5; gamma1 = 157.28; C2 = 1762; gamma2 = 3.549;"
                 "test each \"%s\"; stage uniaxial; eps_zz = column 1; compare sig_zz = column 2",
                 lab_file("steel/example_*.csv"));
    assert_close(steel_measure(published), 1248.73, 1e-4);
    const double fitted = steel_measure(run_on_lab_data("steel"));
    report("steel: %.1f MPa2", fitted);
    assert_true(fitted <= 945);
}

TEST(hardening_soil_follows_dense_sand) {
    const Run *run = run_on_lab_data("dense-hardening-soil");
    assert_int_equal(run->study.finished, 6);
    for (int i = 0; i < 5; i++)
        assert_true(misfit(run, i, "q") < 0.06);
}

TEST(loose_sand_and_the_clay_are_fitted_as_documented) {
    const Run *mohr_coulomb = run_on_lab_data("loose-mohr-coulomb"),
              *casm = run_on_lab_data("loose-casm"), *clay = run_on_lab_data("gds");
    for (int i = 0; i < 5; i++) {
        assert_true(misfit(mohr_coulomb, i, "q") < 0.095);
        assert_true(misfit(casm, i, "q") < 0.07);
    }
    assert_int_equal(clay->row_count, 1 + 979);
    assert_true(misfit(clay, 0, "q") < 0.13 && misfit(clay, 0, "u") < 0.11);
}

static double mean_misfit(const Run *run, int from, int to, const char *quantity) {
    double sum = 0;
    for (int i = from; i < to; i++)
        sum += misfit(run, i, quantity);
    return sum / (to - from);
}

/* At the fitted values, for the fits themselves are too slow for a test. */
TEST(one_set_follows_sand_at_every_density) {
    static const struct {
        const char *material;
        double q, eps_v, oedometer;
    } SETS[] = {{"hypoplastic; phi_c = 31.47; hs = 597.8 MPa; n = 0.358; ed0 = 0.677; ec0 = 1.054; "
                 "ei0 = 1.212; alpha = 0.2544; beta = 2.515",
                 0.112, 0.115, 0.069},
                {"sanisand; G0 = 113.9; nu = 0; Mc = 1.316; c = 0.7; lambda_c = 0.01605; e0 = "
                 "0.9991; xi = 0.6454; m = 0.05; h0 = 3.753; ch = 0.9135; nb = 1.413; A0 = 0.7169; "
                 "nd = 1.756; z_max = 20; cz = 1e4",
                 0.058, 0.084, 0.126}};
    shell_to(0, "ln -sfn '%s' lab", lab_file(""));
    for (int i = 0; i < COUNT(SETS); i++) {
        const Run *run = run_path("units kPa; material %s; %s", SETS[i].material,
                                  read_file(source_file("tests/lab/karlsruhe-tests.inc")));
        assert_near(mean_misfit(run, 0, 25, "q"), SETS[i].q, 0.001);
        assert_near(mean_misfit(run, 0, 25, "eps_v"), SETS[i].eps_v, 0.001);
        assert_near(mean_misfit(run, 25, 37, "eps_a"), SETS[i].oedometer, 0.001);
    }
}

TEST(the_hochstetten_fit_beats_the_published_one) {
    assert_true(run_on_lab_data("hochstetten")->study.fit.cost < 0.0099);
}

TEST(salt_and_sandstone_are_fitted_as_documented) {
    assert_true(study_pooled_misfit(&run_on_lab_data("sandstone")->study, 0, 0) < 0.075);
    const Run *salt = run_on_lab_data("salt");
    assert_true(misfit(salt, 0, "eps_a") < 0.03 && misfit(salt, 1, "eps_a") < 0.03);
}

TEST(the_workbooks_and_the_site_file_are_read) {
    const char *soil = "units kPa; material elastic; E = 1e4; nu = 0.3;";
    const Run *run = run_path("%s data \"%s\" sheet \"Versuch02\"; stage triaxial drained; eps_a = "
                              "column \"Stauchung\" / 119.4 mm",
                              soil, lab_file("workbooks/Triax-D-dicht_01.xlsx"));
    assert_close(value_at(run, 2, "eps_a"), 0.2492 / 119.4, 1e-9);
    run = run_path(
        "%s data \"%s\"; stage oedometer; sig_a = column 7 / (pi / 4 * header \"Durchmesser\" ^ 2)",
        soil, lab_file("workbooks/Oedo-CRS_01.xlsx"));
    assert_close(value_at(run, 2, "sig_a"), 0.032 / (M_PI / 4 * 0.07 * 0.07), 1e-9);
    run = run_path("%s data \"%s\" group \"CONS\" where column \"LOCA_ID\" = \"CP01A\"; stage "
                   "oedometer; sig_a = column \"CONS_INCF\"",
                   soil, lab_file("ags4/site.ags"));
    assert_close(value_at(run, 2, "sig_a"), 72, 1e-9);
}

TEST(a_draft_gives_a_plausible_set_for_each_density_of_sand) {
    static const struct {
        const char *files;
        double peak; /* the mean of the measured friction angles */
    } GROUPS[] = {{"TMD1 TMD2 TMD3 TMD4 TMD5 OE1", 33.7},
                  {"TMD6 TMD7 TMD8 TMD9 OE4", 36.7},
                  {"TMD11 TMD12 TMD13 TMD14 TMD15 OE8", 38.0},
                  {"TMD16 TMD17 TMD18 TMD19 TMD20 OE11", 40.1},
                  {"TMD21 TMD22 TMD23 TMD24 TMD25 OE12", 41.9}};
    enum { E50, EOED, EUR, EXPONENT, PHI };
    shell_to(0, "ln -sfn '%s' lab", lab_file(""));
    for (int i = 0; i < COUNT(GROUPS); i++) {
        const Run *run = run_path("%s", shell_to(0,
                                                 "matpoint --draft hardening-soil $(printf "
                                                 "'lab/karlsruhe/%%s.dat ' %s) | sed 's/#.*//'",
                                                 GROUPS[i].files)
                                            .out);
        const Fit *fit = &run->study.fit;
        for (int k = 0; k < fit->count; k++)
            assert_false(fit->estimate[k].at_bound || fit->estimate[k].at_limit);
        assert_near(fit->value[EUR] / fit->value[E50], 5, 3);
        assert_near(fit->value[EOED] / fit->value[E50], 1.2, 0.8);
        assert_near(fit->value[PHI], GROUPS[i].peak, 1.5);
        assert_near(fit->estimate[PHI].std_error, 0.85, 0.65);
        assert_true(mean_misfit(run, 0, run->study.finished - 1, "q") < 0.08);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_file_reads_untouched),
        CASE(names_and_units_are_found_in_each_kind_of_file),
        CASE(the_steel_fit_beats_the_published_one),
        CASE(hardening_soil_follows_dense_sand),
        CASE(loose_sand_and_the_clay_are_fitted_as_documented),
        CASE(one_set_follows_sand_at_every_density),
        CASE(the_hochstetten_fit_beats_the_published_one),
        CASE(salt_and_sandstone_are_fitted_as_documented),
        CASE(the_workbooks_and_the_site_file_are_read),
        CASE(a_draft_gives_a_plausible_set_for_each_density_of_sand),
    };
    return RUN_TESTS(tests);
}
