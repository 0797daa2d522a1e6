/* Columns, by the names that laboratories give them. */
#include "draft/record.h"

#include "core/text.h"

/* In small letters, without spaces, units or punctuation. Earlier names are preferred. */
static const char *const NAMES[ROLES] = {
    [AXIAL_STRAIN] =
        "truestrain etrue epstrue wahredehnung eps1 epsa epsilon1 epsilona ε1 εa ea e1 axialstrain "
        "strainaxial verticalstrain epsz epszz deformaxial axialdehnung axialedehnung "
        "axialstauchung vertikaldehnung engineeringstrain engstrain nominalstrain tensilestrain "
        "technischedehnung strain dehnung stauchung eps epsilon ε",
    [VOLUME_STRAIN] = "epsv epsvol epsilonv εv εvol ev evol volumestrain volumetricstrain "
                      "volstrain volumendehnung volumetrischedehnung",
    [DEVIATOR] = "q deviator deviatorstress deviatoricstress devstress sigmad σd σ1σ3 sigma1sigma3 "
                 "deviatorspannung spannungsdeviator differenzspannung",
    [MEAN_STRESS] = "p' effcambridgep' peff meaneffectivestress effectivemeanstress p meanstress "
                    "mittlerespannung",
    [CELL_PRESSURE] = "sigma3' σ3' σ'3 effradialstress effectivecellpressure "
                      "effectiveconfiningpressure sigma3 σ3 sig3 s3 cellpressure confiningpressure "
                      "confiningstress radialstress zelldruck seitendruck radialspannung",
    [PORE_PRESSURE] = "u Δu du deltau excessporepressure porepressure porewaterpressure excesspwp "
                      "pwp porenwasserdruck porenwasserüberdruck porendruck",
    [AXIAL_STRESS] =
        "truestress sigmatrue wahrespannung sigma1' σ1' σv' sigma1 σ1 sigmav σv sigv siga sigmaa "
        "effectivestress verticaleffectivestress verticalstress axialstress vertikalspannung "
        "axialspannung auflast engineeringstress engstress nominalstress tensilestress "
        "technischespannung stress spannung sigma σ pressure",
    [VOID_RATIO] = "voidratio voidsratio porenzahl e",
    [STAGE_NUMBER] = "stagenumber stage stufe",
};

/* The place of a key among the names, or -1. */
static long rank_in(const char *names, const char *key) {
    char plain[64];
    size_t length = 0;
    for (; *key && length < sizeof plain; key++)
        if (!strchr("_.-,*", *key))
            plain[length++] = *key;
    for (const char *at = names; length > 0 && *at; at += strspn(at, " ")) {
        const size_t size = strcspn(at, " ");
        if (size == length && memcmp(at, plain, length) == 0)
            return at - names;
        at += size;
    }
    return -1;
}

/* A column in a unit that does not suit, such as mm for a strain, or one of zeros, is passed over.
 */
static bool suits(const Table *table, const Column *column, Role role) {
    const Kind kind = is_stress(role) ? KIND_STRESS : KIND_STRAIN;
    TRY(column->unit ? column->unit->kind == kind : !*column->unit_text);
    for (int row = 0; row < table->rows; row++)
        if (isfinite(column->value[row]) && column->value[row] != 0)
            return true;
    return role == CELL_PRESSURE;
}

void find_channels(Record *record) {
    const Table *table = &record->table;
    for (int role = 0; role < ROLES; role++) {
        long best = -1;
        for (const Column *column = table->column; column < table->column + table->width;
             column++) {
            const long rank = rank_in(NAMES[role], column->key);
            if (rank < 0 || (best >= 0 && rank >= best) || !suits(table, column, (Role)role))
                continue;
            best = rank;
            record->channel[role] = (Channel){column, column->unit, NULL, 1};
        }
    }
}

static void guess_unit(Record *record, Role role, const Record *all, int count) {
    Channel *channel = &record->channel[role];
    for (int i = 0; i < count && !channel->unit; i++)
        if (has(&all[i], role) &&
            strcmp(all[i].channel[role].column->key, channel->column->key) == 0) {
            channel->unit = all[i].channel[role].column->unit;
            channel->doubt = channel->unit ? "no unit; taken as in the other files" : NULL;
        }
    if (channel->unit || is_stress(role))
        return;
    const bool percent =
        has(record, AXIAL_STRAIN) &&
        fabs(record->channel[AXIAL_STRAIN].column->value[peak_row(record, AXIAL_STRAIN)]) >= 1;
    channel->unit = unit_find_in_table(percent ? "%" : "1");
    channel->doubt = percent ? "no unit; the axial strain passes 1, so taken as %"
                             : "no unit; taken as a fraction";
}

void settle_units(Record *record, const Record *all, int count, double pascal) {
    for (int role = 0; role < VOID_RATIO; role++) {
        Channel *channel = &record->channel[role];
        if (channel->column && !channel->unit)
            guess_unit(record, (Role)role, all, count);
        if (channel->unit)
            channel->factor = channel->unit->size / (is_stress((Role)role) ? pascal : 1);
    }
}
