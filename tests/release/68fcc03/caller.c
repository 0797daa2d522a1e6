/* A user's program, built against the released headers. It calls what this release added. */
#include <matpoint/matpoint.h>

#include <stdio.h>

enum { MOST = 128 };

static void print_values(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        printf("%.12g%c", values[i], i + 1 < count ? ' ' : '\n');
}

static int use_law(const char *file) {
    const matpoint_increment increment = {{1e-3, 0, -3e-3, 2e-3, 0, 0}, 10, {20, 60}};
    const matpoint_value initial[] = {{"temperature", 20, NULL}};
    double stress[6] = {0}, state[MOST], tangent[36];
    matpoint_law *law;
    if (matpoint_law_load(file, NULL, "MPa", &law, NULL) != MATPOINT_OK)
        return 1;
    printf("needs %d\n", matpoint_law_needs(law));
    int failed = matpoint_law_start(law, stress, initial, 1, state, NULL) != MATPOINT_OK ||
                 matpoint_law_step(law, &increment, stress, state, tangent, NULL) != MATPOINT_OK;
    print_values(stress, 6);
    failed = failed || matpoint_law_integrate(law, 1, &increment, 0, stress, state, tangent, NULL);
    if (!failed) {
        print_values(stress, 6);
        matpoint_law_stiffness(law, 1, stress, state, increment.temperature, tangent);
        print_values(tangent, 36);
    }
    matpoint_law_free(law);
    return failed;
}

static int use_run(void) {
    const char *const sets[] = {"nu=0.28"};
    matpoint_result *result;
    if (matpoint_run("held-out.path", NULL, sets, 1, &result, NULL) != MATPOINT_OK)
        return 1;
    for (const matpoint_fitted *f = result->fitted; f < result->fitted + result->fitted_count; f++)
        printf("%s %.3g %s %d %d\n", f->name, f->value, result->unit, f->at_bound, f->determined);
    for (const matpoint_test *t = result->tests; t < result->tests + result->test_count; t++)
        printf("%s %d %zu %s %s %.2g\n", t->name, t->status, t->table.rows, t->table.names[0],
               t->misfits[0].quantity, t->misfits[0].value);
    matpoint_result_free(result);
    return 0;
}

int main(void) {
    return use_law("viscous.path") || use_law("curve.path") || use_run();
}
