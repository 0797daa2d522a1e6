#include "support/test.h"

#include "core/arena.h"
#include "support/runs.h"

#include <ftw.h>
#include <unistd.h>

static Arena scratch;
static char folder[] = "/tmp/matpoint-test-XXXXXX";

void give_up(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _fail(file, line);
    abort();
}

void check_near(const char *file, int line, const char *what, double actual, double expected,
                double allowed) {
    if (!(fabs(actual - expected) <= allowed))
        give_up(file, line, "%s is %.15g, not %.15g: off by %.3g, allowed %.3g", what, actual,
                expected, fabs(actual - expected), allowed);
}

void report(const char *format, ...) {
    if (!getenv("MATPOINT_REPORT"))
        return;
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
}

/* SplitMix64 */
double uniform(Random *random, double low, double high) {
    uint64_t z = random->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return low + (high - low) * ldexp((double)((z ^ (z >> 31U)) >> 11U), -53);
}

double log_uniform(Random *random, double low, double high) {
    return exp(uniform(random, log(low), log(high)));
}

double gaussian(Random *random) {
    const double radius = sqrt(-2 * log(1 - uniform(random, 0, 1)));
    return radius * cos(uniform(random, 0, 2 * M_PI));
}

bool chance(Random *random, double probability) {
    return uniform(random, 0, 1) < probability;
}

Tensor random_tensor(Random *random, double size) {
    Tensor tensor;
    for (int i = 0; i < 6; i++)
        tensor.v[i] = uniform(random, -size, size);
    return tensor;
}

void *scratch_memory(size_t size) {
    Error error;
    void *memory = arena_allocate(&scratch, 1, size, &error);
    REQUIRE(memory, "out of memory");
    return memory;
}

const char *text_of(const char *format, ...) {
    va_list arguments;
    char *text = NULL;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    REQUIRE(length >= 0, "out of memory");
    const char *kept = memcpy(scratch_memory((size_t)length + 1), text, (size_t)length);
    free(text);
    return kept;
}

int release_runs(void **state) {
    (void)state;
    close_runs();
    arena_free(&scratch);
    return 0;
}

int enter_scratch_folder(void **state) {
    (void)state;
    return !mkdtemp(folder) || chdir(folder) != 0 || setenv("XDG_CACHE_HOME", folder, 1) != 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int leave_scratch_folder(void **state) {
    (void)state;
    return chdir("/") != 0 || nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS) != 0;
}

void write_bytes(const char *name, const void *bytes, size_t size) {
    FILE *stream = fopen(name, "wb");
    REQUIRE(stream && fwrite(bytes, 1, size, stream) == size && fclose(stream) == 0,
            "cannot write %s", name);
}

void write_file(const char *name, const char *text) {
    write_bytes(name, text, strlen(text));
}

const char *read_file(const char *name) {
    FILE *stream = fopen(name, "rb");
    REQUIRE(stream && fseek(stream, 0, SEEK_END) == 0, "cannot read %s", name);
    const size_t size = (size_t)ftell(stream);
    char *text = scratch_memory(size + 1);
    REQUIRE(fseek(stream, 0, SEEK_SET) == 0 && fread(text, 1, size, stream) == size,
            "cannot read %s", name);
    fclose(stream);
    return text;
}

bool file_exists(const char *name) {
    return access(name, F_OK) == 0;
}

static const char *under(const char *variable, const char *name) {
    const char *root = getenv(variable);
    REQUIRE(root, "%s is not set; run the tests with `make test`", variable);
    return text_of("%s/%s", root, name);
}

const char *source_file(const char *name) {
    return under("MATPOINT_SOURCE", name);
}

const char *built_file(const char *name) {
    return under("MATPOINT_BUILD", name);
}

/* A library built with sanitizers cannot be loaded into a plain Python. */
const char *python_command(void) {
    const char *sanitize = getenv("SANITIZE");
    if (sanitize && *sanitize)
        skip();
    return text_of("PYTHONPATH='%s' MATPOINT_LIBRARY='%s' \"${PYTHON:-/usr/bin/python3}\" -B",
                   source_file("python"), built_file("libmatpoint.so"));
}

const char *lab_file(const char *name) {
    const char *root = getenv("MATPOINT_LAB_DATA");
    if (!root || !*root) {
        print_message("MATPOINT_LAB_DATA does not name the measured data\n");
        skip();
    }
    return under("MATPOINT_LAB_DATA", name);
}
