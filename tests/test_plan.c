/* A plan that is bound to a value is the plan that the file would give with that value in it. */
#include "support/runs.h"

#define CELL "initial; p = 100; "
#define REPLAY "data \"t.csv\" where column \"id\" = "

/* A place for the `let` x, and three values: the second is refused, or changes the most. */
static const struct {
    const char *text, *values[3];
} PLACES[] = {
    {SOIL "phi = x; c = 0;" CELL "stage triaxial drained; eps_a = 2 %", {"25", "95", "35"}},
    {SAND "initial; p = x; q = x / 2; stage triaxial undrained; eps_a = 2 %", {"50", "-900", "80"}},
    {CAM_CLAY "initial; p = 100; e = 1; OCR = x; stage oedometer; sig_a = 400", {"1", "0.5", "3"}},
    {SAND CELL "stage triaxial drained; eps_a = x", {"0.01", "2", "0.02"}},
    {SAND CELL "stage triaxial drained; eps_a = 2 %; steps = x", {"3", "2.5", "40"}},
    {SAND CELL "stage triaxial drained; eps_a = 2 %; duration = x", {"3", "-1", "40"}},
    {SAND CELL "stage triaxial drained; eps_a = 2 %; until q >= x", {"30", "900", "70"}},
    {SAND CELL "stage mixed; sig_zz - x * sig_xx += 0; eps_zz = -1 %", {"1", "0", "2"}},
    {SAND CELL "repeat x; stage triaxial drained; eps_a += 0.1 %; end", {"2", "0", "5"}},
    {SAND CELL "stage triaxial drained; eps_a = 2 %; check q = 234 within x",
     {"0.01", "-1", "1e-4"}},
    {CAM_CLAY
     "initial; p = 100; e = 1; OCR = 1; solver; accuracy = x; stage oedometer; sig_a = 400",
     {"0.01", "5", "1e-4"}},
    {SAND CELL REPLAY "x; stage triaxial drained; eps_a = column \"strain\"", {"1", "7", "2"}},
    {SAND REPLAY "x; initial; p = first column \"p\"; stage triaxial drained; eps_a = x * column "
                 "\"strain\"; compare q = x * column \"p\"",
     {"1", "7", "2"}},
};

TEST(each_run_of_a_sweep_is_the_run_with_that_value_set) {
    write_file("t.csv", "id,strain,p\n1,0,100\n1,0.001,110\n2,0,50\n2,0.002,60\n2,0.004,70\n");
    for (int i = 0; i < COUNT(PLACES); i++) {
        const char *const *values = PLACES[i].values;
        write_path("a.path", text_of("let x = %s; %s; output; columns = step, time, eps_a, q",
                                     values[0], PLACES[i].text));
        (void)shell("matpoint -j 1 --no-plot a.path --sweep x=%s,%s,%s", values[0], values[1],
                    values[2]);
        for (int k = 0; k < 3; k++) {
            const Shell alone =
                shell("matpoint -q --no-plot -o alone a.path --set x=%s", values[k]);
            const char *row = alone.status == 2
                                  ? ",,,\n"
                                  : shell_to(0, "tail -n 1 alone/a.csv | cut -d, -f1-4").out;
            REQUIRE(k != 0 || alone.status == 0, "%s", alone.err);
            assert_string_equal(
                shell_to(0, "sed -n %dp results/a.sweep.csv | cut -d, -f2-6", k + 2).out,
                text_of("%d,%s", alone.status, row));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_run_of_a_sweep_is_the_run_with_that_value_set),
    };
    return RUN_TESTS(tests);
}
