/* What every test file includes. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "core/tensor.h"
#include "core/text.h"

#define TEST(name) static void name(void **unused __attribute__((unused)))
#define CASE(name) cmocka_unit_test_teardown(name, release_runs)

/* cmocka's own failure returns, as far as the compiler knows. */
_Noreturn void give_up(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);
#define REQUIRE(condition, ...) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, __VA_ARGS__))

void check_near(const char *file, int line, const char *what, double actual, double expected,
                double allowed);
#define assert_near(actual, expected, allowed)                                                     \
    check_near(__FILE__, __LINE__, #actual, actual, expected, allowed)
#define assert_close(actual, expected, relative)                                                   \
    assert_near(actual, expected, (relative)*fabs((double)(expected)))
#define assert_contains(text, part) REQUIRE(strstr(text, part), "no \"%s\" in:\n%s", part, text)

/* With MATPOINT_REPORT set, prints a measured figure, for the documentation. */
void report(const char *format, ...) PRINTF_LIKE(1, 2);

/* Seeded, so that a failure repeats. */
typedef struct {
    uint64_t state;
} Random;

double uniform(Random *random, double low, double high);
double log_uniform(Random *random, double low, double high);
double gaussian(Random *random);
bool chance(Random *random, double probability);
Tensor random_tensor(Random *random, double size);

/* Valid until the end of the test. */
const char *text_of(const char *format, ...) PRINTF_LIKE(1, 2);
void *scratch_memory(size_t size);

/* Frees what a test has run and allocated. */
int release_runs(void **state);

/* Each program works in a folder of its own, removed at its end. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
#define RUN_TESTS(tests) cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder)

void write_file(const char *name, const char *text);
void write_bytes(const char *name, const void *bytes, size_t size);
const char *read_file(const char *name);
bool file_exists(const char *name);

/* In the source tree, and in the build folder. */
const char *source_file(const char *name);
const char *built_file(const char *name);

/* A file of measured data; skips the test if there is none. */
const char *lab_file(const char *name);

/* Runs Python with the module under test. It skips the test under sanitizers. */
const char *python_command(void);

#endif
