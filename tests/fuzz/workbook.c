/* Fuzzes the reader of workbooks: the input is the XML of the sheet, the strings and the styles. */
#include "data/open.h"

#include <stdint.h>
#include <zip.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void add(zip_t *archive, const char *name, const void *data, size_t size) {
    zip_set_file_compression(
        archive,
        (zip_uint64_t)zip_file_add(archive, name, zip_source_buffer(archive, data, size, 0), 0),
        ZIP_CM_STORE, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char INDEX[] =
        "<a><sheet name='A' id='x'/><Relationship Id='x' Target='a.xml'/></a>";
    zip_t *archive = zip_open("fuzz.xlsx", ZIP_CREATE | ZIP_TRUNCATE, NULL);
    add(archive, "xl/workbook.xml", INDEX, sizeof INDEX - 1);
    add(archive, "xl/_rels/workbook.xml.rels", INDEX, sizeof INDEX - 1);
    add(archive, "xl/a.xml", data, size);
    add(archive, "xl/sharedStrings.xml", data, size);
    add(archive, "xl/styles.xml", data, size);
    zip_close(archive);
    Arena arena = {0};
    Table table;
    Error error;
    table_read(&arena, "fuzz.xlsx", &table, &error);
    arena_free(&arena);
    return 0;
}
