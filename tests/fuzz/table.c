/* Fuzzes the reader of laboratory tables. */
#include "data/table.h"
#include "data/ags.h"
#include "data/blocks.h"
#include "data/label.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A table has rows, and each cell is a number, a blank, or an error with a cause. */
static void use(const Table *table) {
    Error error;
    if (table->rows < 1)
        abort();
    table_label(table, table->arena, "d", &(Column){.name = ""}, &error);
    for (int i = 0; i < table->width && i < 8; i++) {
        int found;
        double value = 0;
        table_find(table, table->column[i].name, &found, &error);
        for (int row = 0; row < table->rows && table_cell(table, row, i, &value, &error); row++)
            if (isinf(value))
                abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Text text;
    Table table;
    Error error;
    if (!text_decode("fuzz.csv", data, size, &text, &error))
        return 0;
    if (is_ags(&text) ? ags_keep_group("fuzz.ags", &text, "A", &error) &&
                            table_parse(&arena, "fuzz.ags", &text, &table, &error)
                      : blocks_parse(&arena, "fuzz.csv", &text, (int)(size % 3), &table, &error))
        use(&table);
    arena_free(&arena);
    free(text.bytes);
    return 0;
}
