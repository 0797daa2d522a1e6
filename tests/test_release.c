/* What users stored with a release, and what it gave them, still holds. */
#include "support/runs.h"

static Shell compare(int status, const char *release) {
    const char *folder = source_file("tests/release");
    return shell_to(status, "python3 -B '%s/compare.py' '%s/%s' now", folder, folder, release);
}

TEST(the_files_cards_and_caller_of_0_1_0_give_the_same) {
    shell_to(0, "sh '%s' '%s' \"$PWD/now\"", source_file("tests/release/0.1.0/make"),
             built_file(""));
    assert_contains(compare(0, "0.1.0").out, "von-mises.resume.txt");

    shell_to(0, "sed -i 's/,200,/,201,/' now/mohr-coulomb.csv");
    assert_contains(compare(1, "0.1.0").err, "q is 201, not 200");
}

TEST(the_files_cards_and_caller_of_68fcc03_give_the_same) {
    shell_to(0, "sh '%s' '%s' \"$PWD/now\"", source_file("tests/release/68fcc03/make"),
             built_file(""));
    assert_contains(compare(0, "68fcc03").out, "sanisand.resume.txt");
}

TEST(the_python_script_of_68fcc03_prints_the_same) {
    shell_to(0, "cd '%s' && %s caller.py | diff caller.py.txt -",
             source_file("tests/release/68fcc03"), python_command());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(the_files_cards_and_caller_of_0_1_0_give_the_same),
        CASE(the_files_cards_and_caller_of_68fcc03_give_the_same),
        CASE(the_python_script_of_68fcc03_prints_the_same),
    };
    return RUN_TESTS(tests);
}
