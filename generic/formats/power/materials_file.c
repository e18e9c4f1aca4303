#include "formats/power/materials_file.h"

#include "base/limits.h"
#include "base/memory.h"

char *next_entry(TextReader *reader, char **rest, Error *error)
{
    while (text_next_line(reader, error)) {
        *rest = reader->line;
        char *word = next_word(rest);
        if (word && *word != '#') {
            return word;
        }
    }
    return NULL;
}

Solid *materials_add(Materials *materials, const char *name, Error *error)
{
    const size_t count = materials->names.count;
    if (!RESERVE(materials->solids, materials->capacity, count + 1, error)) {
        return NULL;
    }
    materials->solids[count] = LAYER_SOLID;
    const int32_t number = names_intern(&materials->names, name, error);
    return number == NONE ? NULL : &materials->solids[number];
}

bool materials_find(const Materials *materials, const char *name, Solid *solid, Error *error)
{
    for (size_t i = 0; i < materials->names.count; i++) {
        if (same_word(names_text(&materials->names, i), name)) {
            *solid = materials->solids[i];
            return solid->conductivity > 0 ||
                   fail(error, ERROR_FORMAT, "\"%.100s\" conducts no heat", name);
        }
    }
    return fail(error, ERROR_FORMAT, "material \"%.100s\" %s", name,
                materials->names.count ? "is not in the -materials file, or PACT's -config"
                                       : "needs a -materials file");
}

static const char *next_property(TextReader *reader, const char *what, Error *error)
{
    char *rest;
    const char *word = next_entry(reader, &rest, error);
    if (!word && !reader->failed) {
        (void)text_fail(reader, error, "the file ends before the material's %s", what);
    }
    return word;
}

static bool read_property(TextReader *reader, const char *what, double *value, Error *error)
{
    const char *word = next_property(reader, what, error);
    return word &&
           ((parse_number(word, value) && *value >= 0 && *value <= MAX_MAGNITUDE) ||
            text_fail(reader, error, "expected a material's %s, found \"%.40s\"", what, word));
}

static bool read_properties(TextReader *reader, Solid *solid, Error *error)
{
    const char *type = next_property(reader, "type", error);
    if (!type) {
        return false;
    }
    const bool fluid = same_word(type, "fluid");
    if (!fluid && !same_word(type, "solid")) {
        return text_fail(reader, error, "expected solid or fluid, found \"%.40s\"", type);
    }
    double unused;
    return read_property(reader, "conductivity", &solid->conductivity, error) &&
           read_property(reader, "heat capacity", &solid->heat_capacity, error) &&
           (!fluid || read_property(reader, "viscosity", &unused, error));
}

bool materials_read(TextReader *reader, Materials *materials, Error *error)
{
    char *rest;
    for (const char *name; (name = next_entry(reader, &rest, error));) {
        if (names_find(&materials->names, name) != NONE) {
            return text_fail(reader, error, "material \"%.100s\" appears twice", name);
        }
        Solid *solid = materials_add(materials, name, error);
        if (!solid || !read_properties(reader, solid, error)) {
            return false;
        }
    }
    return !reader->failed;
}

void materials_free(Materials *materials)
{
    names_free(&materials->names);
    free(materials->solids);
}
