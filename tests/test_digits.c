/* How the report rounds its numbers. */
#include "report/digits.h"
#include "support/test.h"

TEST(a_value_has_the_digits_of_its_error) {
    static const struct {
        double value, error;
        const char *text;
    } CASES[] = {{14341.6, 3100, "14300"},      {32.1, 0.39, "32.10"},
                 {0.118253, 0.69, "0.12"},      {1738000, 12000, "1738000"},
                 {5123, 2e6, "5100"},           {33.00000001, 1e-9, "33.000"},
                 {0.4979, NAN, "0.498"},        {-9.996, 0.5, "-10.00"},
                 {2.14e-12, 3e-13, "2.14e-12"}, {0, 1, "0"}};
    for (int i = 0; i < COUNT(CASES); i++)
        assert_string_equal(digits_of_estimate(CASES[i].value, CASES[i].error).text, CASES[i].text);
    assert_string_equal(digits_significant(0.0996, 2).text, "0.10");
    assert_string_equal(digits_to_place(-0.01, -1).text, "0.0");
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(a_value_has_the_digits_of_its_error)};
    return RUN_TESTS(tests);
}
