/* Every law on seeded random paths: no row is wrong, the steps do not matter, and no stop is false.
 */
#include "support/materials.h"

enum { PATHS = 60, MOST_STAGES = 3, REFINEMENT = 4 };

typedef struct {
    const char *kind, *strain, *stress;
    const char *held[2];
} LabTest;

static const LabTest LAB_TESTS[] = {
    {"isotropic", "eps_v", "p", {"q", "sig_xz"}},
    {"triaxial drained", "eps_a", "q", {"sig_xx", "sig_yy"}},
    {"triaxial undrained", "eps_a", "q", {"eps_v", "sig_xz"}},
    {"triaxial constant-p", "eps_a", "q", {"p", "sig_xz"}},
    {"oedometer", "eps_a", "sig_a", {"eps_xx", "eps_yy"}},
    {"plane-strain", "eps_zz", "sig_zz", {"sig_xx", "eps_yy"}},
    {"simple-shear drained", "gamma_xz", "sig_xz", {"sig_zz", "eps_xx"}},
    {"simple-shear undrained", "gamma_xz", "sig_xz", {"eps_zz", "eps_yy"}},
};

/* With no laboratory test, all six strains are driven. */
typedef struct {
    const LabTest *lab;
    const char *driven;
    double change;
    const char *text;
} RandomStage;

typedef struct {
    const char *material;
    int count;
    RandomStage stage[MOST_STAGES];
} RandomPath;

static RandomStage random_stage(Random *random) {
    if (chance(random, 0.2)) {
        const Tensor e = random_tensor(random, 0.003);
        return (RandomStage){NULL, "eps_xx", e.v[0] - 0.002,
                             text_of("stage mixed; eps_xx += %.17g; eps_yy += %g; eps_zz += %g; "
                                     "eps_xy += %g; eps_xz += %g; eps_yz += %g;",
                                     e.v[0] - 0.002, e.v[1], e.v[2], e.v[3], e.v[4], e.v[5])};
    }
    const LabTest *lab = &LAB_TESTS[(int)uniform(random, 0, COUNT(LAB_TESTS))];
    const bool by_stress = chance(random, 0.5),
               confined = lab->stress[0] == 'p' || same_word(lab->kind, "oedometer");
    const double size = by_stress ? log_uniform(random, 10, 300)
                                  : log_uniform(random, 1e-3, confined ? 0.01 : 0.05);
    const double change = chance(random, 0.7) ? size : -size * (confined ? 0.1 : 1);
    const char *driven = by_stress ? lab->stress : lab->strain;
    return (RandomStage){lab, driven, change,
                         text_of("stage %s; %s += %.17g;", lab->kind, driven, change)};
}

static const char *path_text(const RandomPath *path, int stages, int steps, double accuracy) {
    const char *text = text_of("%s solver; accuracy = %g;", path->material, accuracy);
    for (int k = 0; k < stages; k++)
        text = text_of("%s %s steps = %d;", text, path->stage[k].text, steps);
    return text;
}

static double scale_of(const Run *run, const char *quantity) {
    const Kind kind = test_variable(run->test, (Quantity)test_quantity(run->test, quantity))->kind;
    return kind == KIND_STRESS ? run->result->reached.stress : run->result->reached.strain;
}

static void check_rows(const RandomPath *path, const Run *run) {
    const Material *material = &run->test->material;
    for (long row = 1; row < run->row_count; row++) {
        const long number = (long)value_at(run, row, "stage"), start = (number - 1) * REFINEMENT;
        const RandomStage *stage = &path->stage[number - 1];
        const double share = value_at(run, row, "time") - value_at(run, start, "time");
        for (int i = 0; i < (stage->lab ? 3 : 1); i++) {
            const char *name = i == 0 ? stage->driven : stage->lab->held[i - 1];
            assert_near(value_at(run, row, name) - value_at(run, start, name),
                        i == 0 ? share * stage->change : 0,
                        larger(1e-9, material_precision(material)) * scale_of(run, name));
        }
    }
    if (material->law->excess)
        assert_true(material->law->excess(material, &run->result->last_state) <=
                    1e-6 * run->result->reached.stress);
}

static long stages_done(const Run *run, int steps) {
    return run->status == STATUS_OK ? (run->row_count - 1) / steps
                                    : (long)floor(final(run, "time") + 1e-13);
}

static void check_agreement(const Run *coarse, const Run *fine) {
    const long done = stages_done(fine, REFINEMENT);
    REQUIRE(stages_done(coarse, 1) == done, "the stop depends on the steps:\n%s", coarse->text);
    for (long k = 1; k <= done; k++)
        for (int i = Q_EPS_XX; i <= Q_SIG_YZ; i++) {
            const char *name = quantity_describe((Quantity)i)->name;
            REQUIRE(fabs(value_at(coarse, k, name) - value_at(fine, k * REFINEMENT, name)) <=
                        1e-3 * scale_of(fine, name),
                    "%s differs after stage %ld:\n%s", name, k, coarse->text);
        }
}

/* A limit load is true if the same stage, driven a little further by its strain, peaks there. */
static bool check_stop(const RandomPath *path, const Run *run) {
    const int done = (int)stages_done(run, REFINEMENT);
    const RandomStage *stage = &path->stage[done];
    REQUIRE(stage->lab || strstr(run->message, "the law cannot"), "%s\n%s", run->message,
            run->text);
    TRY(stage->lab && stage->driven == stage->lab->stress);
    const double sign = stage->change > 0 ? 1 : -1, limit = sign * final(run, stage->driven);
    const double strain =
        final(run, stage->lab->strain) - value_at(run, (long)done * REFINEMENT, stage->lab->strain);
    const char *driven = text_of("stage %s; %s +=", stage->lab->kind, stage->lab->strain);
    const Run *twin = try_path("%s %s %.17g * 1 %%; steps = 1; %s %g; steps = 10",
                               path_text(path, done, REFINEMENT, 1e-5), driven, 100 * strain,
                               driven, sign * 2e-4);
    double peak = -INFINITY;
    for (long row = (long)done * REFINEMENT + 1;
         row < twin->row_count && sign * value_at(twin, row, stage->driven) > peak; row++)
        peak = sign * value_at(twin, row, stage->driven);
    REQUIRE(peak <= limit + 1e-4 * run->result->reached.stress,
            "the strain leads on to %g:\n%s\n%s", sign * peak, run->message, run->text);
    return true;
}

TEST(no_law_is_silently_wrong_or_stops_falsely) {
    int limits = 0;
    for (const Law *const *law = LAWS; *law; law++) {
        Random random = {51};
        for (int n = 0; n < PATHS; n++) {
            RandomPath path = {.material = random_material(&random, (*law)->name),
                               .count = 1 + n % MOST_STAGES};
            for (int k = 0; k < path.count; k++)
                path.stage[k] = random_stage(&random);
            const Run *coarse = try_path("%s", path_text(&path, path.count, 1, 1e-3)),
                      *fine = try_path("%s", path_text(&path, path.count, REFINEMENT, 1e-5));
            REQUIRE(fine->status == STATUS_OK || fine->status == STATUS_STOPPED, "%s",
                    fine->message);
            check_rows(&path, fine);
            check_agreement(coarse, fine);
            limits += fine->status == STATUS_STOPPED && check_stop(&path, fine);
            release_runs(NULL);
        }
    }
    assert_true(limits > 20); /* or the paths would prove little */
}

TEST(a_viscous_law_does_not_depend_on_the_steps_either) {
    Random random = {52};
    int followed = 0;
    for (int n = 0; n < 2 * PATHS; n++) {
        RandomPath path = {.material =
                               random_viscous_material(&random, n % 2 ? "cam-clay" : "von-mises"),
                           .count = 1 + n % MOST_STAGES};
        for (int k = 0; k < path.count; k++)
            path.stage[k] = random_stage(&random);
        const Run *coarse = try_path("%s", path_text(&path, path.count, 1, 1e-3)),
                  *fine = try_path("%s", path_text(&path, path.count, REFINEMENT, 1e-5));
        REQUIRE(!strstr(fine->message, "no convergence") &&
                    !strstr(fine->message, "did not converge"),
                "%s\n%s", fine->message, fine->text);
        check_agreement(coarse, fine);
        followed += fine->status == STATUS_OK;
        release_runs(NULL);
    }
    assert_true(followed > PATHS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(no_law_is_silently_wrong_or_stops_falsely),
        CASE(a_viscous_law_does_not_depend_on_the_steps_either),
    };
    return RUN_TESTS(tests);
}
