/* The files that a plan has read. Each table and law is opened once, however often it is built. */
#include "plan/plan.h"

#include "core/text.h"
#include "foreign/load/module.h"

Input *plan_input(Plan *plan, const char *file, Error *error) {
    Input **link = &plan->inputs;
    while (*link && strcmp((*link)->file, file) != 0)
        link = &(*link)->next;
    if (*link)
        return *link;
    const Input input = {.file = arena_text(&plan->files, file, strlen(file), error),
                         .identity = file_identity(file)};
    *link = input.file ? arena_copy(&plan->files, &input, sizeof input, error) : NULL;
    return *link;
}

typedef struct Opened {
    TablePart part;
    Table table;
    struct Opened *next;
} Opened;

const Table *plan_table(Plan *plan, const char *file, TablePart part, Error *error) {
    Input *input = plan_input(plan, file, error);
    for (const Opened *o = input ? input->tables : NULL; o; o = o->next)
        if (o->part.kind == part.kind && o->part.number == part.number &&
            (!part.name || same_word(o->part.name, part.name)))
            return &o->table;
    Opened *opened = input ? NEW(&plan->files, Opened, 1, error) : NULL;
    if (!opened || !table_open(&plan->files, input->file, &part, &opened->table, error))
        return NULL;
    opened->part = part;
    opened->part.name = arena_printf(&plan->files, error, "%s", part.name ? part.name : "");
    if (!opened->part.name)
        return NULL;
    opened->next = input->tables;
    input->tables = opened;
    return &opened->table;
}

typedef struct Loaded {
    uint64_t key; /* of its recipe */
    void *module;
    struct Loaded *next;
} Loaded;

void *plan_module(Plan *plan, const Recipe *recipe, Error *error) {
    const char *const *const lists[] = {recipe->source, recipe->library, recipe->flag};
    uint64_t key = 1;
    for (int i = 0; i < COUNT(lists); i++)
        for (const char *const *word = lists[i]; *word; word++)
            hash_text(&key, *word);
    Input *input = NULL; /* the last source keeps the module */
    for (const char *const *file = recipe->source; *file && (input || file == recipe->source);
         file++)
        input = plan_input(plan, *file, error);
    if (!input)
        return NULL;
    for (const Loaded *loaded = input->modules; loaded; loaded = loaded->next)
        if (loaded->key == key)
            return loaded->module;
    Loaded *loaded = NEW(&plan->files, Loaded, 1, error);
    plan->module_failed = !loaded || !module_open(recipe, &loaded->module, error);
    if (plan->module_failed)
        return NULL;
    *loaded = (Loaded){key, loaded->module, input->modules};
    input->modules = loaded;
    return loaded->module;
}

void plan_close_inputs(Plan *plan) {
    for (const Input *input = plan->inputs; input; input = input->next)
        for (const Loaded *loaded = input->modules; loaded; loaded = loaded->next)
            library_close(loaded->module);
    arena_free(&plan->files);
}
