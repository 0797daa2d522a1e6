#include "support/materials.h"

static const char *elasticity(Random *random) {
    const double E = log_uniform(random, 1e4, 2e5);
    return text_of("E = %.17g; nu = %.17g; ", E, uniform(random, 0, 0.48));
}

static const char *von_mises(Random *random) {
    const char *text = text_of("sigma_y = %.17g; ", uniform(random, 20, 200));
    if (chance(random, 0.5))
        text = text_of("%sH_iso = %.17g; ", text, log_uniform(random, 100, 1e6));
    if (chance(random, 0.5))
        text = text_of("%sH_kin = %.17g; ", text, log_uniform(random, 100, 1e5));
    if (chance(random, 0.5))
        text = text_of("%sb = 80; Q = %.17g; ", text, uniform(random, -15, 100));
    if (chance(random, 0.3))
        text = text_of("%sb2 = 400; Q2 = %.17g; ", text, uniform(random, -4, 30));
    if (chance(random, 0.2))
        text = text_of("curve = 0, 80, 0.1 %%, %.17g, 0.3 %%, 120, 1 %%, 150; ",
                       uniform(random, 78, 120));
    for (int i = 1; i <= 4 && chance(random, 0.6); i++) {
        const double gamma = log_uniform(random, 5, 2000);
        text = text_of("%sgamma%d = %.17g; C%d = %.17g; ", text, i, gamma, i,
                       gamma * uniform(random, 5, 80));
    }
    return text;
}

/* phi = 0, c = 0 and psi = 0 are everyday inputs, so they come up often. */
static const char *friction(Random *random, bool pyramid) {
    const double phi = chance(random, 0.1) ? 0 : uniform(random, 5, 48),
                 c = phi > 0 && chance(random, 0.25) ? 0 : uniform(random, 1, 50);
    const double psi = chance(random, 0.3) ? 0 : phi * smaller(1, uniform(random, 0.1, 1.2));
    const char *text = text_of("phi = %.17g; psi = %.17g; c = %.17g; ", phi, psi, c);
    if (chance(random, 0.2))
        text =
            text_of("%sH_c = %.17g; c_res = %.17g; ", text, log_uniform(random, 100, 1e5), c + 20);
    else if (c > 0 && chance(random, 0.3))
        text = text_of("%sH_c = %.17g; c_res = %.17g; ", text, -uniform(random, 1, 10), c / 2);
    if (pyramid && chance(random, 0.4))
        text =
            text_of("%stension = %.17g; ", text, chance(random, 0.3) ? 0 : uniform(random, 0, 30));
    if (pyramid && phi > 0 && chance(random, 0.3))
        text = text_of("%sp_ref = 100; m = %.17g; ", text, uniform(random, 0.2, 0.9));
    return text;
}

static const char *clay(Random *random, bool casm) {
    const double lambda = uniform(random, 0.08, 0.3), kappa = lambda * uniform(random, 0.08, 0.35),
                 M = uniform(random, 0.7, 1.5);
    const char *shear =
        chance(random, 0.3) ? "G = 5000" : text_of("nu = %.17g", uniform(random, 0.1, 0.4));
    const double r = uniform(random, 1.8, 4), n = uniform(random, 1.2, 5),
                 OCR = chance(random, 0.4) ? 1 : log_uniform(random, 1, 30);
    return text_of("lambda = %.17g; kappa = %.17g; M = %.17g; %s; void_ratio = %s; %s initial; e = "
                   "1; OCR = %.17g; ",
                   lambda, kappa, M, shear, chance(random, 0.3) ? "constant" : "updated",
                   casm ? text_of("r = %.17g; n = %.17g;", r, n) : "", OCR);
}

/* Sets that the law cannot deliver are drawn again. */
const char *random_hardening_soil(Random *random) {
    for (;;) {
        const double E50 = log_uniform(random, 2e3, 8e4), phi = uniform(random, 20, 44),
                     Eoed = E50 * uniform(random, 0.5, 1.3), Eur = E50 * uniform(random, 2.2, 8);
        const double m = uniform(random, 0.3, 1),
                     psi = chance(random, 0.4) ? 0 : uniform(random, 0, larger(phi - 28, 1));
        const double c = chance(random, 0.4) ? 0 : uniform(random, 0.1, 20),
                     Rf = uniform(random, 0.7, 0.97), nu = uniform(random, 0.1, 0.3);
        const char *text = text_of("material hardening-soil; E50_ref = %.17g; Eoed_ref = %.17g; "
                                   "Eur_ref = %.17g; m = %.17g; p_ref = 100; phi = %.17g; psi = "
                                   "%.17g; c = %.17g; Rf = %.17g; nu_ur = %.17g; K0_nc = %.17g; ",
                                   E50, Eoed, Eur, m, phi, psi, c, Rf, nu,
                                   (1 - sin(radians(phi))) * uniform(random, 0.95, 1.15));
        const Run *run = try_path("%s initial; p = 100; stage mixed; steps = 1", text);
        if (run->status == STATUS_OK)
            return text;
        assert_contains(run->message, "no cap gives Eoed_ref");
    }
}

static const char *hypoplastic(Random *random) {
    const double phi = uniform(random, 28, 38), hs = log_uniform(random, 5e5, 2e7),
                 n = uniform(random, 0.2, 0.4), alpha = uniform(random, 0.05, 0.25),
                 beta = uniform(random, 1, 2.5), e = uniform(random, 0.62, 0.85);
    return text_of("material hypoplastic; phi_c = %.17g; hs = %.17g; n = %.17g; ed0 = 0.55; ec0 = "
                   "0.95; ei0 = 1.1; alpha = %.17g; beta = %.17g; %s initial; p = 100; e = %.17g; ",
                   phi, hs, n, alpha, beta,
                   chance(random, 0.5) ? "R = 1e-4; mR = 4; mT = 2; beta_r = 0.3; chi = 3;" : "",
                   e);
}

static const char *sanisand(Random *random) {
    const double G0 = uniform(random, 80, 200), Mc = uniform(random, 1.1, 1.4),
                 c = uniform(random, 0.7, 1), m = uniform(random, 0.01, 0.05),
                 h0 = uniform(random, 3, 12), A0 = uniform(random, 0.4, 1),
                 e = uniform(random, 0.7, 0.9);
    return text_of("material sanisand; G0 = %.17g; nu = 0.05; Mc = %.17g; c = %.17g; lambda_c = "
                   "0.019; e0 = 0.934; xi = 0.7; m = %.17g; h0 = %.17g; ch = 0.9; nb = 1.1; A0 = "
                   "%.17g; nd = 3; z_max = 4; cz = 600; p_atm = 100; initial; p = 100; e = %.17g; ",
                   G0, Mc, c, m, h0, A0, e);
}

static const char *rock(Random *random) {
    const double sigma_ci = log_uniform(random, 50, 1000), index = uniform(random, 10, 100),
                 mi = uniform(random, 4, 35), D = uniform(random, 0, 1),
                 psi = uniform(random, 0, 12);
    return text_of("sigma_ci = %.17g; GSI = %.17g; mi = %.17g; D = %.17g; %s ", sigma_ci, index, mi,
                   D,
                   chance(random, 0.4)   ? "flow = associated;"
                   : chance(random, 0.5) ? text_of("psi = %.17g;", psi)
                                         : "");
}

const char *random_material(Random *random, const char *law) {
    if (same_word(law, "hypoplastic") || same_word(law, "sanisand"))
        return same_word(law, "sanisand") ? sanisand(random) : hypoplastic(random);
    if (same_word(law, "hardening-soil")) {
        const char *text = random_hardening_soil(random);
        return text_of("%stension = %d; initial; p = 100; OCR = %d; ", text,
                       chance(random, 0.5) ? 0 : 3, chance(random, 0.5) ? 1 : 2);
    }
    if (same_word(law, "casm") || same_word(law, "cam-clay"))
        return text_of("material %s; %s p = 100; ", law, clay(random, same_word(law, "casm")));
    const char *own = "";
    if (same_word(law, "von-mises"))
        own = von_mises(random);
    else if (same_word(law, "mohr-coulomb") || same_word(law, "drucker-prager"))
        own = friction(random, same_word(law, "mohr-coulomb"));
    else if (same_word(law, "hoek-brown"))
        own = rock(random);
    else
        REQUIRE(same_word(law, "elastic"), "add random parameters for %s here", law);
    return text_of("material %s; %s%s initial; p = 100; ", law, elasticity(random), own);
}

const char *random_viscous_material(Random *random, const char *law) {
    if (same_word(law, "cam-clay"))
        return text_of("material cam-clay; mu = %.17g; tau = %.17g; %s p = 100; ",
                       log_uniform(random, 1e-4, 0.01), log_uniform(random, 1e-2, 1e5),
                       clay(random, false));
    return text_of("material von-mises; %s%s sigma_v = %.17g; n_v = %.17g; initial; p = 100; ",
                   elasticity(random), chance(random, 0.3) ? "sigma_y = 0;" : von_mises(random),
                   log_uniform(random, 50, 2000), log_uniform(random, 1, 20));
}

const Test *test_of(const char *material) {
    return run_path("%s; stage mixed; steps = 1", material)->test;
}
