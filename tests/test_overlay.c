/* The measurements that stand beside a run: those that are compared, and those that follow. */
#include "support/overlaid.h"

#define ELASTIC "units kPa; material elastic; E = 10000; nu = 0.25; "
#define DRAINED                                                                                    \
    "data \"d.csv\"; initial; p = 100; e = 0.8; stage triaxial drained; eps_a = column \"eps\"; "
#define RECORD "eps,q,vol,u\n0,0,0,0\n0.01,60,0.002,30\n0.02,90,-0.001,45\n"

static const OverlayColumn *column_of(const Study *study, Quantity quantity) {
    const OverlayColumn *column = overlay_column(study->result->overlay, quantity);
    REQUIRE(column, "no such column");
    return column;
}

TEST(q_at_a_known_cell_pressure_gives_p) {
    write_file("d.csv", RECORD);
    const Study *study = overlaid(ELASTIC DRAINED "compare q = column \"q\"");
    assert_close(column_of(study, Q_P)->measured[2], 100 + 90.0 / 3, 1e-9);
    assert_close(column_of(study, Q_P)->computed[2], 100 + 200.0 / 3, 1e-9);
    assert_true(isnan(column_of(study, Q_EPS_V)->measured[2]));
    assert_true(isnan(column_of(study, Q_E)->measured[2]));
}

TEST(the_volume_strain_gives_the_void_ratio) {
    write_file("d.csv", RECORD);
    const Study *study = overlaid(ELASTIC DRAINED "compare eps_v = column \"vol\"");
    assert_close(column_of(study, Q_E)->measured[2], 1.8 * exp(0.001) - 1, 1e-9);
    assert_true(isnan(column_of(study, Q_P)->measured[2]));
}

TEST(undrained_p_needs_the_pore_pressure_too) {
    const char *test = ELASTIC "data \"d.csv\"; initial; p = 100; stage triaxial undrained; "
                               "eps_a = column \"eps\"; compare q = column \"q\"; ";
    write_file("d.csv", RECORD);
    assert_true(isnan(column_of(overlaid("%s", test), Q_P)->measured[2]));
    assert_close(column_of(overlaid("%s compare u = column \"u\"", test), Q_P)->measured[2],
                 100 + 90.0 / 3 - 45, 1e-9);
}

TEST(an_oedometer_says_nothing_of_the_radial_stress) {
    write_file("d.csv", "load,eps\n10,0\n50,0.004\n100,0.007\n");
    const Study *study =
        overlaid(ELASTIC "data \"d.csv\"; initial; p = 10; stage oedometer; "
                         "sig_a = column \"load\"; compare eps_a = column \"eps\"");
    assert_close(column_of(study, Q_EPS_V)->measured[2], 0.007, 1e-9);
    assert_true(isnan(column_of(study, Q_Q)->measured[2]));
}

TEST(the_record_goes_on_beyond_a_stop) {
    write_file("d.csv", "q,eps\n0,0\n150,0.01\n250,0.02\n300,0.05\n");
    const Study *study = overlaid("units kPa;" SOIL "phi = 30; c = 0; data \"d.csv\"; initial; "
                                  "p = 100; stage triaxial drained; q = column \"q\"; "
                                  "compare eps_a = column \"eps\"");
    assert_int_equal(study->status, STATUS_STOPPED);
    assert_int_equal(study->result->overlay->count, 4);
    assert_close(column_of(study, Q_Q)->measured[3], 300, 1e-6);
    assert_close(column_of(study, Q_EPS_A)->measured[3], 0.05, 1e-12);
    assert_true(isnan(column_of(study, Q_EPS_A)->computed[2]));
}

/* Small cycles of strain before a large one, as in a test that liquefies. */
static bool is_cyclic(int loops) {
    const char *rows = "eps,q\n0,0\n";
    for (int i = 0; i < loops; i++)
        rows = text_of("%s0.004,30\n0,0\n", rows);
    write_file("d.csv", text_of("%s0.1,10\n", rows));
    return overlay_is_cyclic(
        overlaid("units kPa;" SAND DRAINED "compare q = column \"q\"")->result->overlay);
}

TEST(a_few_loops_do_not_make_a_record_cyclic) {
    assert_false(is_cyclic(3));
    assert_true(is_cyclic(10));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(q_at_a_known_cell_pressure_gives_p),
        CASE(the_volume_strain_gives_the_void_ratio),
        CASE(undrained_p_needs_the_pore_pressure_too),
        CASE(an_oedometer_says_nothing_of_the_radial_stress),
        CASE(the_record_goes_on_beyond_a_stop),
        CASE(a_few_loops_do_not_make_a_record_cyclic),
    };
    return RUN_TESTS(tests);
}
