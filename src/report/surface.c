/* Traced by bisection on the law's yield function, so that no law needs code to be drawn. */
#include "report/surface.h"

enum { BISECTIONS = 30, DOUBLINGS = 60 };

static bool is_inside(const Material *material, State *state, double p, double q) {
    state->stress = (Tensor){{q / 3 - p, q / 3 - p, -2 * q / 3 - p, 0, 0, 0}};
    return material->law->excess(material, state) <= 1e-9 * fabs(p);
}

/* How many times (dp, dq) it is from (p, 0) to the surface. */
static double distance(const Material *material, State *state, double p, double dp, double dq) {
    double inside = 0, outside = 1;
    for (int i = 0; i < DOUBLINGS && is_inside(material, state, p + outside * dp, outside * dq);
         i++)
        outside *= 2;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = 0.5 * (inside + outside);
        *(is_inside(material, state, p + middle * dp, middle * dq) ? &inside : &outside) = middle;
    }
    return inside;
}

double surface_tip(const Material *material, const State *state) {
    State probe;
    state_copy(&probe, state, material->internal_count);
    const double size = larger(largest_component(&state->stress), 1e-100);
    return size * distance(material, &probe, 0, size, 0);
}

void surface_trace(const Material *material, const State *state, int side, double far,
                   double point[SURFACE_POINTS][2]) {
    State probe;
    state_copy(&probe, state, material->internal_count);
    const double tip = far > 0 ? far : surface_tip(material, state),
                 apex = far > 0 ? far * (1 - distance(material, &probe, far, -far, 0)) : 0;
    for (int i = 0; i < SURFACE_POINTS; i++) {
        point[i][0] = apex + (tip - apex) * 0.5 * (1 - cos(M_PI * i / (SURFACE_POINTS - 1)));
        point[i][1] = side * tip * distance(material, &probe, point[i][0], 0, side * tip);
    }
}
