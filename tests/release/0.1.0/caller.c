/* A user's program, built against the released headers.
 *   caller                      uses the C functions
 *   caller CARD start|resume    drives a UMAT card; `resume` reads what `start` printed */
#include <matpoint/matpoint.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 128 };

static const double INCREMENT[6] = {1e-4, 2e-4, -9e-4, 3e-4, 6e-4, -1e-4};

static void print_values(const double *values, int count) {
    for (int i = 0; i < count; i++)
        printf("%.17g%c", values[i], i + 1 < count ? ' ' : '\n');
}

static int print_row(const matpoint_row *row, void *context) {
    (void)context;
    for (size_t i = 0; i < row->count; i++)
        printf("%s %.17g\n", row->names[i], row->values[i]);
    return 0;
}

static int use_functions(void) {
    const matpoint_value parameters[] = {{"lambda", 0.2, NULL},
                                         {"kappa", 0.04, NULL},
                                         {"M", 1.1, NULL},
                                         {"nu", 0.25, NULL},
                                         {"void_ratio", 0, "constant"}};
    const matpoint_value initial[] = {{"e", 1, NULL}, {"OCR", 1, NULL}};
    double stress[6] = {-100, -100, -100}, state[MOST], tangent[36];
    matpoint_law *law;
    matpoint_error error;
    if (matpoint_law_create("cam-clay", parameters, 5, &law, &error) != MATPOINT_OK)
        return 1;
    const int failed = matpoint_law_start(law, stress, initial, 2, state, &error) != MATPOINT_OK ||
                       matpoint_law_update(law, INCREMENT, stress, state, tangent, &error) != 0;
    for (size_t i = 0; !failed && matpoint_law_state_name(law, i); i++)
        printf("%s %.17g\n", matpoint_law_state_name(law, i), state[i]);
    printf("size %zu\n", matpoint_law_state_size(law));
    matpoint_law_free(law);
    if (failed || !*matpoint_version())
        return 1;
    print_values(stress, 6);
    print_values(tangent, 36);
    printf("status %d\n", matpoint_run_string("material elastic\nE = 1000\nnu = 0.25\noutput\n"
                                              "columns = eps_xx, sig_zz\nstage uniaxial\n"
                                              "eps_zz = 1 %\nsteps = 2\ncheck sig_zz = 11",
                                              print_row, NULL, &error));
    printf("status %d\n", matpoint_run_file("absent.path", NULL, NULL, NULL));
    return 0;
}

typedef struct {
    char name[81];
    double props[MOST];
    int nprops, nstatv;
} Card;

static int read_card(const char *file, Card *card) {
    char line[512];
    FILE *stream = fopen(file, "r");
    while (stream && fgets(line, sizeof line, stream)) {
        line[strcspn(line, "\n")] = '\0';
        if (strncmp(line, "*MATERIAL", 9) == 0)
            snprintf(card->name, sizeof card->name, "%-80s", strchr(line, '=') + 1);
        else if (strcmp(line, "*DEPVAR") == 0 && fgets(line, sizeof line, stream))
            card->nstatv = (int)strtol(line, NULL, 10);
        else if (*line != '*')
            for (char *at = line; *at; at += *at == ',')
                card->props[card->nprops++] = strtod(at, &at);
    }
    return stream && fclose(stream) == 0;
}

/* The point is the stress, then STATEV. */
static int drive(const Card *card, int resume) {
    double point[6 + MOST] = {-100, -100, -100}, ddsdde[36], spare[9] = {0}, pnewdt = 1;
    const int one = 1, three = 3, six = 6;
    char word[64];
    for (int i = 0; resume && i < 6 + card->nstatv && scanf("%63s", word) == 1; i++)
        point[i] = strtod(word, NULL);
    /* Increments so short that error control leaves them as they are. */
    double strain[6];
    for (int i = 0; i < 6; i++)
        strain[i] = INCREMENT[i] / 500;
    for (int i = 0; i < 12 * 500; i++)
        umat_(point, point + 6, ddsdde, spare, spare, spare, spare, spare, spare, spare, spare,
              strain, spare, spare, spare, spare, spare, spare, card->name, &three, &three, &six,
              &card->nstatv, card->props, &card->nprops, spare, spare, &pnewdt, spare, spare, spare,
              &one, &one, &one, &one, &one, &one, 80);
    print_values(point, 6 + card->nstatv);
    print_values(ddsdde, 36);
    return pnewdt < 1;
}

int main(int count, char **arguments) {
    Card card = {.nprops = 0};
    if (count < 3)
        return use_functions();
    return !read_card(arguments[1], &card) || drive(&card, strcmp(arguments[2], "resume") == 0);
}
