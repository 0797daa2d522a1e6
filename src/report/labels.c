#include "report/labels.h"

#include "core/text.h"

/* In gnuplot's enhanced text. */
static const char *const LABELS[][2] = {
    {"eps_a", "Axial strain ε_a"},
    {"eps_r", "Radial strain ε_r"},
    {"eps_v", "Volume strain ε_v"},
    {"eps_q", "Shear strain ε_q"},
    {"sig_a", "Axial stress σ_a"},
    {"sig_r", "Radial stress σ_r"},
    {"p", "Mean effective stress p"},
    {"q", "Deviator stress q"},
    {"u", "Excess pore pressure u"},
    {"e", "Void ratio e"},
    {"mises", "Von Mises stress"},
    {"time", "Time"},
    {"step", "Step"},
    {"elapsed", "Time in the stage"},
    {"temperature", "Temperature"},
    {"lode", "Lode angle"},
    {"phi_mob", "Mobilised friction angle"},
    {"work", "Work"},
    {"ru", "Pore pressure ratio r_u"},
    {"p_total", "Total mean stress"},
    {"epsp_eq", "Equivalent plastic strain"},
    {"epsp_v", "Plastic volume strain"},
    {"pc", "Preconsolidation pressure p_c"},
    {"yield_ratio", "Yield ratio"},
    {"cycle", "Cycle"},
    {"strain_amplitude", "Strain amplitude"},
    {"secant_modulus", "Secant modulus"},
    {"damping_ratio", "Damping ratio"},
    {"accumulated_strain", "Accumulated strain"},
    {"u_ratio", "Pore pressure ratio r_u"},
    {"u_ratio_max", "Peak pore pressure ratio r_u"},
    {"stress_max", "Largest stress in the cycle"},
    {"stress_min", "Least stress in the cycle"},
};

/* A name with one of these prefixes ends in a subscript. */
static const char *const FAMILIES[][2] = {
    {"sig_", "Stress σ"},         {"eps_", "Strain ε"},
    {"gamma_", "Shear strain γ"}, {"epsp_", "Plastic strain ε^p"},
    {"back_", "Back stress X"},
};

/* The last word, if that is a symbol. */
static const char *symbol_of(const char *words) {
    const char *last = strrchr(words, ' ');
    return last && !(is_letter(last[1]) && is_letter(last[2])) ? last + 1 : words;
}

/* Returns false if it wrote the plain name, which enhanced text would mangle. */
static bool write_words(FILE *stream, const char *name, bool briefly) {
    for (int i = 0; i < COUNT(LABELS); i++)
        if (strcmp(LABELS[i][0], name) == 0)
            return fputs(briefly ? symbol_of(LABELS[i][1]) : LABELS[i][1], stream) >= 0;
    for (int i = 0; i < COUNT(FAMILIES); i++)
        if (starts_with(name, FAMILIES[i][0]) && strlen(name) <= strlen(FAMILIES[i][0]) + 2 &&
            !strpbrk(name, "*/^+-"))
            return fprintf(stream, "%s_{%s}", briefly ? symbol_of(FAMILIES[i][1]) : FAMILIES[i][1],
                           name + strlen(FAMILIES[i][0])) > 0;
    fputs(name, stream);
    return false;
}

AxisUnit axis_unit(const Variable *variable, const char *stress_unit, double longest_time) {
    static const char *const TIMES[] = {"year", "d", "h", "min"};
    for (int i = 0; variable->kind == KIND_TIME && i < COUNT(TIMES); i++)
        if (longest_time >= 3 * unit_find(TIMES[i])->size)
            return (AxisUnit){TIMES[i], 1 / unit_find(TIMES[i])->size};
    const char *const names[KIND_COUNTER + 1] = {
        [KIND_STRAIN] = "%", [KIND_STRESS] = stress_unit, [KIND_TIME] = "s", [KIND_ANGLE] = "°"};
    return (AxisUnit){names[variable->kind], variable->kind == KIND_STRAIN ? 100 : 1};
}

void write_axis_label(FILE *stream, char axis, const Variable *variable, AxisUnit unit,
                      bool briefly) {
    fprintf(stream, "set %clabel '", axis);
    const bool enhanced = write_words(stream, variable->name, briefly);
    if (unit.name)
        fprintf(stream, " (%s)", unit.name);
    fprintf(stream, "' %s\n", enhanced ? "enhanced" : "noenhanced");
}
