#include "cli/options.h"

#include "core/text.h"
#include "os/pool.h"
#include "study/fit/fit.h"

#include <getopt.h>
#include <stdlib.h>

enum {
    OPTION_CSV = 256,
    OPTION_NO_PLOT,
    OPTION_FORMAT,
    OPTION_SET,
    OPTION_SWEEP,
    OPTION_SHARD,
    OPTION_STARTS,
    OPTION_CHECK_LAW,
    OPTION_UMAT_CARD,
    OPTION_JUNIT,
    OPTION_DRAFT,
    OPTION_REPORT,
    OPTION_VALIDATE,
    OPTION_LAWS,
    OPTION_VERSION
};
enum { MAX_SHARDS = 1000000 };

static const struct option LONG_OPTIONS[] = {
    {"csv", required_argument, NULL, OPTION_CSV},
    {"no-plot", no_argument, NULL, OPTION_NO_PLOT},
    {"format", required_argument, NULL, OPTION_FORMAT},
    {"set", required_argument, NULL, OPTION_SET},
    {"sweep", required_argument, NULL, OPTION_SWEEP},
    {"shard", required_argument, NULL, OPTION_SHARD},
    {"starts", required_argument, NULL, OPTION_STARTS},
    {"check-law", no_argument, NULL, OPTION_CHECK_LAW},
    {"umat-card", optional_argument, NULL, OPTION_UMAT_CARD},
    {"junit", required_argument, NULL, OPTION_JUNIT},
    {"draft", required_argument, NULL, OPTION_DRAFT},
    {"report", no_argument, NULL, OPTION_REPORT},
    {"validate", no_argument, NULL, OPTION_VALIDATE},
    {"laws", no_argument, NULL, OPTION_LAWS},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, OPTION_VERSION},
    {NULL, 0, NULL, 0},
};

/* Reads a number from 1 to `most`, which `ending` must follow; else 0. */
static long whole_number(const char *text, char ending, long most) {
    char *end;
    const long value = strtol(text, &end, 10);
    return is_digit(*text) && *end == ending && value <= most ? value : 0;
}

static bool read_count(const char *option, long most, int *count, Error *error) {
    *count = (int)whole_number(optarg, '\0', most);
    return *count > 0 ||
           FAIL(error, "%s takes a whole number from 1 to %ld, not `%s`", option, most, optarg);
}

static bool read_shard(Options *options, Error *error) {
    options->shard = whole_number(optarg, '/', MAX_SHARDS);
    options->shards = options->shard ? whole_number(strchr(optarg, '/') + 1, '\0', MAX_SHARDS) : 0;
    return (options->shard > 0 && options->shard <= options->shards) ||
           FAIL(error, "--shard takes K/N with K from 1 to N, such as 2/8, not `%s`", optarg);
}

static bool set_mode(Options *options, Mode mode, Error *error) {
    if (options->mode != MODE_RUN && options->mode != mode && mode < MODE_HELP &&
        options->mode < MODE_HELP)
        return FAIL(error,
                    "--sweep, --draft, --check-law and --umat-card exclude each other; use one");
    options->mode = mode > options->mode ? mode : options->mode;
    return true;
}

static bool reject(int code, const char *typed, Error *error) {
    if (code == ':')
        return FAIL(error, "%s needs a value; see matpoint --help", typed);
    if (optopt > 0 && optopt < OPTION_CSV)
        return FAIL(error, "there is no option -%c; see matpoint --help", optopt);
    NearName near = {.typed = typed + strspn(typed, "-")};
    for (int i = 0; LONG_OPTIONS[i].name; i++)
        near_consider(&near, LONG_OPTIONS[i].name);
    return FAIL(error, "there is no option %s; %s%s%s", typed,
                near.best ? "did you mean --" : "see matpoint --help", near.best ? near.best : "",
                near.best ? "?" : "");
}

static bool read_option(int code, Options *options, Error *error) {
    switch (code) {
    case 'o':
        options->folder = optarg;
        return *optarg || FAIL(error, "-o needs the name of a folder");
    case 'j':
        return read_count("-j", MAX_WORKERS, &options->workers, error);
    case 'q':
        options->quiet = true;
        return true;
    case 'v':
        options->verbose = true;
        return true;
    case OPTION_CSV:
        options->table_to_stdout = true;
        return strcmp(optarg, "-") == 0 || FAIL(error, "--csv takes only `-`, for standard output; "
                                                       "choose a folder with -o, or redirect it");
    case OPTION_NO_PLOT:
        options->draw = false;
        return true;
    case OPTION_FORMAT:
        options->format = (PictureFormat)word_index(PICTURE_FORMATS, optarg);
        return word_index(PICTURE_FORMATS, optarg) >= 0 ||
               FAIL(error, "--format takes png, svg or pdf, not `%s`", optarg);
    case OPTION_SET:
        options->sets[options->set_count++] = optarg;
        return true;
    case OPTION_SWEEP:
        options->sweeps[options->sweep_count++] = optarg;
        return set_mode(options, MODE_SWEEP, error);
    case OPTION_SHARD:
        return read_shard(options, error);
    case OPTION_STARTS:
        return read_count("--starts", MAX_STARTS, &options->starts, error);
    case OPTION_JUNIT:
        options->junit = optarg;
        return *optarg || FAIL(error, "--junit needs the name of a file");
    case OPTION_CHECK_LAW:
        return set_mode(options, MODE_CHECK_LAW, error);
    case OPTION_UMAT_CARD:
        options->for_calculix = optarg && same_word(optarg, "calculix");
        if (optarg && !options->for_calculix && !same_word(optarg, "abaqus"))
            return FAIL(error, "--umat-card takes =abaqus or =calculix, not `%s`", optarg);
        return set_mode(options, MODE_UMAT_CARD, error);
    case OPTION_DRAFT:
        options->drafted_law = optarg;
        return set_mode(options, MODE_DRAFT, error);
    case OPTION_REPORT:
        options->report = true;
        return true;
    case OPTION_VALIDATE:
        options->validate = true;
        return true;
    case OPTION_LAWS:
        return set_mode(options, MODE_LAWS, error);
    case OPTION_VERSION:
        return set_mode(options, MODE_VERSION, error);
    default:
        return set_mode(options, MODE_HELP, error);
    }
}

static bool check_together(const Options *options, Error *error) {
    if (options->mode >= MODE_HELP)
        return true;
    if (options->report && options->mode != MODE_RUN)
        return FAIL(error,
                    "--report describes an ordinary run or a fit; remove it, or the other option");
    if (options->validate && options->mode != MODE_RUN)
        return FAIL(error, "--validate repeats an ordinary fit; remove it, or the other option");
    if (options->file_count == 0 && options->mode == MODE_DRAFT)
        return FAIL(error, "name a law and its data, as in `matpoint --draft sanisand TMD*.dat`");
    if (options->file_count == 0)
        return FAIL(error, "name a path file, as in `matpoint triaxial.path`; see matpoint --help");
    if (options->shards > 0 && options->mode != MODE_SWEEP)
        return FAIL(error, "--shard divides a sweep; add --sweep");
    if (options->table_to_stdout && (options->file_count > 1 || options->mode > MODE_SWEEP))
        return FAIL(error, "--csv - prints the table of one run or sweep; name one file, without "
                           "--check-law or --umat-card");
    return !(options->quiet && options->verbose) ||
           FAIL(error, "-q and -v exclude each other; use one");
}

bool options_parse(int count, char **arguments, Options *options, Error *error) {
    *options = (Options){.draw = true, .starts = DEFAULT_STARTS};
    options->sets = NEW(&options->arena, const char *, count, error);
    options->sweeps = NEW(&options->arena, const char *, count, error);
    TRY(options->sets && options->sweeps);
    for (int code; (code = getopt_long(count, arguments, ":o:j:qvh", LONG_OPTIONS, NULL)) != -1;)
        TRY(code == ':' || code == '?' ? reject(code, arguments[optind - 1], error)
                                       : read_option(code, options, error));
    options->files = arguments + optind;
    options->file_count = count - optind;
    return check_together(options, error);
}
