/* Hand-made libraries in MFront's generic interface: an unsymmetric elastic law that derives its
 * stress from ElasticStrain, as MFront's own do, and some that must be refused. */
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    double *strain, *stress, *density, *properties, *variables, *stored, *dissipated, *external;
} Snapshot;

typedef struct {
    char *message;
    double duration, *stiffness, *factor, *sound_speed;
    Snapshot start, end;
} Call;

typedef const unsigned short Count;
typedef const char *const Name;

Name Skew_mfront_interface = "Generic";
Count Skew_api_version = 1, Skew_BehaviourType = 1, Skew_BehaviourKinematic = 1;
Count Skew_Tridimensional_requiresStiffnessTensor = 1, Skew_nMaterialProperties = 1;
Name Skew_MaterialProperties[] = {"Coupling[0]"};
Count Skew_nInternalStateVariables = 2, Skew_nParameters = 1;
Name Skew_InternalStateVariables[] = {"ElasticStrain", "p"}, Skew_Parameters[] = {"LargestStep"};
const int Skew_InternalStateVariablesTypes[] = {1, 0}, Skew_ParametersTypes[] = {0};

Name Swelling_mfront_interface = "Generic", Swelling_ExternalStateVariables[] = {"Dose"};
Count Swelling_api_version = 1, Swelling_BehaviourType = 1, Swelling_BehaviourKinematic = 1,
      Swelling_nExternalStateVariables = 1;

Name Finite_mfront_interface = "Generic", Aster_mfront_interface = "Aster",
     Plane_mfront_interface = "Generic";
Count Finite_api_version = 1, Finite_BehaviourType = 2, Finite_BehaviourKinematic = 3;
Count Plane_api_version = 1, Plane_BehaviourType = 1, Plane_BehaviourKinematic = 1;

int Skew_setParameter(const char *name, double value);
int Skew_Tridimensional(Call *call);
int Swelling_Tridimensional(Call *call);
int Finite_Tridimensional(Call *call);

static double largest_step = 1;

int Skew_setParameter(const char *name, double value) {
    largest_step = value;
    return strcmp(name, "LargestStep") == 0;
}

/* The properties are E, nu (which is not used) and the coupling of sig_xx to eps_zz. The scalar
 * variable records the temperature. */
int Skew_Tridimensional(Call *call) {
    const double *properties = call->end.properties, request = call->stiffness[0];
    const double step = fabs(call->end.strain[2] - call->start.strain[2]);
    for (int i = 0; i < 36; i++)
        call->stiffness[i] = i % 7 == 0 ? properties[0] : (i == 2) * properties[2];
    if (request < 0)
        return 1;
    if (fabs(call->end.strain[2]) > 0.5) {
        snprintf(call->message, 512, "strain out of bounds");
        return -1;
    }
    for (int i = 0; i < 6; i++) {
        call->end.variables[i] =
            call->start.variables[i] + call->end.strain[i] - call->start.strain[i];
        call->end.stress[i] = properties[0] * call->end.variables[i];
    }
    call->end.stress[0] += properties[2] * call->end.variables[2];
    call->end.variables[6] = call->end.external[0];
    *call->factor = step > largest_step ? 0.5 : 1;
    return step <= largest_step;
}

/* The stress adds up the changes of temperature and dose; sig_xy is the total strain. */
int Swelling_Tridimensional(Call *call) {
    const double *from = call->start.external, *to = call->end.external;
    for (int i = 0; i < 36; i++)
        call->stiffness[i] = i % 7 == 0;
    for (int i = 0; i < 6; i++)
        call->end.stress[i] = call->start.stress[i] + call->end.strain[i] - call->start.strain[i] +
                              (i < 2 ? to[i] - from[i] : 0);
    call->end.stress[3] = call->end.strain[3];
    return 1;
}

static void neo_hooke(const double *f, double *stress) {
    const double rows[3][3] = {{f[0], f[3], f[5]}, {f[4], f[1], f[7]}, {f[6], f[8], f[2]}};
    const double volume = f[0] * (f[1] * f[2] - f[7] * f[8]) - f[3] * (f[4] * f[2] - f[7] * f[6]) +
                          f[5] * (f[4] * f[8] - f[1] * f[6]);
    for (int i = 0; i < 6; i++) {
        const double *a = rows[i < 3 ? i : i / 5], *b = rows[i < 3 ? i : i / 2];
        const double left = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        stress[i] = (i < 3 ? left - 1 + 4 * log(volume) : sqrt(2) * left) / volume;
    }
}

/* sig = (b - 1 + 4 ln J) / J, with its derivative by F. */
int Finite_Tridimensional(Call *call) {
    if (call->stiffness[1] != 0 || call->stiffness[2] != 0)
        return -1;
    neo_hooke(call->end.strain, call->end.stress);
    for (int k = 0; k < 9; k++) {
        double f[9], stress[6];
        memcpy(f, call->end.strain, sizeof f);
        f[k] += 1e-7;
        neo_hooke(f, stress);
        for (int i = 0; i < 6; i++)
            call->stiffness[9 * i + k] = (stress[i] - call->end.stress[i]) / 1e-7;
    }
    return 1;
}
